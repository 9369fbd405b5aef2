"""Which statement uses which, and which hypotheses, as the text's references say."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from graphlib import CycleError, TopologicalSorter

from .hypotheses import find_hypotheses
from .myst import REFERENCE, Block
from .numbering import Page

MAIN_THEOREM = "thm-limit-convergence"
TOOLS = "book/appendices/analysis"  # the road may take its results on trust
RESULTS = {"prf:lemma", "prf:proposition", "prf:theorem", "prf:corollary"}
PROVES = re.compile(r"proves: *(\S+)")


@dataclass
class Statement:
    page: Page
    block: Block
    proof: list[Block] = field(default_factory=list)

    def parts(self) -> list[Block]:
        return [part for top in (self.block, *self.proof) for part in top.walk()]


def cited(block: Block) -> list[str]:
    return [] if block.kind == "code" else REFERENCE.findall(block.text)


def proofs(page: Page) -> Iterator[tuple[str, Block]]:
    """Pair each block of a proof with the label of what it proves.

    That is the last result before it, unless ``% proves: LABEL`` names another: for
    the next proof, or under a heading for all of that section's loose text.
    """
    last = named = section = ""
    level, heading = 0, None
    for block in page.top_blocks():
        if block.kind == "heading":
            heading = block
            section = section if block.level > level else ""
        elif block.kind == "mark":
            if found := PROVES.fullmatch(block.text):
                last = named = found[1]
                if heading:
                    section, level = named, heading.level
        elif block.kind in RESULTS:
            last = block.label
        elif block.kind == "prf:proof":
            yield last, block
            last = section or last
        elif section and block.kind in ("prose", "equation"):
            yield section, block
        if block.kind not in ("heading", "mark", "target"):
            heading = None


class Citations:
    """The book's statements in order, and for each the labels of those that it uses."""

    def __init__(self, pages: list[Page]) -> None:
        self.pages = {page.name: page for page in pages}
        self.hypotheses = find_hypotheses(pages)
        self.labelled = {
            block.label: (page, block)
            for page in pages
            for block in page.blocks()
            if block.label
        }
        self.statements = {
            label: Statement(page, block)
            for label, (page, block) in self.labelled.items()
            if block.is_statement
        }
        for page in pages:
            for label, block in proofs(page):
                if label not in self.statements:
                    raise ValueError(f"{page.name}: a proof of {label!r}, no statement")
                self.statements[label].proof.append(block)
        # To cite an equation is to use the statement that holds or proves it.
        owners = {
            part.label: label
            for label, statement in self.statements.items()
            for part in statement.parts()
            if part.label
        } | {label: label for label in self.statements}
        self.uses: dict[str, list[str]] = {}
        for label, statement in self.statements.items():
            used = {owners.get(n) for part in statement.parts() for n in cited(part)}
            self.uses[label] = [n for n in self.statements if n in used - {label}]

    def used_by(self, label: str) -> list[str]:
        return [other for other, used in self.uses.items() if label in used]

    def needed_for(self, label: str) -> set[str]:
        """Return all that the statement rests on, directly or not."""
        found: set[str] = set()
        waiting = list(self.uses.get(label, []))
        while waiting:
            if (other := waiting.pop()) not in found:
                found.add(other)
                waiting += self.uses[other]
        return found

    def hypotheses_of(self, label: str) -> list[str]:
        """Return the hypotheses that the statement itself names."""
        text = " ".join(part.text for part in self.statements[label].block.walk())
        return [name for name in self.hypotheses if name in " ".join(text.split())]

    def road(self) -> list[Page]:
        """Return the pages up to the main theorem's, and the analysis appendix."""
        if MAIN_THEOREM not in self.statements:
            return []
        names = list(self.pages)
        end = names.index(self.statements[MAIN_THEOREM].page.name)
        return [self.pages[n] for n in [*names[: end + 1], TOOLS] if n in self.pages]

    def faults(self) -> list[str]:
        """Name a circle, and each place where the road leans on something starred."""
        found = []
        try:
            TopologicalSorter(self.uses).prepare()
        except CycleError as error:
            circle = ", which uses ".join(reversed(error.args[1]))
            found.append(f"the proofs go in a circle: {circle}")
        road = {page.name for page in self.road()}
        needed = self.needed_for(MAIN_THEOREM) | {MAIN_THEOREM}
        for label, statement in self.statements.items():
            if statement.page.name not in road:
                continue
            is_proved_here = label in needed and statement.page.name != TOOLS
            boxes = [b for b in statement.proof if b.kind == "prf:proof"]
            if is_proved_here and any(b.starred for b in (statement.block, *boxes)):
                found.append(f"the main theorem needs {label}, so star none of it")
            on_road = (part for part in statement.parts() if not part.starred)
            for name in dict.fromkeys(n for part in on_road for n in cited(part)):
                page, block = self.labelled.get(name, (statement.page, Block("")))
                if block.starred or page.name not in road:
                    found.append(f"{label} is on the road, but cites {name}, off it")
        return found
