"""Mark one student's files: choose the notebook, run it, and say what was odd."""

import copy
import re
from dataclasses import dataclass, field

from nbformat import NotebookNode, v4

from marker import Refusal, runner
from marker.archive import Submission
from marker.assignment import Assignment, cell_name, code_of, role
from marker.judge import EXPERIMENT, Verdict
from marker.rebuild import check_belongs, is_blank, read_notebook, rebuild

MOST_NOTEBOOKS = 3  # different attempts that are run for one student
PLAIN_NAME = re.compile(r"\w[\w ().-]{0,99}")  # safe as a file's name


@dataclass
class Result:
    cells: list[NotebookNode]
    marks: dict[str, float | None]  # None if it ran and we cannot tell
    notes: list[str]
    files: dict[str, bytes] = field(default_factory=dict)

    @property
    def score(self) -> float:
        return sum(mark or 0 for mark in self.marks.values())


def not_marked(assignment: Assignment, notes: list[str]) -> Result:
    """Return the empty assignment, so that Formgrader has a box for every mark."""
    return Result(copy.deepcopy(assignment.marked), {}, notes)


def stream(text: str, name: str = "stdout") -> NotebookNode:
    text = text.encode("utf-8", "replace").decode("utf-8")
    return v4.new_output("stream", name=name, text=text)


def show_outcome(cells: list[NotebookNode], outcome: runner.Outcome) -> None:
    for index, cell in enumerate(c for c in cells if c.cell_type == "code"):
        printed, figures, errors = outcome.outputs.get(index, ("", [], []))
        if role(cell) == "check":
            verdict = outcome.verdicts[cell_name(cell)]
            printed = "These checks passed." if verdict.passed else ""
            errors = [] if verdict.passed else [verdict.message]
        cell.outputs = [
            *([stream(printed)] if printed else []),
            *(v4.new_output("display_data", {"image/png": png}) for png in figures),
            *([stream("\n".join(errors), "stderr")] if errors else []),
        ]


def notes_on(verdicts: dict[str, Verdict]) -> list[str]:
    checks: dict[tuple[str, str], list[str]] = {}
    for name, verdict in verdicts.items():
        if verdict.needs_attention:
            result = "no mark" if verdict.passed is None else "0"
            checks.setdefault((result, verdict.message[:200]), []).append(name)
    return [f"{r} for {', '.join(names)}: {why}" for (r, why), names in checks.items()]


def mark_notebook(
    cells: list[NotebookNode],
    files: dict[str, bytes],
    assignment: Assignment,
    seconds: float,
) -> Result:
    outcome = runner.run(code_of(cells), files, assignment, seconds)
    show_outcome(cells, outcome)
    marks = {
        name: None if passed is None else passed * assignment.points[name]
        for name, (passed, *_) in outcome.verdicts.items()
    }
    notes = notes_on(outcome.verdicts)
    if set(marks.values()) == {0}:
        notes.append("no check passes")
    return Result(cells, marks, notes, files)


def mark_empty_answers(result: Result, other_files: list[str]) -> None:
    """Give 0 for an empty written answer, unless it may be somewhere else."""
    places = [name for name in other_files if not name.endswith(".py")]
    for index, cell in enumerate(result.cells):
        if role(cell) == "written" and not cell.source:
            own = [(i, c) for i, c in enumerate(result.cells) if c.metadata.get("own")]
            if any(role(c) == "text" or i >= index - 1 for i, c in own):
                places.append("the student's own cells")
            if not places:
                result.marks[cell_name(cell)] = 0
            result.notes.append("the cell for the written answer is empty")
    if places:
        result.notes.append(f"see also {', '.join(places[:5])}")


def assess(submission: Submission, assignment: Assignment, seconds: float) -> Result:
    attempts, others, rejected = {}, {}, []
    for name, content in submission.files.items():
        try:
            if (typed := read_notebook(content)) is not None:
                check_belongs(typed, assignment)
                attempts[name] = rebuild(typed, assignment)
            elif name.lower().endswith(".ipynb"):
                raise Refusal("is not a readable notebook" if content else "is empty")
            else:
                others[name.rpartition("/")[2]] = content
        except Refusal as refusal:
            rejected.append(f"{name} {refusal}")
    notes = submission.notes + rejected
    if not attempts:
        among = f" among {', '.join(list(others)[:5])}" if others else ""
        return not_marked(assignment, [*notes, f"no notebook to mark{among}"])

    worked = {k: c for k, c in attempts.items() if not is_blank(c, assignment)}
    if not worked and (rejected or any(n not in assignment.files for n in others)):
        return not_marked(assignment, [*notes, "blank notebook: see the other files"])
    by_text = {
        tuple(cell.source for cell in cells): name
        for name, cells in (worked or attempts).items()
    }
    if len(by_text) > MOST_NOTEBOOKS:
        return not_marked(assignment, [*notes, f"{len(by_text)} different notebooks"])
    files = {name: c for name, c in others.items() if PLAIN_NAME.fullmatch(name)}
    results = {
        name: mark_notebook(attempts[name], files, assignment, seconds)
        for name in by_text.values()
    }

    def merit(name: str) -> tuple[float, int]:
        written = (c for c in results[name].cells if role(c) == "written")
        return results[name].score, sum(len(cell.source) for cell in written)

    best = max(results, key=merit)
    if len(attempts) > 1:
        notes.append(f"{len(attempts)} notebooks: marked the best, {best}")
    results[best].notes[:0] = notes
    mark_empty_answers(results[best], [*others])
    return results[best]


def check_model(assignment: Assignment, seconds: float) -> None:
    """Refuse to mark if the fault would lie with the checks or with this computer."""
    cells = [code for code in assignment.model if code.name != EXPERIMENT]
    for name, verdict in runner.run(cells, {}, assignment, seconds).verdicts.items():
        if not verdict.passed:
            raise Refusal(f"the model answer fails {name}: {verdict.message}")
