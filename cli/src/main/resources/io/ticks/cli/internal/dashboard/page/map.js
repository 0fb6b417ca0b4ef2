import { byId, setText, svg, URGENCY, update } from "./dom.js";
import { distance, rate } from "./format.js";

/** @typedef {{x: number, y: number}} Point */

const MARGIN = 30;
const LONGEST_CAPTION = 16;

/** @param {Board[]} boards */
export function showMap(boards) {
  const map = byId("map");
  const { width, height } = map.getBoundingClientRect();
  const placed = new Set(boards.map((board) => `${board.x} ${board.y}`)).size > 1;
  // The array file's x is north and its y is west.
  const ground = placed
    ? boards.map((board) => ({ x: -board.y, y: -board.x }))
    : grid(boards.length, width / height);
  const { points, pixelsPerUnit } = fit(
    ground,
    width,
    height,
    placed ? 0 : 0.6,
    boards.length <= 20 ? 1.5 * MARGIN : MARGIN / 2,
  );
  const gaps = points.map((point) => nearest(point, points)).sort((a, b) => a - b);
  const spacing = gaps[Math.floor(gaps.length / 4)] ?? 0;
  const radius = Math.max(6, Math.min(20, spacing * 0.36));
  const brightest = Math.max(1, ...boards.map((board) => board.coincident_rate_hz ?? 0));
  const sites = boards
    .map((board, i) => ({ board, at: points[i] }))
    .sort((a, b) => URGENCY[a.board.level] - URGENCY[b.board.level]);
  const fewProblems = boards.filter((board) => board.level !== "ok").length <= 5;
  setText("map-note", placed ? "north is up, east is right" : "no positions in the array file");
  update(map, [
    light(),
    svg("g", {}, ...(placed ? scaleBar(pixelsPerUnit, width, height) : [])),
    svg(
      "g",
      {},
      ...sites.map(({ board, at }) =>
        halo(at, radius, (board.coincident_rate_hz ?? 0) / brightest),
      ),
    ),
    ...sites.map(({ board, at }) =>
      telescope(board, at, radius, spacing > 58 || (fewProblems && board.level !== "ok")),
    ),
  ]);
}

/** @param {number} size @param {number} aspect */
function grid(size, aspect) {
  const columns = Math.max(1, Math.round(Math.sqrt(size * aspect)));
  return Array.from({ length: size }, (_, i) => ({ x: i % columns, y: Math.floor(i / columns) }));
}

/** Scales and centres points to fill the map.
 * @param {Point[]} ground @param {number} width @param {number} height
 * @param {number} padding in the points' unit @param {number} margin in pixels */
function fit(ground, width, height, padding, margin) {
  const xs = ground.map((point) => point.x);
  const ys = ground.map((point) => point.y);
  const [left, right, top, bottom] = [
    Math.min(...xs),
    Math.max(...xs),
    Math.min(...ys),
    Math.max(...ys),
  ];
  const pixelsPerUnit = Math.min(
    (width - 2 * margin) / (right - left + padding),
    (height - 2 * margin) / (bottom - top + padding),
  );
  const points = ground.map((point) => ({
    x: Math.round(width / 2 + (point.x - (left + right) / 2) * pixelsPerUnit),
    y: Math.round(height / 2 + (point.y - (top + bottom) / 2) * pixelsPerUnit),
  }));
  return { points, pixelsPerUnit };
}

/** @param {Point} point @param {Point[]} points */
function nearest(point, points) {
  return Math.min(
    ...points.map((other) =>
      other === point ? Infinity : Math.hypot(other.x - point.x, other.y - point.y),
    ),
  );
}

/** A bar of a round length, and rings that far apart.
 * @param {number} pixelsPerMetre @param {number} width @param {number} height */
function scaleBar(pixelsPerMetre, width, height) {
  const most = width / 4 / pixelsPerMetre;
  const decade = 10 ** Math.floor(Math.log10(most));
  const metres = decade * ([5, 2].find((step) => step * decade <= most) ?? 1);
  const length = metres * pixelsPerMetre;
  if (!(length > 0)) {
    return [];
  }
  const rings = Array.from({ length: Math.floor(Math.min(width, height) / 2 / length) }, (_, i) =>
    svg("circle", { class: "ring", cx: width / 2, cy: height / 2, r: (i + 1) * length }),
  );
  return [
    ...rings,
    svg("path", { class: "scale", d: `M1 ${height - 9}v5h${length}v-5` }),
    svg("text", { x: length / 2, y: height - 14 }, distance(metres)),
  ];
}

function light() {
  /** @param {number} offset @param {number} opacity */
  const stop = (offset, opacity) =>
    svg("stop", { offset, "stop-color": "var(--coincidences)", "stop-opacity": opacity });
  return svg("radialGradient", { id: "light" }, stop(0.3, 0.85), stop(0.6, 0.22), stop(1, 0));
}

/** @param {Point} at @param {number} radius @param {number} share of the highest coincident rate */
function halo(at, radius, share) {
  const strength = Math.sqrt(share);
  return svg("circle", {
    class: "halo",
    cx: at.x,
    cy: at.y,
    r: (radius * (1.6 + strength)).toFixed(1),
    opacity: strength.toFixed(2),
  });
}

/** @param {Board} board @param {Point} at @param {number} usual @param {boolean} captioned */
function telescope(board, at, usual, captioned) {
  const troubled = URGENCY[board.level] >= URGENCY.warning;
  const r = troubled ? Math.max(9, usual) : usual;
  const shapes = {
    fault: `M${-r} ${-r}H${r}V${r}H${-r}z`,
    warning: `M0 ${-1.5 * r}L${1.35 * r} ${0.85 * r}H${-1.35 * r}z`,
  };
  const letters = [...board.name];
  const name =
    letters.length > LONGEST_CAPTION
      ? `${letters.slice(0, LONGEST_CAPTION - 1).join("")}…`
      : board.name;
  const id = String(board.telescope_id);
  return svg(
    "g",
    { class: board.level, transform: `translate(${at.x} ${at.y})`, "data-telescope": id },
    svg("title", {}, `${board.name}: ${board.label}, ${rate(board.trigger_rate_hz)}`),
    board.level === "fault" || board.level === "warning"
      ? svg("path", { class: "dish", d: shapes[board.level] })
      : svg("circle", { class: "dish", r }),
    svg(
      "text",
      { class: "id", transform: `scale(${Math.min(1.3, r / 4.4 / Math.max(2, id.length))})` },
      id,
    ),
    svg("text", { class: "caption", y: r + 10 }, captioned ? name : ""),
  );
}
