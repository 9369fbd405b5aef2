// Runs in a bare V8, after MathJax's own files. See typesetting.py.
/* exported typeset, styleSheet */
const { typeset, styleSheet } = (() => {
  const { input, output, a11y, adaptors, handlers, mathjax } = MathJax._;
  // These two would set a mistake in red, where we want it reported.
  const LENIENT = ["noerrors", "noundefined"];

  const adaptor = adaptors.liteAdaptor.liteAdaptor();
  const handler = new handlers.html.HTMLHandler.HTMLHandler(adaptor);
  mathjax.mathjax.handlers.register(a11y["assistive-mml"].AssistiveMmlHandler(handler));
  const writer = new output.chtml_ts.CHTML({
    font: new output.chtml.fonts.tex_ts.TeXFont({ fontURL: "fonts", adaptiveCSS: false }),
    adaptiveCSS: false,
    matchFontHeight: false,
  });
  /** @type {string[]} */
  const packages = input.tex.AllPackages.AllPackages;
  const page = mathjax.mathjax.document("", {
    InputJax: new input.tex_ts.TeX({ packages: packages.filter((p) => !LENIENT.includes(p)) }),
    OutputJax: writer,
  });

  return {
    /** @type {(tex: string, display: boolean) => string} */
    // eslint-disable-next-line no-restricted-properties -- a method of MathJax's, not the DOM's
    typeset: (tex, display) => adaptor.outerHTML(page.convert(tex, { display })),
    /** @type {() => string} The rules for every symbol that MathJax has. */
    styleSheet: () => adaptor.textContent(writer.styleSheet(page)),
  };
})();
