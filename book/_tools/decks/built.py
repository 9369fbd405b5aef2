"""Find what an outline asks for on a built page of the website."""

import json
import re
from collections.abc import Iterator
from functools import cached_property
from pathlib import Path
from typing import TypeVar

from bs4 import BeautifulSoup, Tag
from formulas import as_tex
from pages import page_path

from . import OutlineError
from .sentences import Sentence, read

T = TypeVar("T")
RESULT = ".theorem, .lemma, .proposition, .corollary"
NOT_PROSE = "section, figure, .admonition, .cell, .admonition-title, h1, h2, h3, h4"
NOT_SHOWN = (
    "a.headerlink, span[id]:empty, .proof-word, .road-sign, .reading-time, .hint,"
    " .tag_starter"
)
WRAPPERS = "a.image-reference, div.starred, .admonition section"
TYPOGRAPHY = str.maketrans({"’": "'", "‘": "'", "“": '"', "”": '"', "–": "-"})


def contains(text: str, words: str) -> bool:
    """Compare as the author sees it, without the marks that Markdown and HTML add."""

    def bare(string: str) -> str:
        return re.sub(r"\\[()\[\]]|[\s$*`]", "", string.translate(TYPOGRAPHY))

    return bare(words) in bare(text)


def between(texts: list[str], start: str, end: str) -> slice:
    """Return the texts from the one that has ``start`` to the next that has ``end``."""
    first, last = 0, len(texts)
    if start:
        found = [i for i, text in enumerate(texts) if contains(text, start)]
        first = _only(found, f'place with "{start}"')
    if end:
        last = next((i for i in range(first, last) if contains(texts[i], end)), -1) + 1
        if not last:
            raise OutlineError(f'"{end}" does not follow in the same passage')
    return slice(first, last)


def sentences_of(box: Tag) -> list[Sentence]:
    """Return the prose of a section or a box, without what is nested in it."""
    blocks = box.find_all(True, recursive=False)
    return read([block for block in blocks if not block.css.match(NOT_PROSE)])


def _only(found: list[T], what: str) -> T:
    if not found:
        raise OutlineError(f"found no {what}")
    if len(found) > 1:
        raise OutlineError(f"found more than one {what}: quote more")
    return found[0]


class BuiltPage:
    def __init__(self, html: Path, name: str) -> None:
        self.name, self.file = name, html / f"{name}.html"
        soup = BeautifulSoup(as_tex(self.file.read_text("utf-8")), "html.parser")
        self.article = soup.select("article")[0]
        for part in self.article.select(NOT_SHOWN):
            part.extract()
        for wrapper in self.article.select(WRAPPERS):
            wrapper.unwrap()  # reveal.js would take a section for a slide
        for link in self.article.select("a[href^='#']"):
            link["data-page"] = name
        for image in self.article.select("img"):
            image["src"] = self._resolved(str(image["src"]))
            del image["style"], image["data-panels"]
        for explorer in self.article.select(".explorer"):
            frames = json.loads(str(explorer["data-frames"]))
            explorer["data-frames"] = json.dumps(list(map(self._resolved, frames)))

    def _resolved(self, address: str) -> str:
        return str(self.file.parent / address)

    def labelled(self, label: str) -> Tag:
        anchor = re.sub(r"[^a-z0-9]+", "-", label.lower())
        names = (anchor, f"equation-{anchor}")
        found = self.article.select(", ".join(f"[id='{name}' i]" for name in names))
        return _only(found, f"{label} on the built page {self.file.name}")

    def proof(self, label: str, start: str) -> Tag:
        """Return the statement's proof, or the first later one that has the words."""
        for box in self.labelled(label).find_all_next(class_="admonition"):
            if box.get("id") == "proof" and contains(box.get_text(), start):
                return box
            if box.css.match(RESULT) and not start:
                break
        words = f' with "{start}"' if start else ""
        raise OutlineError(f"no proof{words} follows {label}; @text takes other prose")

    def solution(self, label: str) -> Tag:
        box = self.labelled(label).find_next_sibling(class_="admonition")
        if not isinstance(box, Tag) or not box.css.match(".solution"):
            raise OutlineError(f"no solution follows {label}")
        return box

    def passage(self, words: str) -> list[Sentence]:
        """Return the section or box that has these words."""
        found = [
            passage
            for passage in self._passages
            if any(contains(sentence.text, words) for sentence in passage)
        ]
        return _only(found, f'sentence with "{words}" in {self.file.stem}')

    @cached_property
    def _passages(self) -> list[list[Sentence]]:
        return list(map(sentences_of, self.article.select("section, .admonition")))

    def table(self, words: str) -> Tag:
        tables = self.article.select("table")
        found = [table for table in tables if contains(table.get_text(), words)]
        return _only(found, f'table with "{words}" in {self.file.stem}')

    def check(self, words: str) -> Tag:
        titles = self.article.select(".check > .admonition-title")
        found = [t.parent for t in titles if t.parent and contains(t.get_text(), words)]
        return _only(found, f'check with "{words}" in {self.file.stem}')

    def explorer(self, index: int) -> Tag:
        figures = self.article.select("figure:has(.explorer)")
        return _only(figures[index : index + 1], f"explorer number {index + 1}")

    def code(self, words: str) -> str:
        return self._cell(words)[1]

    def outputs(self, words: str) -> list[Tag]:
        index = self._cell(words)[0]
        outputs = self.article.select(f".cell-{index} .cell_output > *")
        if not outputs:
            raise OutlineError(f'the cell with "{words}" has no output')
        return outputs

    def _cell(self, words: str) -> tuple[int, str]:
        found = [(index, code) for index, code in self._cells() if words in code]
        return _only(found, f'code cell with "{words}" in {self.file.stem}')

    def _cells(self) -> Iterator[tuple[int, str]]:
        """Read the code from the notebook, since the website hides some of it."""
        source = page_path(self.name)
        if source.suffix == ".ipynb":
            for i, cell in enumerate(json.loads(source.read_text("utf-8"))["cells"]):
                if cell["cell_type"] == "code":
                    yield i, "".join(cell["source"])
