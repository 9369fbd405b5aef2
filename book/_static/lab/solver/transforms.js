// What the schemes need to know about a model, and the case with closed forms.

import { EPS } from "./arrays.js";

const { PI } = Math;

/**
 * Fills two arrays: a function's values at the points q, and its derivative there.
 * @typedef {(q: Float64Array, value: Float64Array, slope: Float64Array) => void} WithSlope
 */

/**
 * The v-transform on the angles between two neighbouring zeros of c.
 * @typedef {object} Branch
 * @property {number} lower
 * @property {number} upper
 * @property {(u: number) => number} vOfU
 * @property {(v: number) => number} uOfV
 * @property {WithSlope} BOfV c² and d(c²)/dv
 * @property {WithSlope} wOfV w and dw/dv = c²
 */

/**
 * The maps between u, w and v.
 * @typedef {object} Transforms
 * @property {(u: number) => number} wOfU
 * @property {(w: number) => number} uOfW
 * @property {WithSlope} BOfW
 * @property {(u: number) => Branch} branch
 */

// tanh at the multiples of 1/64, from -20 to 20. Further out it rounds to ±1.
const TANH = new Float64Array(2561).map((_, i) => Math.tanh((i - 1280) / 64));

/**
 * Math.tanh to rounding, in a fraction of its time: the addition formula joins the
 * nearest entry of the table to the Taylor series for the rest.
 * @param {number} a
 */
function tanh(a) {
  if (!(Math.abs(a) < 20)) return Math.sign(a);
  const i = (64 * a + 1280.5) | 0;
  const b = a - (i - 1280) / 64;
  const rest = b * (1 - b * b * (1 / 3 - b * b * (2 / 15)));
  return (TANH[i] + rest) / (1 + TANH[i] * rest);
}

/**
 * Closed forms for c(u) = sqrt(k) |cos(u - centre)|.
 * @param {number} k @param {number} centre @returns {Transforms}
 */
export function cosineTransforms(k, centre) {
  const rootK = Math.sqrt(k);
  const wCentre = -rootK * Math.sin(PI / 2 - centre);
  return {
    wOfU(u) {
      const turns = Math.round((u - centre) / PI);
      return wCentre + rootK * (2 * turns + Math.sin(u - centre - turns * PI));
    },
    uOfW(w) {
      const sine = (w - wCentre) / rootK;
      const turns = Math.round(sine / 2);
      return centre + PI * turns + Math.asin(sine - 2 * turns);
    },
    BOfW(w, B, slope) {
      for (let j = 0; j < w.length; j++) {
        let rest = w[j] - wCentre;
        // Past a zero of c, the parabola repeats.
        if (Math.abs(rest) > rootK) rest -= 2 * rootK * Math.round(rest / rootK / 2);
        B[j] = Math.max(rootK * rootK - rest * rest, 0);
        slope[j] = -2 * rest;
      }
    },
    branch(u) {
      const turns = Math.ceil((u - centre) / PI - 0.5);
      return cosineBranch(rootK, centre + PI * turns, wCentre + 2 * rootK * turns);
    },
  };
}

/** @param {number} rootK @param {number} middle @param {number} wMiddle @returns {Branch} */
function cosineBranch(rootK, middle, wMiddle) {
  return {
    lower: middle - PI / 2,
    upper: middle + PI / 2,
    vOfU(u) {
      const angle = u - middle;
      const onZero = PI / 2 - Math.abs(angle) <= EPS * (Math.abs(middle) + 2);
      return onZero ? angle * Infinity : Math.asinh(Math.tan(angle)) / rootK;
    },
    uOfV: (v) => middle + 2 * Math.atan(tanh((rootK * v) / 2)),
    BOfV(v, B, slope) {
      for (let j = 0; j < v.length; j++) {
        const decay = Math.exp(-2 * rootK * Math.abs(v[j]));
        B[j] = (4 * rootK * rootK * decay) / ((1 + decay) * (1 + decay)); // k sech²
        slope[j] = (-2 * rootK * Math.sign(v[j]) * B[j] * (1 - decay)) / (1 + decay);
      }
    },
    wOfV(v, w, B) {
      for (let j = 0; j < v.length; j++) {
        const rest = rootK * tanh(rootK * v[j]);
        w[j] = wMiddle + rest;
        B[j] = rootK * rootK - rest * rest;
      }
    },
  };
}
