"""The whole path through nbgrader's own commands, as the book prints them."""

import copy
import csv
import re
import shutil
import sys

import course as tool
import nbformat
import pytest
from nbgrader.api import Gradebook
from submissions import (
    NAMES,
    PAGE,
    failed_checks,
    hand_in,
    named_cells,
    notebook_path,
    read,
    run,
    solved,
)

pytestmark = pytest.mark.slow

FIRST = NAMES[0]


@pytest.fixture(scope="module")
def unused(tmp_path_factory):
    home = tmp_path_factory.mktemp("unused")
    run([sys.executable, tool.__file__, "--out", "course", "--archive", "a.zip"], home)
    return home / "course"


def printed_commands():
    """Return the page's commands, keyed by the word after ``nbgrader``."""
    return {line.split()[1]: line for line in re.findall("^nbgrader .*", PAGE, re.M)}


def test_printed_commands_lead_from_release_to_grades(unused, tmp_path):
    course = shutil.copytree(unused, tmp_path / "course")
    desk, exchange = tmp_path / "student", tmp_path / "exchange"
    desk.mkdir()
    exchange.mkdir()
    commands = printed_commands()

    def type_in(word, directory=course):
        private = {
            "EXCHANGE": str(exchange),
            "JUPYTER_DATA_DIR": str(tmp_path / "data"),
        }
        return run(commands.pop(word), directory, **private)

    assert "Success" in type_in("validate")
    type_in("generate_assignment")
    type_in("release_assignment")
    type_in("fetch_assignment", desk)
    fetched = notebook_path(desk, ".", FIRST)
    assert "NotImplementedError" in fetched.read_text("utf-8")
    notebook = solved(course, FIRST)
    answer = named_cells(notebook)["nodes"]
    attempt = copy.deepcopy(answer)  # a first try, left in a copy of the cell
    attempt.update(id="attempt", source="def nodes(n, offset=0.0):\n    return 0")
    notebook.cells.insert(notebook.cells.index(answer), attempt)
    nbformat.write(notebook, fetched)
    type_in("submit", desk)
    for word in ("collect", "autograde", "generate_feedback", "export"):
        type_in(word)
    assert not commands

    with open(course / "grades.csv", encoding="utf-8") as file:
        (row,) = (r for r in csv.DictReader(file) if r["assignment"] == FIRST)
    assert (row["score"], row["max_score"]) == ("15.0", "20.0")
    assert (course / "feedback" / row["student_id"] / FIRST / f"{FIRST}.html").exists()


def test_second_parameter_set_earns_full_marks(unused, tmp_path):
    course = shutil.copytree(unused, tmp_path / "course")
    for name in NAMES:
        row = re.search(rf"^\| `{name}` \| (`\w+ = .*) \| (.*) \|$", PAGE, re.M)
        shipped, varied = (re.findall("`(.*?)`", column) for column in row.groups())
        notebook = read(course, "source", name)
        cell = named_cells(notebook)["parameters"]
        for old, new in zip(shipped, varied, strict=True):
            assert old != new and f"{old}  #" in cell.source
            cell.source = cell.source.replace(old, new)
        nbformat.write(notebook, notebook_path(course, "source", name))
    run(["nbgrader", "generate_assignment", "*", "--force"], course)
    for name in NAMES:
        hand_in(course, "model", name, solved(course, name))
    run(["nbgrader", "autograde", "*"], course)

    for name in NAMES:
        assert failed_checks(course, "model", name) == set()
        before = named_cells(read(unused, "source", name))["experiment"].outputs
        after = named_cells(read(course, "autograded/model", name))[
            "experiment"
        ].outputs
        assert "error" not in [output.output_type for output in after]
        if name != "5-harten":  # which prints truth values only
            assert after[0].text.splitlines()[0] != before[0].text.splitlines()[0]


def test_export_writes_any_script_whatever_the_code_page(unused, tmp_path):
    course = shutil.copytree(unused, tmp_path / "course")
    with Gradebook(tool.gradebook_url(course), "vhe") as gradebook:
        gradebook.add_student("s001", first_name="Łucja", last_name="李")
    only_ascii = {"LC_ALL": "C", "PYTHONUTF8": "0", "PYTHONCOERCECLOCALE": "0"}
    run(printed_commands()["export"], course, **only_ascii)
    assert ",s001,李,Łucja," in (course / "grades.csv").read_text("utf-8")
