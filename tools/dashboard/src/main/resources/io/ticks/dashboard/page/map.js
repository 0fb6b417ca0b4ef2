import { byId, look, setText, svg, URGENCY, update } from "./dom.js";
import { distance, rate } from "./format.js";
import { layOut } from "./layout.js";

/** @typedef {import("./layout.js").Point} Point */

const LONGEST_CAPTION = 16;
const LETTER_PIXELS = 6.5;

/** @param {Board[]} boards */
export function showMap(boards) {
  const map = byId("map");
  const { width, height } = map.getBoundingClientRect();
  const layout = layOut(boards, width, height);
  const spacing = layout.gaps.toSorted((a, b) => a - b)[Math.floor(boards.length / 4)] ?? 0;
  const radius = Math.max(7, Math.min(20, spacing * (spacing > 40 ? 0.34 : 0.45)));
  const brightest = Math.max(1, ...boards.map((board) => board.coincident_rate_hz ?? 0));
  const sites = boards
    .map((board, i) => ({ board, at: layout.points[i], gap: layout.gaps[i] }))
    .sort((a, b) => URGENCY[a.board.level] - URGENCY[b.board.level]);
  const letters = Math.min(LONGEST_CAPTION, Math.max(0, ...boards.map(({ name }) => name.length)));
  const roomy = spacing > Math.max(50, letters * LETTER_PIXELS);
  setText("map-note", layout.note);
  update(map, [
    light(),
    svg("g", {}, ...layout.rings.flatMap((each) => ring(each, layout))),
    svg(
      "g",
      {},
      ...sites.map(({ board, at }) =>
        halo(at, radius, (board.coincident_rate_hz ?? 0) / brightest),
      ),
    ),
    ...sites.map(({ board, at, gap }) =>
      telescope(board, at, radius, roomy || (gap > 45 && board.level !== "ok")),
    ),
  ]);
}

/** A circle of known distance, labelled where it is farthest from any telescope.
 * @param {import("./layout.js").Ring} ring @param {import("./layout.js").Layout} layout */
function ring({ metres, pixels }, { centre, points }) {
  const places = Array.from({ length: 36 }, (_, i) => {
    const x = centre.x + pixels * Math.cos((i * Math.PI) / 18);
    const y = centre.y + pixels * Math.sin((i * Math.PI) / 18);
    return {
      x,
      y,
      room: Math.min(...points.map((point) => Math.hypot((point.x - x) / 1.5, point.y - y))),
    };
  });
  const { x, y } = places.reduce((best, place) => (place.room > best.room ? place : best));
  return [
    svg("circle", { class: "ring", cx: centre.x, cy: centre.y, r: pixels }),
    svg("text", { x, y }, distance(metres)),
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
    { class: look(board), transform: `translate(${at.x} ${at.y})`, "data-telescope": id },
    svg("title", {}, `${board.name}: ${board.label}, ${rate(board.trigger_rate_hz)}`),
    board.level === "fault" || board.level === "warning"
      ? svg("path", { class: "dish", d: shapes[board.level] })
      : svg("circle", { class: "dish", r }),
    svg(
      "text",
      { class: "id", transform: `scale(${Math.min(1.3, r / 4.8 / Math.max(2, id.length))})` },
      id,
    ),
    svg("text", { class: "caption", y: r + 10 }, captioned ? name : ""),
  );
}
