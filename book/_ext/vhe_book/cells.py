"""Place code cells, their figures and the hints on the page."""

from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform
from sphinx.util import logging
from sphinx_exercise.nodes import is_exercise_node, solution_node

logger = logging.getLogger(__name__)

COLUMN_PIXELS = 720


class FoldSolutionCells(SphinxTransform):
    """Move each code cell tagged ``solution`` into the solution before it."""

    default_priority = 5

    def apply(self, **kwargs: Any) -> None:
        for cell in list(self.document.findall(nodes.container)):
            if "tag_solution" not in cell["classes"]:
                continue
            before = cell.parent.children[: cell.parent.index(cell)]
            if before and isinstance(before[-1], solution_node):
                cell.parent.remove(cell)
                before[-1].children[-1].append(cell)
            else:
                logger.warning(
                    "a cell tagged 'solution' must directly follow a solution",
                    location=cell,
                )


class MoveHelpIntoExercises(SphinxTransform):
    """Move each hint, and each cell tagged ``starter``, into the exercise before it."""

    default_priority = 5

    def apply(self, **kwargs: Any) -> None:
        for node in list(self.document.findall(nodes.Element)):
            if {"hint", "tag_starter"}.isdisjoint(node["classes"]):
                continue
            before = node.parent.children[: node.parent.index(node)]
            if before and is_exercise_node(before[-1]):
                node.parent.remove(node)
                before[-1].children[-1].append(node)
            else:
                message = "a hint and a starter must directly follow their exercise"
                logger.warning(message, location=node)


def fit_images(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    """Let a figure shrink with the screen, and keep its share of a printed page."""
    for image in doctree.findall(nodes.image):
        if image.get("width", "").isdigit() and "height" in image:
            del image["height"]
            if app.builder.format == "latex":
                share = min(100, 100 * int(image["width"]) // COLUMN_PIXELS)
                image["width"] = f"{share}%"


def setup(app: Sphinx) -> None:
    app.add_transform(FoldSolutionCells)
    app.add_transform(MoveHelpIntoExercises)
    app.connect("doctree-resolved", fit_images)
