"""Give each starred part its class, its star and its visible end."""

from typing import Any

from docutils import nodes
from manuscript.stars import END, PASSAGE, SECTION
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx.util.texescape import escape


def marks(document: nodes.document) -> list[nodes.comment]:
    """Return the page's comments, with one line in each."""
    for comment in list(document.findall(nodes.comment)):
        lines = [nodes.comment("", s.strip()) for s in comment.astext().splitlines()]
        comment.parent.replace(comment, lines)
    return list(document.findall(nodes.comment))


def sign(words: str, html_class: str, latex: str) -> list[nodes.Node]:
    """Return a line that only one of the two formats shows."""
    line = nodes.paragraph("", words, classes=["road-sign", html_class])
    return [line, nodes.raw("", f"\n{latex}\n", format="latex")]


def opening(title: str) -> list[nodes.Node]:
    latex = rf"\bookstarred{{{escape(title, 'xelatex')}}}"
    return sign(title, "starred-start", latex)


def ending() -> list[nodes.Node]:
    return sign("End of starred part", "starred-end", r"\bookendstarred")


class MarkStars(SphinxTransform):
    default_priority = 7  # the cells are in their places

    def apply(self, **kwargs: Any) -> None:
        start = None
        for mark in marks(self.document):
            text, parent = mark.astext(), mark.parent
            if text == SECTION:
                parent["classes"].append("starred")
                parent[1:1] = opening("Starred section")
                parent += ending()
            elif text.startswith(PASSAGE):
                start = mark
            elif text == END and start is not None:
                title = start.astext().removeprefix(PASSAGE).strip()
                span = slice(parent.index(start), parent.index(mark))
                body = [*opening(f"Starred: {title}"), *parent[span], *ending()]
                parent[span] = [nodes.container("", *body, classes=["starred"])]
            elif text.startswith("was:"):
                parent.replace(mark, old_addresses(text.split()[1:]))


def old_addresses(labels: list[str]) -> nodes.raw:
    """Keep the ids of what has gone, on what replaces it."""
    ids = (
        nodes.make_id(f"equation-{label}" if label.startswith("eq-") else label)
        for label in labels
    )
    return nodes.raw("", "".join(f'<span id="{i}"></span>' for i in ids), format="html")


class DropPrintedSigns(SphinxPostTransform):
    default_priority = 5  # before the index is made
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for node in list(self.document.findall(nodes.Element)):
            if "road-sign" in node["classes"]:
                node.parent.remove(node)


def setup(app: Sphinx) -> None:
    app.add_transform(MarkStars)
    app.add_post_transform(DropPrintedSigns)
