"""The ``laboratory`` directive, which ``vhe_lite.demos`` emits in a build.

It makes a numbered figure that holds a still. On the website the laboratory's script
replaces the still by a live view.
"""

from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx

from ..still import StillDirective
from .script import bundle

CLASS = "laboratory-figure"


class LaboratoryDirective(StillDirective):
    def adapt(self, figure: nodes.figure, data: dict[str, Any]) -> None:
        figure["classes"].append(CLASS)
        figure["view"] = data["view"]
        figure.next_node(nodes.image)["classes"].append("no-scaled-link")
        self.options["name"] = data["name"]
        self.add_name(figure)


def figures(doctree: nodes.document) -> list[nodes.figure]:
    return [node for node in doctree.findall(nodes.figure) if CLASS in node["classes"]]


def resolve(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for figure in figures(doctree):
        if app.builder.format != "html":
            caption = figure.next_node(nodes.caption)
            caption += nodes.Text(" (Live on the website.)")
            continue
        view = escape(figure["view"])
        address = " data-address" if view == "laboratory" else ""
        start = f'<div class="vhe-lab" data-view="{view}"{address}>'
        note = "<noscript><p>With JavaScript, this picture is live.</p></noscript>"
        figure.insert(0, nodes.raw("", start, format="html"))
        figure.insert(2, nodes.raw("", f"{note}</div>", format="html"))


def add_assets(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    if doctree and figures(doctree):
        app.add_css_file("lab.css")
        app.add_js_file("lab.js")


def write_script(app: Sphinx) -> None:
    if app.builder.format == "html":
        path = Path(app.outdir, "_static", "lab.js")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(bundle(), "utf-8")
