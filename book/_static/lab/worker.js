// Computing happens in a worker, so that it never blocks the page. Both ends are here.

import { experiment } from "./experiment.js";
import { refine } from "./refinement.js";
import { solve } from "./solve.js";

/** @import {Outcome} from "./experiment.js" */
/** @import {Setting} from "./setting.js" */
/** @typedef {{setting: Setting} | {outcome: Outcome}} Job a setting to run, or a run to refine */

const REPORT_MS = 100; // between two reports of progress
// When another run is waiting, drop one that needs this long yet, or has kept it this long.
const PATIENCE_MS = 400;
const MAX_WAIT_MS = 1000;

/** Answer jobs. This is all that the worker does. */
export function serve() {
  self.onmessage = (
    /** @type {MessageEvent<Job | {options: import("./solve.js").Options}>} */ { data: job },
  ) => {
    const started = performance.now();
    let reported = started;
    const report = (/** @type {number} */ progress) => {
      if (!progress || performance.now() - reported < REPORT_MS) return;
      reported = performance.now();
      self.postMessage({ progress, remaining: (reported - started) * (1 / progress - 1) });
    };
    try {
      if ("setting" in job) self.postMessage({ result: experiment(job.setting, report) });
      else if ("outcome" in job) self.postMessage({ result: refine(job.outcome, report) });
      else self.postMessage({ result: solve(job.options) });
    } catch (error) {
      self.postMessage({ error: /** @type {Error} */ (error).message });
    }
  };
}

let program = "";

/** A page opened from a file may start a worker only from a Blob. */
function startWorker() {
  program ||= URL.createObjectURL(new Blob([`(${vheLabProgram})()`], { type: "text/javascript" }));
  return new Worker(program);
}

const NO_WORKER = "This browser did not start the solver.";

/** @param {import("./solve.js").Options} options @returns {Promise<import("./solve.js").Solution>} */
export function solveInWorker(options) {
  const worker = startWorker();
  return new Promise((resolve, reject) => {
    worker.onmessage = ({ data }) =>
      data.result ? resolve(data.result) : reject(Error(data.error));
    worker.onerror = () => reject(Error(NO_WORKER));
    worker.postMessage({ options });
  }).finally(() => worker.terminate());
}

/**
 * Runs the latest job that it was given. A short run may finish first, which keeps
 * the picture moving under a dragged slider, on a slow device too; a long one is dropped.
 */
export class Runner {
  /**
   * @param {object} listeners
   * @param {(outcome: Outcome) => void} listeners.done
   * @param {(message: string) => void} listeners.failed
   * @param {(share: number) => void} [listeners.progress]
   */
  constructor(listeners) {
    this.listeners = listeners;
    /** @type {Worker | null} */
    this.worker = null;
    /** @type {Job | null} */
    this.waiting = null;
    this.busy = false;
    this.timer = 0;
    this.remaining = 0; // the milliseconds that the present run expects to take yet
  }

  /** @param {Job} job */
  request(job) {
    if (this.busy && !this.waiting) this.timer = setTimeout(() => this.giveWay(), MAX_WAIT_MS);
    this.waiting = job;
    if (!this.busy) this.startNext();
    else if (this.remaining > PATIENCE_MS) this.giveWay();
  }

  /** Drop the present run for the one that is waiting. */
  giveWay() {
    const { waiting } = this;
    this.cancel();
    if (waiting) this.request(waiting);
  }

  cancel() {
    clearTimeout(this.timer);
    if (this.busy && this.worker) {
      this.worker.onmessage = null;
      this.worker.terminate();
      this.worker = null;
    }
    this.busy = false;
    this.waiting = null;
  }

  startNext() {
    clearTimeout(this.timer);
    this.busy = this.waiting !== null;
    if (!this.busy) return;
    if (!this.worker) {
      this.worker = startWorker();
      this.worker.onmessage = ({ data }) => this.receive(data);
      this.worker.onerror = () => {
        this.cancel();
        this.listeners.failed(NO_WORKER);
      };
    }
    this.worker.postMessage(this.waiting);
    this.waiting = null;
    this.remaining = 0;
  }

  /** @param {{progress?: number, remaining?: number, result?: Outcome, error?: string}} reply */
  receive({ progress, remaining = 0, result, error }) {
    if (progress !== undefined) {
      this.remaining = remaining;
      if (this.waiting && remaining > PATIENCE_MS) this.giveWay();
      return this.listeners.progress?.(progress);
    }
    this.startNext();
    if (result) this.listeners.done(result);
    else this.listeners.failed(String(error));
  }
}
