"""Every launch button opens the students' edition, whose first cell installs."""

import shutil
import subprocess
import sys
from types import SimpleNamespace

import pytest
from bs4 import BeautifulSoup
from edition.first_cell import first_cell
from edition.links import Addresses
from nbformat import writes
from nbformat.v4 import new_markdown_cell, new_notebook
from pages import KERNEL, ROOT
from publish import write_branch

REPOSITORY = "https://github.com/owner/name"
REQUIREMENT = f"vhe-lite[chapters] @ {REPOSITORY}/archive/spring.zip"
CONFIGURATION = f"""
import sys
sys.path.append({str(ROOT / "book" / "_ext")!r})
from vhe_book.launch import setup
from edition import links
links.ROOT = links.ROOT.cwd()  # where this test's _config.yml is
extensions = ["myst_nb"]
root_doc = "book/07-bounds"
nb_execution_mode = "off"
html_theme = "sphinx_book_theme"
html_theme_options = {{"launch_buttons": {{"jupyterhub_url": "https://hub.invalid"}}}}
"""


def test_each_button_opens_the_students_copy(tmp_path, monkeypatch):
    source = tmp_path / "source"
    (source / "book").mkdir(parents=True)
    (source / "conf.py").write_text(CONFIGURATION, "utf-8")
    page = new_notebook(
        cells=[new_markdown_cell("# A")], metadata={"kernelspec": KERNEL}
    )
    (source / "book/07-bounds.ipynb").write_text(writes(page), "utf-8")
    config = f"repository: {{url: '{REPOSITORY}.git', branch: spring}}"
    (source / "_config.yml").write_text(config, "utf-8")
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)

    sphinx = [sys.executable, "-m", "sphinx", "-q", "source", "html"]
    subprocess.run(sphinx, cwd=tmp_path, check=True)
    html = (tmp_path / "html/book/07-bounds.html").read_text("utf-8")
    buttons = BeautifulSoup(html, "html.parser").select(".dropdown-launch-buttons a")
    assert [button["href"] for button in buttons] == [
        "https://mybinder.org/v2/gh/owner/name/spring"
        "?urlpath=lab/tree/notebooks/07-bounds.ipynb",
        "https://hub.invalid/hub/user-redirect/git-pull?repo=https%3A//github.com/owner"
        "/name&urlpath=lab/tree/name/07-bounds.ipynb&branch=student-edition",
        "https://colab.research.google.com/github/owner/name/blob/student-edition"
        "/07-bounds.ipynb",
    ]
    assert f"{REPOSITORY}.git" not in html


@pytest.mark.parametrize("repository", ["", "https://example.invalid/a", REPOSITORY])
def test_the_first_cell_says_how_to_install_without_git(repository, monkeypatch):
    code = first_cell(Addresses("", repository)).source
    assert "%pip install" in code and repository in code and "git+" not in code
    exec(code, {})
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    with pytest.raises(ModuleNotFoundError, match="Install vhe_lite"):
        exec(code, {})


def test_on_colab_the_first_cell_installs_or_says_why_not(monkeypatch):
    code = first_cell(Addresses("", REPOSITORY, "spring")).source
    commands, result = [], SimpleNamespace(returncode=0, stderr="no such archive")
    monkeypatch.setitem(sys.modules, "google.colab", object())
    monkeypatch.setattr(subprocess, "run", lambda c, **_: commands.append(c) or result)
    exec(code, {})
    assert commands == []
    monkeypatch.setattr("importlib.util.find_spec", lambda name: None)
    exec(code, {})
    assert [command[-1] for command in commands] == [REQUIREMENT]
    result.returncode = 1
    with pytest.raises(RuntimeError, match="no such archive"):
        exec(code, {})


@pytest.mark.slow
def test_the_workflow_keeps_the_students_edition_on_its_branch(tmp_path):
    origin, clone = tmp_path / "origin", tmp_path / "clone"

    def git(*arguments, cwd=origin):
        identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
        command = ["git", *identity, *arguments]
        return subprocess.check_output(command, cwd=cwd, text=True).split()

    def push():
        shutil.rmtree(clone, ignore_errors=True)
        git("clone", "--depth=1", origin.as_uri(), clone)
        shutil.copytree(tmp_path / "edition", clone / "_build/edition")
        script = ROOT / ".github/push-edition"
        subprocess.run([script, "_build/edition"], cwd=clone, check=True)
        return git("ls-tree", "--name-only", "student-edition")

    git("init", origin, cwd=tmp_path)
    (origin / ".gitignore").write_text("_build/\n", "utf-8")
    git("add", ".")
    git("commit", "-m", "Start")
    write_branch(tmp_path / "edition")
    names = push()
    assert {"index.ipynb", "01-liquid-crystals.ipynb"} <= set(names)
    assert ":::" not in "".join(git("show", "student-edition:01-liquid-crystals.ipynb"))
    assert push() == names
    (tmp_path / "edition/index.ipynb").unlink()
    assert set(names) - set(push()) == {"index.ipynb"}
    assert git("rev-list", "--count", "student-edition") == ["2"]
