"""Turn a page into the notebook that a student works in."""

import re
from collections.abc import Container, Iterator, Mapping
from copy import deepcopy

from manuscript.citations import Citations
from manuscript.main_proof import steps
from manuscript.myst import Block
from manuscript.numbering import Page, built_explorer, read_pages
from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from pages import KERNEL, page_path

from .first_cell import first_cell
from .links import Addresses, Links, Place, address
from .markdown import Writer, folded

# Pages without code that a student needs at hand.
APPENDICES = {
    f"book/appendices/{name}" for name in ("analysis", "notation", "bibliography")
}
ANSWER = "*Your answer: double-click here to write it.*"
OPEN_LINK = re.compile(r"\x02(\d+)\x02")


class Edition:
    """The students' notebooks, converted once. Their links wait for an address.

    The outputs are those of ``executed``, or else the text that the sources store.
    """

    def __init__(self, executed: Mapping[str, NotebookNode] | None = None) -> None:
        book = read_pages(executed)
        citations = Citations(book)
        shared = citations, steps(citations), Links(book), self._open_link
        self._links: list[tuple[str, Place]] = []
        self._cells = {
            page.name: list(student_cells(page, Writer(page, *shared)))
            for page in book
            if not page.left_out
            and (page_path(page.name).suffix == ".ipynb" or page.name in APPENDICES)
        }

    def _open_link(self, words: str, place: Place) -> str:
        self._links.append((words, place))
        return f"\x02{len(self._links) - 1}\x02"

    def notebooks(
        self, addresses: Addresses, *, together: bool
    ) -> dict[str, NotebookNode]:
        """Return them by page. If they stay ``together``, they link to each other."""
        on_disk = self._cells if together else ()
        return {name: self._notebook(name, addresses, on_disk) for name in self._cells}

    def _notebook(
        self, name: str, addresses: Addresses, on_disk: Container[str]
    ) -> NotebookNode:
        def close_link(found: re.Match[str]) -> str:
            words, place = self._links[int(found[1])]
            target = address(place, name, addresses.site, on_disk)
            return f"[{words}]({target})" if target else words

        cells = deepcopy(self._cells[name])
        if name not in APPENDICES:
            cells.insert(0, first_cell(addresses))
        for position, cell in enumerate(cells):
            cell.id = f"cell-{position}"  # the same source gives the same file
            cell.source = OPEN_LINK.sub(close_link, cell.source)
        metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
        return new_notebook(cells=cells, metadata=metadata)


def student_notebooks(
    addresses: Addresses, *, together: bool
) -> dict[str, NotebookNode]:
    return Edition().notebooks(addresses, together=together)


def student_cells(page: Page, writer: Writer) -> Iterator[NotebookNode]:
    waiting, waits_for_answer = list(page.cells), False
    while waiting:
        cell, blocks = waiting.pop(0)
        if cell.cell_type == "code":
            outputs = [] if has_tag(cell, "starter") else plain_outputs(cell)
            yield new_code_cell(cell.source, outputs=outputs)
            if blocks:
                yield new_markdown_cell(writer.blocks(blocks))
            continue
        for group in grouped(blocks):
            if group[0].kind != "solution":
                if text := writer.blocks(group):
                    yield new_markdown_cell(text)
                if group[0].kind == "exercise" and "(pen" in group[0].text:
                    waits_for_answer = True
                continue
            if waits_for_answer:
                yield new_markdown_cell(ANSWER)
                waits_for_answer = False
            # Its code goes into the fold as text, where Run All does not reach it.
            parts = [writer.blocks(group[0].children)]
            images: dict[str, dict[str, str]] = {}
            ends_cell = group[0] is blocks[-1]
            while waiting and has_tag(waiting[0][0], "solution") and ends_cell:
                code, figures = waiting.pop(0)
                parts.append(f"```python\n{code.source}\n```")
                shown = [as_text(out, images) for out in plain_outputs(code)]
                parts += ["Its output:", *shown] if shown else []
                parts.append(writer.blocks(figures))
            text = "\n\n".join(filter(None, parts))
            solution = new_markdown_cell(folded(writer.solution_title(group[0]), text))
            solution.update({"attachments": images} if images else {})
            yield solution


def has_tag(cell: NotebookNode, tag: str) -> bool:
    return tag in cell.metadata.get("tags", [])


def grouped(blocks: list[Block]) -> list[list[Block]]:
    """Give each exercise, hint, solution and check a cell. A heading starts one."""
    groups: list[list[Block]] = []
    alone = {"exercise", "solution", "admonition"}
    for block in blocks:
        kinds = {block.kind, groups[-1][0].kind} if groups else alone
        if block.kind != "heading" and not alone & kinds:
            groups[-1].append(block)
        else:
            groups.append([block])
    return groups


def plain_outputs(cell: NotebookNode) -> list[NotebookNode]:
    """Return the outputs with a still for each explorer."""
    outputs = deepcopy(cell.outputs)
    for output in outputs:
        if output.output_type == "execute_result":
            output.execution_count = None
        if explorer := built_explorer(output):
            del output.data["text/markdown"]
            output.data["image/png"] = explorer["still"]
            output.metadata = {"image/png": {"width": explorer["size"][0]}}
    return outputs


def as_text(output: NotebookNode, images: dict[str, dict[str, str]]) -> str:
    """Return an output as Markdown. A picture is added to ``images``."""
    data = output.get("data", {})
    if "image/png" in data:
        name = f"figure-{len(images) + 1}.png"
        images[name] = {"image/png": data["image/png"]}
        return f"![The figure that this code draws.](attachment:{name})"
    if "text/markdown" in data:
        return data["text/markdown"]
    return f"```text\n{(output.get('text') or data['text/plain']).rstrip()}\n```"
