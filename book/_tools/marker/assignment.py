"""An assignment as one course released it, with its hidden checks and model answers."""

import re
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Gradebook, MissingEntry

from marker import Refusal, released_names
from marker.judge import Code


def cell_name(cell: NotebookNode) -> str:
    return cell.metadata.get("nbgrader", {}).get("grade_id", "")


def role(cell: NotebookNode) -> str:
    """Return text or written, or for code: given, answer, check or a student's own."""
    flags = cell.metadata.get("nbgrader", {})
    if cell.cell_type != "code":
        return "written" if flags.get("solution") else "text"
    if flags.get("solution"):
        return "answer"
    if flags.get("grade"):
        return "check"
    return "own" if cell.metadata.get("own") else "given"


def code_of(cells: list[NotebookNode]) -> list[Code]:
    code = (cell for cell in cells if cell.cell_type == "code")
    return [Code(role(cell), cell_name(cell), cell.source) for cell in code]


def functions_in(source: str) -> set[str]:
    """Find what a cell defines, even if it is not valid Python."""
    found = re.findall(r"^ ?def +(\w+)|^(\w+) *= *lambda\b", source, re.MULTILINE)
    return {by_def or by_lambda for by_def, by_lambda in found}


@dataclass(frozen=True)
class Assignment:
    name: str
    released: list[NotebookNode]  # the cells that students were given
    marked: list[NotebookNode]  # the same, with the hidden checks
    model: list[Code]  # the code of `marked`, with the model answers
    files: dict[str, bytes]  # what lies beside the notebook
    points: dict[str, float]
    others: dict[str, list[NotebookNode]]  # the course's other assignments

    @property
    def checks(self) -> list[str]:
        return [code.name for code in self.model if code.role == "check"]


def read_cells(course: Path, stage: str, name: str) -> list[NotebookNode]:
    path = course / stage / name / f"{name}.ipynb"
    try:
        return nbformat.read(path, as_version=4).cells
    except (OSError, ValueError, nbformat.ValidationError) as error:
        raise Refusal(f"{path} cannot be read: {error}") from None


def load_assignment(course: Path, name: str, gradebook: Gradebook) -> Assignment:
    """Take the checks from the gradebook, as ``nbgrader autograde`` does."""
    try:
        stored = gradebook.find_notebook(name, name)
    except MissingEntry:
        raise Refusal(f"{name} is not in the gradebook: run make course") from None
    locked = {cell.name: cell.source for cell in stored.source_cells}
    answers = {cell_name(c): c.source for c in read_cells(course, "source", name)}
    marked, model = (read_cells(course, "release", name) for _ in range(2))
    for cell, solved in zip(marked, model, strict=True):
        key = cell_name(cell)
        if key and role(cell) in ("given", "check"):
            cell.source = solved.source = locked.get(key, cell.source)
        elif role(cell) == "answer":
            solved.source = answers.get(key, cell.source)
    beside = (course / "source" / name).iterdir()
    others = set(released_names(course)) - {name}
    return Assignment(
        name,
        read_cells(course, "release", name),
        marked,
        code_of(model),
        {
            p.name: p.read_bytes()
            for p in beside
            if p.is_file() and p.suffix != ".ipynb"
        },
        {c.name: c.max_score for c in [*stored.grade_cells, *stored.task_cells]},
        {other: read_cells(course, "release", other) for other in sorted(others)},
    )
