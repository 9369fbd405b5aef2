"""Turn a page into the notebook that a student works in."""

from collections.abc import Iterator, Mapping
from copy import deepcopy

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from pages import KERNEL, page_path

from .first_cell import first_cell
from .links import Addresses, Links
from .markdown import Writer, folded
from .myst import Block
from .numbering import Page, built_explorer, read_pages


def student_notebooks(
    addresses: Addresses,
    *,
    together: bool,
    executed: Mapping[str, NotebookNode] | None = None,
) -> dict[str, NotebookNode]:
    """Return the student's copy of each notebook, by the name of its page.

    If they stay ``together`` in a folder, the landing page links to the others.
    The outputs are those of ``executed``, or else the text that the sources store.
    """
    book = read_pages(executed)
    pages = [page for page in book if page_path(page.name).suffix == ".ipynb"]
    notebooks = {}
    for page in pages:
        siblings = {p.name for p in pages} if together and page is book[0] else set()
        writer = Writer(page, Links(page, book, addresses.site, siblings))
        cells = [first_cell(addresses), *student_cells(page, writer)]
        for position, cell in enumerate(cells):
            cell.id = f"cell-{position}"  # the same source gives the same file
        metadata = {"kernelspec": KERNEL, "language_info": {"name": "python"}}
        notebooks[page.name] = new_notebook(cells=cells, metadata=metadata)
    return notebooks


def student_cells(page: Page, writer: Writer) -> Iterator[NotebookNode]:
    waiting = list(page.cells)
    while waiting:
        cell, blocks = waiting.pop(0)
        if cell.cell_type == "code":
            yield new_code_cell(cell.source, outputs=plain_outputs(cell))
            if blocks:
                yield new_markdown_cell(writer.blocks(blocks))
            continue
        for group in grouped(blocks):
            if group[0].kind != "solution":
                yield new_markdown_cell(writer.blocks(group))
                if group[0].kind == "exercise":
                    yield new_code_cell()
                continue
            # Its code goes into the fold as text, where Run All does not reach it.
            parts = [writer.blocks(group[0].children)]
            images: dict[str, dict[str, str]] = {}
            while waiting and is_solution(waiting[0][0]) and group[0] is blocks[-1]:
                code, figures = waiting.pop(0)
                parts.append(f"```python\n{code.source}\n```")
                shown = [as_text(out, images) for out in plain_outputs(code)]
                parts += ["Its output:", *shown] if shown else []
                parts.append(writer.blocks(figures))
            text = "\n\n".join(filter(None, parts))
            solution = new_markdown_cell(folded(writer.solution_title(group[0]), text))
            solution.update({"attachments": images} if images else {})
            yield solution


def is_solution(cell: NotebookNode) -> bool:
    return "solution" in cell.metadata.get("tags", [])


def grouped(blocks: list[Block]) -> list[list[Block]]:
    """Give each exercise, solution and check a cell to itself."""
    groups: list[list[Block]] = []
    alone = {"exercise", "solution", "admonition"}
    for block in blocks:
        if groups and not alone & {block.kind, groups[-1][0].kind}:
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
