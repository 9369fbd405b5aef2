// `vheLab.solve`, which has the names, the defaults and the conventions of `vhe.solve`.

import { checkNumber, complete, initialAngle } from "./setting.js";
import { Refusal } from "./solver/errors.js";
import { Grid } from "./solver/grid.js";
import { OseenFrank } from "./solver/model.js";
import { setUp } from "./solver/problem.js";
import { cflLimit, run } from "./solver/timeloop.js";

/**
 * @typedef {Partial<Omit<import("./setting.js").Setting, "boundary">>
 *   & {boundary?: string | string[], tol?: number}} Options
 * @typedef {{x: number[], u: number[], w: number[], pinned: boolean[]}} Solution
 */

const DEFAULT_TOL = 1e-6;

/** The solution at the final time. @param {Options} options @returns {Solution} */
export function solve(options) {
  if (typeof options !== "object" || !options) {
    throw new Refusal("solve takes an object, such as {n: 399}.");
  }
  const given = Object.entries(options).filter(([, value]) => (value ?? null) !== null);
  const { tol, boundary = "periodic", ...choices } = Object.fromEntries(given);
  const setting = complete({ ...choices, boundary: String(boundary) });
  const { k1, k2, n, offset, lam, t_end, scheme } = setting;
  const grid = new Grid(n, setting.boundary, offset);
  const step = lam === null ? setting.dt : lam * grid.dx ** 2;
  const adaptive = scheme === "conservative" && step === null;
  if (adaptive && "theta" in choices) throw new Refusal("theta needs a dt in this scheme.");
  if (!adaptive && tol !== undefined) {
    throw new Refusal("tol belongs to the conservative scheme without a dt.");
  }

  const problem = setUp(scheme, new OseenFrank(k1, k2), initialAngle(setting), grid);
  const theta = "theta" in choices || scheme === "conservative" ? setting.theta : 0.5;
  const dt = step ?? Math.min(0.9 * cflLimit(problem, Math.min(theta, 0.5)), t_end / 10 || 1);
  const q = run(
    problem,
    adaptive ? { t_end, tol: checkNumber("tol", tol ?? DEFAULT_TOL) } : { t_end, theta, dt },
  );
  return {
    x: [...grid.x],
    u: [...problem.reading.u(q)],
    w: [...problem.reading.w(q)],
    pinned: Array.from(q, (_, j) => problem.pinned.includes(j)),
  };
}
