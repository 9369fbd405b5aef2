// The laboratory, with the parts that tests call directly.

import { experiment } from "../../book/_static/lab/experiment.js";
import { asPython } from "../../book/_static/lab/export.js";
import { parse } from "../../book/_static/lab/formula/parser.js";
import { FormulaError } from "../../book/_static/lab/formula/tokens.js";
import { solutionAt } from "../../book/_static/lab/frames.js";
import { readLink, writeLink } from "../../book/_static/lab/link.js";
import { pathThrough } from "../../book/_static/lab/page/picture.js";
import { PRESETS } from "../../book/_static/lab/presets.js";
import { isRough, refine } from "../../book/_static/lab/refinement.js";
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

const quiet = () => {};

/** A run's last frame, with all that is said about it. @param {ReturnType<typeof experiment>} outcome */
function described(outcome) {
  const { u, w, ...last } = solutionAt(outcome, null);
  const left = { x: null, frames: null, unknown: null };
  return { ...outcome, ...last, ...left, u: [...u], w: [...w], python: asPython(outcome) };
}

Object.assign(window, {
  probe: {
    presets: () => PRESETS,
    solve: caught(solve),
    readLink: caught(readLink),
    writeLink,
    pathThrough: (/** @type {number[][]} */ [x, y]) => pathThrough(x, y),
    formula: caught(([source, points]) => {
      const { at, python, reading } = parse(source);
      return { python, reading, values: points.map(at) };
    }),
    /** The first answer to a link. */
    run: caught((link) => described(experiment(readLink(link).setting, quiet))),
    /** The answer once the controls rest. Each row of `film` is a stored time and its w. */
    refined: caught((link) => {
      const first = experiment(readLink(link).setting, quiet);
      const outcome = refine(first, quiet);
      const film = outcome.frames.map(({ t }) => `${t} ${solutionAt(outcome, t).w.join(" ")}`);
      return { ...described(outcome), wasRough: isRough(first), film };
    }),
  },
});
