// The pictures and figures of one run, at one time.

import { solutionAt } from "../frames.js";
import { DEFAULT_STEPS } from "../setting.js";
import { extent } from "../solver/arrays.js";
import { BOUNDS } from "../solver/bounds.js";
import { brief } from "../solver/errors.js";
import { box, html, setText, showEach, showKeys, update } from "./dom.js";
import { Graph, History, rangeOf, Rods } from "./plot.js";

/** @import {Outcome} from "../experiment.js" */
/** @import {Setting} from "../setting.js" */
/** @typedef {ReturnType<typeof solutionAt>} Solution */

/** @param {number} value */
function fixed(value) {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "not defined" : "infinite";
  const text = Math.abs(value) < 1000 ? value.toFixed(4) : brief(value);
  return text.replace(/^-(?=0\.0+$)/, "").replace("-", "−");
}

/** What sets the kept run apart. @param {Setting} kept @param {Setting} setting */
function differences(kept, setting) {
  /** @type {Record<string, string>} */
  const names = { n: "N", k1: "k₁", k2: "k₂", theta: "θ", lam: "λ", dt: "Δt", t_end: "T" };
  const words = Object.entries(kept).flatMap(([name, value]) => {
    if (`${value}` === `${setting[/** @type {keyof Setting} */ (name)]}`) return [];
    if (name === "u0" || name === "drawing") return "other data";
    if (value === null) return kept.lam === kept.dt ? `${DEFAULT_STEPS} steps` : [];
    if (typeof value !== "number") return `${value} ${name}`;
    return `${names[name] ?? name} = ${brief(value, 4)}`;
  });
  return [...new Set(words)].join(", ") || "the same setting";
}

export class Display {
  constructor() {
    this.u = new Graph("u", "The angle u against x, now and at the start.");
    this.w = new Graph("w", "The variable w against x, now and at the start.");
    this.rods = new Rods();
    this.legend = box("legend");
    this.facts = html("dl", { class: "lab-facts" });
    this.bounds = BOUNDS.map((name) => ({ name, history: new History(), verdict: box("held") }));
    /** The range of u, which stands still under a pen. @type {number[] | null} */
    this.fixedRange = null;
    /** Whether the graph of u must leave room to draw from 0 to π. */
    this.roomToDraw = false;

    const title = (/** @type {string} */ text) => box("title", text);
    this.pictures = box(
      "pictures",
      box("panel", title("angle u"), this.u.element, this.rods.element),
      box("panel", title("w, the integral of c(u)"), this.w.element, this.legend),
    );
    const rows = this.bounds.flatMap(({ name, history, verdict }) => [
      html("span", {}, name),
      history.element,
      verdict,
    ]);
    this.figures = box("figures", this.facts, box("bounds", ...rows));
  }

  /** @param {Outcome} outcome @param {Outcome | null} kept @param {number | null} t */
  show(outcome, kept, t) {
    const { x, pinned, setting } = outcome;
    const [initial, frame] = [solutionAt(outcome, 0), solutionAt(outcome, t)];
    const other = kept && solutionAt(kept, t ?? setting.t_end);
    for (const field of /** @type {const} */ (["u", "w"])) {
      const curves = [
        { x, y: initial[field], style: "initial" },
        ...(kept && other ? [{ x: kept.x, y: other[field], style: "kept" }] : []),
        { x, y: frame[field], style: "run" },
      ];
      const room = field === "u" && this.roomToDraw ? [Float64Array.of(0, Math.PI)] : [];
      const range = rangeOf([...curves.map(({ y }) => y), ...room]);
      const dots = pinned.map((j) => [x[j], frame[field][j]]);
      this[field].show((field === "u" && this.fixedRange) || range, curves, dots);
    }
    this.rods.show(x, frame.u, "rods");

    const keys = [
      ["run", `t = ${brief(frame.t)}`],
      ["initial", "t = 0"],
    ];
    if (pinned.length) keys.push(["dot", "pinned"]);
    if (kept && other) {
      const lag = Math.abs(other.t - frame.t) > 0.011 * setting.t_end;
      const when = lag ? `, at t = ${brief(other.t)}` : "";
      keys.push(["kept", `kept: ${differences(kept.setting, setting)}${when}`]);
    }
    showKeys(this.legend, keys);
    this.showFacts(outcome, initial, frame);
    this.showBounds(outcome, frame.t);
  }

  /** @param {Outcome} outcome @param {Solution} initial @param {Solution} frame */
  showFacts({ pinned, cfl, steps, dt, status }, initial, frame) {
    const [start, now] = [initial.mass, frame.mass].map(fixed);
    const facts = [
      ["max w", fixed(extent(frame.w)[1])],
      ["pinned nodes", `${pinned.length}`],
      [pinned.length ? "unpinned mass" : "mass", start === now ? now : `${start} → ${now}`],
      ["CFL number", brief(cfl)],
      ["steps", status === "refused" ? "none" : `${steps} of Δt = ${brief(dt)}`],
    ];
    const tag = () => (this.facts.children.length % 2 ? "dd" : "dt");
    showEach(this.facts, facts.flat(), () => html(tag()), setText);
  }

  /** @param {Outcome} outcome @param {number} now */
  showBounds({ frames, brokenAt, setting, steps }, now) {
    const end = setting.t_end || 1;
    const times = frames.map(({ t }) => t / end);
    this.bounds.forEach(({ history, verdict }, i) => {
      const at = brokenAt[i];
      const ratios = frames.map((one) => one.ratios[i]);
      history.show(
        times,
        ratios,
        now / end,
        frames.findIndex(({ t }) => t === at),
      );
      const intact = steps ? "holds" : "untested";
      setText(verdict, at === null ? intact : `breaks at t = ${brief(at, 2)}`);
      update(verdict, { className: at !== null ? "lab-broken" : steps ? "lab-held" : "" });
    });
  }
}
