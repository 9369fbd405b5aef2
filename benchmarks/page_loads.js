// Runs before a page's own scripts, and marks when its first and its last formula are painted.
(() => {
  const formulas = () => [...document.querySelectorAll("article .math")];
  const isTypeset = (/** @type {Element} */ math) => math.querySelector("mjx-container");
  const hasFonts = () => [...document.fonts].every((font) => font.status !== "loading");

  /** @param {string} name @param {() => boolean} isReady */
  function mark(name, isReady) {
    requestAnimationFrame(() => {
      const wasReady = isReady() && hasFonts();
      // This runs once the frame is painted. Its layout may have asked for another font.
      setTimeout(() => (wasReady && hasFonts() ? performance.mark(name) : mark(name, isReady)));
    });
  }

  mark("first formula", () => formulas().some(isTypeset));
  mark("all formulas", () => document.readyState !== "loading" && formulas().every(isTypeset));
})();
