// Fits the text to the screen: whatever is too wide scrolls, also by keyboard.
(() => {
  const SCROLLERS = "pre, div.math mjx-container, .output, .pst-scrollable-table-container";

  function markScrollers() {
    const article = document.querySelector(".bd-article");
    if (!article) return;
    // Measure everything before changing anything, so the page is laid out once.
    const formulas = [...article.querySelectorAll("span.math")].map((span) => {
      const math = /** @type {HTMLElement | null} */ (span.querySelector("mjx-math"));
      const room = span.closest("p, li, dd, dt, td, th, h1, h2, h3, div")?.clientWidth ?? 0;
      return { span, wide: room > 0 && (math?.offsetWidth ?? 0) > room };
    });
    const blocks = [...article.querySelectorAll(SCROLLERS)].filter(
      (block) => block.scrollWidth > block.clientWidth,
    );
    for (const { span, wide } of formulas) {
      span.classList.toggle("too-wide", wide);
      if (wide) span.setAttribute("tabindex", "0");
    }
    for (const block of blocks) block.setAttribute("tabindex", "0");
  }

  addEventListener("load", async () => {
    await document.fonts.ready;
    markScrollers();
    // The article changes size when the window does, and when a dropdown opens.
    const article = document.querySelector(".bd-article");
    if (article) new ResizeObserver(() => setTimeout(markScrollers)).observe(article);
  });
})();
