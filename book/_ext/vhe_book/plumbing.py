"""Hide the code that teaches nothing: imports, and calls that only draw a picture."""

import ast
import json
from typing import Any

from docutils import nodes
from sphinx.application import Sphinx
from sphinx.transforms import SphinxTransform

SET_UP = {"plots.use_style()", "plt.show()"}


def prompts(what: str) -> dict[str, str]:
    return {"code_prompt_show": f"Show {what}", "code_prompt_hide": f"Hide {what}"}


def statements(code: str) -> list[ast.stmt]:
    try:
        return ast.parse(code).body
    except SyntaxError:  # IPython's own syntax
        return []


def demo_names(code: list[ast.stmt]) -> set[str]:
    """Return the names that the code imports from ``vhe_lite.demos``."""
    return {
        alias.asname or alias.name
        for line in code
        if isinstance(line, ast.ImportFrom)
        and (line.module or "").startswith("vhe_lite.demos")
        for alias in line.names
    }


def only_draws(line: ast.stmt, demos: set[str]) -> bool:
    """Whether this is one call of a demo, with no computation in its arguments."""
    calls = [node for node in ast.walk(line) if isinstance(node, ast.Call)]
    return (
        isinstance(line, ast.Expr)
        and calls == [line.value]
        and ast.unparse(calls[0].func).partition(".")[0] in demos
    )


def tag_cells(cells: list[dict[str, Any]]) -> None:
    demos: set[str] = set()
    for cell in cells:
        code = (
            statements("".join(cell["source"])) if cell["cell_type"] == "code" else []
        )
        if not code:
            continue
        demos |= demo_names(code)
        work = [
            line
            for line in code
            if not isinstance(line, ast.Import | ast.ImportFrom)
            and ast.unparse(line) not in SET_UP
        ]
        tags = cell["metadata"].setdefault("tags", [])
        if "starter" in tags:
            tags += ["hide-input", "remove-output"]
            cell["metadata"].setdefault("mystnb", {}).update(
                prompts("the starter code")
            )
        elif not work and "solution" not in tags:
            tags += ["hide-input", "imports"]
            cell["metadata"].setdefault("mystnb", {}).update(prompts("the imports"))
        elif work and all(only_draws(line, demos) for line in work):
            tags[:] = [*(tag for tag in tags if tag != "hide-input"), "remove-input"]


def tag_notebook(app: Sphinx, docname: str, source: list[str]) -> None:
    if str(app.env.doc2path(docname)).endswith(".ipynb"):
        notebook = json.loads(source[0])
        tag_cells(notebook["cells"])
        source[0] = json.dumps(notebook)


def is_import_cell(node: nodes.Node) -> bool:
    return isinstance(node, nodes.container) and "tag_imports" in node["classes"]


class DeferImports(SphinxTransform):
    """Move folded imports down to the first code on show, which is what needs them."""

    default_priority = 6

    def apply(self, **kwargs: Any) -> None:
        waiting = []
        for cell in list(self.document.findall(nodes.container)):
            if is_import_cell(cell):
                cell.parent.remove(cell)
                waiting.append(cell)
            elif cell.get("nb_element") == "cell_code" and not (
                {"tag_remove-input", "tag_hide-input"} & set(cell["classes"])
            ):
                position = cell.parent.index(cell)
                cell.parent[position:position] = waiting
                waiting = []


def drop_printed_imports(app: Sphinx, doctree: nodes.document, docname: str) -> None:
    if app.builder.format != "html":
        for cell in list(doctree.findall(is_import_cell)):
            cell.parent.remove(cell)


def setup(app: Sphinx) -> None:
    app.connect("source-read", tag_notebook)
    app.add_transform(DeferImports)
    app.connect("doctree-resolved", drop_printed_imports)
