"""The steps of a proof, laid out as a map, and the hypotheses of the main one."""

import re
from dataclasses import dataclass

from .citations import MAIN_THEOREM, RESULTS, TOOLS, Citations
from .hypotheses import FAILS, failure_label, slug
from .numbering import Page

MAP = re.compile(r"map(?:: *(\S+))?")


@dataclass
class Step:
    """A row of the map. Its line runs down a lane as far as its last user."""

    label: str
    name: str
    title: str
    page: Page
    sources: list[int]  # the rows that it uses, less those reached through others
    lane: int = 0


def steps(citations: Citations, goal: str = MAIN_THEOREM) -> list[Step]:
    """Return the results that the goal needs, each before its use.

    The analysis appendix is taken for granted, and for a later goal the whole road.
    """
    if goal not in citations.statements:
        return []
    needed = citations.needed_for(goal) | {goal}
    known = [TOOLS] if goal == MAIN_THEOREM else [p.name for p in citations.road()]
    waiting = [
        label
        for label, statement in citations.statements.items()
        if label in needed
        and statement.block.kind in RESULTS
        and statement.page.name not in known
    ]
    below = {label: citations.needed_for(label) & set(waiting) for label in waiting}
    rows: list[Step] = []
    while waiting:
        label = min(waiting, key=lambda name: not below[name].isdisjoint(waiting))
        waiting.remove(label)
        direct = below[label].difference(*(below[other] for other in below[label]))
        sources = [row for row, step in enumerate(rows) if step.label in direct]
        block, page = citations.statements[label].block, citations.labelled[label][0]
        rows.append(Step(label, block.name, block.text, page, sources))
    choose_lanes(rows)
    return rows


def choose_lanes(rows: list[Step]) -> None:
    """Continue the first lane that ends at a step, or else take the first free one."""
    last_use = {source: row for row, step in enumerate(rows) for source in step.sources}
    busy_until: list[int] = []
    for row, step in enumerate(rows):
        ending = [lane for lane, end in enumerate(busy_until) if end == row]
        free = [lane for lane, end in enumerate(busy_until) if end < row]
        step.lane = [*ending, *free, len(busy_until)][0]
        busy_until[step.lane : step.lane + 1] = [last_use.get(row, row)]


def marked_map(citations: Citations, mark: str) -> list[Step]:
    """Return the rows that ``% map`` or ``% map: LABEL`` asks for, if this is one."""
    if not (found := MAP.fullmatch(mark)):
        return []
    rows = steps(citations, found[1] or MAIN_THEOREM)
    if found[1] and not rows:
        raise ValueError(f"'% {mark}' must name a result beyond the main road")
    return rows


def map_title(rows: list[Step]) -> str:
    if rows[-1].label == MAIN_THEOREM:
        return "The main proof"
    return f"From the main road to {rows[-1].name}"


def has_map_at_head(page: Page, rows: list[Step]) -> bool:
    return any(step.page.name == page.name for step in rows)


def hypothesis_table(citations: Citations) -> str:
    """Return, in MyST, which step names which hypothesis, and where each one fails."""
    rows = steps(citations)
    needs = {step.label: citations.hypotheses_of(step.label) for step in rows}
    names = [n for n in citations.hypotheses if any(n in v for v in needs.values())]
    failures = {
        slug(found[1]): page
        for page in citations.pages.values()
        for block in page.top_blocks()
        if block.kind == "mark" and (found := FAILS.fullmatch(block.text))
    }

    def experiment(name: str) -> str:
        page = failures.get(slug(name))
        if page is None or page.left_out:
            return ""
        return f"{{ref}}`Chapter {page.number} <{failure_label(name)}>`"

    table = [["Step", *names], ["---", *[":-:"] * len(names)]]
    for step in rows:
        if needs[step.label]:
            ticks = ["needs" if name in needs[step.label] else "" for name in names]
            table.append([f"{{prf:ref}}`{step.label}` {step.title}", *ticks])
    table.append(["What fails without it", *map(experiment, names)])
    return "\n".join(f"| {' | '.join(row)} |" for row in table)
