"""What users wrote against a release, or stored with it, still works.

Each archive here was made by record_release.py. release-1 is commit 714a87d, and
release-2 is 9452076.
"""

import json
import os
import pickle
import pkgutil
import re
import subprocess
import sys
import sysconfig
import tarfile
from html import unescape
from pathlib import Path

import nbformat
import numpy as np
import pytest
from kernels import run_notebook
from nbgrader.api import Gradebook
from pages import ROOT, left_out
from publish import publish
from record_release import parameters

import vhe_lite as vhe

ARCHIVES = sorted(Path(__file__).parent.glob("release-*.tar.xz"))
RETITLED = {"The playground": "The laboratory"}  # the same page, at the same address


def members(archive):
    with tarfile.open(archive) as bundle:
        return {m.name: bundle.extractfile(m).read() for m in bundle if m.isfile()}


RELEASES = {archive.name.partition(".")[0]: members(archive) for archive in ARCHIVES}
NOTEBOOKS, STUDENTS_COPIES = (
    [
        (release, name)
        for release, files in RELEASES.items()
        for name in files
        if name.startswith(folder) and name.endswith(".ipynb")
    ]
    for folder in ("notebooks/", "edition/")
)


@pytest.fixture(params=RELEASES)
def files(request):
    return RELEASES[request.param]


@pytest.fixture
def record(files):
    return json.loads(files["record.json"])


def test_every_released_call_is_still_valid(record):
    assert "vhe_lite:solve" in record["names"]
    for name, old in record["names"].items():
        new = parameters(pkgutil.resolve_name(name))
        by_position = [p[0] for p in old if p[1].startswith("POSITIONAL")]
        assert [p[0] for p in new[: len(by_position)]] == by_position, name
        defaults = {p[0]: p[2] for p in new if not p[1].startswith("VAR")}
        for parameter, kind, default in old:
            if not kind.startswith("VAR"):
                assert default in ("required", defaults.pop(parameter)), name
        assert not old or "required" not in defaults.values(), name


def test_the_readme_example_prints_what_it_did(files, capsys):
    text = files["README.md"].decode()
    code, shown = re.search(
        r"```python\n(.*?)```\s+```text\n(.*?)```", text, re.S
    ).groups()
    exec(code, {})
    assert capsys.readouterr().out == shown


def test_pickled_solutions_open_whole_and_can_be_continued(files):
    stored = pickle.loads(files["solutions.pickle"])
    assert stored
    for pickled, fields in stored.values():
        solution = pickle.loads(pickle.dumps(pickle.loads(pickled)))
        for name, value in fields.items():
            assert getattr(solution, name) == pytest.approx(value, abs=1e-11), name
        assert f"{solution.grid.n} cells" in repr(solution)
        if solution.model:
            later = vhe.solve(solution.model, solution.u[-1], solution.grid, 0.01)
            assert np.ptp(later.u[-1]) <= np.ptp(solution.u[-1]) + 1e-12


def printed(notebook):
    outputs = (out for cell in notebook.cells for out in cell.get("outputs", []))
    return "".join(out.text for out in outputs if out.output_type == "stream")


@pytest.mark.slow
@pytest.mark.parametrize("release, name", NOTEBOOKS)
def test_a_released_notebook_prints_what_it_did(release, name, tmp_path):
    notebook = nbformat.reads(RELEASES[release][name].decode(), as_version=4)
    before = printed(notebook)
    run_notebook(notebook, tmp_path)
    assert printed(notebook).splitlines() == before.splitlines()


@pytest.mark.parametrize("release, name", STUDENTS_COPIES)
def test_a_released_students_copy_has_no_code_of_its_own(release, name):
    """So the run of its source, above, speaks for it. Its first cell is run here."""

    def code(file):
        cells = nbformat.reads(RELEASES[release][file].decode(), as_version=4).cells
        return [cell.source for cell in cells if cell.cell_type == "code"]

    first, *rest = code(name)
    exec(first, {})
    assert set(rest) <= {"", *code(name.replace("edition/", "notebooks/"))}


@pytest.mark.slow
def test_a_released_course_keeps_its_work_and_is_marked_alike(files, record, tmp_path):
    course = tmp_path / "course"
    for name in filter(lambda name: name.startswith("course/"), files):
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_bytes(files[name])
    ((assignment, marks),) = record["marks"].items()
    path = os.pathsep.join([sysconfig.get_path("scripts"), *os.get_exec_path()])
    tool = [sys.executable, ROOT / "book/_tools/course.py", "--out", course]
    for command in (
        [*tool, "--archive", tmp_path / "assignments.zip"],
        ["nbgrader", "autograde", assignment, "--force"],
    ):
        subprocess.run(
            command, cwd=course, env={**os.environ, "PATH": path}, check=True
        )
        with Gradebook(f"sqlite:///{course / 'gradebook.db'}", "vhe") as gradebook:
            work = gradebook.find_submission_notebook(assignment, assignment, "sample")
            assert {g.name: [g.auto_score, g.max_score] for g in work.grades} == marks
    kept = [name for name in files if assignment in name and "autograded" not in name]
    assert len(kept) >= 3
    assert all((tmp_path / name).read_bytes() == files[name] for name in kept)


@pytest.mark.slow
def test_released_addresses_lead_to_their_pages(record, built_site, tmp_path):
    try:
        publish(built_site.parent, tmp_path)
    except FileNotFoundError as error:
        pytest.skip(str(error))
    addresses = record["addresses"]
    assert [name for name in addresses if not (tmp_path / name).is_file()] == []
    for address, title in addresses.items():
        if title:
            html = (tmp_path / address).read_text("utf-8")
            now = re.search("<title>(.*?)</title>", html)[1]
            assert unescape(RETITLED.get(title, title)) in unescape(now)


@pytest.mark.slow
def test_released_sections_and_labels_keep_their_addresses(record, built_site):
    assert sum(map(len, record["sections"].values())) > 100
    for address, ids in record["sections"].items():
        ids = ids + record.get("anchors", {}).get(address, [])
        if address.removesuffix(".html") not in left_out():
            html = (built_site / address).read_text("utf-8")
            assert [name for name in ids if f'id="{name}"' not in html] == [], address
