"""Time the marking of a class, beside plain ``nbgrader autograde``.

Every student hands in the model answers, and each run must give them all full marks.
nbgrader marks one notebook after another, so it is timed on a smaller class.
"""

import csv
import os
import re
import subprocess
import sys
import sysconfig
import tempfile
import time
import zipfile
from pathlib import Path

import nbformat
from measure import rounded, table
from nbgrader.api import Gradebook

TOOLS = Path(__file__).resolve().parents[1] / "book" / "_tools"
ASSIGNMENT = "6-two-grids"  # the slowest to run
CLASS, SMALL_CLASS = 60, 6
FULL_MARKS = 15


def timed(course: Path, *command: object) -> float:
    """Return the seconds on the clock that a command takes."""
    path = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    start = time.perf_counter()
    subprocess.run(
        list(map(str, command)),
        cwd=course,
        env=os.environ | {"PATH": path},
        capture_output=True,
        check=True,
    )
    return time.perf_counter() - start


def solved(course: Path, student: int) -> str:
    release, source = (
        nbformat.read(course / stage / ASSIGNMENT / f"{ASSIGNMENT}.ipynb", as_version=4)
        for stage in ("release", "source")
    )
    for cell, model in zip(release.cells, source.cells, strict=True):
        if cell.metadata.get("nbgrader", {}).get("solution"):
            cell.source = re.sub(r".*### \w+ SOLUTION", f"# {student}", model.source)
    return nbformat.writes(release)


def time_mark(course: Path) -> tuple[float, float]:
    """Return the times of a first run, and of a second with nothing changed."""
    with zipfile.ZipFile(course / "class.zip", "w") as archive:
        for n in range(1, CLASS + 1):
            name = f"Student {n}_{n}_assignsubmission_file/{ASSIGNMENT}.ipynb"
            archive.writestr(name, solved(course, n))
    command = [TOOLS / "mark.py", ASSIGNMENT, "class.zip", "--course", "."]
    first, second = (timed(course, sys.executable, *command) for _ in range(2))
    marks = (course / "returns" / ASSIGNMENT / "marks.csv").read_text("utf-8-sig")
    found = [float(row["code"]) for row in csv.DictReader(marks.splitlines())]
    assert found == [FULL_MARKS] * CLASS
    return first, second


def time_nbgrader(course: Path) -> float:
    students = [f"s{n}" for n in range(SMALL_CLASS)]
    for n, student in enumerate(students):
        folder = course / "submitted" / student / ASSIGNMENT
        folder.mkdir(parents=True)
        (folder / f"{ASSIGNMENT}.ipynb").write_text(solved(course, n), "utf-8")
    seconds = timed(course, sys.executable, "-m", "nbgrader", "autograde", ASSIGNMENT)
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}", "vhe") as gradebook:
        for student in students:
            assert gradebook.find_submission(ASSIGNMENT, student).score == FULL_MARKS
    return seconds


def report() -> str:
    with tempfile.TemporaryDirectory() as scratch:
        course = Path(scratch)
        options = ["--out", ".", "--archive", "assignments.zip"]
        timed(course, sys.executable, TOOLS / "course.py", *options)
        first, second = time_mark(course)
        runs = [
            ("`make mark`", CLASS, first),
            ("`make mark` again, with nothing changed", CLASS, second),
            ("`nbgrader autograde`", SMALL_CLASS, time_nbgrader(course)),
        ]
    rows = [[name, str(n), f"{t:.0f}", rounded(t / n)] for name, n, t in runs]
    return table(["Command", "Notebooks", "Time (s)", "For each (s)"], rows)
