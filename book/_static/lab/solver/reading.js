// Read u, w and the mass from a scheme's unknown q, which is w or v.

import { extent } from "./arrays.js";
import { onBranch } from "./initial_v.js";
import { valuesOf } from "./model.js";

/**
 * What q stands for. This is plain data, which a worker can send.
 * @typedef {object} Unknown
 * @property {string} name of the scheme
 * @property {number} middle an angle on the branch of v
 * @property {number[]} pinned
 * @property {Float64Array} angles the data at the nodes
 * @property {Float64Array} weights of the nodes, in a sum
 */

export class Reading {
  /** @param {import("./transforms.js").Transforms} transforms @param {Unknown} unknown */
  constructor(transforms, unknown) {
    this.unknown = unknown;
    this.isW = unknown.name === "w";
    this.transforms = transforms;
    this.branch = transforms.branch(unknown.middle);
  }

  /** @param {Float64Array} q */
  u(q) {
    const u = q.map(this.isW ? this.transforms.uOfW : this.branch.uOfV);
    // Next to a zero of c, inverting a transform loses digits.
    for (const j of this.unknown.pinned) u[j] = this.unknown.angles[j];
    return u;
  }

  /** @param {Float64Array} q @param {Float64Array} [room] an array that may be used for it */
  w(q, room) {
    return this.isW ? q : valuesOf(this.branch.wOfV, q, room);
  }

  /**
   * The mass Σ v_j Δx of the nodes that are not pinned, or NaN if u crosses a zero of c.
   * @param {Float64Array} q
   */
  mass(q) {
    const u = this.u(q);
    if (!extent(u).every((angle) => onBranch(this.branch, angle))) return NaN;
    const v = this.isW ? u.map(this.branch.vOfU) : q.slice();
    for (const j of this.unknown.pinned) v[j] = 0;
    return v.reduce((sum, value, j) => sum + value * this.unknown.weights[j], 0);
  }
}
