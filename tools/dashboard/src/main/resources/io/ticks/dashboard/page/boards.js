import { byId, html, look, SIGNS, svg, URGENCY, update } from "./dom.js";
import { ago, count, percent, rate, span, UNKNOWN } from "./format.js";

/** @param {Board[]} boards */
export function showBoards(boards) {
  const subarrays = new Set(boards.map((board) => board.subarray)).size > 1;
  const sorted = [...boards].sort((a, b) => URGENCY[b.level] - URGENCY[a.level]);
  update(
    byId("boards"),
    sorted.map((board, i) => row(board, subarrays, board.advice !== sorted[i - 1]?.advice)),
  );
}

/** @param {Board} board @param {boolean} withSubarray @param {boolean} withAdvice */
function row(board, withSubarray, withAdvice) {
  const details = [
    `#${board.telescope_id}`,
    board.type,
    withSubarray && look(board) !== "idle" ? `subarray ${board.subarray}` : "",
  ];
  const notHeard = board.state === null ? UNKNOWN : "unknown";
  return html(
    "tr",
    { class: look(board), "data-telescope": board.telescope_id },
    html(
      "th",
      { scope: "row" },
      html("bdi", { class: "whole" }, board.name),
      html("small", {}, details.filter(Boolean).join(" · ")),
    ),
    html(
      "td",
      { class: "state" },
      html("span", { class: `mark ${look(board)}`, "aria-hidden": "true" }, SIGNS[look(board)]),
      html("b", {}, board.label),
      html("small", {}, withAdvice ? board.advice : ""),
    ),
    cell("Time", "", time(board)),
    cell("Trigger rate", "number", rate(board.trigger_rate_hz)),
    cell("Busy", "number", percent(board.busy_fraction)),
    cell(
      "In coincidences",
      "share",
      html("span", {}, percent(board.coincident_fraction)),
      svg(
        "svg",
        { "aria-hidden": "true" },
        svg("rect", { width: `${100 * (board.coincident_fraction ?? 0)}%`, height: "100%" }),
      ),
    ),
    cell("Lost", "number", count(board.lost)),
    cell("Last heard", "number", board.heard_ago_ms === null ? notHeard : ago(board.heard_ago_ms)),
    cell("Offset from the others, across the window", "offsets", offsets(board)),
  );
}

/** @param {Board} board */
function time({ time_valid: valid, unproven }) {
  if (!valid) {
    return valid === null ? UNKNOWN : "NOT VALID";
  }
  const offset = unproven?.found_offset_ns;
  if (offset && unproven.differs_from !== null) {
    return `${span(Math.abs(offset))} from #${unproven.differs_from}`;
  }
  return offset ? `${span(Math.abs(offset))} ${offset > 0 ? "late" : "early"}` : "valid";
}

/** @param {string} label @param {string} kind @param {(Node | string)[]} content */
function cell(label, kind, ...content) {
  return html("td", { class: kind, "data-label": label }, ...content);
}

/** A histogram whose frame is the window. @param {Board} board */
function offsets({ offsets: bins, window_ns: window }) {
  const highest = Math.max(0, ...bins);
  if (window === null || highest === 0) {
    return UNKNOWN;
  }
  const outline = bins.map((n) => `V${(100 - (100 * n) / highest).toFixed(0)}h1`).join("");
  const middle = bins.length / 2;
  return html(
    "div",
    {},
    html("small", {}, `−${span(window)}`),
    svg(
      "svg",
      {
        viewBox: `0 0 ${bins.length} 100`,
        preserveAspectRatio: "none",
        role: "img",
        "aria-label": "Histogram of time offsets",
      },
      svg("line", { x1: middle, x2: middle, y1: 0, y2: 100 }),
      svg("path", { d: `M0 100${outline}V100z` }),
    ),
    html("small", {}, `+${span(window)}`),
  );
}
