// Single controls: a number with its slider, a menu, and a formula.

import { parse } from "../formula/parser.js";
import { FormulaError } from "../formula/tokens.js";
import { brief, Refusal } from "../solver/errors.js";
import { box, button, html, setText, uniqueId, update } from "./dom.js";

/** The words under a control that say what is wrong with its content. */
class Complaint {
  /** @param {HTMLElement} control */
  constructor(control) {
    this.control = control;
    this.element = html("div", { class: "lab-complaint", id: uniqueId(), role: "alert" });
    control.setAttribute("aria-describedby", this.element.id);
  }

  clear() {
    setText(this.element, "");
    update(this.control, { ariaInvalid: "false" });
  }

  /** Act on an input, and say why if it is refused. @param {() => void} action */
  attempt(action, source = "") {
    try {
      action();
      this.clear();
    } catch (error) {
      if (!(error instanceof Refusal || error instanceof FormulaError)) throw error;
      this.control.ariaInvalid = "true";
      this.element.replaceChildren(error.message);
      if (error instanceof FormulaError) {
        const { start, end } = error;
        const wrong = html("mark", {}, source.slice(start, Math.min(end, start + 20)) || "…");
        const [before, after] = [source.slice(0, start).slice(-30), source.slice(end, end + 20)];
        const excerpt = html("span", { class: "lab-excerpt" }, before, wrong, after);
        this.element.prepend(excerpt, ` Character ${start + 1}: `);
      }
    }
  }
}

/** @param {import("./dom.js").Attributes} attributes */
const textInput = (attributes) =>
  html("input", {
    ...{ type: "text", id: uniqueId(), spellcheck: "false" },
    ...{ autocomplete: "off", autocapitalize: "off", autocorrect: "off", ...attributes },
  });

/** A slider over chosen values, and a box that takes any other. */
export class NumberField {
  /**
   * @param {string} name @param {string} label @param {number[]} values
   * @param {(value: number | string) => void} change may throw a Refusal
   */
  constructor(name, label, values, change) {
    this.values = values;
    this.value = NaN;
    this.text = textInput({ name });
    this.slider = html("input", { type: "range", min: 0, "aria-label": `${label}, slider` });
    this.complaint = new Complaint(this.text);
    this.change = (/** @type {number | string} */ value) =>
      this.complaint.attempt(() => change(value));
    this.text.addEventListener("input", () => this.change(this.text.value));
    this.slider.addEventListener("input", () =>
      this.change(this.values[this.slider.valueAsNumber]),
    );
    this.label = html("label", { for: this.text.id }, label);
    this.element = box("field", this.label, this.slider, this.text, this.complaint.element);
  }

  /** Add buttons for one less and one more. @param {string} unit */
  withSteps(unit) {
    this.text.before(
      button("−", () => this.change(this.value - 1), { "aria-label": `One ${unit} fewer` }),
    );
    this.text.after(
      button("+", () => this.change(this.value + 1), { "aria-label": `One ${unit} more` }),
    );
    return this;
  }

  /** What the reader is typing stays, unless `overwrite`. @param {number} value */
  show(value, overwrite = false) {
    this.value = value;
    const distances = this.values.map((other) => Math.abs(other - value));
    const text = brief(value, 4);
    update(this.slider, {
      max: `${this.values.length - 1}`,
      value: `${distances.indexOf(Math.min(...distances))}`,
      ariaValueText: text,
    });
    if (overwrite || document.activeElement !== this.text) update(this.text, { value: text });
    this.complaint.clear();
  }

  /** @param {boolean} enabled */
  enable(enabled) {
    for (const input of [this.text, this.slider]) update(input, { disabled: !enabled });
  }
}

export class Menu {
  /**
   * @param {string} name @param {string} label @param {Record<string, string>} options
   * @param {(value: string) => void} change
   */
  constructor(name, label, options, change) {
    const entries = Object.entries(options).map(([value, text]) => html("option", { value }, text));
    this.select = html("select", { name, id: uniqueId() }, ...entries);
    this.select.addEventListener("change", () => change(this.select.value));
    this.element = box("field", html("label", { for: this.select.id }, label), this.select);
  }

  /** @param {string} value */
  show(value) {
    update(this.select, { value });
  }
}

export class FormulaField {
  /** @param {(formula: string) => void} change may throw a FormulaError */
  constructor(change) {
    this.text = textInput({ name: "u0", class: "lab-formula" });
    this.complaint = new Complaint(this.text);
    this.text.addEventListener("input", () => {
      setText(this.reading, "");
      this.complaint.attempt(() => change(this.text.value), this.text.value);
    });
    const label = html("label", { for: this.text.id }, "u₀(x) =");
    this.reading = box("reading");
    this.element = box("field", label, this.text, this.reading, this.complaint.element);
  }

  /** @param {import("../setting.js").Setting} setting */
  show({ u0, drawing }) {
    update(this.text, { value: drawing ? "" : u0, placeholder: drawing ? "your drawing" : "" });
    setText(this.reading, drawing ? "" : `Read as ${parse(u0).reading}`);
    this.complaint.clear();
  }
}
