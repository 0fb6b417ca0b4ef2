// Where telescopes go on the map, in pixels.

/** @typedef {{x: number, y: number}} Point */
/** @typedef {{metres: number, pixels: number}} Ring */
/** @typedef {{points: Point[], gaps: number[], centre: Point, rings: Ring[], note: string}} Layout */

const CROWDED_PIXELS = 22;
const MAGNIFYING_POWER = 0.62;

/** @param {Board[]} boards @param {number} width @param {number} height @returns {Layout} */
export function layOut(boards, width, height) {
  const margin = boards.length <= 20 ? 40 : 16;
  if (new Set(boards.map((board) => `${board.x} ${board.y}`)).size <= 1) {
    const columns = Math.max(1, Math.round(Math.sqrt((boards.length * width) / height)));
    const cells = boards.map((_, i) => ({ x: i % columns, y: Math.floor(i / columns) }));
    return {
      ...fit(cells, width, height, 0.6, margin),
      rings: [],
      note: "no positions in the array file",
    };
  }
  // The array file's x is north and its y is west.
  const ground = centred(boards.map((board) => ({ x: -board.y, y: -board.x })));
  const plain = fit(ground, width, height, 0, margin);
  const crowded = plain.gaps.filter((gap) => gap < CROWDED_PIXELS).length > 2;
  const power = crowded ? MAGNIFYING_POWER : 1;
  const placed = crowded
    ? fit(
        ground.map((point) => magnified(point, power)),
        width,
        height,
        0,
        margin,
      )
    : plain;
  const rings = roundDistances(Math.max(...ground.map((point) => Math.hypot(point.x, point.y))))
    .map((metres) => ({ metres, pixels: metres ** power * placed.scale }))
    .filter((ring) => ring.pixels < Math.min(width, height) / 2);
  return {
    ...placed,
    rings,
    note: crowded ? "north is up, the centre is magnified" : "north is up, east is right",
  };
}

/** @param {Point[]} points */
function centred(points) {
  const x = points.reduce((sum, point) => sum + point.x, 0) / points.length;
  const y = points.reduce((sum, point) => sum + point.y, 0) / points.length;
  return points.map((point) => ({ x: point.x - x, y: point.y - y }));
}

/** Keeps the bearing, and raises the distance to a power. @param {Point} point @param {number} power */
function magnified(point, power) {
  const factor = (Math.hypot(point.x, point.y) || 1) ** (power - 1);
  return { x: point.x * factor, y: point.y * factor };
}

/** The two greatest of 1, 2, 5, 10 and so on that are within reach. @param {number} reach */
function roundDistances(reach) {
  const decade = 10 ** Math.floor(Math.log10(reach));
  return [0.5, 1, 2, 5]
    .map((step) => step * decade)
    .filter((metres) => metres <= reach)
    .slice(-2);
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
  const scale = Math.min(
    (width - 2 * margin) / (right - left + padding),
    (height - 2 * margin) / (bottom - top + padding),
  );
  const centre = {
    x: (width - (left + right) * scale) / 2,
    y: (height - (top + bottom) * scale) / 2,
  };
  const points = ground.map((point) => ({
    x: Math.round(centre.x + point.x * scale),
    y: Math.round(centre.y + point.y * scale),
  }));
  return { points, gaps: points.map((point) => nearest(point, points)), centre, scale };
}

/** @param {Point} point @param {Point[]} points */
function nearest(point, points) {
  return Math.min(
    ...points.map((other) =>
      other === point ? Infinity : Math.hypot(other.x - point.x, other.y - point.y),
    ),
  );
}
