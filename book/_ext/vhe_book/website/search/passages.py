"""Divide a finished page into passages, each with the names that it defines."""

import re
from dataclasses import dataclass, field
from enum import IntEnum
from itertools import chain
from pathlib import Path

from bs4 import BeautifulSoup, Tag

from ...printed.index import BEFORE_PHRASE, BEFORE_WORD
from .linear import with_linear_formulas

# Answers stay out of the snippets, as they stay folded on the page.
NOT_READ = {
    *("solution", "hint", "cell_input", "hide", "stream", "text_plain"),
    *("headerlink", "viewcode-link", "grade", "road-sign", "reading-time"),
    *("explorer", "vhe-lab", "proof-map", "toctree-wrapper"),
}
HEADINGS = ["h1", "h2", "h3", "h4"]
BLOCK_END = re.compile(r"</(?:p|li|dt|dd|td|th|div|pre)>")
LISTING = re.compile(r"(?<=<pre>).*?(?=</pre>)", re.DOTALL)


class Claim(IntEnum):
    """How surely a passage is the place that a reader means by a name."""

    EXAMPLE = 2
    STRESSED = 3
    GLOSSARY = 4
    HEADING = 6
    STATEMENT = 7
    INTRODUCED = 8
    DEFINED = 9
    ADDRESS = 20


@dataclass
class Passage:
    page: "Page"
    element: Tag
    anchor: str
    title: str = ""
    text: str = ""
    names: dict[str, int] = field(default_factory=dict)

    def claim(self, name: str, strength: int) -> None:
        if name := name.strip(" ."):
            self.names[name] = max(strength, self.names.get(name, 0))

    def record(self) -> dict[str, object]:
        return {
            "url": f"{self.page.name}.html#{self.anchor}",
            "page": self.page.title,
            "title": self.title,
            "text": self.text,
            "names": self.names,
            "isLesson": self.page.is_lesson,
        }


def words(element: Tag | None) -> str:
    return " ".join(element.get_text().split()) if element else ""


def classes(element: Tag) -> set[str]:
    return set(element.get_attribute_list("class"))


def _readable(html: str) -> BeautifulSoup:
    """Parse what a reader sees. Selectors and the colours of code would be slow."""
    html = LISTING.sub(lambda code: re.sub("<.*?>", "", code[0]), html)
    html = BLOCK_END.sub(r" \g<0>", with_linear_formulas(html))
    article = BeautifulSoup(html, "html.parser")
    for part in article.find_all(True):
        if classes(part) & NOT_READ:
            part.extract()
        elif "check" in classes(part):
            for answer in part.find_all(True, recursive=False)[1:]:
                answer.extract()
    return article


def _is_place(element: Tag) -> bool:
    if element.name == "section":
        return element.find(HEADINGS, recursive=False) is not None
    if element.name == "dl":
        return "py" in classes(element)
    is_numbered = element.name == "figure" or classes(element) & {
        "math",
        "proof",
        "exercise",
    }
    return bool(is_numbered) and element.get("id") not in (None, "proof")


class Page:
    def __init__(self, site: Path, name: str) -> None:
        html = (site / f"{name}.html").read_text("utf-8")
        article = html[html.index("<article") : html.rindex("</article>")]
        self.article = _readable(article)
        self.name, self.title = name, words(self.article.h1)
        #: Whether the page teaches, where others only mention what it teaches.
        self.is_lesson = bool(re.search(r"/chapters/|/analysis$", name))
        self.passages = list(map(self._passage, self.article.find_all(_is_place)))
        self._owners = {id(each.element): each for each in self.passages}
        self._share_out_text()
        self._name_terms()

    def owner(self, element: Tag) -> Passage:
        """Return the innermost passage that holds the element."""
        ancestry = chain([element], element.parents)
        holders = (self._owners.get(id(each)) for each in ancestry)
        return next(filter(None, holders), self.passages[0])

    def _passage(self, element: Tag) -> Passage:
        passage = Passage(self, element, str(element.get("id")))
        if element.name == "section":
            _name_section(passage)
        elif element.name == "dl":
            passage.anchor = passage.title = str(element.select("dt")[0].get("id", ""))
            passage.claim(passage.title.removeprefix("vhe_lite."), Claim.STRESSED)
            passage.claim(passage.title.rpartition(".")[2], Claim.GLOSSARY)
        else:
            _name_numbered(passage)
        return passage

    def _share_out_text(self) -> None:
        """Give each piece to its passage. An equation stays in its sentence too."""
        for piece in self.article.find_all(string=True):
            if piece.parent is None or piece.PREFIX:  # a comment has a prefix
                continue
            passage = self.owner(piece.parent)
            passage.text += piece
            if "math" in classes(passage.element):
                self.owner(passage.element.parent or self.article).text += piece
        for passage in self.passages:
            passage.text = " ".join(passage.text.split())

    def _name_terms(self) -> None:
        for mark in self.article.find_all(["em", "strong"]):
            if mark.find_parent("dt"):  # a signature
                continue
            passage, term = self.owner(mark), words(mark)
            before = str(mark.previous_sibling or "")
            if mark.name == "strong":
                if not before and re.fullmatch(r"\(H\S+\)", term):
                    passage.claim(term, Claim.DEFINED)
            elif "definition" in classes(passage.element):
                passage.claim(term, Claim.DEFINED)
            elif (BEFORE_PHRASE if " " in term else BEFORE_WORD).search(before):
                passage.claim(term, Claim.HEADING)
            elif before:
                passage.claim(term, Claim.STRESSED)


def _name_section(passage: Passage) -> None:
    heading = passage.element.find_all(HEADINGS, recursive=False)[0].extract()
    passage.title = words(heading)
    number = words(heading.select_one(".section-number"))
    passage.claim(passage.title.removeprefix(number), Claim.HEADING)
    if number:
        kind = "Chapter" if heading.name == "h1" else "Section"
        passage.claim(f"{kind} {number}", Claim.ADDRESS)


def _name_numbered(passage: Passage) -> None:
    """Name a statement, an exercise, a figure or an equation."""
    element = passage.element
    passage.claim(passage.anchor.removeprefix("equation-"), Claim.ADDRESS)
    if element.css.match(".math"):
        number = element.select_one(".eqno")
        passage.title = f"Equation {words(number and number.extract())}"
    elif element.name == "figure":
        number = element.select_one(".caption-number")
        passage.title = words(number and number.extract()).replace("Fig.", "Figure")
    else:
        title = element.select(".admonition-title")[0].extract()
        passage.title, number = words(title), title.select_one(".caption-number")
        name = passage.title.removeprefix(words(number)).strip(" ()")
        passage.claim(words(number), Claim.ADDRESS)
        if element.css.match(".exercise, .example"):
            passage.claim(name, Claim.EXAMPLE)
        elif element.css.match(".definition"):
            passage.claim(name, Claim.DEFINED)
        else:
            passage.claim(name, Claim.STATEMENT)
            # The theorem that is called "Brouwer" is also "Brouwer's theorem".
            kind = words(number).partition(" ")[0].lower()
            if name and kind not in name.lower():
                passage.claim(f"{name} {kind}", Claim.STATEMENT)
        return
    passage.claim(passage.title, Claim.ADDRESS)
