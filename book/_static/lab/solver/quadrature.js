// Adaptive quadrature over the cells of a grid.

// Lobatto's four-point rule and its seven-point Kronrod extension, as means over
// [-1/2, 1/2]. They sample both ends, so a jump cannot hide next to one.
const [INNER, OUTER] = [Math.sqrt(1 / 5), Math.sqrt(2 / 3)];
const POINTS = [-1, -OUTER, -INNER, 0, INNER, OUTER, 1].map((point) => point / 2);
const LOBATTO = [1, 0, 5, 0, 5, 0, 1].map((weight) => weight / 12);
export const KRONROD = [77, 432, 625, 672, 625, 432, 77].map((weight) => weight / 2940);

const PARTS = Array.from({ length: 16 }, (_, i) => (i - 7.5) / 16); // of a piece that is cut
const DETAIL = 800; // pieces at least, which leaves no gap above 1/3500 of the domain
const MAX_CUTS = 5000; // a noisy function must not be refined without end

/**
 * A part of a cell, with its share of the cell's width and a function's values in it.
 * @typedef {{cell: number, centre: number, share: number, values: number[]}} Piece
 */

/**
 * Cut the cells until no piece spoils its cell's average by more than `tolerance`.
 * Where f is infinite, the pieces close in on the edge of that set. A piece whose share
 * is below `smallest` is never cut. Dirichlet ends get no pieces.
 * @param {(x: number) => number} f @param {import("./grid.js").Grid} grid
 * @param {number} tolerance @param {number} smallest
 */
export function resolve(f, grid, tolerance, smallest) {
  /** @param {number} cell @param {number} centre @param {number} share @returns {Piece} */
  const piece = (cell, centre, share) => {
    const values = POINTS.map((point) => f(centre + share * grid.dx * point));
    return { cell, centre, share, values };
  };
  /** @param {Piece} piece */
  const isRough = ({ share, values }) => {
    const error = values.reduce((sum, y, i) => sum + y * (KRONROD[i] - LOBATTO[i]), 0);
    const accurate = share * Math.abs(error) <= tolerance;
    return !accurate && share >= smallest && values.some((y) => y !== values[0]);
  };

  /** @type {Piece[]} */
  let finished = [];
  const cells = [...grid.x.keys()].filter((j) => !grid.dirichlet.includes(j));
  const parts = Math.ceil(DETAIL / grid.n);
  const shifts = Array.from({ length: parts }, (_, i) => (i + 0.5) / parts - 0.5);
  let pieces = cells.flatMap((j) =>
    shifts.map((s) => piece(j, grid.x[j] + grid.dx * s, 1 / parts)),
  );
  for (;;) {
    const rough = pieces.filter(isRough);
    if (!rough.length || rough.length > MAX_CUTS + grid.size) return finished.concat(pieces);
    finished = finished.concat(pieces.filter((one) => !isRough(one)));
    pieces = rough.flatMap(({ cell, centre, share }) =>
      PARTS.map((part) => piece(cell, centre + share * grid.dx * part, share / PARTS.length)),
    );
  }
}
