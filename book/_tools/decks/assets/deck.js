// Typesets the deck, lays it out, and hands it to reveal.js.
/* global layOut, playDemonstration */
Object.assign(window, {
  MathJax: {
    startup: { typeset: false },
    options: { enableMenu: false },
    svg: { fontCache: "global" },
  },
});

(() => {
  /** @type {(selector: string, root?: ParentNode) => HTMLElement[]} */
  const all = (selector, root = document) => Array.from(root.querySelectorAll(selector));

  // The speaker's window has no MathJax, so the notes get the browser's own MathML.
  function typeset() {
    for (const formula of all(".notes .math")) {
      const tex = formula.lastChild?.textContent?.trim().slice(2, -2);
      const mathML = MathJax.tex2mml(tex, { display: formula.matches("div") });
      formula.replaceChildren(...new DOMParser().parseFromString(mathML, "text/html").body.children);
    }
    MathJax.typeset([".reveal"]);
    // A line must not start with the comma that follows a formula.
    for (const formula of all("span.math:not(.notes *)")) {
      const after = formula.nextSibling;
      const marks = after?.nodeValue?.match(/^[.,;:?)]+|^-\w+|^th\b/)?.[0];
      if (!after?.nodeValue || !marks) continue;
      after.nodeValue = after.nodeValue.slice(marks.length);
      formula.append(marks);
    }
  }

  /**
   * What follows a pause appears at one key press, up to the next step or pause.
   * @param {HTMLElement} slide
   */
  function numberSteps(slide) {
    let [index, pauses] = [-1, "0"];
    for (const item of all(".item", slide)) {
      if (item.dataset.pauses !== pauses) index++;
      pauses = item.dataset.pauses ?? "0";
      for (const part of all(".part, .fragment", item)) {
        if (part.matches(".fragment")) index++;
        if (index < 0) continue;
        part.classList.add("fragment");
        part.dataset.fragmentIndex = String(index);
      }
    }
  }

  /**
   * Pointing at a reference shows the equation or statement that it names.
   * @param {HTMLElement} link
   */
  function recall(link) {
    const copy = document.createElement("div");
    copy.className = "recall";
    copy.append(all(`#recalls > [data-for="${link.dataset.recall}"]`)[0].cloneNode(true));
    const show = () => {
      copy.classList.toggle("above", link.getBoundingClientRect().top > innerHeight / 2);
      link.closest(".sheet")?.append(copy);
    };
    for (const event of ["pointerenter", "focus"]) link.addEventListener(event, show);
    for (const event of ["pointerleave", "blur", "click"])
      link.addEventListener(event, () => copy.remove());
  }

  /**
   * A slider that kept the focus would swallow the lecturer's next key.
   * @param {HTMLElement} controls
   */
  function releaseFocus(controls) {
    const release = () => all(":focus", controls).forEach((control) => control.blur());
    controls.addEventListener("pointerup", () => setTimeout(release));
    controls.addEventListener("keydown", (event) => {
      if (event.key.startsWith("Page")) release();
      else if (event.key === " " && event.target instanceof HTMLButtonElement)
        event.stopPropagation();
    });
  }

  /**
   * reveal.js ignores keys while a field has the focus, but a clicker must still work.
   * @param {KeyboardEvent} event
   */
  function leaveLaboratory(event) {
    if (!event.key.startsWith("Page")) return;
    event.preventDefault();
    event.stopPropagation();
    all(":focus").forEach((control) => control.blur());
    Reveal[event.key === "PageDown" ? "next" : "prev"]();
  }

  /**
   * The bounds go below the controls, and the rarer controls start folded.
   * @param {HTMLElement} part
   */
  function arrangeLaboratory(part) {
    for (const side of all(".lab-side", part)) side.append(...all(".lab-bounds", part));
    for (const more of all("details", part)) more.removeAttribute("open");
    part.addEventListener("keydown", leaveLaboratory, true);
  }

  addEventListener("load", async () => {
    await MathJax.startup.promise;
    await Promise.all([...document.fonts].map((font) => font.load()));
    typeset();
    layOut(all(".slides")[0]);
    all(".slides > section").forEach(numberSteps);
    all("[data-recall]").forEach(recall);
    all(".explorer-controls").forEach(releaseFocus);
    all(".laboratory").forEach(arrangeLaboratory);
    const play = () => playDemonstration(Reveal.getCurrentSlide());
    for (const event of ["ready", "slidechanged", "fragmentshown", "fragmenthidden"])
      Reveal.on(event, play);
    addEventListener("afterprint", play);
    addEventListener("beforeprint", () => {
      for (const slide of all(".slides > section")) playDemonstration(slide, true);
    });
    document.getElementById("waiting")?.remove();
    document.body.classList.add("set");
    await Reveal.initialize({
      width: 1280,
      height: 720,
      margin: 0,
      minScale: 0.1,
      maxScale: 10,
      center: false,
      transition: "none",
      backgroundTransition: "none",
      controlsTutorial: false,
      hash: true,
      // The previews in the speaker's window are sent addresses that count from zero.
      hashOneBasedIndex: !location.search.includes("receiver"),
      fragmentInURL: false,
      slideNumber: "c/t",
      navigationMode: "linear",
      scrollActivationWidth: null,
      pdfSeparateFragments: false,
      plugins: [RevealNotes],
    });
  });
})();
