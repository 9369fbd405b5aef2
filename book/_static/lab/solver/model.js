// The liquid crystal, with c(u)² = k1 cos²u + k2 sin²u.

import { EPS, magnitude } from "./arrays.js";
import { tabulatedTransforms } from "./tabulated.js";
import { cosineTransforms } from "./transforms.js";

const { PI } = Math;

let unwanted = new Float64Array(0); // takes the slopes that nobody asked for

/**
 * The values of a function that comes with its slope.
 * @param {import("./transforms.js").WithSlope} f @param {Float64Array} q
 * @param {Float64Array} values where to put them
 */
export function valuesOf(f, q, values = new Float64Array(q.length)) {
  if (unwanted.length < q.length) unwanted = new Float64Array(q.length);
  f(q, values, unwanted);
  return values;
}

/**
 * Mark the points that rounding cannot tell from a zero of f.
 * @param {(q: Float64Array) => Float64Array} f @param {Float64Array} q
 */
function onZero(f, q) {
  const nudge = 2 * EPS * magnitude(q);
  const [below, at, above] = [-nudge, 0, nudge].map((by) => f(q.map((x) => x + by)));
  return Array.from(at, (y, j) => y <= Math.max(Math.abs(above[j] - y), Math.abs(below[j] - y)));
}

export class OseenFrank {
  /** @param {number} k1 @param {number} k2 */
  constructor(k1, k2) {
    this.k1 = k1;
    this.k2 = k2;
    if (k1 === 0) this.transforms = cosineTransforms(k2, PI / 2);
    else if (k2 === 0) this.transforms = cosineTransforms(k1, 0);
    else this.transforms = tabulatedTransforms(k1, k2);
  }

  /** @param {number} u */
  c(u) {
    return Math.sqrt(this.k1 * Math.cos(u) ** 2 + this.k2 * Math.sin(u) ** 2);
  }

  /** The greatest c² between two angles. @param {number} low @param {number} high */
  maxB(low, high) {
    const stiffest = this.k1 < this.k2 ? PI / 2 : 0;
    const reached = stiffest + PI * Math.ceil((low - stiffest) / PI) <= high;
    return reached ? Math.max(this.k1, this.k2) : Math.max(this.c(low), this.c(high)) ** 2;
  }

  /** The nodes at which u is on a zero of c, as far as u or w can tell. @param {Float64Array} u */
  degenerate(u) {
    const { BOfW, wOfU } = this.transforms;
    const inW = onZero((w) => valuesOf(BOfW, w), u.map(wOfU));
    const inU = onZero((angles) => angles.map((angle) => this.c(angle)), u);
    return [...u.keys()].filter((j) => inW[j] || inU[j]);
  }
}
