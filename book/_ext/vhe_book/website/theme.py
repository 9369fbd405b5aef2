"""Adjust the theme: its templates, no unused scripts, and a page at the root."""

import re
from functools import partial
from html import escape
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx
from sphinx.config import Config

UNUSED = re.compile(r"thebe|window\.MathJax|mathjax.*\.js", re.IGNORECASE)
# The theme's templates name these: all its icons, and Sphinx's search with its index.
UNUSED_SCRIPT = re.compile(
    r"<script [^>]*\b(fontawesome|searchtools|language_data|searchindex)\.js"
    r".*?</script>"
)


def add_templates(app: Sphinx, config: Config) -> None:
    config.templates_path.append(str(Path(__file__).with_name("templates")))


def drop_unused_assets(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    """Remove Thebe, whose script throws an error, and MathJax, whose work is done."""
    for key in ("script_files", "css_files"):
        context[key][:] = [
            asset
            for asset in context[key]
            if not UNUSED.search(f"{asset.filename} {asset.attributes}")
        ]
    context["without_unused_scripts"] = partial(UNUSED_SCRIPT.sub, "")


def redirect_to_landing_page(app: Sphinx, error: Exception | None) -> None:
    """Write a complete page at the root, in place of a bare redirection tag."""
    if error is None and app.builder.name == "html":
        target, title = f"{app.config.root_doc}.html", escape(app.config.html_title)
        Path(app.outdir, "index.html").write_text(
            '<!DOCTYPE html><html lang="en"><meta charset="utf-8">'
            f'<title>{title}</title><link rel="icon" href="_static/logo.svg">'
            f'<meta http-equiv="refresh" content="0; url={target}">'
            f'<a href="{target}">{title}</a></html>\n',
            "utf-8",
        )


def setup(app: Sphinx) -> None:
    app.connect("config-inited", add_templates)
    app.connect("html-page-context", drop_unused_assets, priority=900)
    app.connect("build-finished", redirect_to_landing_page, priority=900)
