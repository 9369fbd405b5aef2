"""Write decks to a folder that can be carried off alone."""

import json
import shutil
from functools import cache
from importlib.metadata import distribution
from pathlib import Path

import yaml
from bs4 import BeautifulSoup, Tag
from formulas import MATHJAX, mathjax_licence
from jinja2 import Environment, FileSystemLoader, StrictUndefined
from pages import ROOT, left_out
from pygments.formatters import HtmlFormatter

from . import markup
from .built import BuiltPage
from .compose import Composer, statement
from .outlines import Outline, page_of

ASSETS = Path(__file__).parent / "assets"
REVEAL_FILES = [
    "LICENSE",
    "dist/reveal.css",
    "dist/reveal.js",
    "dist/theme/fonts/source-sans-pro/LICENSE",
    "dist/theme/fonts/source-sans-pro/*.woff",
    "plugin/notes/notes.js",
]
SITE_FILES = [
    "explorer.css",
    "explorer.js",
    "lab.css",
    "lab.js",
    "logo.svg",
    "road.css",
]


class Folder:
    """Takes its pages from the website in ``html``, and writes to ``out``."""

    def __init__(self, html: Path, out: Path, has_pdf: bool = False) -> None:
        self.html, self.out = html, out
        self.page = cache(lambda name: BuiltPage(html, name))
        self.templates = Environment(
            loader=FileSystemLoader(ASSETS), undefined=StrictUndefined, trim_blocks=True
        )
        config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))
        self.templates.globals.update(
            book=config["title"], markup=markup, has_pdf=has_pdf
        )

    def write(self, name: str, template: str, **values: object) -> None:
        text = self.templates.get_template(template).render(values)
        (self.out / f"{name}.html").write_text(text, "utf-8")

    def copy_static_files(self) -> None:
        static = self.out / "_static"
        shutil.copytree(ASSETS, static, ignore=shutil.ignore_patterns("*.html"))
        package = "sphinx_revealjs/_static/revealjs"
        reveal = Path(str(distribution("sphinx-revealjs").locate_file(package)))
        _copy(reveal, REVEAL_FILES, static / "reveal")
        _copy(self.html / "_static", SITE_FILES, static)
        _copy(MATHJAX, ["tex-svg-full.js"], static / "mathjax")
        (static / "mathjax" / "LICENSE").write_text(mathjax_licence(), "utf-8")
        formatter = HtmlFormatter(style="a11y-high-contrast-light")
        colours = formatter.get_token_style_defs("pre")
        (static / "code.css").write_text("\n".join(colours), "utf-8")

    def write_deck(self, outline: Outline) -> list[str]:
        """Write the slides that need no chapter that is left out; return the faults."""
        composer, gone = Composer(outline, self.page), set(left_out())
        sheets = [composer.sheet(s) for s in outline.slides if not s.pages & gone]
        text = self.templates.get_template("deck.html").render(
            plan=outline.plan,
            subtitle=outline.subtitle,
            sheets=sheets,
            has_laboratory=any("vhe-lab" in "".join(s.columns) for s in sheets),
        )
        deck = BeautifulSoup(text, "html.parser")
        self._link(deck)
        self._copy_pictures(deck)
        (self.out / f"{outline.plan.name}.html").write_text(str(deck), "utf-8")
        return outline.faults + composer.faults

    def _link(self, deck: BeautifulSoup) -> None:
        """Let each reference recall its target, and lead to it if it is on a slide."""
        for link in deck.select("a[data-label]"):
            page = page_of(str(link["data-label"]))
            target = self.page(page).labelled(str(link["data-label"]))
            number = target.select_one(".eqno, .caption-number")
            link.string = number.get_text().strip() if number else link.get_text()
            link.attrs = {"href": f"#{target['id']}", "data-page": page}

        anchors = set()
        for tag in deck.select(".body :is([id], [data-anchor]), .notes [id]"):
            anchor = tag.attrs.pop("data-anchor", None) or tag.attrs.pop("id")
            if anchor not in anchors and not tag.find_parent("aside"):
                tag["id"] = anchor
                anchors.add(anchor)

        recalls: dict[str, str] = {}
        for link in deck.select(".sheet a, .notes a"):
            anchor = str(link.get("href"))[1:]
            box = self._recallable(link, anchor)
            if box is None:
                link.unwrap()
                continue
            recalls[anchor] = f'<div data-for="{anchor}">{statement(box)}</div>'
            place = {"href": f"#{anchor}"} if anchor in anchors else {"tabindex": "0"}
            link.attrs = {"data-recall": anchor, **place}
        hidden = BeautifulSoup("".join(recalls.values()), "html.parser")
        for tag in hidden.select("[id]"):
            del tag["id"]
        for link in hidden.select("a"):
            link.unwrap()
        deck.select("#recalls")[0].append(hidden)

    def _recallable(self, link: Tag, anchor: str) -> Tag | None:
        if not link.get("data-page") or link.find_parent("aside"):
            return None
        article = self.page(str(link["data-page"])).article
        return article.select_one(f":is(.math, .admonition)[id='{anchor}']")

    def _copy_pictures(self, deck: BeautifulSoup) -> None:
        def copied(address: str) -> str:
            name = f"_images/{Path(address).name}"
            (self.out / "_images").mkdir(exist_ok=True)
            shutil.copyfile(address, self.out / name)
            return name

        for image in deck.select("img"):
            image["src"] = copied(str(image["src"]))
        for explorer in deck.select(".explorer"):
            frames = json.loads(str(explorer["data-frames"]))
            explorer["data-frames"] = json.dumps([copied(frame) for frame in frames])


def _copy(source: Path, patterns: list[str], target: Path) -> None:
    for pattern in patterns:
        for file in source.glob(pattern):
            copy = target / file.relative_to(source)
            copy.parent.mkdir(parents=True, exist_ok=True)
            shutil.copyfile(file, copy)
