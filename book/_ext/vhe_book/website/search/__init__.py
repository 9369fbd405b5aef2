"""Write the passages that the search page ranks, with the names that each defines.

They are read from the finished pages, so that their numbers are those that a reader
sees. ``book/_static/search`` holds the page's scripts.
"""

import json
from pathlib import Path

from pages import page_names
from sphinx.application import Sphinx

from .glossary import name_introductions
from .passages import Page


def write_passages(app: Sphinx, error: Exception | None) -> None:
    if error is not None or app.builder.name != "html":
        return
    pages = {name: Page(Path(app.outdir), name) for name in page_names()}
    name_introductions(pages)
    passages = [each.record() for page in pages.values() for each in page.passages]
    data = json.dumps(passages, ensure_ascii=False, separators=(",", ":"))
    # A script, since a page that is opened from a file cannot fetch data.
    script = Path(app.outdir, "_static", "search", "passages.js")
    script.write_text(f"var bookPassages = {data};\n", "utf-8")


def setup(app: Sphinx) -> None:
    app.connect("build-finished", write_passages, priority=850)
