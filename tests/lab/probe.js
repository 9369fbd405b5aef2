// The laboratory, with the parts that tests call directly.

import { experiment } from "../../book/_static/lab/experiment.js";
import { asPython } from "../../book/_static/lab/export.js";
import { FormulaError, parse } from "../../book/_static/lab/formula.js";
import { solutionAt } from "../../book/_static/lab/frames.js";
import { readLink, writeLink } from "../../book/_static/lab/link.js";
import { pathThrough } from "../../book/_static/lab/page/picture.js";
import { PRESETS } from "../../book/_static/lab/presets.js";
import { solve } from "../../book/_static/lab/solve.js";
import { Refusal, StepFailure } from "../../book/_static/lab/solver/errors.js";

/** Give the expected errors as values; any other is thrown. @param {(input: any) => unknown} f */
const caught = (f) => (/** @type {unknown} */ input) => {
  try {
    return f(input);
  } catch (error) {
    if (error instanceof FormulaError) return { error: error.message, start: error.start };
    if (error instanceof Refusal || error instanceof StepFailure) return { error: error.message };
    throw error;
  }
};

Object.assign(window, {
  probe: {
    presets: () => PRESETS,
    solve: caught(solve),
    readLink: caught(readLink),
    writeLink,
    pathThrough: (/** @type {number[][]} */ [x, y]) => pathThrough(x, y),
    formula: caught(([source, points]) => {
      const { at, python } = parse(source);
      return { python, values: points.map(at) };
    }),
    /** The last frame of a link's run, with all that is said about it. */
    run: caught((link) => {
      const outcome = experiment(readLink(link).setting, () => {});
      const { t, u, w, mass } = solutionAt(outcome, null);
      const last = { t, u: [...u], w: [...w], mass };
      return { ...outcome, ...last, x: null, frames: null, unknown: null, python: asPython(outcome) };
    }),
  },
});
