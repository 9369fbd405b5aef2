"""Leaving a chapter out, in a book of three small chapters."""

import shutil
import subprocess
import zipfile

import nbformat
import pages
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from pages import KERNEL, ROOT
from preview import BUILD

NAMES = [f"book/chapters/{stem}" for stem in ("01-first", "02-second", "03-third")]
LEMMA = ":::{{prf:lemma}}\n:label: lem-{0}\nTrue.\n:::\n\n$$ a=b $$ (eq-{0})"
LINKS = """# Start

[A section](chapters/02-second.ipynb#details), {prf:ref}`lem-2`, {eq}`eq-2`,
[its plan](teaching/lectures.md#lecture-2) and {prf:ref}`lem-3`.
"""


def leave_out(project, setting):
    config = (ROOT / "_config.yml").read_text("utf-8").splitlines()
    others = [line for line in config if not line.startswith("leave_out:")]
    (project / "_config.yml").write_text(
        "\n".join([f"leave_out: {setting}", *others]), "utf-8"
    )


@pytest.fixture
def project(tmp_path, monkeypatch):
    for folder in ("book/_ext", "book/_tools", "book/_static"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    for folder in ("chapters", "lectures", "teaching"):
        (tmp_path / "book" / folder).mkdir()
    (tmp_path / "_toc.yml").write_text(
        "format: jb-book\nroot: book/index\nparts:\n"
        f"- {{numbered: 2, chapters: {[{'file': name} for name in NAMES]}}}\n"
        "- chapters: [file: book/teaching/lectures]\n",
        "utf-8",
    )
    (tmp_path / "book/index.md").write_text(LINKS, "utf-8")
    (tmp_path / "book/teaching/lectures.md").write_text("# Plans\n", "utf-8")
    for number, name in enumerate(NAMES, start=1):
        text = f"# Title {number}\n\n## Details\n\n{LEMMA.format(number)}"
        notebook = new_notebook(
            cells=[new_markdown_cell(text), new_code_cell("raise RuntimeError")],
            metadata={"kernelspec": KERNEL},
        )
        if number != 2:  # which fails the build if it is run
            notebook.metadata["mystnb"] = {"execution_mode": "off"}
        nbformat.write(notebook, tmp_path / f"{name}.ipynb")
        plan = tmp_path / f"book/lectures/0{number}-plan.md"
        plan.write_text(f"## Lecture {number}\n\nGoal {number}.\n", "utf-8")
    monkeypatch.setattr(pages, "ROOT", tmp_path)
    return tmp_path


def test_the_tools_and_tests_do_not_see_the_chapter(project):
    leave_out(project, "[2]")
    assert pages.left_out() == [NAMES[1]]
    assert set(pages.all_page_names()) - set(pages.page_names()) == {NAMES[1]}
    assert [path.stem for path in pages.notebooks()] == ["01-first", "03-third"]
    assert [path.stem for path in pages.lecture_plans()] == ["01-plan", "03-plan"]


@pytest.mark.parametrize("setting", ["2", "[4]", "[second]", "[true]", "[[2]]"])
def test_a_wrong_setting_is_named(project, setting):
    leave_out(project, setting)
    with pytest.raises(ValueError, match="leave_out in _config.yml must be a list"):
        pages.page_names()


@pytest.mark.slow
def test_the_site_builds_without_a_warning_and_keeps_its_numbers_and_links(project):
    leave_out(project, "[2]")
    command = [*BUILD, "-W", project]
    result = subprocess.run(command, capture_output=True, text=True)
    assert result.returncode == 0, result.stderr

    def article(name):
        html = (project / f"_build/html/{name}.html").read_text("utf-8")
        return BeautifulSoup(html, "html.parser").article

    links = article("book/index").select("p a")
    assert [(link.text, link["href"]) for link in links] == [
        ("A section", "chapters/02-second.html"),
        ("Chapter 2", "chapters/02-second.html"),
        ("Chapter 2", "chapters/02-second.html"),
        ("its plan", "teaching/lectures.html#lecture-2"),
        ("Lemma 3.1", "chapters/03-third.html#lem-3"),
    ]
    emptied = " ".join(article(NAMES[1]).text.replace("#", "").split())
    assert emptied == "2. Title 2 This edition leaves this chapter out."
    plans = article("book/teaching/lectures")
    assert "Goal 3" in plans.text and "Goal 2" not in plans.text
    assert plans.select("#lecture-2")
    with zipfile.ZipFile(project / "_build/downloads/notebooks.zip") as archive:
        assert archive.namelist() == [
            "notebooks/01-first.ipynb",
            "notebooks/03-third.ipynb",
        ]
    download = project / f"_build/html/_sources/{NAMES[1]}.ipynb"
    assert "Details" not in download.read_text("utf-8")
