"""Keep results where nbgrader does, in the gradebook and in ``autograded/``.

Marks and comments typed in Formgrader are read, and never changed.
"""

import hashlib
import json
import re
import warnings
from contextlib import suppress
from dataclasses import dataclass
from pathlib import Path

import nbformat
from nbformat import NotebookNode
from nbgrader.api import Grade, Gradebook, MissingEntry, SubmittedNotebook
from nbgrader.utils import rmtree

from marker.archive import Submission
from marker.assess import Result
from marker.assignment import Assignment, cell_name, role

KERNEL = {"name": "python3", "display_name": "Python 3", "language": "python"}
UNSAFE = re.compile(r'[<>:"/\\|?*\x00-\x1f]|^[=+@-]|[ .]$')  # in a path, page or sheet


@dataclass
class Record:
    """All that is known of one student's work."""

    id: str
    name: str
    prefix: str
    notes: list[str]
    reminders: list[str]  # which the student does not see
    cells: list[NotebookNode]
    marks: dict[str, float | None]
    comments: dict[str, str]
    code: float | None
    written: float | None

    @property
    def attention(self) -> str:
        return "; ".join(self.notes + self.reminders)

    @property
    def total(self) -> float | None:
        return known_sum([self.code, self.written])


def known_sum(marks: list[float | None]) -> float | None:
    return None if None in marks else sum(filter(None, marks))


def mark_of(grade: Grade) -> float | None:
    unknown = grade.manual_score is None and grade.auto_score is None
    return None if unknown else grade.score


def student_key(platform_id: str) -> str:
    """Return the student's id in nbgrader, which is also the name of a folder."""
    safe = UNSAFE.sub("_", platform_id)[:60]
    if safe == platform_id:
        return safe
    return f"{safe}-{hashlib.sha256(ascii(platform_id).encode()).hexdigest()[:8]}"


def sources(cells: list[NotebookNode], name: str) -> list[str]:
    """Return what a mark rests on: its written answer, or else all the code."""
    written = [c for c in cells if role(c) == "written" and cell_name(c) == name]
    return [c.source for c in written or cells if written or c.cell_type == "code"]


class Records:
    def __init__(
        self, course: Path, assignment: Assignment, gradebook: Gradebook, seconds: float
    ) -> None:
        self.course, self.assignment, self.gradebook = course, assignment, gradebook
        program = [p.read_bytes() for p in sorted(Path(__file__).parent.glob("*.py"))]
        self.rules = (assignment.model, assignment.points, assignment.files, program)
        self.seconds = float(seconds)

    def fingerprint(self, submission: Submission) -> str:
        files = {k: hashlib.sha256(v).digest() for k, v in submission.files.items()}
        rest = (submission.prefix, submission.notes, self.rules, self.seconds)
        return hashlib.sha256(ascii((files, rest)).encode()).hexdigest()

    def path(self, key: str) -> Path:
        name = self.assignment.name
        return self.course / "autograded" / key / name / f"{name}.ipynb"

    def stored(self, key: str) -> tuple[NotebookNode, SubmittedNotebook] | None:
        name = self.assignment.name
        with suppress(OSError, ValueError, MissingEntry):
            notebook = nbformat.v4.to_notebook(json.loads(self.path(key).read_bytes()))
            return notebook, self.gradebook.find_submission_notebook(name, name, key)
        return None

    def is_current(self, submission: Submission) -> bool:
        """Not if a check was left undecided: a missing package may now be there."""
        if not (stored := self.stored(student_key(submission.id))):
            return False
        marking = stored[0].metadata.get("marking", {})
        unknown = {grade.name for grade in stored[1].grades if mark_of(grade) is None}
        is_same = marking.get("fingerprint") == self.fingerprint(submission)
        return is_same and unknown.isdisjoint(marking["undecided"])

    def save(self, submission: Submission, result: Result) -> None:
        key, name = student_key(submission.id), self.assignment.name
        before = self.stored(key)
        student = self.gradebook.update_or_create_student(key)
        if submission.name != submission.id and not student.last_name:
            first, _, last = UNSAFE.sub("", submission.name).rpartition(" ")
            student.first_name, student.last_name = first or None, last
        with warnings.catch_warnings():  # nbgrader's own use of SQLAlchemy
            warnings.filterwarnings("ignore", "Object of type .* not in session")
            self.gradebook.update_or_create_submission(name, key)

        old = before[0] if before else nbformat.v4.new_notebook()
        outdated = dict(old.metadata.get("marking", {}).get("outdated", {}))
        for grade in self.gradebook.find_submission_notebook(name, name, key).grades:
            grade.auto_score = result.marks.get(grade.name)
            if grade.manual_score is None:
                grade.needs_manual_grade = grade.auto_score is None
            elif sources(old.cells, grade.name) != sources(result.cells, grade.name):
                grade.needs_manual_grade = True  # until Formgrader saves it again
                outdated[grade.name] = grade.manual_score
        self.gradebook.db.commit()

        marking = {
            "platform": submission.platform,
            "id": submission.id,
            "name": submission.name,
            "prefix": submission.prefix,
            "notes": result.notes,
            "undecided": [k for k, mark in result.marks.items() if mark is None],
            "outdated": outdated,
            "fingerprint": self.fingerprint(submission),
        }
        self.write(self.path(key), result, marking)

    def write(self, path: Path, result: Result, marking: dict) -> None:
        if path.parent.exists():
            rmtree(str(path.parent))  # nbgrader leaves its files read-only
        path.parent.mkdir(parents=True)
        for name, content in (result.files | self.assignment.files).items():
            with suppress(OSError):
                path.with_name(name).write_bytes(content)
        for number, cell in enumerate(result.cells):
            cell.id = f"cell-{number}"
        metadata = {"kernelspec": KERNEL, "marking": marking}
        notebook = nbformat.v4.new_notebook(cells=result.cells, metadata=metadata)
        path.write_text(json.dumps(notebook, indent=1), "utf-8")

    def read(self, key: str, platform: str) -> Record | None:
        stored = self.stored(key)
        marking = stored[0].metadata.get("marking", {}) if stored else {}
        if not stored or marking.get("platform") != platform:
            return None
        notebook, work = stored
        marks = {grade.name: mark_of(grade) for grade in work.grades}
        outdated = [
            f"changed since you gave {grade.manual_score:g} for {grade.name}"
            for grade in work.grades
            if grade.needs_manual_grade
            and marking["outdated"].get(grade.name, "") == grade.manual_score
        ]
        checks = self.assignment.checks
        return Record(
            marking["id"],
            marking["name"],
            marking["prefix"],
            marking["notes"],
            outdated,
            notebook.cells,
            marks,
            {c.name: c.manual_comment for c in work.comments if c.manual_comment},
            known_sum([mark for name, mark in marks.items() if name in checks]),
            known_sum([mark for name, mark in marks.items() if name not in checks]),
        )

    def read_all(self, platform: str) -> list[Record]:
        """Include earlier runs, since an archive may hold only the latecomers."""
        work = self.gradebook.assignment_submissions(self.assignment.name)
        records = filter(None, (self.read(w.student_id, platform) for w in work))
        return sorted(records, key=lambda record: (record.name.casefold(), record.id))
