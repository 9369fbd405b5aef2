// Whether a convergence theorem covers a run, and why.

import { initialAngle } from "./setting.js";
import { extent } from "./solver/arrays.js";
import { measure } from "./solver/bounds.js";
import { brief } from "./solver/errors.js";
import { Grid } from "./solver/grid.js";
import { onBranch } from "./solver/initial_v.js";
import { meetsCfl } from "./solver/timeloop.js";

/** @import {Setting} from "./setting.js" */
/** @import {OseenFrank} from "./solver/model.js" */
/** @typedef {[covered: boolean, reason: string]} Verdict */

/** @param {OseenFrank} model @param {(x: number) => number} u0 */
function crossesZero(model, u0) {
  const [low, high] = extent(new Grid(1000, "periodic", 0).x.map(u0));
  const branch = model.transforms.branch((low + high) / 2);
  return !onBranch(branch, low) || !onBranch(branch, high);
}

/**
 * Test (HW): the variation of the slope must settle as the grid is refined. It grows
 * fourfold at a jump, and twofold at a cusp like that of the square root.
 * @param {OseenFrank} model @param {(x: number) => number} u0
 */
function slopeHasBoundedVariation(model, u0) {
  const [coarse, fine] = [1000, 4000].map((n) => {
    const grid = new Grid(n, "periodic", 0.37);
    return measure(grid.x.map(u0).map(model.transforms.wOfU), grid).variationZ;
  });
  return fine <= 1.3 * coarse + 1e-3;
}

/**
 * The hypotheses of Chapter 9 on the data.
 * @param {OseenFrank} model @param {(x: number) => number} u0 @returns {Verdict}
 */
function judgeData(model, u0) {
  if (crossesZero(model, u0)) {
    return [
      false,
      "The four bounds apply, but B has a corner where u₀ crosses a zero of c, against (HB).",
    ];
  }
  if (!slopeHasBoundedVariation(model, u0)) {
    return [false, "The four bounds apply, but w₀ seems to have a jump or a cusp, against (HW)."];
  }
  return [true, "The four bounds and the convergence theorem of Chapter 9 apply."];
}

/** The last data that were judged: most sliders leave them alone. @type {{data: string, verdict: Verdict} | undefined} */
let judged;

/** @param {Setting} setting @param {OseenFrank} model @param {boolean} stepIsShort @returns {Verdict} */
function judge(setting, model, stepIsShort) {
  const { scheme, boundary, theta, u0, drawing, k1, k2 } = setting;
  if (scheme === "v") return [false, "The book proves no theorem for the v-scheme."];
  if (boundary !== "periodic") {
    return [false, "The theorems of Chapters 9 and 13 assume periodic ends."];
  }
  if (scheme === "conservative") {
    if (theta < 1) return [false, "The theorem of Chapter 13 needs θ = 1."];
    return [true, "The convergence theorem of Chapter 13 holds for every step."];
  }
  if (!stepIsShort) return [false, "The theorem of Chapter 9 needs the CFL condition."];
  const data = JSON.stringify([u0, drawing, k1, k2]);
  if (judged?.data !== data) judged = { data, verdict: judgeData(model, initialAngle(setting)) };
  return judged.verdict;
}

/**
 * The verdict on a complete run. Whatever the scheme, a step that is too long is pointed out.
 * @param {Setting} setting @param {OseenFrank} model @param {number} cfl @param {number} dt
 * @returns {Verdict}
 */
export function coverage(setting, model, cfl, dt) {
  const { theta, n, t_end } = setting;
  const [covered, reason] = judge(setting, model, meetsCfl(cfl));
  if (meetsCfl(cfl)) return [covered, reason];
  const limit = (Math.min(dt, t_end) * n ** 2) / cfl;
  const cure = `The CFL number is ${brief(cfl, 4)}; it would be 1 at λ = ${brief(limit)}.`;
  // By von Neumann's analysis, the sawtooth grows where 2(1 - 2θ)λB exceeds 1.
  const unstable = !meetsCfl((cfl * (1 - 2 * theta)) / (1 - theta));
  const warning = unstable ? " This step is unstable where c is largest." : "";
  return [covered, `${reason} ${cure}${warning}`];
}
