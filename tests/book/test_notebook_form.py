"""What every notebook must have, read from the committed files."""

import ast
import re
import shutil
import sys

import nbformat
import pytest
from pages import ROOT, label_clashes, notebooks, page_names

PAGES = [ROOT / f"{name}.ipynb" for name in page_names()]
PAGES = [path for path in PAGES if path.exists()]
CHAPTERS = [path for path in PAGES if path.parent.name == "chapters"]
LESSONS = [path for path in CHAPTERS if "playground" not in path.stem]
# What `pip install ".[notebook]"` provides.
INSTALLED = {"vhe_lite", "numpy", "scipy", "matplotlib", "sympy", "mpmath"}
INSTALLED |= {"IPython", "ipywidgets", *sys.stdlib_module_names}


def each(paths):
    return pytest.mark.parametrize("path", paths, ids=lambda path: path.stem)


def cells(path, kind):
    notebook = nbformat.read(path, as_version=4)
    return [cell for cell in notebook.cells if cell.cell_type == kind]


def prose(path):
    return "\n\n".join(cell.source for cell in cells(path, "markdown"))


def shown(cell):
    return [
        o.get("text") or o.get("data", {}).get("text/plain", "") for o in cell.outputs
    ]


def test_the_table_of_contents_and_the_folder_hold_the_same_pages():
    files = [*notebooks(), *(ROOT / "book").rglob("*.md")]
    names = {path.relative_to(ROOT).with_suffix("").as_posix() for path in files}
    not_pages = re.compile(r"teaching/assignments/|/lectures/|/slides/|/[._]")
    assert {name for name in names if not not_pages.search(name)} == set(page_names())


@each(notebooks())
def test_is_valid_and_light(path):
    nbformat.validate(nbformat.read(path, as_version=4))
    assert path.stat().st_size < 300_000


@each(PAGES)
def test_has_stored_outputs_for_nbval_to_compare(path):
    code = cells(path, "code")
    counts = [cell.execution_count for cell in code]
    assert counts == list(range(1, len(code) + 1)), "run `make refresh`"
    assert any(cell.outputs for cell in code)
    for cell in code:
        assert "nbval" not in f"{cell.source} {cell.metadata.get('tags')}".lower()


@each(PAGES)
def test_outputs_hold_no_warning_and_no_object(path):
    for cell in cells(path, "code"):
        for output in cell.outputs:
            assert output.get("name") != "stderr", output.text
            assert output.output_type != "error", output.evalue
            data = output.get("data", {})
            text = output.get("text", data["text/plain"] if len(data) == 1 else "")
            assert not re.search(r" at 0x|<matplotlib|np\.(float|int|True|False)", text)


@each(PAGES)
def test_each_figure_has_a_caption_and_alt_text(path):
    for cell in cells(path, "code"):
        options = cell.metadata.get("mystnb", {})
        figures = [text for text in shown(cell) if text.startswith("Figure: run")]
        assert len(figures) == ("figure" in options), cell.source
        if figures:
            assert len(options["figure"]["caption"].split()) >= 3
            assert len(options["image"]["alt"].split()) >= 5


@each(CHAPTERS)
def test_a_chapter_has_an_explorer(path):
    texts = [text for cell in cells(path, "code") for text in shown(cell)]
    assert any(text.startswith("Explorer:") for text in texts)


@each(LESSONS)
def test_a_chapter_has_five_solved_exercises_of_both_kinds(path):
    text = prose(path)
    exercises = re.findall(r":::\{exercise\}(.*)\n:label: (\S+)", text)
    solved = re.findall(
        r":::\{solution\} (\S+)\n(?::label:.*\n)?:class: dropdown", text
    )
    assert len(exercises) >= 5
    assert [label for _, label in exercises] == solved
    kinds = [
        re.search(r"\((pen|keyboard)[^()]*, ★+\)$", title) for title, _ in exercises
    ]
    assert all(kinds)
    assert {kind[1] for kind in kinds} == {"pen", "keyboard"}


@each(PAGES)
def test_imports_only_what_the_notebook_extra_installs(path):
    for cell in cells(path, "code"):
        for node in ast.walk(ast.parse(cell.source)):
            if isinstance(node, ast.Import):
                assert {alias.name.split(".")[0] for alias in node.names} <= INSTALLED
            if isinstance(node, ast.ImportFrom):
                assert node.module.split(".")[0] in INSTALLED


@each(PAGES)
def test_no_other_page_has_its_labels(path):
    assert label_clashes(path) == []


def test_a_copied_chapter_is_told_to_rename_its_labels(tmp_path):
    copy = tmp_path / "17-copy.ipynb"
    shutil.copy(ROOT / "book/chapters/06-harten.ipynb", copy)
    (message,) = label_clashes(copy)
    assert all(word in message for word in ("06-harten", "'eq-", "'ex-", "'fig-"))
