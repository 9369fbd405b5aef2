// The pictures and figures of one run, at one time.

import { solutionAt } from "../frames.js";
import { isRough, needsRefining, toleranceOf, uncertainty } from "../refinement.js";
import { clip, extent } from "../solver/arrays.js";
import { BOUNDS } from "../solver/bounds.js";
import { brief } from "../solver/errors.js";
import { box, html, setText, showEach, showKeys, update } from "./dom.js";
import { Graph, History, rangeOf, Rods, Trace } from "./plot.js";

/** @import {Outcome} from "../experiment.js" */
/** @import {Setting} from "../setting.js" */
/** @typedef {ReturnType<typeof solutionAt>} Solution */

const DECIMALS = 4; // for a given step, whose result has no error but rounding

/**
 * A figure of a run. If the laboratory chose the step, the last digit is larger than its error.
 * @param {number} value @param {Outcome} outcome @param {"w" | "mass" | "defect"} kind
 */
function figure(value, outcome, kind) {
  if (!Number.isFinite(value)) return Number.isNaN(value) ? "not defined" : "infinite";
  const known = clip(Math.floor(-Math.log10(uncertainty(outcome)[kind])), 0, 9);
  const decimals = outcome.stepping === "given" ? DECIMALS : known;
  const text = Math.abs(value) < 1000 ? value.toFixed(decimals) : brief(value);
  return (isRough(outcome) ? "≈ " : "") + text.replace(/^-(?=[0.]+$)/, "").replace("-", "−");
}

/** How far w is from what ever shorter steps would give. @param {Outcome} outcome */
function stepError(outcome) {
  const { errors, stepping } = outcome;
  if (needsRefining(outcome)) return "…";
  if (!errors) return "not known";
  const bound = 4 * toleranceOf(outcome);
  const size = errors.w < bound ? `under ${brief(bound, 1)}` : `about ${brief(errors.w, 2)}`;
  return `${size} in w${stepping === "given" ? ", at T" : ""}`;
}

/** What sets the kept run apart. @param {Setting} kept @param {Setting} setting */
function differences(kept, setting) {
  /** @type {Record<string, string>} */
  const names = { n: "N", k1: "k₁", k2: "k₂", theta: "θ", lam: "λ", dt: "Δt", t_end: "T" };
  const words = Object.entries(kept).flatMap(([name, value]) => {
    if (`${value}` === `${setting[/** @type {keyof Setting} */ (name)]}`) return [];
    if (name === "u0" || name === "drawing") return "other data";
    if (value === null) return kept.lam === kept.dt ? "automatic step" : [];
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
    this.defect = {
      name: html("span", {}, "entropy defect"),
      trace: new Trace(),
      value: box("defect"),
    };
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
    const { name, trace, value } = this.defect;
    this.figures = box("figures", this.facts, box("bounds", ...rows, name, trace.element, value));
  }

  /** @param {Outcome} outcome @param {Outcome | null} kept @param {number | null} t */
  show(outcome, kept, t) {
    const { x, pinned, setting } = outcome;
    const [initial, frame] = [solutionAt(outcome, 0), solutionAt(outcome, t)];
    const other = kept && solutionAt(kept, t ?? setting.t_end);
    const style = isRough(outcome) ? "run rough" : "run";
    for (const field of /** @type {const} */ (["u", "w"])) {
      const curves = [
        { x, y: initial[field], style: "initial" },
        ...(kept && other ? [{ x: kept.x, y: other[field], style: "kept" }] : []),
        { x, y: frame[field], style },
      ];
      const room = field === "u" && this.roomToDraw ? [Float64Array.of(0, Math.PI)] : [];
      const range = rangeOf([...curves.map(({ y }) => y), ...room]);
      const dots = pinned.map((j) => [x[j], frame[field][j]]);
      this[field].show((field === "u" && this.fixedRange) || range, curves, dots);
    }
    this.rods.show(x, frame.u, "rods");

    const keys = [
      [style, `t = ${brief(frame.t)}${isRough(outcome) ? ", rough" : ""}`],
      ["initial", "t = 0"],
    ];
    if (pinned.length) keys.push(["dot", "pinned"]);
    if (kept && other) {
      const lag = Math.abs(other.t - frame.t) > 0.011 * setting.t_end;
      const when = lag ? `, at t = ${brief(other.t)}` : "";
      keys.push([
        "kept",
        `kept: ${differences(kept.setting, setting)}${when}${isRough(kept) ? ", rough" : ""}`,
      ]);
    }
    showKeys(this.legend, keys);
    this.showFacts(outcome, initial, frame);
    this.showBounds(outcome, frame.t);
    this.showDefect(outcome, kept, frame);
  }

  /** @param {Outcome} outcome @param {Solution} initial @param {Solution} frame */
  showFacts(outcome, initial, frame) {
    const { pinned, cfl, steps, theta, dt, status } = outcome;
    const [start, now] = [initial, frame].map(({ mass }) => figure(mass, outcome, "mass"));
    const facts = [
      ["max w", figure(extent(frame.w)[1], outcome, "w")],
      ["pinned nodes", `${pinned.length}`],
      [pinned.length ? "unpinned mass" : "mass", start === now ? now : `${start} → ${now}`],
      ["CFL number", theta === 1 ? "0, since θ = 1" : brief(cfl)],
      ["steps", status === "refused" ? "none" : `${steps} of Δt = ${brief(dt)}`],
      ["their error", stepError(outcome)],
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

  /** The row is there only for runs that have this entropy. @param {Outcome} outcome @param {Outcome | null} kept @param {Solution} frame */
  showDefect(outcome, kept, frame) {
    const { name, trace, value } = this.defect;
    const hidden = !outcome.steps || Number.isNaN(outcome.frames[0].defect);
    for (const node of [name, trace.element, value]) node.toggleAttribute("hidden", hidden);
    if (hidden) return;
    const end = outcome.setting.t_end || 1;
    const curveOf = (/** @type {Outcome} */ { frames }, /** @type {string} */ style) => {
      const known = frames.filter(({ t, defect }) => t <= end && Number.isFinite(defect));
      const x = Float64Array.from(known, ({ t }) => t / end);
      return { x, y: Float64Array.from(known, ({ defect }) => defect), style };
    };
    const curves = [...(kept ? [curveOf(kept, "kept")] : []), curveOf(outcome, "run")];
    trace.show(
      curves.filter(({ x }) => x.length),
      frame.t / end,
    );
    setText(value, figure(frame.defect, outcome, "defect"));
  }
}
