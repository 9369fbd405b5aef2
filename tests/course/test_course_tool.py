"""`make course`: what it writes, and what it must leave alone."""

import re
import shutil
import subprocess
import sys
import zipfile

import course as tool
import nbformat
import pytest
from nbgrader.api import Gradebook
from submissions import ACTIVATED_PATH, NAMES, named_cells, notebook_path, read, run
from written import RECORD

FIRST, SECOND = NAMES[:2]
SECRET = re.compile(r"### BEGIN [A-Z ]+\n(.*?)### END", re.DOTALL)


@pytest.fixture(scope="module", autouse=True)
def activated():
    with pytest.MonkeyPatch.context() as patch:
        patch.setenv("PATH", ACTIVATED_PATH)
        yield


@pytest.fixture(scope="module")
def made(tmp_path_factory):
    """Run the script itself, into a directory with an awkward name."""
    home = tmp_path_factory.mktemp("made")
    command = [
        sys.executable,
        tool.__file__,
        "--out",
        "my course",
        "--archive",
        "a.zip",
    ]
    run(command, home, PATH="")
    return home / "my course"


@pytest.fixture
def course(made, tmp_path):
    return shutil.copytree(made, tmp_path / "course")


@pytest.fixture(scope="module")
def next_edition(tmp_path_factory):
    """A pristine course in which the first two assignments have a new comment."""
    sources, pristine = map(tmp_path_factory.mktemp, ("sources", "pristine"))
    for file in (tool.CONFIG, "checks.py"):
        shutil.copy(tool.SOURCES / file, sources)
    for name in (FIRST, SECOND):
        notebook = nbformat.read(tool.SOURCES / f"{name}.ipynb", as_version=4)
        named_cells(notebook)["parameters"].source += "\n# next edition"
        nbformat.write(notebook, sources / f"{name}.ipynb")
    tool.build_pristine(sources, pristine)
    return pristine


def editions(course, name):
    """Say whether the source, the release and the gradebook have the new comment."""
    cells = [
        named_cells(read(course, s, name))["parameters"] for s in ("source", "release")
    ]
    with Gradebook(tool.gradebook_url(course), "vhe") as gradebook:
        cells.append(gradebook.find_source_cell("parameters", name, name))
        return ["next edition" in cell.source for cell in cells]


@pytest.mark.parametrize("name", NAMES)
def test_student_version_gives_nothing_away(made, name):
    source, release = read(made, "source", name), read(made, "release", name)
    text = "\n".join(cell.source for cell in release.cells)
    secrets = [s for cell in source.cells for s in SECRET.findall(cell.source)]
    secrets += named_cells(source)["written"].source.split("\n\n")
    public = "\n".join(SECRET.sub("", cell.source) for cell in source.cells[:-1])
    lines = {line.strip() for secret in secrets for line in secret.splitlines()}
    lines = {line for line in lines if line not in public}
    assert len(lines) > 20
    assert not [line for line in lines if line in text]
    assert not re.search("SOLUTION|HIDDEN|Model answer|Rubric", text)
    assert not any(cell.get("outputs") for cell in release.cells)
    assert not re.search(r":::|\{(eq|ref|prf:\w+)\}", text), "needs jupyterlab-myst"


@pytest.mark.parametrize("name", NAMES)
def test_marks_add_up_as_the_notebook_says(made, name):
    cells = read(made, "source", name).cells
    promised, given = [], []
    for cell in cells:
        if heading := re.match(r"## \d.*\((\d) marks?\)", cell.source):
            promised.append(int(heading[1]))
            given.append(0)
        elif points := cell.metadata.get("nbgrader", {}).get("points"):
            given[-1] += points
            assert cell.cell_type == "markdown" or "HIDDEN TESTS" in cell.source
    assert given == promised
    assert sum(given) == 20 and given[-1] == 5


def test_archive_is_pristine_though_the_course_is_edited(course, made, capsys):
    edited = notebook_path(course, "release", FIRST)
    edited.write_text("a week of work", "utf-8")
    tool.make_course(course, course / "a.zip")
    assert edited.read_text("utf-8") == "a week of work"
    report = capsys.readouterr().out
    assert f"kept {FIRST}: edited release/{FIRST}/{FIRST}.ipynb" in report
    assert f"up to date: {SECOND}" in report
    with zipfile.ZipFile(course / "a.zip") as archive:
        found = {name: archive.read(name) for name in archive.namelist()}
    assert len(NAMES) == 6
    assert found == {
        f"assignments/{name}/{file}": (made / "release" / name / file).read_bytes()
        for name in NAMES
        for file in (f"{name}.ipynb", "checks.py")
    }


@pytest.mark.parametrize("stage", ["source", "release"])
def test_new_edition_replaces_only_untouched_assignments(course, next_edition, stage):
    edited = notebook_path(course, stage, FIRST)
    edited.write_bytes(edited.read_bytes() + b"\n")
    (course / tool.CONFIG).write_text("# mine", "utf-8")
    for _ in range(2):
        tool.install(next_edition, course, [FIRST, SECOND])
        assert editions(course, FIRST) == [False] * 3
        assert editions(course, SECOND) == [True] * 3
        assert (course / tool.CONFIG).read_text("utf-8") == "# mine"
    edited.unlink()
    tool.install(next_edition, course, [FIRST])
    assert editions(course, FIRST) == [True] * 3


@pytest.mark.filterwarnings("ignore:Object of type .* not in session")  # in nbgrader
def test_assignments_with_submissions_are_kept(course, next_edition, capsys):
    (course / "submitted" / "s001" / FIRST).mkdir(parents=True)
    with Gradebook(tool.gradebook_url(course), "vhe") as gradebook:
        gradebook.add_student("s002")
        gradebook.add_submission(SECOND, "s002")
    tool.install(next_edition, course, [FIRST, SECOND])
    assert editions(course, FIRST) == editions(course, SECOND) == [False] * 3
    assert capsys.readouterr().out.count("it has submissions") == 2


def test_a_new_course_is_laid_out_around_work_that_is_waiting(next_edition, tmp_path):
    (tmp_path / "submitted" / "s001" / FIRST).mkdir(parents=True)
    tool.install(next_edition, tmp_path, [FIRST])
    assert editions(tmp_path, FIRST) == [True] * 3


def test_files_of_unknown_origin_are_kept(course, next_edition):
    (course / RECORD).write_text("damaged", "utf-8")
    tool.install(next_edition, course, [FIRST])
    assert editions(course, FIRST) == [False] * 3


def test_a_file_is_refused_as_the_course_directory(tmp_path):
    (tmp_path / "notes").touch()
    command = [sys.executable, tool.__file__, "--out", "notes", "--archive", "a.zip"]
    result = subprocess.run(command, cwd=tmp_path, capture_output=True, text=True)
    assert result.returncode == 2
    assert "--out must be a directory" in result.stderr


@pytest.mark.slow
def test_feedback_is_written_again_after_a_mark_has_changed(course):
    shutil.copytree(course / "release" / FIRST, course / "submitted" / "s001" / FIRST)
    run(["nbgrader", "autograde", FIRST], course)
    page = course / "feedback" / "s001" / FIRST / f"{FIRST}.html"
    for mark in (2.0, 4.0):
        with Gradebook(tool.gradebook_url(course), "vhe") as gradebook:
            gradebook.find_grade("written", FIRST, FIRST, "s001").manual_score = mark
            gradebook.db.commit()
        run(["nbgrader", "generate_feedback", FIRST], course)
        assert f"(Score: {mark} / 20.0)" in page.read_text("utf-8")
