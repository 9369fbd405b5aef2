// The form in which the reader chooses a setting.

import { readLink, writeLink } from "../link.js";
import { PRESETS } from "../presets.js";
import { readNumber } from "../setting.js";
import { clip } from "../solver/arrays.js";
import { brief } from "../solver/errors.js";
import { box, html, setText, update } from "./dom.js";
import { FormulaField, Menu, NumberField } from "./fields.js";

/** @import {Setting} from "../setting.js" */

/** @param {number} count @param {(i: number) => number} value */
const list = (count, value) => Array.from({ length: count }, (_, i) => value(i));
/** Some multiples of each power of ten. @param {number[]} powers @param {number[]} factors */
const decades = (powers, factors) => powers.flatMap((p) => factors.map((f) => Number(`${f}e${p}`)));

// The stops of the sliders.
const CELLS = [...list(497, (i) => i + 3), ...list(101, (i) => 500 + 15 * i)];
const CONSTANTS = [0, 1e-6, 1e-5, 1e-4, ...decades([-3, -2, -1, 0], [1, 2, 5])];
const OFFSETS = [0, 1e-4, 0.001, 0.01, ...list(30, (i) => (i + 1) / 60)];
const WEIGHTS = list(21, (i) => i / 20);
const END_TIMES = [...decades([-3, -2, -1], [1, 2, 3, 4, 6, 8]), 1];
const STEPS = {
  lam: [...list(20, (i) => (i + 1) / 10), 3, 5, ...decades([1, 2], [1, 2, 5]), 1000],
  dt: [...decades([-6, -5, -4, -3], [1, 2, 2.5, 4, 5]), 0.01, 0.02, 0.04],
};

const SCHEMES = { w: "w-scheme", v: "v-scheme", conservative: "conservative" };
const STEP_RULES = { default: "automatic", lam: "by λ = Δt/Δx²", dt: "by Δt" };
const ENDS = {
  periodic: "periodic",
  dirichlet: "Dirichlet (held)",
  neumann: "Neumann (zero slope)",
  "dirichlet,neumann": "Dirichlet, Neumann",
  "neumann,dirichlet": "Neumann, Dirichlet",
};

/** @param {Setting} setting */
const linkOf = (setting) => writeLink({ setting, kept: null, t: null });
const PRESET_NAMES = new Map(
  Object.entries(PRESETS).map(([name, link]) => [linkOf(readLink(link).setting), name]),
);

export class Controls {
  /** @param {(choices: Partial<Setting>) => void} change throws if it refuses them */
  constructor(change) {
    /** The step of the run on show. */
    this.step = { lam: 1, dt: 1e-4 };
    /** @type {"lam" | "dt"} */
    this.rule = "dt";
    /** @param {string} name @param {string} label @param {number[]} values */
    const number = (name, label, values) =>
      new NumberField(name, label, values, (value) => {
        const key = name === "step" ? this.rule : name;
        change({ [key]: typeof value === "string" ? readNumber(value) : value });
      });

    const names = Object.fromEntries(Object.keys(PRESETS).map((name) => [name, name]));
    this.preset = new Menu("preset", "preset", { "": "your own", ...names }, (name) =>
      change(readLink(PRESETS[name]).setting),
    );
    this.preset.select.options[0].disabled = true;
    this.formula = new FormulaField((u0) => change({ u0, drawing: null }));
    this.numbers = {
      n: number("n", "cells N", CELLS).withSteps("cell"),
      k1: number("k1", "bend k₁", CONSTANTS),
      k2: number("k2", "splay k₂", CONSTANTS),
      offset: number("offset", "offset δ", OFFSETS),
      theta: number("theta", "weight θ", WEIGHTS),
      t_end: number("t_end", "end time", END_TIMES),
    };
    this.scheme = new Menu("scheme", "scheme", SCHEMES, (scheme) => change({ scheme }));
    this.ends = new Menu("boundary", "ends", ENDS, (boundary) => change({ boundary, offset: 0 }));
    this.stepSize = number("step", "step Δt", STEPS.dt);
    this.stepRule = new Menu("rule", "time step", STEP_RULES, (rule) => {
      /** @type {Partial<Setting>} */
      const choices = { lam: null, dt: null };
      if (rule === "lam" || rule === "dt") {
        choices[rule] = Number(brief(clip(this.step[rule], STEPS[rule][0] / 1e3, 100), 3));
      }
      change(choices);
    });

    const { n, k1, k2, offset, theta, t_end } = this.numbers;
    const rarer = [k1, k2, this.stepRule, this.stepSize, theta, t_end, this.ends, offset];
    this.data = box("data", this.preset.element, this.formula.element);
    this.main = box("main", n.element, this.scheme.element);
    this.more = html(
      "details",
      {},
      html("summary", {}, "Material, time step and ends"),
      box("more", ...rarer.map((field) => field.element)),
    );
  }

  /** What the reader is typing stays, unless `overwrite`. @param {Setting} setting */
  show(setting, overwrite = false) {
    this.preset.show(PRESET_NAMES.get(linkOf(setting)) ?? "");
    this.formula.show(setting);
    for (const [name, field] of Object.entries(this.numbers)) {
      field.show(setting[/** @type {keyof Controls["numbers"]} */ (name)], overwrite);
    }
    this.numbers.offset.enable(setting.boundary === "periodic");
    this.scheme.show(setting.scheme);
    this.ends.show(setting.boundary);

    this.rule = setting.lam === null ? "dt" : "lam";
    const given = setting[this.rule];
    this.stepRule.show(given === null ? "default" : this.rule);
    this.stepSize.values = STEPS[this.rule];
    const label = this.rule === "lam" ? "ratio λ" : "step Δt";
    setText(this.stepSize.label, label);
    update(this.stepSize.slider, { ariaLabel: `${label}, slider` });
    this.stepSize.show(given ?? this.step.dt, overwrite);
  }

  /** @param {import("../experiment.js").Outcome} outcome */
  showStep({ dt, setting }) {
    this.step = { dt, lam: dt * setting.n ** 2 };
    if (this.stepRule.select.value === "default") this.stepSize.show(dt);
  }
}
