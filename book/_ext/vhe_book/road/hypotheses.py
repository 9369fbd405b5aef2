"""Link each mention of a hypothesis, such as (HB), to where it is stated."""

import re
from typing import Any

from docutils import nodes
from manuscript.hypotheses import FAILS, failure_label
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

from .book import citations, link
from .stars import marks

NO_LINKS_IN = (
    nodes.FixedTextElement,  # code, displayed formulas and comments
    nodes.literal,
    nodes.math,
    nodes.reference,
    nodes.strong,
    nodes.title,
    pending_xref,
)


def takes_links(text: nodes.Text, label: str) -> bool:
    node: Any = text
    while node := node.parent:
        if isinstance(node, NO_LINKS_IN) or label in node["ids"]:
            return False
    return True


class LinkHypotheses(SphinxTransform):
    default_priority = 8

    def apply(self, **kwargs: Any) -> None:
        for mark in marks(self.document):
            if found := FAILS.fullmatch(mark.astext()):
                target = nodes.target()
                mark.parent.replace(mark, target)
                self.name(target, failure_label(found[1]))
        for name, hypothesis in citations().hypotheses.items():
            if hypothesis.page.name == self.env.docname:
                self.label_statement(name, hypothesis.label)
            if not hypothesis.page.left_out:
                self.link_mentions(name, hypothesis.label)

    def name(self, node: nodes.Element, label: str) -> None:
        node["names"].append(label)
        self.document.note_explicit_target(node)

    def label_statement(self, name: str, label: str) -> None:
        for bold in self.document.findall(nodes.strong):
            if bold.astext() == name:
                anchor = rf"\bookanchor{{{self.env.docname}:{label}}}"
                bold.parent.insert(0, nodes.raw("", anchor, format="latex"))
                return self.name(bold.parent, label)

    def link_mentions(self, name: str, label: str) -> None:
        for text in list(self.document.findall(nodes.Text)):
            if name in text and takes_links(text, label):
                text.parent.replace(
                    text,
                    [
                        link(self.env.docname, label, name)
                        if part == name
                        else nodes.Text(part)
                        for part in re.split(f"({re.escape(name)})", text)
                        if part
                    ],
                )


def setup(app: Sphinx) -> None:
    app.add_transform(LinkHypotheses)
