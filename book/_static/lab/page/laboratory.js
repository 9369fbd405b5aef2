// The laboratory: it holds the state, and joins the controls to the solver and the pictures.

import { readLink, writeLink } from "../link.js";
import { isRough, needsRefining } from "../refinement.js";
import { complete, ROUGH_STEPS, STANDARD } from "../setting.js";
import { Refusal } from "../solver/errors.js";
import { Runner } from "../worker.js";
import { Controls } from "./controls.js";
import { Display } from "./display.js";
import { box, button, html, setText, update } from "./dom.js";
import { pen } from "./pen.js";
import { Sharing } from "./sharing.js";
import { Timeline } from "./timeline.js";

/** @import {Outcome} from "../experiment.js" */
/** @import {Setting} from "../setting.js" */

const ADDRESS_DELAY_MS = 350; // browsers limit how often an address may change
const REST_MS = 200; // for which the controls must rest before a run is refined

/** The mood, the headline and the message. @param {Outcome} outcome @returns {[string, string, string]} */
function verdictOn(outcome) {
  const { status, covered, message } = outcome;
  if (isRough(outcome)) {
    return ["open", "Rough.", `These ${ROUGH_STEPS} steps are refined when the controls rest.`];
  }
  if (status === "refused") return ["trouble", "The solver refuses this run.", message];
  if (status === "failed") return ["trouble", "The run failed.", message];
  if (covered) return ["covered", "Covered by a theorem.", message];
  return ["open", "Not covered by a theorem.", message];
}

export class Laboratory {
  /** @param {HTMLElement} root */
  constructor(root) {
    this.root = root;
    this.ownsAddress = "address" in root.dataset;
    /** @type {import("../link.js").State} */
    this.state = { setting: STANDARD, kept: null, t: null };
    /** The run on show, which lags behind the setting. @type {Outcome | null} */
    this.outcome = null;
    /** @type {Outcome | null} */
    this.kept = null;
    this.addressTimer = 0;
    this.restTimer = 0;

    /** @type {ConstructorParameters<typeof Runner>[0]} */
    const listeners = {
      done: (outcome) => this.receive(outcome),
      failed: (message) => this.report("trouble", "These data cannot be used.", message),
      progress: (share) => {
        this.progress.value = share;
        root.classList.add("lab-waiting");
      },
    };
    this.runner = new Runner(listeners);
    // It has a worker of its own, so that stopping it does not delay the next rough run.
    this.refiner = new Runner(listeners);
    this.keptRunner = new Runner({
      done: (outcome) => this.keep(outcome),
      failed: (message) => {
        setText(this.notice, `The kept run cannot be shown. ${message}`);
        this.showBusy();
      },
    });

    this.display = new Display();
    this.controls = new Controls((choices) => this.change(choices));
    this.timeline = new Timeline((t) => {
      this.state.t = t;
      this.draw();
      this.remember();
    });
    this.sharing = new Sharing(() => `${location.href.split("#")[0]}#${writeLink(this.state)}`);
    this.notice = html("div", { class: "lab-complaint", role: "alert" });
    this.verdict = html("div", { class: "lab-verdict", role: "status" });
    this.progress = html("progress", { "aria-label": "Progress of the run" });
    this.keepButton = button("Keep this run", () => {
      this.keptRunner.cancel();
      this.keep(this.state.kept ? null : this.outcome);
      this.remember();
    });
    this.layOut();
    if (this.ownsAddress) this.followAddress();
    // Without a link only, or this run's picture would stand under the link's setting.
    if (!this.runner.busy) this.load(root.dataset.setting ?? "v=2");
  }

  layOut() {
    const { controls, display, sharing } = this;
    const draw = (/** @type {number[]} */ drawing) => this.change({ drawing, u0: STANDARD.u0 });
    controls.formula.text.after(
      pen(
        display,
        () => this.state.setting,
        draw,
        () => this.draw(),
      ),
    );
    const link = this.ownsAddress ? [sharing.link] : [];
    const stage = [box("stage", display.pictures, this.progress), this.timeline.element];
    // The findings change in height, so they come last: no slider moves under the pointer.
    const choices = [controls.main, controls.more];
    const findings = [this.verdict, display.figures];
    const actions = box("actions", this.keepButton, ...link, ...sharing.buttons);
    const parts = this.root.classList.contains("vhe-lab-slide")
      ? [
          box("wide", this.notice, ...stage, ...findings),
          box("side", controls.data, ...choices, box("actions", this.keepButton)),
        ]
      : [this.notice, controls.data, ...stage, ...choices, ...findings, actions, sharing.element];
    this.root.replaceChildren(...parts);
  }

  followAddress() {
    const follow = () => {
      if (!location.hash.includes("=")) return; // it names a section
      this.load(location.hash.slice(1));
      this.reveal();
    };
    addEventListener("hashchange", follow);
    // A link to the present address changes nothing, but should still lead here.
    document.addEventListener("click", ({ target }) => {
      const link = target instanceof Element ? target.closest("a") : null;
      if (link?.href === location.href) follow();
    });
    follow();
  }

  reveal() {
    this.root.scrollIntoView({ behavior: "instant" });
    this.root.focus({ preventScroll: true });
  }

  /** Take the whole state from a link. @param {string} fragment */
  load(fragment) {
    clearTimeout(this.addressTimer);
    try {
      this.state = readLink(fragment);
    } catch (error) {
      if (!(error instanceof Refusal)) throw error;
      setText(this.notice, `This link is damaged, and was not followed. ${error.message}`);
      if (!this.outcome) this.start();
      return;
    }
    setText(this.notice, "");
    this.kept = null;
    this.keptRunner.cancel();
    if (this.state.kept) this.keptRunner.request({ setting: this.state.kept });
    const rarer = /[#&](k1|k2|offset|theta|lam|dt|t_end|boundary)=/.test(fragment);
    this.controls.more.open ||= rarer;
    this.timeline.pause();
    this.start();
  }

  /** Throws, and changes nothing, if the choices are wrong. @param {Partial<Setting>} choices */
  change(choices) {
    const setting = complete({ ...this.state.setting, ...choices });
    if (setting.t_end !== this.state.setting.t_end) this.state.t = null;
    this.state.setting = setting;
    setText(this.notice, "");
    this.start(false);
    this.remember();
  }

  start(overwrite = true) {
    this.controls.show(this.state.setting, overwrite);
    clearTimeout(this.restTimer);
    this.restTimer = 0;
    this.refiner.cancel();
    this.runner.request({ setting: this.state.setting });
    this.showBusy();
  }

  showBusy() {
    const runners = [this.runner, this.refiner, this.keptRunner];
    update(this.root, { ariaBusy: `${this.restTimer > 0 || runners.some(({ busy }) => busy)}` });
  }

  remember() {
    if (!this.ownsAddress) return;
    clearTimeout(this.addressTimer);
    const before = location.hash;
    this.addressTimer = setTimeout(() => {
      if (location.hash === before) history.replaceState(null, "", `#${writeLink(this.state)}`);
    }, ADDRESS_DELAY_MS);
  }

  /** @param {Outcome} outcome */
  receive(outcome) {
    this.outcome = outcome;
    this.controls.showStep(outcome);
    this.sharing.show(outcome);
    this.draw();
    if (needsRefining(outcome) && !this.runner.busy) {
      this.restTimer = setTimeout(() => {
        this.restTimer = 0;
        this.refiner.request({ outcome });
      }, REST_MS);
    }
    this.report(...verdictOn(outcome));
  }

  /** @param {string} mood @param {string} title @param {string} message */
  report(mood, title, message) {
    update(this.verdict.dataset, { mood });
    if (this.verdict.textContent !== `${title} ${message}`) {
      this.verdict.replaceChildren(html("strong", {}, title), ` ${message}`);
    }
    this.root.classList.toggle("lab-waiting", false);
    this.showBusy();
  }

  /** @param {Outcome | null} outcome */
  keep(outcome) {
    this.kept = outcome;
    this.state.kept = outcome?.setting ?? null;
    if (outcome && isRough(outcome)) this.keptRunner.request({ outcome });
    this.showBusy();
    this.draw();
  }

  draw() {
    setText(this.keepButton, this.state.kept ? "Drop the kept run" : "Keep this run");
    if (!this.outcome) return;
    this.display.show(this.outcome, this.kept, this.state.t);
    this.timeline.show(this.outcome, this.state.t);
  }
}
