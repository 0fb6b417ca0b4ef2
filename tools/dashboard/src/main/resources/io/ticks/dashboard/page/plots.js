import { byId } from "./dom.js";
import { brief, clock, rate } from "./format.js";

/** @param {string} name */
function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`);
}

/** @param {import("uplot").Axis} own @returns {import("uplot").Axis} */
function axis(own) {
  const font = "11px system-ui, sans-serif";
  const line = { stroke: colour("rule"), width: 1 };
  return {
    stroke: colour("quiet"),
    font,
    labelFont: font,
    labelSize: 16,
    grid: line,
    ticks: { ...line, size: 4 },
    ...own,
  };
}

/** A plot that follows the size of its box.
 * @param {string} id @param {Omit<import("uplot").Options, "width" | "height">} options */
function plot(id, options) {
  const box = byId(id);
  const chart = new uPlot(
    { width: 300, height: 150, legend: { show: false }, cursor: { show: false }, ...options },
    [[]],
    box,
  );
  new ResizeObserver(() => {
    if (box.clientWidth > 0) {
      chart.setSize({ width: box.clientWidth, height: box.clientHeight });
    }
  }).observe(box);
  return chart;
}

/** The powers of ten on a logarithmic axis, every other one if they are many.
 * @param {number} low @param {number} high */
function decades(low, high) {
  const first = Math.round(Math.log10(low));
  const span = Math.round(Math.log10(high)) - first;
  const step = Math.ceil(span / 6);
  return Array.from({ length: Math.floor(span / step) + 1 }, (_, i) => 10 ** (first + i * step));
}

/** A second with no neighbours has no line, so it gets a dot.
 * @type {import("uplot").Series.Points} */
const points = {
  show: true,
  size: 5,
  filter: (chart, series) => {
    const values = [...chart.data[series]];
    return values.flatMap((value, i) => (value && !values[i - 1] && !values[i + 1] ? [i] : []));
  },
};

const rates = plot("rates", {
  scales: {
    x: { range: (_, first, last) => [Math.min(first, last - 30), last] },
    y: {
      distr: 3,
      range: (_, low, high) =>
        high > 0
          ? [10 ** Math.floor(Math.log10(low / 1.2)), 10 ** Math.ceil(Math.log10(high * 1.2))]
          : [1, 1000],
    },
  },
  axes: [
    axis({
      label: "time (UTC)",
      size: 22,
      space: 62,
      values: (_, ticks) => ticks.map((second) => clock(second * 1000)),
    }),
    axis({
      size: 62,
      splits: (_, _axis, low, high) => decades(low, high),
      filter: (_, ticks) => ticks,
      values: (_, ticks) => ticks.map(rate),
    }),
  ],
  series: [
    {},
    { stroke: colour("triggers"), width: 1.25, points },
    { stroke: colour("coincidences"), width: 3, points },
    { stroke: colour("accidentals"), width: 1.5, dash: [6, 4], points },
  ],
});

const multiplicities = plot("multiplicities", {
  scales: {
    x: { time: false, range: (_, first, last) => [first - 0.6, last + 0.6] },
    y: { range: (_, _low, high) => [0, Math.max(1, high * 1.05)] },
  },
  axes: [
    axis({
      label: "telescopes",
      size: 22,
      space: 18,
      incrs: [1, 2, 5, 10, 20, 50, 100, 200],
      grid: { show: false },
    }),
    axis({ label: "coincidences", size: 42, space: 24, values: (_, ticks) => ticks.map(brief) }),
  ],
  series: [
    {},
    {
      fill: colour("coincidences"),
      width: 0,
      paths: uPlot.paths.bars?.({ size: [0.75, 48] }),
      points: { show: false },
    },
  ],
});

/** @param {Rates} history */
export function showRates(history) {
  const series = [history.triggers_hz, history.coincidences_hz, history.accidentals_hz];
  // Zero has no place on a logarithmic axis, and leaves a gap.
  rates.setData([history.seconds, ...series.map((values) => values.map((hertz) => hertz || null))]);
}

/** @param {number[]} counts by multiplicity */
export function showMultiplicities(counts) {
  const first = counts[1] > 0 ? 1 : 2;
  const last = Math.max(
    4,
    counts.findLastIndex((n) => n > 0),
  );
  const sizes = Array.from({ length: last - first + 1 }, (_, i) => first + i);
  multiplicities.setData([sizes, sizes.map((size) => counts[size] ?? 0)]);
}
