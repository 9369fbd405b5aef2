// Take a run away: as a link, as a table or as Python.

import { asCsv, asPython } from "../export.js";
import { isRough } from "../refinement.js";
import { box, button, html, setText, update } from "./dom.js";

export class Sharing {
  /** @param {() => string} address */
  constructor(address) {
    /** @type {import("../experiment.js").Outcome | null} */
    this.outcome = null;
    this.text = html("textarea", { readonly: "", wrap: "off", spellcheck: "false" });
    this.note = html("div", { role: "status" });
    this.element = box("shared", this.note, this.text);
    this.text.hidden = true;
    this.link = button("Copy link", () => this.offer("link", address()));
    this.buttons = [
      button("Download CSV", () => this.download()),
      button("Copy Python", () => this.outcome && this.offer("Python", asPython(this.outcome))),
    ];
  }

  /** @param {import("../experiment.js").Outcome} outcome */
  show(outcome) {
    const isOtherRun = JSON.stringify(outcome.setting) !== JSON.stringify(this.outcome?.setting);
    this.outcome = outcome;
    // A rough run is not for taking away.
    for (const one of this.buttons) update(one, { disabled: isRough(outcome) });
    if (!isOtherRun) return;
    update(this.text, { hidden: true });
    setText(this.note, "");
  }

  /** The text is shown too, since a browser may keep its clipboard shut. @param {string} name @param {string} text */
  async offer(name, text) {
    Object.assign(this.text, { value: text, hidden: false, ariaLabel: `The ${name} for this run` });
    this.text.rows = text.split("\n").length + 1;
    try {
      await navigator.clipboard.writeText(text);
      this.note.textContent = `The ${name} is on the clipboard.`;
    } catch {
      this.text.select();
      this.note.textContent = `Copy the ${name} from here.`;
    }
  }

  download() {
    if (!this.outcome) return;
    const href = URL.createObjectURL(new Blob([asCsv(this.outcome)], { type: "text/csv" }));
    html("a", { href, download: "vhe-run.csv" }).click();
    setTimeout(() => URL.revokeObjectURL(href), 60000);
  }
}
