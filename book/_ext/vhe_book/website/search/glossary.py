"""Lead each term of the glossary to the place in the text that its entry links to."""

import posixpath
import re
from collections.abc import Iterator
from functools import partial
from itertools import takewhile

from bs4 import PageElement, Tag

from ...printed.index import headwords, sort_key
from .passages import Claim, Page, Passage, words


def name_introductions(pages: dict[str, Page]) -> None:
    """Also make each entry a passage, so that it can follow the term's own place."""
    for page in pages.values():
        glossary = next(
            (p.element for p in page.passages if p.anchor == "glossary"), None
        )
        if glossary is None:
            continue
        page.owner(glossary).text, page.owner(glossary).names = "", {}
        page.passages += map(partial(_symbol, page), page.article.select("tbody tr"))
        for head in glossary.select("p > strong:first-child"):
            entry = head.parent or head
            passage = Passage(page, entry, "glossary", words(head).rstrip("."))
            passage.text = words(entry).removeprefix(words(head)).strip()
            page.passages.append(passage)
            for term in headwords(passage.title):
                passage.claim(term, Claim.GLOSSARY)
                for target, part in _targets(entry, page, pages):
                    _introduction(term, part, target).claim(term, Claim.INTRODUCED)


def _symbol(page: Page, row: Tag) -> Passage:
    """Make a passage of a row in the tables of notation."""
    symbols, meaning, *_ = row.select("td")
    passage = Passage(page, row, page.owner(row).anchor, words(symbols), words(meaning))
    for symbol in symbols.select(".math"):
        passage.claim(words(symbol).partition("=")[0], Claim.INTRODUCED)
    return passage


def _targets(
    entry: Tag, page: Page, pages: dict[str, Page]
) -> Iterator[tuple[Page, Tag]]:
    """Yield what the links after the entry's last sentence lead to."""
    ending = takewhile(_is_link_or_comma, reversed(entry.contents))
    for link in (each for each in ending if isinstance(each, Tag)):
        file, _, anchor = str(link["href"]).partition("#")
        path = posixpath.normpath(posixpath.join(posixpath.dirname(page.name), file))
        if target := pages.get(path.removesuffix(".html")):
            named = (each.element for each in target.passages if each.anchor == anchor)
            part = next(named, None) or target.article.find(id=anchor or True)
            yield target, target.owner(part or target.article).element


def _is_link_or_comma(part: PageElement) -> bool:
    return part.name == "a" if isinstance(part, Tag) else not part.text.strip(",; \n")


def _introduction(term: str, part: Tag, page: Page) -> Passage:
    """Prefer a statement that is named after the term, then where it is stressed."""
    pattern = re.compile(rf"\b{sort_key(term).removesuffix('s')}(s|es)?\b")
    inside = [page.owner(box) for box in part.select("div.proof[id]:not(#proof)")]
    named = (each for each in inside if pattern.search(sort_key(each.title)))
    marks = (em for em in part.select("em") if pattern.search(sort_key(words(em))))
    return next(iter([*named, *map(page.owner, marks)]), page.owner(part))
