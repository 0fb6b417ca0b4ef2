import { byId, html, SIGNS, URGENCY, update } from "./dom.js";
import { count, span, UNKNOWN } from "./format.js";

const HEADINGS = ["Telescope", "Connection", "From", "Observation"];
const NUMBER_HEADINGS = ["Lag", "Asked for", "Of those, unjudged"];

/** The panel has content only while a gateway reports. @param {Camera[]} cameras */
export function showCameras(cameras) {
  const sorted = [...cameras].sort((a, b) => URGENCY[b.level] - URGENCY[a.level]);
  const headings = html(
    "tr",
    {},
    ...HEADINGS.map((text) => html("th", { scope: "col" }, text)),
    ...NUMBER_HEADINGS.map((text) => html("th", { scope: "col", class: "number" }, text)),
  );
  const content = [
    html("h2", {}, "Cameras ", html("small", {}, "on the SWAT gateway")),
    html("table", {}, html("thead", {}, headings), html("tbody", {}, ...sorted.map(row))),
  ];
  byId("to-cameras").hidden = cameras.length === 0;
  update(byId("cameras"), cameras.length > 0 ? content : []);
}

/** @param {Camera} camera */
function row(camera) {
  const { address, level, lag_ms: lag, obs_id: observation } = camera;
  const manner = camera.sends_triggers ? "sends triggers" : "listens";
  const cells = [
    address === null ? UNKNOWN : `${address}, ${manner}`,
    observation === null ? UNKNOWN : String(observation || "any"),
    lag === null ? UNKNOWN : lag === 0 ? "0 ms" : span(lag * 1e6),
    count(camera.positive_requests),
    count(camera.unjudged_requests),
  ];
  const labels = [...HEADINGS.slice(2), ...NUMBER_HEADINGS];
  return html(
    "tr",
    { class: level, "data-camera": camera.telescope_id },
    html("th", { scope: "row" }, html("bdi", { class: "whole" }, camera.name)),
    html(
      "td",
      { class: "state" },
      html("span", { class: `mark ${level}`, "aria-hidden": "true" }, SIGNS[level]),
      html("b", {}, camera.label),
      html("small", {}, level === "ok" || !camera.message ? "" : `It ${camera.message}`),
    ),
    ...cells.map((text, i) =>
      html("td", { class: i < 2 ? "" : "number", "data-label": labels[i] ?? "" }, text),
    ),
  );
}
