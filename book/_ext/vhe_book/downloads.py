"""Offer the student edition: by the download button, and as an archive."""

import zipfile
from pathlib import Path
from typing import Any

import nbformat
from edition.links import file_name, find_addresses
from edition.notebook import Edition
from jupyter_cache import get_cache
from nbformat import NotebookNode
from pages import ROOT
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment

from .execution import cache_folder, is_notebook, is_run, read_tagged


def executed(env: BuildEnvironment, docname: str) -> NotebookNode:
    notebook = read_tagged(Path(env.doc2path(docname)))
    if not is_run(notebook):
        return notebook
    cache = get_cache(cache_folder(env, docname)[0])
    return cache.merge_match_into_notebook(notebook)[1]


def write_downloads(app: Sphinx, error: Exception | None) -> None:
    is_preview = Path(app.srcdir).resolve() != ROOT
    if error is not None or app.builder.name != "html" or is_preview:
        return
    names = [name for name in app.env.found_docs if is_notebook(app.env, name)]
    edition = Edition({name: executed(app.env, name) for name in names})
    addresses = find_addresses()
    alone = edition.notebooks(addresses, together=False)
    for name in names:
        nbformat.write(alone[name], Path(app.outdir, "_sources", f"{name}.ipynb"))

    archive = Path(app.outdir).parent / "downloads" / "notebooks.zip"
    archive.parent.mkdir(exist_ok=True)
    together = edition.notebooks(addresses, together=True)
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as bundle:
        for name, notebook in together.items():
            bundle.writestr(f"notebooks/{file_name(name)}", nbformat.writes(notebook))


def name_button(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    for group in context.get("header_buttons", []):
        for button in group.get("buttons", []):
            if button.get("text") == ".ipynb":
                button["tooltip"] = "Download this notebook"


def setup(app: Sphinx) -> None:
    app.connect("html-page-context", name_button, priority=900)
    app.connect("build-finished", write_downloads)
