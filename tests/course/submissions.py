"""Build students' submissions, and read their marks back from the gradebook."""

import os
import re
import subprocess
import sysconfig
import tarfile

import nbformat
from course import SOURCES
from nbgrader.api import Gradebook
from pages import ROOT

NAMES = sorted(path.stem for path in SOURCES.glob("*.ipynb"))
RETIRED = sorted(path.stem for path in SOURCES.glob("retired/*.ipynb"))
PAGE = SOURCES.with_suffix(".md").read_text("utf-8")
ACTIVATED_PATH = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])


def run(command, directory, **variables):
    """Run a command as a lecturer would, and return what it printed."""
    result = subprocess.run(
        command,
        shell=isinstance(command, str),
        cwd=directory,
        env={**os.environ, "PATH": ACTIVATED_PATH, **variables},
        stdout=subprocess.PIPE,
        stderr=subprocess.STDOUT,
        text=True,
    )
    assert result.returncode == 0, result.stdout
    return result.stdout


def notebook_path(course, stage, name):
    return course / stage / name / f"{name}.ipynb"


def read(course, stage, name):
    return nbformat.read(notebook_path(course, stage, name), as_version=4)


def named_cells(notebook):
    cells = (cell for cell in notebook.cells if "nbgrader" in cell.metadata)
    return {cell.metadata.nbgrader.grade_id: cell for cell in cells}


def solved(course, name):
    """Return the student version, with the model answers typed into it."""
    notebook = read(course, "release", name)
    model = named_cells(read(course, "source", name))
    for key, cell in named_cells(notebook).items():
        if cell.metadata.nbgrader.solution:
            cell.source = re.sub(r".*### \w+ SOLUTION\n?", "", model[key].source)
    return notebook


def hand_in(course, student, name, notebook):
    path = notebook_path(course, f"submitted/{student}", name)
    path.parent.mkdir(parents=True)
    nbformat.write(notebook, path)


def marks(course, student, name):
    """Return the automatic mark and the maximum of every graded cell."""
    with Gradebook(f"sqlite:///{course / 'gradebook.db'}", "vhe") as gradebook:
        grades = gradebook.find_submission_notebook(name, name, student).grades
        return {grade.name: (grade.auto_score, grade.max_score) for grade in grades}


def failed_checks(course, student, name):
    found = marks(course, student, name).items()
    return {key for key, (mark, most) in found if key != "written" and mark != most}


def released_course(release, folder):
    """Unpack the course that a release of the book made."""
    with tarfile.open(ROOT / "tests" / "promises" / f"{release}.tar.xz") as bundle:
        for member in bundle:
            if member.isfile() and member.name.startswith("course/"):
                (folder / member.name).parent.mkdir(parents=True, exist_ok=True)
                (folder / member.name).write_bytes(bundle.extractfile(member).read())
    return folder / "course"
