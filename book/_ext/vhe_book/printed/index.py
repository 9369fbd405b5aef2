"""Make the index from the glossary, the definitions and the names of theorems.

A bold page is where a term is introduced. The others are where a heading or a
statement is about it and, for a term of several words, where a chapter first uses it.
"""

import re
import unicodedata
from collections.abc import Iterator
from dataclasses import dataclass, field

from docutils import nodes
from docutils.utils.math import tex2unichar

from .blocks import block, latex, make_block
from .numbers import ancestors, page_of

NOT_INDEXED = re.compile(
    r"/(index|guide|lectures|assignments|notation|benchmarks|api|bibliography)$"
)
NAMED_RESULT = re.compile(
    r"(\S+ ){1,2}(lemma|theorem|inequality|identity|formula|principle|condition|law)"
)
BEFORE_PHRASE = re.compile(r"\b(the|an?|its|is|or|called|as) $", re.IGNORECASE)
BEFORE_WORD = re.compile(r"\b(called|known as)( the| an?| its)? $")
ARTICLE = re.compile(r"^(the|an?) (?!priori)", re.IGNORECASE)
GREEK = {symbol: name for name, symbol in tex2unichar.mathalpha.items()}


def sort_key(text: str) -> str:
    """Return small letters, without accents, in which "θ" has become "theta"."""
    letters = (GREEK.get(c, c) if "α" <= c <= "ω" else c for c in text.lower())
    plain = unicodedata.normalize("NFKD", "".join(letters).replace("–", " "))
    return " ".join(re.sub(r"[^a-z0-9 ]", "", plain.replace("-", " ")).split())


@dataclass
class Term:
    """Its text has formulas between dollar signs."""

    text: str
    #: The paragraphs to list, and whether each introduces the term.
    places: dict[nodes.Element, bool] = field(default_factory=dict)

    def __post_init__(self) -> None:
        self.key = sort_key(self.text)
        self.pattern = re.compile(rf"\b{self.key.removesuffix('s')}(s|es)?\b")

    def add(self, paragraph: nodes.Element | None, introduces: bool = False) -> None:
        if paragraph is not None:
            self.places[paragraph] = introduces or self.places.get(paragraph, False)


def source_text(node: nodes.Element) -> str:
    parts = (
        f"${n.astext()}$" if isinstance(n, nodes.math) else n.astext() for n in node
    )
    return " ".join("".join(parts).split())


def headwords(head: str) -> list[str]:
    """Read "Bend, splay." as two terms, and "Strong and weak limits." likewise."""
    words = []
    for part in head.rstrip(".").split(", "):
        pair = re.fullmatch(r"(\S+) and (\S+) (\S+)", part)
        words += [f"{pair[1]} {pair[3]}", f"{pair[2]} {pair[3]}"] if pair else [part]
    return words


def is_prose(node: nodes.Node) -> bool:
    """Whether this is a paragraph outside a table, whose cells TeX sets twice."""
    return isinstance(node, nodes.paragraph) and not isinstance(
        node.parent, nodes.entry
    )


def is_statement(node: nodes.Node) -> bool:
    return isinstance(node, block) and node["environment"] == "bookstatement"


class Index:
    def __init__(self, book: nodes.document) -> None:
        self.book = book
        self.terms: dict[str, Term] = {}
        #: Where each page introduces each term, once ``chapter`` has marked it.
        self.anchors: dict[tuple[str, str], str] = {}
        self.words = {
            paragraph: sort_key(paragraph.astext())
            for paragraph in book.findall(is_prose)
            if not NOT_INDEXED.search(page_of(paragraph))
        }
        self.prose = " ".join(paragraph.astext() for paragraph in self.words)
        self.read_glossary()
        self.read_definitions()
        self.read_named_results()
        self.find_uses()

    def is_name(self, text: str) -> bool:
        """Whether the first word keeps its capital within a sentence, as a rule."""
        word = re.split(r"\W", text)[0]
        capitals, smalls = (
            len(re.findall(rf"[\w,] {spelling}\b", self.prose))
            for spelling in (word, word.lower())
        )
        return capitals > smalls or bool(re.match(r"\w+(’s|–[A-Z])|[A-Z]{2}", text))

    def term(self, text: str) -> Term:
        text = ARTICLE.sub("", text)
        if not self.is_name(text):
            text = text[:1].lower() + text[1:]
        return self.terms.setdefault(sort_key(text).removesuffix("s"), Term(text))

    def read_glossary(self) -> None:
        targets: dict[str, nodes.Element] = {}
        statements = self.book.findall(is_statement)
        for section in (*self.book.findall(nodes.section), *statements):
            page = f"%{page_of(section)}"
            targets.setdefault(page, section)
            targets |= {f"{page}#{name}": section for name in section["ids"]}
        glossaries = (s for name, s in targets.items() if name.endswith("#glossary"))
        for entry in (e for section in glossaries for e in section.findall(is_prose)):
            head = entry.next_node(nodes.strong)
            if head is None or not entry.astext().startswith(head.astext()):
                continue
            links = (link.get("refuri") for link in entry.findall(nodes.reference))
            sections = [targets[link] for link in links if link in targets]
            for term in map(self.term, headwords(source_text(head))):
                for section in sections:
                    term.add(self.introduction(term, section), introduces=True)

    def introduction(self, term: Term, section: nodes.Element) -> nodes.Element | None:
        """Prefer where the term is stressed, then where it first occurs."""
        paragraphs = [p for p in section.findall(is_prose) if p in self.words]
        stressed = (
            paragraph
            for paragraph in paragraphs
            for mark in paragraph.findall(nodes.emphasis)
            if term.pattern.search(sort_key(mark.astext()))
        )
        used = (p for p in paragraphs if term.pattern.search(self.words[p]))
        return next(iter([*stressed, *used, *paragraphs]), None)

    def read_definitions(self) -> None:
        """Take italics for a term where they are not mere stress."""
        for paragraph in self.words:
            boxes = filter(is_statement, ancestors(paragraph, block))
            defines = any(box[0].astext() == "definition" for box in boxes)
            for before, mark in zip(paragraph, paragraph[1:], strict=False):
                text = source_text(mark) if isinstance(mark, nodes.emphasis) else "."
                if text[-1] in ".?:" or len(sort_key(text)) < 3:
                    continue
                lead = BEFORE_PHRASE if 1 <= text.count(" ") <= 3 else BEFORE_WORD
                if defines or lead.search(before.astext()):
                    self.term(text).add(paragraph, introduces=True)

    def read_named_results(self) -> None:
        for statement in self.book.findall(is_statement):
            kind = statement[1].astext().partition(" ")[0].lower()
            name = ARTICLE.sub("", source_text(statement[2]).strip("() "))
            if " " not in name and self.is_name(name):
                known = (t.text for t in self.terms.values() if t.text.startswith(name))
                name = next(known, f"{name}{'' if '–' in name else '’s'} {kind}")
            elif not NAMED_RESULT.fullmatch(name):
                continue
            self.term(name).add(statement.next_node(is_prose), introduces=True)

    def headings(self) -> Iterator[tuple[str, nodes.Element]]:
        """Yield the words of each heading or statement's name, and the text below."""
        for part in self.book.findall(nodes.Element):
            if isinstance(part, nodes.section) or is_statement(part):
                paragraph = part.next_node(is_prose)
                if paragraph in self.words:
                    name = part[2 if is_statement(part) else 0]
                    yield sort_key(name.astext()), paragraph

    def find_uses(self) -> None:
        headings = list(self.headings())
        for term in self.terms.values():
            uses = [place for words, place in headings if term.pattern.search(words)]
            if " " in term.key:
                uses += [
                    p for p, text in self.words.items() if term.pattern.search(text)
                ]
            pages = set(map(page_of, term.places))
            for paragraph in uses:
                if page_of(paragraph) not in pages:
                    pages.add(page_of(paragraph))
                    term.add(paragraph)

    def chapter(self) -> list[nodes.Node]:
        """Mark the places in the text, and return the index, if it has any entry."""
        order = {p: number for number, p in enumerate(self.book.findall(is_prose))}
        terms = sorted(
            (t for t in self.terms.values() if t.places), key=lambda t: t.key
        )
        body: list[nodes.Node] = []
        for number, term in enumerate(terms):
            if number and term.key[0] != terms[number - 1].key[0]:
                body.append(latex("\\bookindexgap\n"))
            pages = ""
            for place in sorted(term.places, key=order.__getitem__):
                anchor = f"index-{number}-{order[place]}"
                label = f"{page_of(place)}:{anchor}"
                mark_place(place, term, label)
                if term.places[place]:
                    self.anchors.setdefault((page_of(place), term.key), anchor)
                style = r"\textbf" if term.places[place] else ""
                pages += rf"\bookindexpage{{{label}}}{{{style}}}"
            pieces = term.text.split("$")
            text = [
                nodes.math("", piece) if i % 2 else nodes.Text(piece)
                for i, piece in enumerate(pieces)
            ]
            body.append(make_block("bookindexentry", [text, [latex(pages)]], []))
        title = nodes.title("", "Index")
        index = make_block("bookindex", [], body)
        return [nodes.section("", title, index)] if terms else []

    def sharpen_links(self) -> None:
        """Lead a link to a whole page to the term that it names, if it is there."""
        for link in self.book.findall(nodes.reference):
            page, key = link.get("refuri", "")[1:], sort_key(link.astext())
            if anchor := self.anchors.get((page, key)):
                link["refuri"] += f"#{anchor}"


def mark_place(paragraph: nodes.Element, term: Term, label: str) -> None:
    """Put a label at the term itself, since a paragraph may run over two pages."""
    anchor = latex(rf"\bookanchor{{{label}}}")
    for position, child in enumerate(paragraph):
        if isinstance(child, nodes.raw):
            continue
        if not term.pattern.search(sort_key(child.astext())):
            continue
        if isinstance(child, nodes.Text):
            starts = [word.start() for word in re.finditer(r"\S+", child)]
            cut = max(i for i in starts if term.pattern.search(sort_key(child[i:])))
            paragraph[position : position + 1] = [
                nodes.Text(child[:cut]),
                anchor,
                nodes.Text(child[cut:]),
            ]
        else:
            paragraph.insert(position, anchor)
        return
    paragraph.insert(0, anchor)
