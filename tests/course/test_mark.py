"""`make mark`, from an archive to the marks, on the courses that the releases made."""

import csv
import io
import json
import shutil
import sys
import zipfile

import mark as tool
import nbformat
import pytest
from course import gradebook_url
from nbformat import v4
from nbgrader.api import Gradebook
from submissions import named_cells, read, released_course, run, solved

pytestmark = pytest.mark.slow

NAME = "1-differences"
NAMES = {1: "Łucja 李", 2: "=1+1 <b>", 3: "Blank", 4: "Cut", 5: "Needy", 6: "Twice"}
WORKSHEET = "\ufeffID;Name;Bewertung;Bestwertung;Änderbar\r\n" + "".join(
    f"Teilnehmer/in{n};N;{{}};20,00;Ja\r\n" for n in (1, 2, 3, 4, 5)
)
COLAB = """\
from google.colab import files
%pip install --no-index nothing
%cd /content/drive
files.upload()
exit()
"""


def work(course, name=NAME, **changes):
    """Return the solved notebook. In a change, {} stands for the cell's old source."""
    notebook = solved(course, name)
    for key, text in {"written": "My answer.", **changes}.items():
        cell = named_cells(notebook)[key]
        cell.source = text.replace("{}", cell.source)
    return notebook


def hand_ins(course):
    untidy = work(
        course,
        imports=COLAB + "{}\nimport math\nfrom helper import shift",
        nodes="name = input()\ndef nodes(n, offset=0.0):\n"
        "    return [(j + offset) / n for j in range(n)]",
        differences="{}\ndef d_plus(a, dx):\n    return (shift(a, -one) - a) / dx",
        norms="def unfinished(:\n{}\nnorm_inf = norm_inf([1]) * math.pi",
    )
    untidy.cells.append(v4.new_code_cell("one = 1"))
    untidy.cells.insert(9, v4.new_code_cell("%%writefile checks.py\nspoilt"))
    for cell in untidy.cells:
        cell.metadata = {}
    blank = read(course, "release", NAME)
    skipper = work(course, eigenvalue=named_cells(blank)["eigenvalue"].source)
    silenced = read(course, "release", NAME)
    silencer = "import contextlib\nown_work = lambda: contextlib.suppress(Exception)"
    silenced.cells.insert(3, v4.new_code_cell(silencer))
    needy = work(course, nodes="from no_such_package import jit\n@jit\n{}")
    return {
        (1, "untidy (1).ipynb"): "\ufeff" + json.dumps(untidy),
        (1, "helper.py"): "from numpy import roll as shift",
        (2, "a.ipynb"): json.dumps(skipper),
        (3, "a.ipynb"): json.dumps(silenced),
        (4, "a.ipynb"): json.dumps(skipper)[:999],
        (5, "a.ipynb"): json.dumps(needy),
        (6, f"{NAME}.ipynb"): json.dumps(blank),
        (6, f"{NAME} (1).ipynb"): json.dumps(work(course)),
    }


def folder(student):
    return f"{NAMES[student]}_{student}_assignsubmission_file/"


def write_archive(path, files):
    with zipfile.ZipFile(path, "w") as bundle:
        for (student, name), text in files.items():
            bundle.writestr(folder(student) + name, text)
    return path


def table(course, name=NAME):
    text = (course / "returns" / name / "marks.csv").read_text("utf-8-sig")
    rows = csv.DictReader(io.StringIO(text))
    assert rows.fieldnames == ["id", "name", "code", "written", "total", "attention"]
    return {row["id"]: row for row in rows}


def scores(course, student, name=NAME):
    row = table(course, name)[student]
    return row["code"], row["written"], row["total"]


def feedback(course, student):
    with zipfile.ZipFile(course / "returns" / NAME / "feedback.zip") as bundle:
        return bundle.read(f"{folder(student)}{NAME}-feedback.html").decode()


def mark(course, archive, *options, name=NAME):
    tool.main([name, *map(str, [archive, "--course", course, *options])])


def give(course, student, points):
    """Save a mark for the written answer, as Formgrader does."""
    with Gradebook(gradebook_url(course), "vhe") as gradebook:
        grade = gradebook.find_grade("written", NAME, NAME, student)
        grade.manual_score, grade.needs_manual_grade = points, False
        gradebook.find_comment("written", NAME, NAME, student).manual_comment = "<i>Ok"
        gradebook.db.commit()


@pytest.fixture(scope="module")
def first_run(tmp_path_factory):
    """Run the script itself, printing in a code page as on Windows."""
    course = released_course("release-2", tmp_path_factory.mktemp("first run"))
    write_archive(course / "moodle.zip", hand_ins(course))
    command = [sys.executable, tool.__file__, NAME, "moodle.zip", "--course", "."]
    return course, run(command, course, PYTHONIOENCODING="cp1252")


@pytest.fixture
def course(first_run, tmp_path):
    return shutil.copytree(first_run[0], tmp_path / "course")


def test_work_gets_its_marks_and_what_is_unknown_stays_empty(course):
    assert [scores(course, str(student)) for student in NAMES] == [
        ("15", "", ""),
        ("13", "", ""),
        ("0", "0", "0"),
        ("", "", ""),
        ("", "", ""),
        ("15", "", ""),
    ]


def test_the_lecturer_is_told_whom_to_look_at_and_why(first_run):
    course, printed = first_run
    reasons = {
        "3": "no check passes",
        "4": "a.ipynb is not a readable notebook",
        "5": "no mark for check-nodes: ModuleNotFoundError",
        "6": f"marked the best, {NAME} (1).ipynb",
    }
    noted = {
        k: row["attention"] for k, row in table(course).items() if row["attention"]
    }
    assert set(noted) == set(reasons)
    for student, reason in reasons.items():
        assert reason in noted[student] and reason in printed.partition("To look at")[2]
    assert "[6/6]" in printed and "Warning" not in printed


def test_names_stay_text(course):
    assert [table(course)[k]["name"] for k in "12"] == ["Łucja 李", "'=1+1 <b>"]
    assert "Łucja 李</h1>" in feedback(course, 1)
    assert "=1+1 &lt;b&gt;</h1>" in feedback(course, 2)


def test_formgrader_gets_a_valid_notebook_with_the_experiments_figure(course):
    path = course / "autograded" / "6" / NAME / f"{NAME}.ipynb"
    nbformat.validate(notebook := nbformat.read(path, as_version=4))
    printed, figure = named_cells(notebook)["experiment"].outputs
    assert "endpoint repeated: order -1.00" in printed.text
    assert figure.data["image/png"] in feedback(course, 6)


def test_a_second_run_keeps_written_marks_and_fills_the_worksheet(course, capsys):
    give(course, "1", 2.5)
    give(course, "2", 4)
    again = {(2, "a.ipynb"): json.dumps(work(course, written="New"))}
    archive = write_archive(course / "later.zip", again)
    with (
        zipfile.ZipFile(course / "moodle.zip") as old,
        zipfile.ZipFile(archive, "a") as new,
    ):
        for name in old.namelist():
            if name.startswith((folder(1), folder(3))):
                new.writestr(name, old.read(name))
    (course / "w.csv").write_bytes(WORKSHEET.format(*[""] * 5).encode())
    mark(course, archive, "--worksheet", course / "w.csv")

    assert "1 to mark, 2 unchanged" in capsys.readouterr().out
    assert scores(course, "1") == ("15", "2.5", "17.5")
    assert scores(course, "2") == ("15", "4", "19")
    assert table(course)["2"]["attention"] == "changed since you gave 4 for written"
    assert "not in the worksheet" in table(course)["6"]["attention"]
    returned = (course / "returns" / NAME / "w.csv").read_bytes()
    assert returned == WORKSHEET.format("17,5", 19, 0, "", "").encode()
    assert "17.5 of 20" in feedback(course, 1) and "&lt;i&gt;Ok" in feedback(course, 1)

    give(course, "2", 4)
    mark(course, archive)
    assert table(course)["2"]["attention"] == ""


def test_a_loop_or_a_crash_costs_only_its_own_task(course):
    endless = "def norm_inf(a):\n    while True:\n        try: print(a)\n"
    endless += "        except BaseException: pass"
    looping = work(course, norms="{}\n" + endless, nodes="import os\nos._exit(0)\n{}")
    named_cells(looping)["eigenvalue"].source += "\nimport time\ntime.sleep(99)"
    archive = write_archive(course / "a.zip", {(1, "a.ipynb"): json.dumps(looping)})
    mark(course, archive, "--seconds", 4)
    row = table(course)["1"]
    assert row["code"] == "12"
    assert row["attention"] == "0 for check-norms: did not finish in 4 s"


def test_the_first_releases_course_is_marked_from_its_own_folder(tmp_path):
    course, name = released_course("release-1", tmp_path), "1-operators"
    original = course / "submitted" / "sample" / name / f"{name}.ipynb"
    before = original.read_bytes()
    mark(course, course / "submitted", name=name)
    assert scores(course, "sample", name) == ("15", "", "")
    assert original.read_bytes() == before


def test_nobody_is_marked_by_a_check_that_the_model_fails(course):
    with Gradebook(gradebook_url(course), "vhe") as gradebook:
        gradebook.find_source_cell("check-norms", NAME, NAME).source += "\n    1 / 0"
        gradebook.db.commit()
    with pytest.raises(SystemExit, match="the model answer fails check-norms"):
        mark(course, write_archive(course / "a.zip", {(1, "a.ipynb"): ""}))


def test_a_wrong_name_lists_the_assignments(course):
    with pytest.raises(SystemExit, match=f"no assignment 1. The course has {NAME}"):
        mark(course, course / "moodle.zip", name="1")
