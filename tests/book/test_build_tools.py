"""The Sphinx extension and the scripts behind make, on a small notebook."""

import json
import shutil
import subprocess

import nbformat
import pytest
from bs4 import BeautifulSoup
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from pages import ROOT
from preview import BUILD
from publish import EXTRAS, SIDEBAR_MENU, publish
from refresh import KERNEL, refresh

EXPLORER = """
from vhe_lite import plots
from vhe_lite.explorer import Slider, explore

def draw(k):
    fig, ax = plots.figure(figsize=(2, 1))
    ax.plot([0, 1 / k])
    return fig

explore(draw, caption="Slope $1/k$.", alt="A line.", k=Slider({values}, label="k"))
"""


def write_notebook(path, values=(1, 2)):
    cells = [
        new_markdown_cell("# Trial"),
        new_code_cell("import math"),
        new_code_cell(EXPLORER.format(values=values)),
        new_markdown_cell(":::{exercise} Add (pen, ★)\n:label: ex-add\nAdd.\n:::"),
        new_markdown_cell(":::{solution} ex-add\n:class: dropdown\nThus.\n:::"),
        new_code_cell(
            "from vhe_lite.demos import trial\nprint(trial.ANSWER)",
            metadata={"tags": ["solution"]},
        ),
    ]
    nbformat.write(new_notebook(cells=cells, metadata={"kernelspec": KERNEL}), path)


@pytest.fixture
def project(tmp_path, monkeypatch):
    """A copy of the project whose book has one page."""
    for folder in ("vhe_lite", "book/_ext", "book/_tools", "book/_static"):
        shutil.copytree(ROOT / folder, tmp_path / folder)
    shutil.copy(ROOT / "_config.yml", tmp_path)
    (tmp_path / "_toc.yml").write_text("format: jb-book\nroot: book/index\n", "utf-8")
    (tmp_path / "vhe_lite/demos/trial.py").write_text("ANSWER = 4", "utf-8")
    write_notebook(tmp_path / "book/index.ipynb")
    monkeypatch.setenv("PYTHONPATH", str(tmp_path))
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)
    return tmp_path


def build(project, *options):
    command = [*BUILD, "-W", project, *options]
    return subprocess.run(command, capture_output=True, text=True)


def built_page(project):
    result = build(project)
    assert result.returncode == 0, result.stderr
    assert "Executing notebook" not in result.stdout, "a notebook has run twice"
    html = (project / "_build/html/book/index.html").read_text("utf-8")
    return BeautifulSoup(html, "html.parser"), "executing book/index" in result.stdout


@pytest.mark.slow
def test_a_notebook_runs_again_exactly_when_its_code_changes(project):
    page, executed = built_page(project)
    assert executed
    assert page.select_one(".solution .cell_output").text.strip() == "4"
    assert len(json.loads(page.select_one(".explorer")["data-frames"])) == 2

    (project / "vhe_lite/demos/unused.py").write_text("", "utf-8")
    printed = build(project, "--builder", "latex", "--all")
    assert "executing book/index" not in printed.stdout
    (tex,) = (project / "_build/latex").glob("*.tex")
    assert "Shown: k = 1" in tex.read_text("utf-8")

    (project / "vhe_lite/demos/trial.py").write_text("ANSWER = 55", "utf-8")
    page, _ = built_page(project)
    assert page.select_one(".solution .cell_output").text.strip() == "55"

    with (project / "vhe_lite/schemes.py").open("a", encoding="utf-8") as schemes:
        schemes.write("# changed\n")
    assert built_page(project)[1]


@pytest.mark.slow
def test_a_slider_position_that_raises_fails_the_build(project):
    write_notebook(project / "book/index.ipynb", values=(1, 0))
    result = build(project)
    assert result.returncode != 0
    assert "ZeroDivisionError" in result.stderr


@pytest.mark.slow
def test_launch_buttons_appear_only_when_the_address_is_known(project, monkeypatch):
    page, _ = built_page(project)
    assert not page.select('a[href*="binder"], a[href*="github"]')
    monkeypatch.setenv("GITHUB_REPOSITORY", "owner/name")
    page, _ = built_page(project)
    link = page.select_one('a[href*="mybinder.org"]')["href"]
    assert link.endswith(
        "/v2/gh/owner/name/main?urlpath=lab/tree/notebooks/index.ipynb"
    )


def test_refresh_stores_text_only_and_is_repeatable(project):
    path = project / "book/index.ipynb"
    refresh(path)
    first = path.read_bytes()
    _, _, explorer, _, _, solution = nbformat.read(path, as_version=4).cells
    assert list(explorer.outputs[0].data) == ["text/plain"]
    assert solution.outputs[0].text == "4\n"
    assert solution.metadata.jupyter.source_hidden
    refresh(path)
    assert path.read_bytes() == first


def test_publish_links_each_page_to_the_extras_or_names_the_missing_one(tmp_path):
    page = "html/book/page.html"
    for name in ["html/index.html", page, *(target for _, target, _ in EXTRAS)]:
        (tmp_path / name).parent.mkdir(parents=True, exist_ok=True)
        (tmp_path / name).write_text(f"{SIDEBAR_MENU}></nav>", "utf-8")
    publish(tmp_path, tmp_path / "site")
    published = tmp_path / "site/book/page.html"
    links = BeautifulSoup(published.read_text("utf-8"), "html.parser").select("a")
    assert [(published.parent / a["href"]).is_file() for a in links] == [True] * len(
        EXTRAS
    )

    (tmp_path / "downloads/book.pdf").unlink()
    with pytest.raises(FileNotFoundError, match="make pdf"):
        publish(tmp_path, tmp_path / "site")
