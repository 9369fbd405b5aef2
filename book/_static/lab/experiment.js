// Run a setting, and gather all that the laboratory shows of it.

import { coverage } from "./coverage.js";
import { EntropyBalance } from "./entropy.js";
import { initialAngle, ROUGH_STEPS } from "./setting.js";
import { BoundsMonitor } from "./solver/bounds.js";
import { Refusal, StepFailure } from "./solver/errors.js";
import { Grid } from "./solver/grid.js";
import { OseenFrank } from "./solver/model.js";
import { setUp } from "./solver/problem.js";
import { cflNumber, run } from "./solver/timeloop.js";

/** @import {Setting} from "./setting.js" */
/** @import {Problem} from "./solver/problem.js" */

export const FRAMES = 50;

/**
 * A stored time level. `ratios` holds the worst of each bounded quantity since the
 * frame before, relative to its initial value.
 * @typedef {{t: number, q: Float64Array, ratios: number[], defect: number}} Frame
 */

/** @typedef {{w: number, mass: number, defect: number}} Errors */

/**
 * @typedef {object} Outcome
 * @property {Setting} setting
 * @property {"complete" | "failed" | "refused"} status
 * @property {string} message why it failed or was refused, or whether a theorem covers it
 * @property {boolean} covered
 * @property {Float64Array} x
 * @property {Frame[]} frames of a refused run, only the data
 * @property {import("./solver/reading.js").Unknown} unknown
 * @property {number[]} pinned
 * @property {"given" | "rough" | "refined"} stepping whether the reader chose the step, or how we did
 * @property {Errors | null} [errors] those of the time steps: missing until sought, null if not found
 * @property {number} theta
 * @property {number} dt
 * @property {number} steps
 * @property {number} cfl
 * @property {number} maxB
 * @property {(number | null)[]} brokenAt
 */

/** Keeps about FRAMES levels, and each one at which a bound first breaks. */
class Recorder {
  /** @param {Problem} problem @param {Setting} setting */
  constructor(problem, setting) {
    const w0 = problem.reading.w(problem.initial);
    this.reading = problem.reading;
    this.interval = setting.t_end / FRAMES;
    this.monitor = new BoundsMonitor(w0, problem.grid);
    this.balance = new EntropyBalance(setting, w0, problem.grid);
    /** @type {Frame[]} */
    this.frames = [];
    this.steps = -1;
    this.t = this.due = 0;
    this.q = problem.initial.slice();
    this.room = problem.initial.slice();
    this.worst = [0, 0, 0, 0];
  }

  /** @param {number} t @param {Float64Array} q */
  see(t, q) {
    this.steps++;
    this.t = t;
    this.q.set(q);
    const w = this.reading.w(q, this.room);
    const ratios = this.monitor.record(t, w);
    this.balance.record(t, w);
    this.worst = this.worst.map((ratio, i) => Math.max(ratio, ratios[i]));
    if (t >= this.due || this.monitor.brokenAt.includes(t)) this.store();
  }

  store() {
    const { t, q } = this;
    if (this.frames.at(-1)?.t === t) return;
    const defect = this.balance.defect(this.reading.w(q, this.room));
    this.frames.push({ t, q: q.slice(), ratios: this.worst, defect });
    this.worst = [0, 0, 0, 0];
    this.due = (Math.floor(t / this.interval + 1e-6) + 1 - 1e-6) * this.interval;
  }
}

/**
 * A refusal or a failure is part of the outcome. Only data that cannot even be drawn throw.
 * @param {Setting} setting @param {(share: number) => void} report
 * @param {{theta: number, dt: number}} [refined] the steps to take, whatever the setting says
 * @returns {Outcome}
 */
export function experiment(setting, report, refined) {
  const model = new OseenFrank(setting.k1, setting.k2);
  const grid = new Grid(setting.n, setting.boundary, setting.offset);
  const u0 = initialAngle(setting);
  const { t_end, lam } = setting;
  const step = lam === null ? setting.dt : lam * grid.dx ** 2;
  const given = step === null ? null : { theta: setting.theta, dt: step };
  const { theta, dt } = refined ?? given ?? { theta: 1, dt: t_end / ROUGH_STEPS || 1 };

  /** @type {Problem} */
  let problem;
  let trouble;
  try {
    problem = setUp(setting.scheme, model, u0, grid);
  } catch (error) {
    if (!(error instanceof Refusal)) throw error;
    trouble = error;
    // The w-scheme takes any finite data, so it can show what another scheme refuses.
    problem = setUp("w", model, u0, grid);
  }
  const recorder = new Recorder(problem, setting);
  try {
    if (!trouble) {
      run(problem, { t_end, theta, dt }, (t, q) => {
        recorder.see(t, q);
        report(t / t_end);
      });
    }
  } catch (error) {
    if (!(error instanceof Refusal || error instanceof StepFailure)) throw error;
    trouble = error;
  }
  recorder.store();

  const cfl = cflNumber(problem, { t_end, theta, dt });
  const [covered, message] = trouble
    ? [false, trouble.message]
    : coverage({ ...setting, theta }, model, cfl, dt);
  return {
    ...{ setting, message, covered, theta, dt, cfl, maxB: problem.maxB },
    stepping: refined ? "refined" : given ? "given" : "rough",
    status: !trouble ? "complete" : trouble instanceof Refusal ? "refused" : "failed",
    x: grid.x,
    frames: recorder.frames,
    unknown: problem.reading.unknown,
    pinned: problem.pinned,
    steps: Math.max(recorder.steps, 0),
    brokenAt: recorder.monitor.brokenAt,
  };
}
