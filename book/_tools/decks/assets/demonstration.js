// Lets each key press move an explorer's sliders to the plan's next setting.
/* exported playDemonstration */

/**
 * @typedef {object} Beat
 * @property {number} cue Which of the slide's demonstrations it belongs to.
 * @property {number[]} sliders The position of each slider.
 * @property {boolean} [glides] Whether the sliders pass through the positions between.
 * @property {boolean} [seen] Whether the observation is shown.
 */

const playDemonstration = (() => {
  const GLIDE_INTERVAL_MS = 300;
  let timer = 0;
  /** @type {{demo?: Element, index?: number}} */
  let last = {};

  /** @type {(sliders: HTMLInputElement[], goals: number[], stride: number) => void} */
  function move(sliders, goals, stride) {
    sliders.forEach((slider, i) => {
      const distance = goals[i] - slider.valueAsNumber;
      slider.valueAsNumber += Math.sign(distance) * Math.min(stride, Math.abs(distance));
      slider.dispatchEvent(new Event("input"));
    });
    if (sliders.some((slider, i) => slider.valueAsNumber !== goals[i]))
      timer = window.setTimeout(move, GLIDE_INTERVAL_MS, sliders, goals, stride);
  }

  /** @param {Element} slide @param {boolean} [onPaper] Whether to go to the first outcome. */
  return (slide, onPaper = false) => {
    const demo = slide.querySelector(".demo");
    if (!demo) return;
    /** @type {Beat[]} */
    const beats = JSON.parse(demo.getAttribute("data-beats") ?? "");
    const index = onPaper
      ? beats.findIndex((beat) => beat.seen)
      : demo.querySelectorAll(".beat.visible").length;
    const [beat, isNext] = [beats[index], last.demo === demo && last.index === index - 1];
    last = onPaper ? {} : { demo, index };
    demo.querySelectorAll(".cue").forEach((cue, i) => {
      cue.classList.toggle("revealed", i === beat.cue && Boolean(beat.seen));
    });
    if (beat.seen && isNext && !onPaper) return; // leave the sliders where the lecturer has them
    clearTimeout(timer);
    const sliders = Array.from(demo.previousElementSibling?.querySelectorAll("input") ?? []);
    move(sliders, beat.sliders, beat.glides && isNext ? 1 : Infinity);
  };
})();
