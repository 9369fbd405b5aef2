"""However a notebook was saved, its answers find their places and nothing is lost."""

import copy
import json

import pytest
from course import gradebook_url
from marker import Refusal
from marker.assignment import cell_name, load_assignment, role
from marker.rebuild import check_belongs, is_blank, read_notebook, rebuild
from nbformat import v4
from nbgrader.api import Gradebook
from submissions import named_cells, read, released_course, solved

NAME = "1-differences"
ANSWER = "Since $a < 0$, it decays."


@pytest.fixture(scope="module")
def course(tmp_path_factory):
    return released_course("release-2", tmp_path_factory.mktemp("released"))


@pytest.fixture(scope="module")
def assignment(course):
    with Gradebook(gradebook_url(course), "vhe") as gradebook:
        return load_assignment(course, NAME, gradebook)


@pytest.fixture
def notebook(course):
    notebook = solved(course, NAME)
    named_cells(notebook)["written"].source = ANSWER
    return notebook


def rebuilt(notebook, assignment, encoding="utf-8"):
    typed = read_notebook(json.dumps(notebook, ensure_ascii=False).encode(encoding))
    check_belongs(typed, assignment)
    return rebuild(typed, assignment)


def summary(cells):
    return [(role(cell), cell_name(cell), cell.source) for cell in cells]


def strip_metadata(cells):
    for cell in cells:
        cell.metadata = {}
        del cell["id"]


def delete_what_was_given(cells):
    cells[:] = [cell for cell in cells if role(cell) in ("answer", "written")]


def swap_types(cells):
    for cell in cells:
        if role(cell) != "text":
            cell.cell_type = "raw" if cell.cell_type == "code" else "code"


def copy_checks(cells):
    cells += [copy.deepcopy(cell) for cell in cells if role(cell) == "check"]


def answer_inside_the_question(cells):
    cells[-2].source += f"\n{ANSWER}"
    cells[-1].source = "YOUR ANSWER HERE"


def windows_lines(cells):
    for cell in cells:
        cell.source = cell.source.replace("\n", "\r\n").splitlines(keepends=True)


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
@pytest.mark.parametrize(
    "slip",
    [
        strip_metadata,
        delete_what_was_given,
        swap_types,
        copy_checks,
        answer_inside_the_question,
        windows_lines,
        list.reverse,
    ],
)
def test_a_slip_in_saving_changes_nothing(notebook, assignment, slip, encoding):
    wanted = summary(assignment.marked)
    for place, cell in enumerate(notebook.cells):
        if role(cell) in ("answer", "written"):
            wanted[place] = (role(cell), cell_name(cell), cell.source)
    slip(notebook.cells)
    assert summary(rebuilt(notebook, assignment, encoding)) == wanted


def test_own_cells_and_additions_to_locked_ones_are_kept(notebook, assignment):
    named_cells(notebook)["imports"].source += "\nimport math"
    named_cells(notebook)["check-norms"].source = "pass"
    old = {"nbgrader": {"grade_id": "norms", "solution": True, "schema_version": 1}}
    notebook.cells.insert(7, v4.new_code_cell("def helper(): ...", metadata=old))
    notebook.cells.append(v4.new_markdown_cell("(c) <script>x</script>"))
    cells = rebuilt(notebook, assignment)
    own = [cell.source.split("\n")[-1] for cell in cells if role(cell) == "own"]
    assert own == ["import math", "def helper(): ...", "pass"]
    named = {cell_name(cell): cell.source for cell in cells}
    assert "def norm_inf" in named["norms"] and "ramp" in named["check-norms"]
    assert named["written"] == f"{ANSWER}\n\n(c) < script>x< /script>"


@pytest.mark.parametrize("other", ["3-flux-form", "1-operators"])
def test_another_assignment_is_recognised(course, assignment, other):
    with pytest.raises(Refusal, match=f"looks like {other}"):
        rebuilt(solved(course, other), assignment)


def test_a_blank_notebook_is_told_from_work(course, notebook, assignment):
    assert is_blank(rebuilt(read(course, "release", NAME), assignment), assignment)
    assert not is_blank(rebuilt(notebook, assignment), assignment)


@pytest.mark.parametrize("content", [b"", b"<html>", b"[]", b'{"cells": 1}', b"\xff\0"])
def test_other_files_are_no_notebooks(content):
    assert read_notebook(content) is None
