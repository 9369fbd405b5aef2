// The stored times of a run. Only the frames that are shown are turned into u, w and mass.

import { OseenFrank } from "./solver/model.js";
import { Reading } from "./solver/reading.js";

/** @import {Outcome} from "./experiment.js" */

/** The index of the stored time nearest to t; null means the last. @param {Outcome} outcome @param {number | null} t */
export function frameAt({ frames }, t) {
  if (t === null) return frames.length - 1;
  const distances = frames.map((frame) => Math.abs(frame.t - t));
  return distances.indexOf(Math.min(...distances));
}

/** @type {WeakMap<Outcome, Reading>} */
const readings = new WeakMap();

/** The solution at the stored time nearest to t. @param {Outcome} outcome @param {number | null} t */
export function solutionAt(outcome, t) {
  const { setting, unknown, frames } = outcome;
  const reading =
    readings.get(outcome) ??
    new Reading(new OseenFrank(setting.k1, setting.k2).transforms, unknown);
  readings.set(outcome, reading);
  const { t: time, q, defect } = frames[frameAt(outcome, t)];
  return { t: time, u: reading.u(q), w: reading.w(q), mass: reading.mass(q), defect };
}
