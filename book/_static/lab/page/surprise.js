// The first page's picture: step the number of cells, and watch the solution jump.

import { solutionAt } from "../frames.js";
import { STANDARD } from "../setting.js";
import { clip, extent } from "../solver/arrays.js";
import { Runner } from "../worker.js";
import { box, button, html, setText, showKeys } from "./dom.js";
import { Graph, Rods } from "./plot.js";

/** @import {Outcome} from "../experiment.js" */

const [FEWEST, START, MOST] = [397, 400, 404];
const SETTING = { ...STANDARD, dt: 2e-4 }; // as in the Python below the picture

/** The book's colours for the two solutions. @param {Outcome} outcome */
const styleOf = ({ pinned }) => (pinned.length ? "pinned" : "viscosity");

/** @param {Outcome} outcome */
const lastAngles = (outcome) => solutionAt(outcome, null).u;

export class Surprise {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.graph = new Graph("u", "The angle u against x, at the start and at the end.");
    this.rods = new Rods();
    this.legend = box("legend");
    this.words = html("div", { class: "lab-words", role: "status" });
    /** @type {Outcome | null} */
    this.previous = null;
    this.runner = new Runner({
      done: (outcome) => this.show(outcome),
      failed: (message) => setText(this.words, message),
    });

    const range = { min: FEWEST, max: MOST, value: START, autocomplete: "off" };
    this.slider = html("input", { type: "range", "aria-label": "cells N", ...range });
    this.slider.addEventListener("input", () => this.step(0));
    const stops = Array.from({ length: MOST - FEWEST + 1 }, (_, i) =>
      html("span", {}, `${FEWEST + i}`),
    );
    root.replaceChildren(
      box(
        "stepper",
        button("−", () => this.step(-1), { "aria-label": "One cell fewer" }),
        box("track", this.slider, box("stops", ...stops)),
        button("+", () => this.step(1), { "aria-label": "One cell more" }),
      ),
      this.words,
      box(
        "panel",
        box("heading", box("title", "angle u"), this.legend),
        this.graph.element,
        this.rods.element,
      ),
    );
    // One cell fewer comes first, so that the picture opens with both solutions.
    root.ariaBusy = "true";
    this.runner.request({ setting: { ...SETTING, n: START - 1 } });
  }

  /** @param {number} by */
  step(by) {
    const n = clip(this.slider.valueAsNumber + by, FEWEST, MOST);
    this.slider.valueAsNumber = n;
    this.root.ariaBusy = "true";
    this.runner.request({ setting: { ...SETTING, n } });
  }

  /** @param {Outcome} outcome */
  show(outcome) {
    const { previous } = this;
    const { x, pinned, setting } = outcome;
    this.previous = outcome;
    if (!previous) return this.step(0);
    this.root.ariaBusy = `${this.runner.busy}`;
    if (previous.setting.n === setting.n && this.words.textContent) return;

    const [u, style, faint] = [lastAngles(outcome), styleOf(outcome), `${styleOf(previous)} faint`];
    const curves = [
      { x, y: solutionAt(outcome, 0).u, style: "initial" },
      { x: previous.x, y: lastAngles(previous), style: faint },
      { x, y: u, style },
    ];
    this.graph.show(
      [0, Math.PI],
      curves,
      pinned.map((j) => [x[j], u[j]]),
    );
    this.rods.show(x, u, style);
    showKeys(this.legend, [
      [style, `N = ${setting.n}`],
      [faint, `N = ${previous.setting.n}`],
      ["initial", "start"],
    ]);
    const fate = `${pinned.length ? "stays at" : "falls to"} ${extent(u)[1].toFixed(2)}`;
    this.words.replaceChildren(html("strong", {}, `N = ${setting.n} cells:`), ` the peak ${fate}.`);
  }
}
