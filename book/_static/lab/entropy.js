// The entropy defect of w_t = (1 - w²) w_xx, as in `vhe_lite.analysis.entropy_defect`:
//
//     D(t) = H(t) - H(0) + ∫∫ w_x² dx dt,    H = -½ ∫ ln(1 - w²) dx,
//
// for the broken line through the nodes, so that a pinned node leaves H finite.

import { magnitude } from "./solver/arrays.js";

/** @import {Grid} from "./solver/grid.js" */

const ROUNDING = 1e-12; // by which a computed |w| may exceed 1

/** The mean of ln q over a cell in which q runs linearly from a to b. @param {number} a @param {number} b */
function meanLogarithm(a, b) {
  const [low, high] = [Math.max(Math.min(a, b), 0), Math.max(a, b, 0)];
  if (low === high) return Math.log(high);
  const ratio = low / high;
  return Math.log(high) - 1 - (low ? (ratio * Math.log(ratio)) / (1 - ratio) : 0);
}

/** H, or NaN if w leaves [-1, 1]. @param {Float64Array} w @param {Grid} grid */
function entropy(w, { n, dx }) {
  if (!(magnitude(w) <= 1 + ROUNDING)) return NaN;
  let sum = 0;
  for (let j = 0; j < n; j++) {
    const next = w[(j + 1) % w.length];
    sum += meanLogarithm(1 + w[j], 1 + next) + meanLogarithm(1 - w[j], 1 - next);
  }
  return (-dx * sum) / 2;
}

/** The integral of w_x². @param {Float64Array} w @param {Grid} grid */
function dissipation(w, { n, periodic }) {
  let sum = periodic ? (w[0] - w[n - 1]) ** 2 : 0;
  for (let j = 1; j < w.length; j++) sum += (w[j] - w[j - 1]) * (w[j] - w[j - 1]);
  return n * sum;
}

export class EntropyBalance {
  /** @param {{k1: number, k2: number}} model @param {Float64Array} w0 @param {Grid} grid */
  constructor({ k1, k2 }, w0, grid) {
    this.grid = grid;
    // Other models have another entropy, and entropy flows through a Dirichlet end.
    this.start = k1 === 0 && k2 === 1 && !grid.dirichlet.length ? entropy(w0, grid) : NaN;
    this.applies = Number.isFinite(this.start);
    this.t = this.rate = this.dissipated = 0;
  }

  /** Call this at every time level, from t = 0. @param {number} t @param {Float64Array} w */
  record(t, w) {
    if (!this.applies) return;
    const rate = dissipation(w, this.grid);
    this.dissipated += ((t - this.t) * (rate + this.rate)) / 2;
    [this.t, this.rate] = [t, rate];
  }

  /** D at the last recorded level, whose values are w; NaN if it is not defined. @param {Float64Array} w */
  defect(w) {
    return this.applies ? entropy(w, this.grid) - this.start + this.dissipated : NaN;
  }
}
