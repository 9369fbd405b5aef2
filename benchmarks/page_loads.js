// Runs before a page's own scripts, and notes when all its mathematics is on the screen.
(() => {
  const isTypeset = () =>
    document.readyState !== "loading" &&
    [...document.querySelectorAll(".math")].every((math) => math.querySelector("mjx-container"));
  const hasFonts = () => document.fonts.status === "loaded";

  function inspectFrame() {
    const isReady = isTypeset() && hasFonts();
    // This runs once the frame is painted. Its layout may have asked for another font.
    setTimeout(() => {
      if (isReady && hasFonts()) performance.mark("mathematics");
      else requestAnimationFrame(inspectFrame);
    });
  }
  requestAnimationFrame(inspectFrame);
})();
