"""Break the w-scheme in a copy of the project, and see that the checks notice."""

import os
import shutil
import subprocess
import sys

import nbformat
import pytest
from nbformat.v4 import new_code_cell, new_notebook
from pages import ROOT

RIGHT = "return B * d2w, B, diagonal, B"
WRONG = "return 1.02 * B * d2w, B, diagonal, B"


@pytest.fixture
def copy(tmp_path):
    unwanted = shutil.ignore_patterns("__pycache__")
    for folder in ("vhe_lite", "tests", "book"):
        shutil.copytree(ROOT / folder, tmp_path / folder, ignore=unwanted)
    for file in ("pyproject.toml", "_toc.yml"):
        shutil.copy(ROOT / file, tmp_path)
    return tmp_path


def run_pytest(folder, *arguments):
    return subprocess.run(
        [sys.executable, "-B", "-m", "pytest", "--exitfirst", *arguments],
        cwd=folder,
        env={**os.environ, "PYTHONPATH": str(folder)},
        capture_output=True,
        text=True,
    )


@pytest.mark.slow
@pytest.mark.parametrize(
    "arguments, complaint",
    [
        (["tests/test_solver.py"], "AssertionError"),
        pytest.param(
            ["--nbval", "book/chapters/11-second-solution.ipynb"],
            "Notebook cell",
            marks=pytest.mark.chapter(11),
        ),
    ],
    ids=["pytest", "nbval"],
)
def test_a_scheme_that_is_two_per_cent_wrong_is_caught(copy, arguments, complaint):
    assert run_pytest(copy, *arguments).returncode == pytest.ExitCode.OK
    schemes = copy / "vhe_lite" / "schemes.py"
    source = schemes.read_text("utf-8")
    assert source.count(RIGHT) == 1
    schemes.write_text(source.replace(RIGHT, WRONG), "utf-8")

    result = run_pytest(copy, *arguments)
    assert result.returncode == pytest.ExitCode.TESTS_FAILED
    assert complaint in result.stdout


def test_no_skips_turns_a_skip_into_a_failure(copy):
    test = copy / "tests" / "test_skipped.py"
    test.write_text("import pytest\ndef test_it(): pytest.skip('no TeX')\n", "utf-8")
    lenient = run_pytest(copy, test)
    assert lenient.returncode == pytest.ExitCode.OK
    assert "no TeX" in lenient.stdout
    strict = run_pytest(copy, test, "--no-skips", "--numprocesses=1")
    assert strict.returncode == pytest.ExitCode.TESTS_FAILED


def test_a_failed_notebook_shows_the_text_that_was_not_expected(copy):
    cell = new_code_cell("import warnings; warnings.warn('ab' * 3)", execution_count=1)
    nbformat.write(new_notebook(cells=[cell]), copy / "book" / "noisy.ipynb")
    result = run_pytest(copy, "--nbval", "book/noisy.ipynb")
    assert result.returncode == pytest.ExitCode.TESTS_FAILED
    assert "UserWarning: ababab" in result.stdout
