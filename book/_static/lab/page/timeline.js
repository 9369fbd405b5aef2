// Play, pause and scrub through the stored times.

import { frameAt } from "../frames.js";
import { brief } from "../solver/errors.js";
import { box, button, html, setText, update } from "./dom.js";

const DURATION_MS = 5000; // of a whole run

export class Timeline {
  /** @param {(t: number | null) => void} seek shows a time, or with null the end */
  constructor(seek) {
    this.seek = seek;
    /** @type {number[]} */
    this.times = [0];
    this.timer = 0;
    this.play = button("Play", () => (this.timer ? this.pause() : this.start()));
    this.slider = html("input", { type: "range", min: 0, max: 0, "aria-label": "time t" });
    this.slider.addEventListener("input", () => {
      this.pause();
      this.goTo(this.slider.valueAsNumber);
    });
    this.mark = html("span", { class: "lab-mark", title: "A bound first breaks here" }, "✕");
    this.mark.hidden = true;
    this.readout = html("span", { class: "lab-readout" });
    this.element = box("timeline", this.play, box("track", this.slider, this.mark), this.readout);
  }

  /** @param {number} index */
  goTo(index) {
    this.seek(index < this.times.length - 1 ? Number(brief(this.times[index], 8)) : null);
  }

  start() {
    const atEnd = () => this.slider.valueAsNumber >= this.times.length - 1;
    if (atEnd()) this.goTo(0);
    this.play.textContent = "Pause";
    this.timer = setInterval(
      () => {
        this.goTo(this.slider.valueAsNumber + 1);
        if (atEnd()) this.pause();
      },
      Math.min(DURATION_MS / this.times.length, 500),
    );
  }

  pause() {
    clearInterval(this.timer);
    this.timer = 0;
    this.play.textContent = "Play";
  }

  /** @param {import("../experiment.js").Outcome} outcome @param {number | null} t */
  show(outcome, t) {
    this.times = outcome.frames.map((frame) => frame.t);
    const [index, last] = [frameAt(outcome, t), this.times.length - 1];
    const now = brief(this.times[index]);
    update(this.slider, { max: `${last}`, value: `${index}`, ariaValueText: now });
    setText(this.readout, `t = ${now}`);
    const broken = this.times.findIndex((time) => outcome.brokenAt.includes(time));
    update(this.mark, { hidden: broken < 0 });
    this.mark.style.setProperty("--share", `${broken / (last || 1)}`);
  }
}
