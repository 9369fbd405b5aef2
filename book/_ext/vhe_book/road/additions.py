"""Add what the citations give: the map, the table, the uses and the reading time."""

import json
import re
from typing import Any

from docutils import nodes
from manuscript.citations import cited
from manuscript.main_proof import has_map_at_head, hypothesis_table, marked_map, steps
from manuscript.reading import reading_time
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.transforms import SphinxTransform

from . import drawing
from .book import citations, link
from .stars import marks


def html(code: str) -> nodes.raw:
    return nodes.raw("", code, format="html")


def neighbours(label: str) -> dict[str, list[str]]:
    book = citations()
    both = {"Uses": book.uses.get(label, []), "Used by": book.used_by(label)}
    return {word: labels for word, labels in both.items() if labels}


class AddToPage(SphinxTransform):
    default_priority = 2  # before links into a chapter that is left out are redirected

    def apply(self, **kwargs: Any) -> None:
        page = citations().pages.get(self.env.docname)
        if page is None or page.left_out:
            return
        rows = steps(citations())
        for mark in marks(self.document):
            if wanted := marked_map(citations(), mark.astext()):
                mark.parent.replace(mark, drawing.proof_map(wanted, page))
        head: list[nodes.Node] = []
        if sentence := reading_time(page, citations()):
            head.append(nodes.paragraph("", sentence, classes=["reading-time"]))
        if has_map_at_head(page, rows):
            head += drawing.proof_map(rows, page)
        self.document.next_node(nodes.section)[1:1] = head
        for box in list(self.document.findall(nodes.Admonition)):
            if "realtype" in box and (found := neighbours(box["label"])):
                box += self.fold(found)

    def fold(self, found: dict[str, list[str]]) -> nodes.container:
        fold = nodes.container(classes=["road-sign", "uses"])
        for word, labels in found.items():
            line = nodes.paragraph()
            for label in labels:
                line += [nodes.Text(" "), link(self.env.docname, label)]
            del line[0]
            fold += [html(f"<details><summary>{word}</summary>"), line]
            fold += html("</details>")
        return fold


def write_table(app: Sphinx, docname: str, source: list[str]) -> None:
    def with_table(text: str) -> str:
        table = hypothesis_table(citations())
        return re.sub(r"^% hypotheses$", lambda _: table, text, flags=re.MULTILINE)

    if "% hypotheses" not in source[0]:
        return
    if not str(app.env.doc2path(docname)).endswith(".ipynb"):
        source[0] = with_table(source[0])
        return
    notebook = json.loads(source[0])
    for cell in notebook["cells"]:
        if cell["cell_type"] == "markdown":
            cell["source"] = with_table("".join(cell["source"]))
    source[0] = json.dumps(notebook)


def outdated(app: Sphinx, env: BuildEnvironment, *changes: set[str]) -> list[str]:
    """Return the pages that show something of other pages which has changed."""
    book, rows = citations(), steps(citations())
    shown = {}
    for name, page in book.pages.items():
        blocks = page.blocks()
        labels = [label for block in blocks for label in cited(block)]
        labels += [n for b in blocks if b.is_statement for n in book.used_by(b.label)]
        comments = [block.text for block in blocks if block.kind == "mark"]
        mapped = [step for mark in comments for step in marked_map(book, mark)]
        mapped += rows if has_map_at_head(page, rows) else []
        shown[name] = (
            [(n, book.labelled[n][1].name) for n in labels if n in book.labelled],
            [(step.name, step.title, step.sources) for step in mapped],
            hypothesis_table(book) if "hypotheses" in comments else None,
        )
    before = getattr(env, "shown_of_others", {})
    env.shown_of_others = shown  # type: ignore[attr-defined]
    return [name for name in shown if shown[name] != before.get(name)]


def setup(app: Sphinx) -> None:
    app.add_transform(AddToPage)
    app.connect("source-read", write_table)
    app.connect("env-get-outdated", outdated)
