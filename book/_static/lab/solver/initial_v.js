// Initial values of v = k_v(u0), which is infinite wherever u0 touches a zero of c.

import { clip, EPS, extent } from "./arrays.js";
import { brief, Refusal } from "./errors.js";
import { KRONROD, resolve } from "./quadrature.js";

/** @import {Branch} from "./transforms.js" */

const SMALLEST = 1e-11; // the shortest piece to cut
// As fractions of the change of v over a radian:
const TOLERANCE = 1e-11; // the error in the integral over one piece
const MAX_HIDDEN = 2e-4; // the integral over the points that rounding puts on a zero of c

const CURE = "Use the w-scheme, or make both k₁ and k₂ positive.";

/** Whether an angle lies on the branch, up to rounding. @param {Branch} branch @param {number} u */
export function onBranch({ lower, upper }, u) {
  return lower - 1e-14 * (1 + Math.abs(lower)) <= u && u <= upper + 1e-14 * (1 + Math.abs(upper));
}

/**
 * k_v(u), which is infinite on a zero of c and does not exist past one.
 * @param {Branch} branch @param {number} u
 */
export function vOfAngle(branch, u) {
  if (onBranch(branch, u)) return branch.vOfU(u);
  const zero = brief(u < branch.lower ? branch.lower : branch.upper, 4);
  throw new Refusal(`u₀ crosses the zero of c at u = ${zero}, so v does not exist. ${CURE}`);
}

/**
 * Average v0 over each cell. Dirichlet ends take point values, even infinite ones.
 * Rounding widens a contact point; there v0 keeps the largest finite value it reached.
 * @param {import("./model.js").OseenFrank} model @param {Branch} branch
 * @param {(x: number) => number} u0 @param {import("./grid.js").Grid} grid
 */
export function vAverages(model, branch, u0, grid) {
  const v0 = (/** @type {number} */ x) => vOfAngle(branch, u0(x));
  const [low, high] = extent(new Float64Array(101).map((_, i) => u0(i / 100)));
  const radian = 1 / Math.max(Math.sqrt(model.maxB(low, high)), 1e-6 * model.c(branch.uOfV(0)));
  const pieces = resolve(v0, grid, TOLERANCE * grid.n * radian, SMALLEST * grid.n);

  let [lowest, highest] = [-radian, radian];
  for (const { values } of pieces) {
    for (const value of values) {
      if (value < lowest && value > -Infinity) lowest = value;
      if (value > highest && value < Infinity) highest = value;
    }
  }

  const averages = new Float64Array(grid.size);
  const hidden = new Float64Array(grid.size); // the part that could only be guessed
  for (const { cell, share, values } of pieces) {
    for (let i = 0; i < values.length; i++) {
      const value = values[i];
      const part = share * KRONROD[i] * clip(value, lowest, highest);
      averages[cell] += part;
      // The pieces shrink to nothing only where v0 grows without bound.
      if (!Number.isFinite(value) || share < SMALLEST * grid.n) hidden[cell] += Math.abs(part);
    }
  }
  if (hidden.reduce((sum, part) => sum + part) > MAX_HIDDEN * radian * grid.n) {
    const x = brief(grid.x[hidden.indexOf(extent(hidden)[1])]);
    throw new Refusal(
      `v is not integrable near x = ${x}, where u₀ rests on a zero of c or stays too close ` +
        `to it. ${CURE}`,
    );
  }
  for (const j of grid.dirichlet) averages[j] = v0(grid.x[j]);
  return averages;
}

/**
 * Replace an infinite v by its value at the nearest angle where it is finite.
 * @param {Branch} branch @param {number} v
 */
export function madeFinite(branch, v) {
  const zero = v < 0 ? branch.lower : branch.upper;
  let nearby = v;
  for (let gap = EPS; Math.abs(nearby) === Infinity; gap *= 2) {
    nearby = branch.vOfU(zero - Math.sign(v) * gap);
  }
  return nearby;
}
