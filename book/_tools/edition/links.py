"""Point links at the published website, or drop them if its address is unknown."""

import os
import posixpath
import re
import unicodedata
from dataclasses import dataclass

import yaml
from pages import ROOT

from .numbering import Page


@dataclass(frozen=True)
class Addresses:
    """Where the book is published. An empty string means that it is not known."""

    site: str = ""
    repository: str = ""
    branch: str = "main"

    @property
    def on_github(self) -> bool:
        return self.repository.startswith("https://github.com/")


def find_addresses() -> Addresses:
    """Read ``_config.yml``; on GitHub Actions, fill in what it leaves open."""
    config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))
    site = config.get("html", {}).get("baseurl") or ""
    repository = config.get("repository", {}).get("url") or ""
    if "GITHUB_REPOSITORY" in os.environ:
        owner, name = os.environ["GITHUB_REPOSITORY"].split("/")
        host = f"{owner.lower()}.github.io"
        site = site or f"https://{host}/{'' if name.lower() == host else name}"
        server = os.environ.get("GITHUB_SERVER_URL", "https://github.com")
        repository = repository or f"{server}/{owner}/{name}"
    for key, address in [("html: baseurl", site), ("repository: url", repository)]:
        if address and not re.fullmatch(r"https?://[^\s\"'<>()\\]+", address):
            raise ValueError(f"{key} in _config.yml is not a web address: {address!r}")
    branch = config.get("repository", {}).get("branch") or "main"
    if not re.fullmatch(r"[\w./-]+", str(branch)):
        raise ValueError(f"repository: branch in _config.yml is no name: {branch!r}")
    repository = repository.rstrip("/").removesuffix(".git")
    return Addresses(site.rstrip("/"), repository, str(branch))


def file_name(page_name: str) -> str:
    return f"{posixpath.basename(page_name)}.ipynb"


def html_anchors(page: Page) -> dict[str, str]:
    """Map the name by which MyST knows each heading to its id on the website."""
    anchors: dict[str, str] = {}
    prose = "\n".join(block.text for block in page.blocks() if block.kind == "prose")
    for heading in re.findall(r"^#{1,3} (.*)", prose, re.M):
        words = re.sub(r"\$.*?\$", "", heading).lower().replace(" ", "-")
        slug = stem = re.sub(r"[^\w-]", "", words)
        for repeat in range(1, len(anchors) + 1):
            slug = f"{stem}-{repeat}" if slug in anchors else slug
        plain = unicodedata.normalize("NFKD", re.sub(r"[$`*]", "", heading).lower())
        ascii_text = plain.encode("ascii", "ignore").decode()
        identifier = re.sub(r"[^a-z0-9]+", "-", ascii_text)
        anchors[slug] = identifier.lstrip("-0123456789").rstrip("-")
    return anchors


class Links:
    """Resolves the links on one page. ``siblings`` are the pages in its folder."""

    def __init__(
        self, page: Page, book: list[Page], site: str, siblings: set[str]
    ) -> None:
        self.page, self.site, self.siblings = page, site, siblings
        self.book = {other.name: other for other in book}

    def resolve(self, target: str) -> str:
        """Return an address that works from the student's file, or ""."""
        if re.match(r"[a-z]+:", target):
            return target
        path, _, fragment = target.partition("#")
        name = self.page.name
        if path:
            relative = posixpath.splitext(path)[0]
            name = posixpath.normpath(f"{posixpath.dirname(name)}/{relative}")
        if name not in self.book:
            return ""
        if name in self.siblings and not fragment:
            return file_name(name)
        if not self.site:
            return ""
        anchor = (
            html_anchors(self.book[name]).get(fragment, fragment) if fragment else ""
        )
        return f"{self.site}/{name}.html#{anchor}".rstrip("#")
