"""Gather the website, slides, PDF, notebooks and assignments in ``_build/site``.

The links to the last four are added here, so a plain build has no dead ones.
``_build/edition`` gets the notebooks that Colab and a JupyterHub fetch from a branch.
"""

import os
import shutil
import sys
from pathlib import Path

import nbformat
from edition.links import file_name, find_addresses
from edition.notebook import student_notebooks
from pages import ROOT

# The text of each link, its target, and the make target that builds it.
EXTRAS = [
    ("Slides", "slides/index.html", "slides"),
    ("PDF", "downloads/book.pdf", "pdf"),
    ("Notebooks", "downloads/notebooks.zip", "book"),
    ("Assignments", "downloads/assignments.zip", "course"),
]
SIDEBAR_MENU = '<nav class="bd-links bd-docs-nav"'


def publish(build: Path, site: Path) -> None:
    for _, target, make in [("Website", "html/index.html", "book"), *EXTRAS]:
        if not (build / target).is_file():
            raise FileNotFoundError(f"{build / target} is missing: run make {make}")
    shutil.rmtree(site, ignore_errors=True)
    shutil.copytree(build / "html", site)
    for page in site.rglob("*.html"):
        html = page.read_text("utf-8")
        page.write_text(
            html.replace(SIDEBAR_MENU, links(page, site) + SIDEBAR_MENU), "utf-8"
        )
    shutil.copytree(build / "slides", site / "slides")
    (site / "downloads").mkdir()
    for _, target, _ in EXTRAS:
        shutil.copy(build / target, site / target)


def write_branch(folder: Path) -> None:
    """Write each notebook to stand alone. Pictures would bloat the history."""
    shutil.rmtree(folder, ignore_errors=True)
    folder.mkdir()
    for page, notebook in student_notebooks(find_addresses(), together=False).items():
        nbformat.write(notebook, folder / file_name(page))


def links(page: Path, site: Path) -> str:
    up = Path(os.path.relpath(site, page.parent)).as_posix()
    anchors = "".join(f'<a href="{up}/{to}">{text}</a>' for text, to, _ in EXTRAS)
    return f'<nav class="downloads" aria-label="Downloads">{anchors}</nav>'


if __name__ == "__main__":
    try:
        publish(ROOT / "_build", ROOT / "_build" / "site")
    except FileNotFoundError as error:
        sys.exit(str(error))
    write_branch(ROOT / "_build" / "edition")
    print(f"The site is in {ROOT / '_build' / 'site'}")
