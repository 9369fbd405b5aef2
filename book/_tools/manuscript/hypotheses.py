"""The named hypotheses: where each is stated, and where an experiment drops it."""

import re
from dataclasses import dataclass

from .numbering import Page

DEFINITION = re.compile(r"^\*\*(\(H[^\W\d_]\))\*\*", re.MULTILINE)
CFL, CFL_LABEL = "CFL condition", "def-theta-cfl"
FAILS = re.compile(r"fails: *(.+)")


@dataclass(frozen=True)
class Hypothesis:
    page: Page
    label: str


def slug(name: str) -> str:
    """Return "hb" for "(HB)", and "cfl" for the CFL condition."""
    return name.split()[0].strip("()").replace("Φ", "phi").lower()


def stating_label(name: str) -> str:
    return f"hyp-{slug(name)}"


def failure_label(name: str) -> str:
    return f"without-{slug(name)}"


def find_hypotheses(pages: list[Page]) -> dict[str, Hypothesis]:
    """Map each name, as the text writes it, to the first paragraph that it opens."""
    found: dict[str, Hypothesis] = {}
    for page in pages:
        for block in page.blocks():
            if block.label == CFL_LABEL:
                found[CFL] = Hypothesis(page, CFL_LABEL)
            for name in DEFINITION.findall(block.text):
                found.setdefault(name, Hypothesis(page, stating_label(name)))
    return found
