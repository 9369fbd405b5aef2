"""Lay a student's cells on the released notebook, whatever became of their metadata.

A cell is known by what it says. One that repeats the release is replaced by ours, one
that defines a task's function is that task's answer, and all others are kept in place.
"""

import copy
import json
import re
from dataclasses import dataclass

from nbformat import NotebookNode, from_dict, v4

from marker import Refusal
from marker.assignment import Assignment, cell_name, functions_in, role

FIXED = ("text", "given", "check")
PICTURES = ("image/png", "image/jpeg", "image/gif")


@dataclass(frozen=True, eq=False)
class Typed:
    """What we take from a cell that a student handed in."""

    is_code: bool
    source: str
    name: str  # its nbgrader id, which may be missing or from another notebook
    pictures: dict[str, dict[str, str]]


def joined(text: object) -> str:
    whole = "".join(map(str, text)) if isinstance(text, list) else str(text or "")
    return re.sub(r"\r\n?", "\n", whole).encode("utf-8", "replace").decode("utf-8")


def entry(mapping: object, key: str) -> dict:
    value = mapping.get(key) if isinstance(mapping, dict) else None
    return value if isinstance(value, dict) else {}


def pictures_in(cell: dict) -> dict[str, dict[str, str]]:
    attached = entry(cell, "attachments")
    return {
        joined(name): {kind: re.sub(r"[^A-Za-z0-9+/=]", "", joined(data))}
        for name in attached
        for kind, data in entry(attached, name).items()
        if kind in PICTURES
    }


def read_notebook(content: bytes) -> list[Typed] | None:
    """Return the cells, however invalid the rest may be, or None for another file."""
    try:
        try:
            notebook = json.loads(content, strict=False)  # UTF-8, 16 or 32
        except UnicodeDecodeError:
            notebook = json.loads(content.decode("cp1252", "replace"), strict=False)
        return [
            Typed(
                cell.get("cell_type") == "code",
                joined(cell.get("source")),
                str(entry(cell.get("metadata"), "nbgrader").get("grade_id", "")),
                pictures_in(cell),
            )
            for cell in notebook["cells"]
            if isinstance(cell, dict)
        ]
    except (ValueError, TypeError, KeyError, RecursionError):
        return None


def squeezed(source: str) -> str:
    return "".join(source.split())


def resemblance(typed: list[Typed], released: list[NotebookNode]) -> float:
    """Return the share of the release's fixed cells and functions that are there."""
    wanted = {squeezed(cell.source) for cell in released if role(cell) in FIXED}
    wanted.update(*(functions_in(c.source) for c in released if role(c) == "answer"))
    found = {squeezed(cell.source) for cell in typed}
    found.update(*(functions_in(cell.source) for cell in typed))
    return len(wanted & found) / len(wanted)


def check_belongs(typed: list[Typed], assignment: Assignment) -> None:
    own = resemblance(typed, assignment.released)
    rivals = [(resemblance(typed, c), name) for name, c in assignment.others.items()]
    best, rival = max(rivals, default=(0, ""))
    if own < min(best, 0.9):
        raise Refusal(f"looks like {rival}, not {assignment.name}")
    if own == 0:
        raise Refusal(f"holds nothing of {assignment.name}")


def find_answers(typed: list[Typed], released: list[NotebookNode]) -> dict[Typed, int]:
    """Choose the cell for each task, and return its place in the release."""
    places: dict[Typed, int] = {}
    for place, task in enumerate(released):
        if role(task) == "answer":
            wanted, blank = functions_in(task.source), squeezed(task.source)
            ranked = {
                cell: (
                    bool(wanted & functions_in(cell.source)),
                    squeezed(cell.source) != blank,
                    cell.name == cell_name(task),
                    cell.is_code,
                )
                for cell in reversed(typed)
                if cell not in places
            }
            fitting = [cell for cell, rank in ranked.items() if rank[0] or rank[2]]
            if fitting:
                places[max(fitting, key=ranked.__getitem__)] = place
    return places


def find_fixed(cell: Typed, released: list[NotebookNode]) -> tuple[int | None, str]:
    """Return the place of the cell that this one repeats, and what it adds to that."""
    fixed = [(i, ours) for i, ours in enumerate(released) if role(ours) in FIXED]
    for place, ours in fixed:
        if squeezed(ours.source) == squeezed(cell.source):
            return place, ""
    lines = cell.source.strip().split("\n")
    for place, ours in fixed:
        known = [squeezed(line) for line in ours.source.split("\n")]
        if role(ours) == "text" and not cell.is_code and known[0] == squeezed(lines[0]):
            return place, "\n\n".join(x for x in lines if squeezed(x) not in known)
    return None, cell.source


def as_code(cell: Typed) -> str:
    fenced = re.findall(r"^```.*\n((?s:.*?))^```", cell.source, re.MULTILINE)
    return "\n".join(fenced) if fenced and not cell.is_code else cell.source


def as_text(source: str) -> str:
    """Keep Formgrader from reading HTML. The added space does no harm in a formula."""
    return re.sub(r"<(?=[A-Za-z/!?])", "< ", source)


def own_cell(cell: Typed, source: str) -> NotebookNode:
    if cell.is_code:
        return v4.new_code_cell(source, metadata={"own": True})
    return v4.new_markdown_cell(
        as_text(source), metadata={"own": True}, attachments=cell.pictures
    )


def rebuild(typed: list[Typed], assignment: Assignment) -> list[NotebookNode]:
    """Return the released cells with the hidden checks, and the student's work."""
    released, cells = assignment.released, copy.deepcopy(assignment.marked)
    answers = find_answers(typed, released)
    written = {cell_name(c): i for i, c in enumerate(released) if role(c) == "written"}
    prose: dict[int, list[str]] = {place: [] for place in written.values()}
    following: dict[int, list[NotebookNode]] = {i: [] for i in range(-1, len(cells))}
    for cell in cells:
        if role(cell) == "answer":
            cell.source = "# No cell of its own was found for this task."

    place = -1
    for found in typed:
        if found in answers:
            place = answers[found]
            cells[place].source = as_code(found)
            continue
        repeated, added = find_fixed(found, released)
        place = place if repeated is None else repeated
        after_question = place + 1 if place + 1 in prose and not found.is_code else None
        if (box := written.get(found.name, after_question)) is not None:
            added = added.replace(released[box].source, "")
            prose[box].append(as_text(added.strip()))
            pictures = cells[box].get("attachments", {}) | found.pictures
            cells[box].attachments = from_dict(pictures)
        elif added.strip():
            following[place].append(own_cell(found, added))

    for place, parts in prose.items():
        cells[place].source = "\n\n".join(filter(None, parts))
    whole = following[-1]
    for place, cell in enumerate(cells):
        whole += [cell, *following[place]]
    return whole


def is_blank(cells: list[NotebookNode], assignment: Assignment) -> bool:
    """Say whether a rebuilt notebook holds nothing that the student wrote."""
    given = {squeezed(cell.source) for cell in assignment.released + assignment.marked}
    return all(squeezed(cell.source) in given | {""} for cell in cells)
