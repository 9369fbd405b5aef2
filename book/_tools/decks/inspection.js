// Shows each slide with all its steps, and lists what is wrong with it.
/* exported layoutFaults */
/** @returns {[number, number, string][]} The slide, its line in the outline, the fault. */
function layoutFaults() {
  // In pixels of a slide 720 high. On a PowerPoint slide the type is 18 and 15 points.
  const [PROSE, SMALLEST] = [24, 20];
  // A figure's smallest labels, which have 12.5 pixels when it is 720 wide, need 12 points.
  const PICTURE_WIDTH = (16 / 12.5) * 720;
  const PARTS = ":not(.notes, .notes *, svg *, mjx-container *), svg text, mjx-container > svg";

  /** @type {(box: DOMRect, frame: DOMRect) => boolean} */
  const inside = (box, frame) =>
    box.left >= frame.left - 2 &&
    box.top >= frame.top - 2 &&
    box.right <= frame.right + 2 &&
    box.bottom <= frame.bottom + 2;

  /** @param {Element} part */
  function* faultsOf(part) {
    const box = part.getBoundingClientRect();
    if (!box.width || !box.height || !part.checkVisibility()) return;
    const frame = part.closest(".column, .body, .sheet, .cover") ?? part;
    const tooWide = part.matches("pre, p") && part.scrollWidth > part.clientWidth + 2;
    const isCropped = part.matches(".proof-map text"); // each column holds the whole map
    if (tooWide || !(isCropped || inside(box, frame.getBoundingClientRect()))) yield "overflow";
    const scale = part instanceof SVGTextElement ? (part.getCTM()?.a ?? 1) : 1;
    const size = scale * parseFloat(getComputedStyle(part).fontSize);
    const hasText = [...part.childNodes].some((node) => node.nodeValue?.trim());
    const floor = part.matches(".part > p, .step > p, li > p") ? PROSE : SMALLEST;
    if ((hasText || part.matches("mjx-container > svg")) && size < floor) yield "small type";
    if (part.matches("h2") && part.clientHeight > 2 * size) yield "the headline takes two lines";
    if (part instanceof HTMLImageElement) {
      const shape = part.naturalWidth / part.naturalHeight;
      const width = Math.min(part.clientWidth, part.clientHeight * shape);
      if (!(width >= PICTURE_WIDTH)) yield "small picture";
    }
  }

  return [...document.querySelectorAll(".slides > section")].flatMap((slide, index) => {
    Reveal.slide(index, 0, 999);
    /** @type {Set<string>} */
    const faults = new Set([...slide.querySelectorAll(PARTS)].flatMap((p) => [...faultsOf(p)]));
    for (const error of slide.querySelectorAll('merror, [mathcolor="red"]'))
      faults.add(`bad formula: ${error.textContent}`);
    const line = Number(slide.getAttribute("data-line"));
    return [...faults].map(
      (fault) => /** @type {[number, number, string]} */ ([index + 1, line, fault]),
    );
  });
}
