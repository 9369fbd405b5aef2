// Halve the step until the solution no longer moves, and say how large the error is.
//
// This is the error of the time steps on the chosen grid. The grid's own effect is what the
// laboratory is there to show. Backward Euler is of first order, so the error of a run is
// about its distance from the run with half as many steps.

import { experiment, FRAMES } from "./experiment.js";
import { solutionAt } from "./frames.js";
import { ROUGH_STEPS } from "./setting.js";
import { extent, magnitude } from "./solver/arrays.js";

/** @import {Errors, Outcome} from "./experiment.js" */

const TOLERANCE = 2.5e-4; // in w, at every stored time, and in proportion for smaller data
const STANDARD_SPREAD = 2; // of w, in the standard example
// No run is refined beyond these. The second, steps times cells, takes a few seconds.
const MAX_STEPS = 2e5;
const MAX_WORK = 2.6e7;

/** The size of the data beside the standard example's. @param {Outcome} outcome */
function relativeSize(outcome) {
  const { w } = solutionAt(outcome, 0);
  const [low, high] = extent(w);
  return high > low ? Math.max(high - low, 1e-5 * magnitude(w)) / STANDARD_SPREAD : 1;
}

/** The error in w that refinement aims at. @param {Outcome} outcome */
export const toleranceOf = (outcome) => TOLERANCE * Math.min(relativeSize(outcome), 1);

/**
 * The errors that decide how many digits are shown. If none is known, they are typical of
 * a rough run.
 * @param {Outcome} outcome @returns {Errors}
 */
export function uncertainty(outcome) {
  const { w = 0, mass = 0, defect = 0 } = outcome.errors ?? {};
  if (isRough(outcome) || outcome.errors === null) {
    return { w: 0.05 * relativeSize(outcome), mass: 0.05, defect: 0.05 };
  }
  return {
    w: Math.max(w, toleranceOf(outcome)),
    mass: Math.max(mass, TOLERANCE),
    defect: Math.max(defect, TOLERANCE),
  };
}

/**
 * The greatest distance, at some times, from the limit that two runs point to.
 * @param {Outcome} outcome @param {Outcome} coarse @param {Outcome} fine with twice the steps
 * @param {number[]} times @returns {Errors}
 */
function errorsOf(outcome, coarse, fine, times) {
  const errors = { w: 0, mass: 0, defect: 0 };
  for (const t of times) {
    const [own, a, b] = [outcome, coarse, fine].map((run) => solutionAt(run, t));
    errors.w = Math.max(errors.w, magnitude(own.w.map((w, j) => w - (2 * b.w[j] - a.w[j]))));
    for (const name of /** @type {const} */ (["mass", "defect"])) {
      errors[name] = Math.max(errors[name], Math.abs(own[name] - (2 * b[name] - a[name])) || 0);
    }
  }
  return errors;
}

/**
 * Double the number of backward Euler steps. Return the last two runs, if both are complete.
 * @param {Outcome} outcome @param {number[]} times at which they must agree
 */
function halveUntilSettled(outcome, times) {
  const { setting } = outcome;
  const tolerance = toleranceOf(outcome);
  const run = (/** @type {number} */ steps) =>
    experiment(setting, () => {}, { theta: 1, dt: setting.t_end / steps || 1 });
  let coarse = outcome.stepping === "rough" ? outcome : run(ROUGH_STEPS);
  let before = Infinity;
  for (let steps = 2 * ROUGH_STEPS; ; steps *= 2) {
    const fine = run(steps);
    const areComplete = coarse.status === "complete" && fine.status === "complete";
    const error = areComplete ? errorsOf(fine, coarse, fine, times).w : Infinity;
    // Two runs can agree by chance, so the pair before must have been close too.
    const isSettled = Math.max(error, before / 4) <= tolerance;
    const isLast = 2 * steps > Math.min(MAX_STEPS, MAX_WORK / setting.n);
    if (isSettled || isLast || fine.status === "refused") return { coarse, fine, areComplete };
    [coarse, before] = [fine, error];
  }
}

/** Whether a run only stands in for its refinement. @param {Outcome} outcome */
export const isRough = ({ stepping, status }) => stepping === "rough" && status !== "refused";

/** Whether `refine` has anything to add. @param {Outcome} outcome */
export const needsRefining = (outcome) =>
  isRough(outcome) || (outcome.status === "complete" && outcome.errors === undefined);

/**
 * Replace a rough run by a refined one. A run with a given step stays as it is, and learns
 * its error at the end time.
 * @param {Outcome} outcome @param {(share: number) => void} report @returns {Outcome}
 */
export function refine(outcome, report) {
  const { setting, stepping } = outcome;
  const { t_end, theta } = setting;
  const stored = Array.from({ length: FRAMES }, (_, i) => ((i + 1) * t_end) / FRAMES);
  const times = stepping === "given" ? [t_end] : stored;
  const { coarse, fine, areComplete } = halveUntilSettled(outcome, times);
  let result = stepping === "given" ? outcome : fine;
  if (stepping === "rough" && theta < 1) {
    // As many steps as the CFL condition asks for, landing on every stored time.
    const needed = Math.max(fine.steps, 2 * (1 - theta) * t_end * fine.maxB * setting.n ** 2);
    const steps = FRAMES * Math.ceil(needed / FRAMES);
    result = experiment(setting, report, { theta, dt: t_end / steps || 1 });
  }
  const isKnown = areComplete && result.status === "complete";
  return { ...result, errors: isKnown ? errorsOf(result, coarse, fine, times) : null };
}
