// Gives each slide the largest type at which it fits, once its mathematics is typeset.
/* exported layOut */
const layOut = (() => {
  // In pixels of a slide 720 high.
  const SIZES = [34, 32, 30, 28, 26, 24];
  const SIZES_WITH_PICTURE = [30, 28, 26, 24];
  const HEADLINE_SIZES = [38, 36, 34, 32];
  const SMALLEST = 20; // for a wide equation, table or output
  const PICTURE_WIDTHS = [940, 0]; // the type shrinks to leave a picture the first

  /** @type {(root: Element, selector: string) => HTMLElement[]} */
  const all = (root, selector) => Array.from(root.querySelectorAll(selector));

  /** @type {(body: HTMLElement, size: number) => boolean} */
  function fits(body, size) {
    body.style.fontSize = `${size}px`;
    for (const block of all(body, "div.math, pre, table")) {
      block.style.fontSize = "";
      const [width, room] = [block.scrollWidth, block.parentElement?.clientWidth ?? 0];
      if (width <= room) continue;
      const fitted = (0.96 * parseFloat(getComputedStyle(block).fontSize) * room) / width;
      block.style.fontSize = `${Math.max(SMALLEST, Math.floor(fitted))}px`;
    }
    return all(body, ".column").every(
      (column) =>
        column.scrollHeight <= column.clientHeight && column.scrollWidth <= column.clientWidth + 40,
    );
  }

  /** @param {HTMLElement} body */
  function fit(body) {
    const image = body.querySelector("img");
    if (!image) {
      (body.querySelector(".laboratory") ? SIZES.slice(-1) : SIZES).some((s) => fits(body, s));
      return;
    }
    const shape = image.naturalWidth / image.naturalHeight;
    PICTURE_WIDTHS.some((width) => {
      body.style.setProperty("--picture-height", `${Math.min(width, image.clientWidth) / shape}px`);
      return (width ? SIZES_WITH_PICTURE : SIZES.slice(-1)).some((size) => fits(body, size));
    });
  }

  /** @param {Element} root */
  return (root) => {
    for (const headline of all(root, ".sheet > h2"))
      HEADLINE_SIZES.some((size) => {
        headline.style.fontSize = `${size}px`;
        return headline.clientHeight <= 2 * size;
      });
    all(root, ".body").forEach(fit);
  };
})();
