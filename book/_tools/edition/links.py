"""Point links at a notebook on disk or at the published website, or else drop them."""

import os
import posixpath
import re
import unicodedata
from collections.abc import Container
from dataclasses import dataclass
from urllib.parse import quote

import yaml
from manuscript.hypotheses import DEFINITION, FAILS, failure_label, stating_label
from manuscript.numbering import Page
from pages import ROOT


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


@dataclass(frozen=True)
class Place:
    """A page, with a place on it as the website names that, and as JupyterLab does."""

    page: str
    on_site: str = ""
    in_notebook: str = ""


def heading_places(page: Page) -> dict[str, Place]:
    """Find each heading by MyST's name for it, and each label under its heading."""
    places: dict[str, Place] = {}
    heading_id, targets = "", []
    for block in page.blocks():
        if block.kind == "heading":
            title = block.text[block.level + 1 :]
            shown = re.sub(r"[`*]", "", f"{block.number} {title}".strip())
            heading_id = quote(shown.replace(" ", "-"), safe=":,?'")
            heading_id = "" if block.level == 1 or "$" in title else heading_id
            words = re.sub(r"\$.*?\$", "", title).lower().replace(" ", "-")
            slug = stem = re.sub(r"[^\w-]", "", words)
            for repeat in range(1, len(places) + 1):
                slug = f"{stem}-{repeat}" if slug in places else slug
            places[slug] = Place(page.name, html_id(title), heading_id)
        elif block.kind == "mark" and (found := FAILS.fullmatch(block.text)):
            targets.append(failure_label(found[1]))
        targets += map(stating_label, DEFINITION.findall(block.text))
        targets += [block.label] if block.label else []
        if block.kind not in ("target", "mark"):  # which belong to what follows
            for label in targets:
                anchor = label
                if block.kind == "equation" and label == block.label:
                    anchor = html_id(f"equation-{label}")
                places[label] = Place(page.name, anchor, heading_id)
            targets = []
    return places


def html_id(text: str) -> str:
    plain = unicodedata.normalize("NFKD", re.sub(r"[$`*]", "", text).lower())
    identifier = re.sub(r"[^a-z0-9]+", "-", plain.encode("ascii", "ignore").decode())
    return identifier.lstrip("-0123456789").rstrip("-")


class Links:
    """Finds where a link of the book leads."""

    def __init__(self, book: list[Page]) -> None:
        self.places = {page.name: heading_places(page) for page in book}
        self.left_out = {page.name for page in book if page.left_out}

    def place(self, page: str, fragment: str) -> Place:
        if page in self.left_out:
            return Place(page)
        return self.places[page].get(fragment, Place(page, fragment))

    def of_label(self, label: str) -> Place | None:
        pages = (page for page, places in self.places.items() if label in places)
        return next((self.place(page, label) for page in pages), None)

    def of_target(self, target: str, origin: str) -> Place | None:
        path, _, fragment = target.partition("#")
        page = origin
        if path:
            relative = posixpath.splitext(path)[0]
            page = posixpath.normpath(f"{posixpath.dirname(origin)}/{relative}")
        return self.place(page, fragment) if page in self.places else None


def address(place: Place, origin: str, site: str, on_disk: Container[str]) -> str:
    """Return an address that works from the student's copy of ``origin``, or ""."""
    is_setting = "=" in place.on_site  # of the laboratory, which the website runs
    if place.page == origin and not is_setting:
        return f"#{place.in_notebook}" if place.in_notebook else ""
    if place.page in on_disk and not (is_setting and site):
        return f"{file_name(place.page)}#{place.in_notebook}".rstrip("#")
    return f"{site}/{place.page}.html#{place.on_site}".rstrip("#") if site else ""
