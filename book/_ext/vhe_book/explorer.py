"""The ``explorer`` directive, which ``vhe_lite.explorer.explore`` emits in a build.

It makes a numbered figure. On the website the figure has sliders, which
``explorer.js`` connects to frames stored as files. Elsewhere it holds a still, and
the caption says where the sliders stand.
"""

import base64
import hashlib
import json
from html import escape
from pathlib import Path
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.util.osutil import relative_uri

from .still import StillDirective

FRAME_FOLDER = "_frames"


class explorer_node(nodes.General, nodes.Element):
    """Holds the still as its child, and the sliders and frames as attributes."""


class ExplorerDirective(StillDirective):
    def adapt(self, figure: nodes.figure, data: dict[str, Any]) -> None:
        figure["classes"].append("explorer-figure")
        figure[0] = explorer_node("", figure[0].deepcopy(), data=data)


def resolve(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    for node in list(doctree.findall(explorer_node)):
        data = node["data"]
        if app.builder.format == "html":
            page = app.builder.get_target_uri(docname)
            urls = [relative_uri(page, _store(app, frame)) for frame in data["frames"]]
            node.parent.replace(node, nodes.raw("", _html(data, urls), format="html"))
        else:
            shown = "; ".join(
                f"{slider['label']} = {slider['texts'][slider['start']]}"
                for slider in data["sliders"]
            )
            caption = node.parent.next_node(nodes.caption)
            caption += nodes.Text(f" (Interactive on the website. Shown: {shown}.)")
            node.parent.replace(node, node.children[0])


def _store(app: Sphinx, frame: str) -> str:
    content = base64.b64decode(frame)
    name = f"{FRAME_FOLDER}/{hashlib.sha256(content).hexdigest()[:16]}.webp"
    path = Path(app.outdir, name)
    path.parent.mkdir(exist_ok=True)
    path.write_bytes(content)
    return name


def _html(data: dict[str, Any], urls: list[str]) -> str:
    start = 0
    for slider in data["sliders"]:
        start = start * len(slider["texts"]) + slider["start"]
    width, height = data["size"]
    return (
        f'<div class="explorer" data-frames="{escape(json.dumps(urls))}">'
        f'<img src="{urls[start]}" alt="{escape(data["alt"])}" '
        f'width="{width}" height="{height}">'
        f'<div class="explorer-controls">{"".join(map(_row, data["sliders"]))}</div>'
        "</div>"
    )


def _row(slider: dict[str, Any]) -> str:
    label, texts, start = escape(slider["label"]), slider["texts"], slider["start"]
    button = f'<button type="button" aria-label="Play {label}">Play</button>'
    return (
        '<div class="explorer-row">'
        f'<span class="explorer-label">{label}</span>'
        f'<input type="range" min="0" max="{len(texts) - 1}" value="{start}" '
        f'autocomplete="off" aria-label="{label}" '
        f'data-texts="{escape(json.dumps(texts))}">'
        f'<output aria-live="off">{escape(texts[start])}</output>'
        f"{button if slider['play'] else ''}</div>"
    )


def setup(app: Sphinx) -> None:
    app.add_node(explorer_node)
    app.add_directive("explorer", ExplorerDirective)
    app.connect("doctree-resolved", resolve, priority=400)
