"""Give statements, equations, figures and exercises the website's numbers."""

import json
from collections import Counter
from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import PurePosixPath
from typing import Any

import nbformat
from nbformat import NotebookNode
from pages import all_page_names, chapter_number, left_out, page_path

from .myst import Block, parse
from .stars import mark_stars


@dataclass
class Page:
    """A page's cells, each with its blocks; those of a code cell are its figures."""

    name: str
    number: str  # "4", "C", or "" for a project
    cells: list[tuple[NotebookNode, list[Block]]]
    left_out: bool = False

    def top_blocks(self) -> list[Block]:
        return [block for _, blocks in self.cells for block in blocks]

    def blocks(self) -> list[Block]:
        return [part for top in self.top_blocks() for part in top.walk()]


def read_pages(executed: Mapping[str, NotebookNode] | None = None) -> list[Page]:
    """Return every page of the book, numbered, from ``executed`` if it is there."""
    pages, chapter, appendix = [], 0, 0
    counts: Counter[tuple[str, str]] = Counter()  # unnumbered pages share theirs
    gone = left_out()
    for name in all_page_names():
        folder, stem = PurePosixPath(name).parts[-2:]
        number = ""
        if folder == "chapters":
            prefix = chapter_number(stem)
            chapter = chapter + 1 if prefix is None else prefix
            number = str(chapter)
        elif folder == "appendices":
            number, appendix = chr(ord("A") + appendix), appendix + 1
        cells = (
            executed[name].cells if executed and name in executed else cells_of(name)
        )
        try:
            page = Page(name, number, [(c, read_cell(c)) for c in cells], name in gone)
            mark_stars([blocks for _, blocks in page.cells])
        except ValueError as error:
            raise ValueError(f"{name}: {error}") from None
        for block in filter(is_numbered, page.blocks()):
            counts[number, block.kind] += 1
            block.number = f"{number}.{counts[number, block.kind]}".lstrip(".")
        number_headings(page)
        pages.append(page)
    return pages


def number_headings(page: Page) -> None:
    """Give the title and the sections their "4." and "4.1."."""
    section = 0
    for block in page.top_blocks():
        if page.number and block.level in (1, 2):
            section += block.level - 1
            block.number = f"{page.number}.{f'{section}.' if section else ''}"


def cells_of(name: str) -> list[NotebookNode]:
    path = page_path(name)
    if path.suffix == ".md":
        return [nbformat.v4.new_markdown_cell(path.read_text("utf-8"))]
    return nbformat.read(path, as_version=4).cells


def read_cell(cell: NotebookNode) -> list[Block]:
    if cell.cell_type == "markdown":
        return parse(cell.source)
    if figure := cell.metadata.get("mystnb", {}).get("figure"):
        return [Block("figure", figure["caption"], {"label": figure.get("name", "")})]
    # A live explorer shows its own caption.
    return [
        Block("figure", built_explorer(output).get("caption", ""))
        for output in cell.get("outputs", [])
        if output.get("data", {}).get("text/plain", "").startswith("Explorer:")
    ]


def built_explorer(output: NotebookNode) -> dict[str, Any]:
    """Return the still and the caption that an explorer gave to the book's build."""
    markdown = output.get("data", {}).get("text/markdown", "")
    if markdown.startswith(("```{explorer}", "```{laboratory}")):
        return json.loads(markdown.splitlines()[1])
    return {}


def is_numbered(block: Block) -> bool:
    if block.kind == "equation":
        return bool(block.options["label"])
    counted = block.is_statement or block.kind in ("exercise", "figure")
    return counted and "nonumber" not in block.options
