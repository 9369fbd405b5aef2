"""Buttons for the repository, and launch buttons that open the students' edition.

Binder writes that edition as it starts. Colab and a JupyterHub can only fetch files
from a repository, so the workflow ``pages.yml`` keeps it on a branch of its own.
"""

from typing import Any
from urllib.parse import parse_qsl, urlencode, urlsplit

from edition.links import file_name, find_addresses
from sphinx.application import Sphinx
from sphinx.config import Config

EDITION_BRANCH = "student-edition"
BINDER, COLAB = "https://mybinder.org", "https://colab.research.google.com"


def add_buttons(app: Sphinx, config: Config) -> None:
    """Switch the buttons on if the repository's address is known."""
    options, addresses = config.html_theme_options, find_addresses()
    options.update(
        repository_url=addresses.repository, repository_branch=addresses.branch
    )
    if not addresses.repository:
        options["launch_buttons"] = {}
        return
    options.update(use_repository_button=True, use_issues_button=True)
    launch = options["launch_buttons"]
    launch["notebook_interface"] = "jupyterlab"
    launch["binderhub_url"] = launch.get("binderhub_url") or BINDER
    if addresses.on_github:
        launch["colab_url"] = launch.get("colab_url") or COLAB


def edition_url(service: str, url: str, page: str, branch: str) -> str:
    """Turn the theme's address of a page's source into that of the student's copy."""
    source, copy = f"{page}.ipynb", file_name(page)
    if service == "Binder":
        return url.replace(source, f"notebooks/{copy}")
    if service == "JupyterHub":
        parts = urlsplit(url.replace(source, copy))
        query = {**dict(parse_qsl(parts.query)), "branch": EDITION_BRANCH}
        return parts._replace(query=urlencode(query, safe="/")).geturl()
    slash = "%2F" if service == "Deepnote" else "/"
    return url.replace(f"{branch}{slash}{source}", f"{EDITION_BRANCH}{slash}{copy}")


def point_buttons(
    app: Sphinx, page: str, template: str, context: dict[str, Any], doctree: Any
) -> None:
    branch = app.config.html_theme_options.get("repository_branch", "")
    for group in context.get("header_buttons", []):
        if group.get("label") == "launch-buttons":
            for button in group["buttons"]:
                if "url" in button:
                    button["url"] = edition_url(
                        button["text"], button["url"], page, branch
                    )


def setup(app: Sphinx) -> None:
    app.connect("config-inited", add_buttons)
    app.connect("html-page-context", point_buttons, priority=900)
