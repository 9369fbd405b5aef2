// A run as a table, and as the Python that repeats it.

import { parse } from "./formula/parser.js";
import { solutionAt } from "./frames.js";

/** @import {Outcome} from "./experiment.js" */

/** One row for each node at each stored time. @param {Outcome} outcome */
export function asCsv(outcome) {
  const { x, frames, pinned } = outcome;
  const solutions = frames.map(({ t }) => solutionAt(outcome, t));
  const pins = new Set(pinned);
  const rows = solutions.flatMap(({ t, u, w }) =>
    Array.from(x, (position, j) => `${t},${position},${u[j]},${w[j]},${Number(pins.has(j))}\n`),
  );
  return `t,x,u,w,pinned\n${rows.join("")}`;
}

/** @param {import("./setting.js").Setting} setting */
function dataInPython({ u0, drawing }) {
  if (!drawing) return [`    return ${parse(u0).python}`];
  const lines =
    drawing
      .join(", ")
      .concat(",")
      .match(/\S.{0,70},/g) ?? [];
  return [
    "    degrees = [",
    ...lines.map((line) => `        ${line}`),
    "    ]",
    "    return np.interp(x, np.linspace(0, 1, len(degrees)), np.radians(degrees))",
  ];
}

/** @param {Outcome} outcome */
export function asPython({ setting, theta, dt }) {
  const { k1, k2, n, offset, lam, t_end, scheme, boundary } = setting;
  const ends = boundary.includes(",") ? `("${boundary.replace(",", '", "')}")` : `"${boundary}"`;
  const step = lam === null ? dt : `${lam} * grid.dx**2`;
  return [
    "import numpy as np",
    "",
    "import vhe_lite as vhe",
    "",
    "",
    "def u0(x):",
    ...dataInPython(setting),
    "",
    "",
    `model = vhe.OseenFrank(k1=${k1}, k2=${k2})`,
    `grid = vhe.Grid(${n}, boundary=${ends}, offset=${offset})`,
    "sol = vhe.solve(",
    `    model, u0, grid, t_end=${t_end}, scheme="${scheme}", theta=${theta}, dt=${step}`,
    ")",
    'print(f"max w = {sol.w[-1].max():.4f}")',
    "",
  ].join("\n");
}
