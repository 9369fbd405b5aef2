// A scheme together with its boundary conditions and held nodes.

import { extent, magnitude } from "./arrays.js";
import { solveTridiagonal } from "./tridiagonal.js";

/** The equations dq/dt = F(q). The methods reuse their arrays: copy what must last. */
export class System {
  /**
   * @param {import("./schemes.js").Scheme} scheme @param {import("./grid.js").Grid} grid
   * @param {number[]} held the nodes that never move: Dirichlet ends and pinned nodes
   * @param {Float64Array} initial
   */
  constructor(scheme, grid, held, initial) {
    const [low, high] = extent(initial);
    const array = () => new Float64Array(grid.size);
    this.scheme = scheme;
    this.grid = grid;
    this.held = held;
    this.spread = high - low;
    this.padded = new Float64Array(grid.size + 2);
    this.linearisation = { F: array(), lower: array(), diagonal: array(), upper: array() };
    this.work = array();
    this.update = array(); // for a root finder
  }

  /** The size of q, leaving out an offset as far as rounding allows. @param {Float64Array} q */
  scale(q) {
    const size = magnitude(q);
    return Math.min(Math.max(size, 1e-3 * this.spread), this.spread + 1e-4 * size);
  }

  /**
   * Return dt F(q + θd) - d, which a step makes zero, and note the Jacobian at q + θd.
   * @param {Float64Array} q @param {Float64Array} d @param {number} dt @param {number} theta
   */
  residual(q, d, dt, theta, frozen = false) {
    const { grid, padded, linearisation } = this;
    const { F } = linearisation;
    for (let j = 0; j < q.length; j++) padded[j + 1] = q[j] + theta * d[j];
    grid.setGhosts(padded);
    this.scheme(padded, linearisation, frozen);
    const lambda = dt / grid.dx ** 2;
    for (let j = 0; j < q.length; j++) F[j] = lambda * F[j] - d[j];
    for (const j of this.held) F[j] = 0;
    return F;
  }

  /**
   * Solve (I - dt J) x = rhs in place, using up the Jacobian J of the last `residual`.
   * @param {number} dt @param {Float64Array} rhs
   */
  solve(dt, rhs) {
    const { lower, diagonal, upper } = this.linearisation;
    const lambda = dt / this.grid.dx ** 2;
    const last = rhs.length - 1;
    for (let j = 0; j <= last; j++) {
      lower[j] *= -lambda;
      diagonal[j] = 1 - lambda * diagonal[j];
      upper[j] *= -lambda;
    }
    if (!this.grid.periodic) {
      // A ghost mirrors the node next to the end.
      upper[0] += lower[0];
      lower[last] += upper[last];
      lower[0] = upper[last] = 0;
    }
    for (const j of this.held) {
      lower[j] = upper[j] = rhs[j] = 0;
      diagonal[j] = 1;
    }
    solveTridiagonal(this.linearisation, rhs, this.work);
    for (const j of this.held) rhs[j] = 0;
    return rhs;
  }
}
