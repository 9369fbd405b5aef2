"""Cut each statement, equation and hypothesis out of the finished pages.

Each becomes a script, since a page opened from a file can load nothing else.
``previews.js`` shows it in place of following a link.
"""

import json
import re
import shutil
from collections.abc import Iterator
from pathlib import Path

from docutils import nodes
from sphinx.application import Sphinx

from .book import citations

FOLDER = "_static/previews"


def targets() -> Iterator[tuple[str, str, str]]:
    """Yield the page, the id and the name of all that can be previewed."""
    book = citations()
    for label, (page, block) in book.labelled.items():
        if block.is_statement:
            yield page.name, label, block.name
        elif block.kind == "equation":
            yield page.name, nodes.make_id(f"equation-{label}"), block.name
    for name, hypothesis in book.hypotheses.items():
        if hypothesis.label not in book.statements:
            yield hypothesis.page.name, hypothesis.label, name


def element_span(html: str, position: int) -> slice:
    """Return the whole element in whose opening tag this position is."""
    start, depth = html.rindex("<", 0, position), 0
    name = html[start + 1 : html.index(" ", start)]
    for tag in re.compile(rf"<(/?){name}\b[^>]*>").finditer(html, start):
        depth += -1 if tag[1] else 1
        if not depth:
            return slice(start, tag.end())
    raise ValueError(f"<{name}> is never closed: {html[start : start + 80]}")


def write_previews(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.name != "html":
        return
    folder, pages = Path(app.outdir, FOLDER), {}
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    names = {}
    for page, anchor, name in targets():
        if page not in pages:
            pages[page] = Path(app.outdir, f"{page}.html").read_text("utf-8")
        html = pages[page]
        if (position := html.find(f' id="{anchor}"')) < 0:
            continue  # its chapter is left out
        content = json.dumps(html[element_span(html, position)], ensure_ascii=False)
        script = f"vhePreviews.html[{json.dumps(anchor)}] = {content};\n"
        (folder / f"{anchor}.js").write_text(script, "utf-8")
        names[anchor] = name
    listing = f"var vhePreviews = {json.dumps({'names': names, 'html': {}})};\n"
    (folder / "index.js").write_text(listing, "utf-8")


def setup(app: Sphinx) -> None:
    app.add_js_file("previews/index.js", loading_method="defer", priority=499)
    app.connect("build-finished", write_previews, priority=950)
