// Newton's method for one implicit step.

import { addTo, extent, magnitude } from "./arrays.js";
import { StepFailure } from "./errors.js";

const TOLERANCE = 1e-9; // on the last update, relative to the size of the solution
const ROUNDING = 1e-12;
const MAX_ITERATIONS = 50;
const NOT_CONVERGED = "Newton's method did not converge";

/**
 * Turns the guess d, in place, into the increment that solves d = dt F(q + θd).
 * @typedef {(system: import("./system.js").System, q: Float64Array, d: Float64Array,
 *   dt: number, theta: number) => void} RootFinder
 */

/**
 * Whether the last update is small, or the next will be mere rounding if the updates go
 * on shrinking at this rate.
 * @param {number} size @param {number} previous @param {number} scale @param {Float64Array} d
 */
function converged(size, previous, scale, d) {
  if (size * (size / previous) <= ROUNDING * scale) return true;
  return size <= TOLERANCE * Math.max(scale, magnitude(d));
}

/** @type {RootFinder} */
export function newton(system, q, d, dt, theta) {
  const scale = system.scale(q);
  let previous = 0;
  for (let iteration = 0; iteration < MAX_ITERATIONS; iteration++) {
    const update = system.solve(theta * dt, system.residual(q, d, dt, theta));
    addTo(d, update);
    const size = magnitude(update);
    if (!Number.isFinite(size)) break;
    if (converged(size, previous, scale, d)) return;
    previous = size;
  }
  throw new StepFailure(NOT_CONVERGED);
}

/** Whether q + d is within the range of q, up to rounding. @param {Float64Array} q @param {Float64Array} d */
function staysInRange(q, d) {
  const [low, high] = extent(q);
  const slack = 1e-12 * Math.max(-low, high);
  const [floor, ceiling] = [low - slack, high + slack];
  for (let j = 0; j < q.length; j++) {
    if (q[j] + d[j] < floor || q[j] + d[j] > ceiling) return false;
  }
  return true;
}

/**
 * Like `newton`, but find a root within the range of q. Under the CFL condition one
 * exists. Steps with the coefficient frozen never leave the range, and improve the guess.
 * @type {RootFinder}
 */
export function newtonInRange(system, q, d, dt, theta) {
  let guess;
  for (let restart = 0; restart < 11; restart++) {
    try {
      newton(system, q, d, dt, theta);
      if (staysInRange(q, d)) return;
    } catch (error) {
      if (!(error instanceof StepFailure)) throw error;
    }
    guess ??= new Float64Array(q.length);
    for (let i = 0; i < 2 ** (restart + 1); i++) {
      addTo(guess, system.solve(theta * dt, system.residual(q, guess, dt, theta, true)));
    }
    d.set(guess);
  }
  throw new StepFailure("Newton's method found no root within the range of the data");
}

/**
 * Like `newton`, but halve each update until it makes the residual smaller. The
 * conservative scheme has one root, and this finds it from any guess.
 * @type {RootFinder}
 */
export function dampedNewton(system, q, d, dt, theta) {
  const { weights } = system.grid;
  const residualNorm = () => {
    const residual = system.residual(q, d, dt, theta);
    let sum = 0;
    for (let j = 0; j < q.length; j++) sum += Math.abs(residual[j]) * weights[j];
    return sum;
  };
  const { update } = system;
  update.set(q);
  for (const j of system.held) update[j] = 0;
  const scale = system.scale(update); // of the nodes that move

  let before = residualNorm();
  let previous = 0;
  for (let iteration = 0; iteration < 20 * MAX_ITERATIONS + q.length; iteration++) {
    update.set(system.solve(theta * dt, system.linearisation.F));
    const size = magnitude(update);
    if (!Number.isFinite(size)) break;
    addTo(d, update);
    if (converged(size, previous, scale, d)) return;
    previous = size;
    let after = residualNorm();
    // A very small update cannot overshoot, and rounding may hide its gain.
    for (let share = 1; after > before && share * size > 1e-4 * scale; share /= 2) {
      addTo(d, update, -share / 2);
      after = residualNorm();
      previous = 0; // a shortened update says nothing of the rate
    }
    before = after;
  }
  throw new StepFailure(NOT_CONVERGED);
}
