// The choices that decide a run, with their defaults and limits.

import { parse } from "./formula/parser.js";
import { FormulaError } from "./formula/tokens.js";
import { interpolate } from "./solver/arrays.js";
import { brief, Refusal } from "./solver/errors.js";

/**
 * @typedef {object} Setting
 * @property {string} u0 a formula in x
 * @property {number[] | null} drawing in place of u0: whole degrees at evenly spaced x
 * @property {number} k1
 * @property {number} k2
 * @property {number} n
 * @property {number} offset
 * @property {number} theta
 * @property {number | null} lam the step as Δt/Δx²
 * @property {number | null} dt the step itself; with neither, the laboratory chooses
 * @property {number} t_end
 * @property {string} scheme
 * @property {string} boundary
 */

// Few enough for the picture to follow a dragged slider.
export const ROUGH_STEPS = 100;

/** The standard example. @type {Readonly<Setting>} */
export const STANDARD = {
  u0: "arccos(sin(2*pi*x))",
  drawing: null,
  k1: 0,
  k2: 1,
  n: 400,
  offset: 0,
  theta: 1,
  lam: null,
  dt: null,
  t_end: 0.04,
  scheme: "w",
  boundary: "periodic",
};

export const DRAWING_POINTS = 65;
export const MAX_DEGREES = 3600;

/** @type {Record<string, string[]>} */
const CHOICES = {
  scheme: ["w", "v", "conservative"],
  boundary: ["periodic", "dirichlet", "neumann", "dirichlet,neumann", "neumann,dirichlet"],
};

/** @type {Record<string, [number, number]>} */
const LIMITS = {
  k1: [1e-12, 1000],
  k2: [1e-12, 1000],
  n: [3, 2000],
  offset: [-1, 1],
  theta: [0, 1],
  lam: [1e-6, 1e9],
  dt: [1e-15, 100],
  t_end: [1e-12, 100],
  tol: [1e-13, 0.1],
};

/** @param {string} key @param {unknown} value */
export function checkNumber(key, value) {
  const [low, high] = LIMITS[key];
  const zero = ["k1", "k2", "t_end"].includes(key);
  const whole = key === "n";
  if (typeof value === "number" && (!whole || Number.isInteger(value))) {
    if ((low <= value && value <= high) || (zero && value === 0)) return value;
  }
  const kind = `${zero ? "0 or " : ""}a ${whole ? "whole " : ""}number`;
  throw new Refusal(`${key} must be ${kind} from ${brief(low)} to ${brief(high, 4)}.`);
}

/** Read a number, which may be a formula such as 1/6. NaN if it is neither. @param {string} text */
export function readNumber(text) {
  try {
    return parse(text, { allowX: false }).at(0);
  } catch (error) {
    if (error instanceof FormulaError) return NaN;
    throw error;
  }
}

/** The θ of a setting that names none. @param {Partial<Setting>} choices */
export function impliedTheta({ lam, dt, scheme }) {
  return (lam ?? dt ?? null) === null || scheme === "conservative" ? 1 : 0.5;
}

/**
 * Fill in what was left out, and throw a Refusal or a FormulaError for anything wrong.
 * @param {Partial<Setting>} choices @returns {Setting}
 */
export function complete(choices) {
  const setting = { ...STANDARD, theta: impliedTheta(choices), ...choices };
  if (typeof setting.boundary === "string") {
    setting.boundary = setting.boundary.replace(/^(dirichlet|neumann),\1$/, "$1");
  }
  for (const [key, value] of Object.entries(setting)) {
    if (!Object.hasOwn(STANDARD, key)) {
      const known = Object.keys(STANDARD).join(", ");
      throw new Refusal(`“${key.slice(0, 20)}” is not one of the keys ${known}.`);
    }
    if (key in CHOICES && !CHOICES[key].includes(/** @type {string} */ (value))) {
      throw new Refusal(`${key} must be one of “${CHOICES[key].join("”, “")}”.`);
    }
    const optional = key === "lam" || key === "dt";
    if (key in LIMITS && !(optional && value === null)) checkNumber(key, value);
  }
  const { u0, drawing, k1, k2, lam, dt, offset, boundary } = setting;
  if (typeof u0 !== "string") throw new Refusal("u0 must be a formula, given as text.");
  parse(u0);
  if (drawing !== null && !isDrawing(drawing)) {
    throw new Refusal(`drawing must hold ${DRAWING_POINTS} angles, in whole degrees.`);
  }
  if (k1 === 0 && k2 === 0) throw new Refusal("k1 and k2 must not both be zero.");
  if (lam !== null && dt !== null) throw new Refusal("Give the step as lam or as dt, not both.");
  if (offset && boundary !== "periodic") throw new Refusal("offset needs periodic ends.");
  return setting;
}

/** @param {unknown} angles */
function isDrawing(angles) {
  const isAngle = (/** @type {number} */ a) => Number.isInteger(a) && Math.abs(a) <= MAX_DEGREES;
  return Array.isArray(angles) && angles.length === DRAWING_POINTS && angles.every(isAngle);
}

/** The initial angle as a function of x. @param {Setting} setting */
export function initialAngle({ u0, drawing }) {
  if (!drawing) return parse(u0).at;
  const radians = drawing.map((degrees) => degrees * (Math.PI / 180));
  return (/** @type {number} */ x) => interpolate(radians, x);
}
