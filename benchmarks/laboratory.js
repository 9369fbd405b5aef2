// Drags a slider of the laboratory, and notes when each input has reached the screen.
(() => {
  /** @type {{start: number, delay?: number, setting?: unknown}[]} */
  let inputs = [];
  const nextFrame = () => new Promise(requestAnimationFrame);

  window.Worker = class extends Worker {
    /** For each job that is not yet answered, the inputs that came before it. */
    jobs = /** @type {(typeof inputs)[]} */ ([]);

    /** @param {string | URL} url */
    constructor(url) {
      super(url);
      this.addEventListener("message", async ({ data }) => {
        if (!data.result) return;
        const answered = this.jobs.shift() ?? [];
        await nextFrame();
        await new Promise((done) => setTimeout(done)); // the frame has been painted
        for (const input of answered) {
          input.delay ??= performance.now() - input.start;
          input.setting ??= { ...data.result.setting, theta: data.result.theta, dt: data.result.dt };
        }
      });
    }

    /** A refinement answers no input. @param {any} job */
    postMessage(job) {
      this.jobs.push("setting" in job ? [...inputs] : []);
      super.postMessage(job);
    }
  };

  /** @param {string} name @param {number[]} stops */
  async function drag(name, stops) {
    const field = document.querySelector(`.lab-field:has([name="${name}"])`);
    const [slider] = field?.querySelectorAll("input") ?? [];
    inputs = [];
    for (const stop of stops) {
      await nextFrame();
      inputs.push({ start: performance.now() });
      slider.valueAsNumber = stop;
      slider.dispatchEvent(new Event("input"));
    }
    while (inputs.some(({ delay }) => delay === undefined)) await nextFrame();
    while (document.querySelector('.vhe-lab[aria-busy="true"]')) await nextFrame();
    return { inputs, rest: performance.now() - inputs[inputs.length - 1].start };
  }

  Object.assign(window, { drag });
})();
