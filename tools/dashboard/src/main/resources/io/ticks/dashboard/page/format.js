export const UNKNOWN = "–";

const THREE_DIGITS = new Intl.NumberFormat("en", {
  maximumSignificantDigits: 3,
  useGrouping: false,
});
const WHOLE = new Intl.NumberFormat("en", { maximumFractionDigits: 0 });

/** @param {number} value @param {string[]} units each a thousand times the one before */
function scaled(value, units) {
  let step = 0;
  while (step < units.length - 1 && value / 1000 ** step >= 999.5) {
    step++;
  }
  return `${THREE_DIGITS.format(value / 1000 ** step)} ${units[step]}`.trim();
}

/** @param {number | null} hertz */
export function rate(hertz) {
  if (hertz !== null && hertz > 0 && hertz < 0.01) {
    return scaled(hertz * 1e9, ["nHz", "µHz", "mHz"]);
  }
  return hertz === null ? UNKNOWN : scaled(hertz, ["Hz", "kHz", "MHz"]);
}

/** @param {number} nanoseconds */
export function span(nanoseconds) {
  return scaled(nanoseconds, ["ns", "µs", "ms", "s"]);
}

/** @param {number} metres */
export function distance(metres) {
  return scaled(metres, ["m", "km"]);
}

/** @param {number} value */
export function brief(value) {
  return scaled(value, ["", "k", "M"]);
}

/** @param {number | null} value */
export function count(value) {
  return value === null ? UNKNOWN : WHOLE.format(value);
}

/** @param {number | null} fraction */
export function percent(fraction) {
  return fraction === null ? UNKNOWN : `${(fraction * 100).toFixed(1)} %`;
}

/** @param {number} milliseconds */
export function ago(milliseconds) {
  const seconds = Math.floor(milliseconds / 1000);
  if (seconds < 1) {
    return "just now";
  }
  return seconds < 120 ? `${seconds} s ago` : `${Math.floor(seconds / 60)} min ago`;
}

/** The time of day in UTC. @param {number} milliseconds */
export function clock(milliseconds) {
  const time = new Date(milliseconds);
  return Number.isNaN(time.getTime()) ? UNKNOWN : time.toISOString().slice(-13, -5);
}
