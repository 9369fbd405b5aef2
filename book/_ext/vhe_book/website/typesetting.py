"""Typeset the website's formulas when it is built, so that a page needs no script.

MathJax runs in V8 once the pages are written. One style sheet, which every page has,
holds the symbols of all pages.
"""

import re
import zlib
from collections.abc import Iterator
from contextlib import closing
from html import unescape
from pathlib import Path

from formulas import AS_TEX, MATHJAX, mathjax_licence
from py_mini_racer import MiniRacer
from sphinx.application import Sphinx
from sphinx.util import logging

from .formula_styles import SYMBOL, style_sheet

logger = logging.getLogger(__name__)

STYLE_SHEET = "mathjax/formulas.css"
COMPONENTS = [
    "loader",
    "core",
    "adaptors/liteDOM",
    "input/tex-full",
    "output/chtml",
    "output/chtml/fonts/tex",
    "a11y/assistive-mml",
]
MISTAKE = re.compile(r'<mjx-merror data-mjx-error="([^"]*)"')


class Typesetter:
    def __init__(self) -> None:
        self._done: dict[str, str] = {}
        self._engine = MiniRacer()
        self._engine.eval("global = globalThis; MathJax = {loader: {require() {}}}; 0")
        scripts = [MATHJAX / f"{name}.js" for name in COMPONENTS]
        for script in [*scripts, Path(__file__).with_suffix(".js")]:
            self._engine.eval(script.read_text("utf-8") + "\n;0")

    def close(self) -> None:
        self._engine.close()

    def page(self, html: str, name: str) -> str:
        """Replace the TeX that is left in a page, and warn of each mistake in it."""

        def replacement(found: re.Match[str]) -> str:
            formula = self._formula(found["tex"])
            if mistake := MISTAKE.search(formula):
                message = f"{name}: {mistake[1]} in {found['tex']}"
                logger.warning("bad formula in %s", unescape(message))
            # Inside the formula's element, a comma cannot start the next line.
            closing = "" if found["marks"] is None else f"{found['marks']}</span>"
            return found["opening"] + formula + closing

        return AS_TEX.sub(replacement, html)

    def _formula(self, source: str) -> str:
        if source not in self._done:
            tex, is_displayed = unescape(source[2:-2]), source.startswith(r"\[")
            html = str(self._engine.call("typeset", tex, is_displayed))
            opening = '<mjx-container data-tex="{}"'.format(
                source.replace('"', "&#34;")
            )
            self._done[source] = opening + html.removeprefix("<mjx-container")
        return self._done[source]

    def all_styles(self) -> str:
        return str(self._engine.call("styleSheet"))


def pages(site: Path) -> Iterator[Path]:
    return (path for path in site.rglob("*.html") if path.parent != site / "_static")


def typeset_site(site: Path) -> None:
    """Typeset the pages that Sphinx has just written, and style the older ones too."""
    written = {path: path.read_text("utf-8") for path in pages(site)}
    with closing(Typesetter()) as typesetter:
        done = {p: typesetter.page(html, p.stem) for p, html in written.items()}
        symbols = {symbol for html in done.values() for symbol in SYMBOL.findall(html)}
        rules = style_sheet(typesetter.all_styles(), symbols)

    sheet = site / "_static" / STYLE_SHEET
    sheet.parent.mkdir(parents=True, exist_ok=True)
    sheet.with_name("LICENSE").write_text(mathjax_licence(), "utf-8")
    sheet.write_text(rules, "utf-8")

    # A browser must not pair a new page with the style sheet that it has kept.
    address = f"{STYLE_SHEET}?v={zlib.crc32(rules.encode()):08x}"
    for path, html in done.items():
        html = re.sub(rf'{re.escape(STYLE_SHEET)}[^"]*', address, html, count=1)
        if html != written[path]:
            path.write_text(html, "utf-8")


def finish(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.name == "html":
        typeset_site(Path(app.outdir))


def setup(app: Sphinx) -> None:
    app.add_css_file(STYLE_SHEET)
    app.connect("build-finished", finish, priority=800)
