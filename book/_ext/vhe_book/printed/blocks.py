"""Turn theorems, proofs, checks, exercises and solutions into one kind of node."""

from collections.abc import Sequence
from typing import Any

from docutils import nodes
from sphinx.transforms.post_transforms import SphinxPostTransform
from sphinx_exercise.nodes import exercise_subtitle, is_exercise_node, solution_node
from sphinx_proof.nodes import proof_node

from ..titles import GRADE
from .numbers import item_number

RESULTS = {"theorem", "lemma", "proposition", "corollary"}
LISTS = (nodes.bullet_list, nodes.enumerated_list, nodes.list_item)


class block(nodes.General, nodes.Element):
    """A LaTeX ``environment``, whose first children are its arguments."""


class argument(nodes.Inline, nodes.TextElement):
    pass


def latex(code: str) -> nodes.raw:
    return nodes.raw("", code, format="latex")


def make_block(
    environment: str, arguments: Sequence[Sequence[nodes.Node]], body: list[nodes.Node]
) -> block:
    lists = [[nodes.Text(a)] if isinstance(a, str) else a for a in arguments]
    children = [argument("", "", *content).deepcopy() for content in lists]
    return block("", *children, *body, environment=environment)


def body_of(node: nodes.Element) -> list[nodes.Node]:
    """Return what follows the title, without the section that wraps it."""
    parts = (n.children if isinstance(n, nodes.section) else [n] for n in node[1:])
    return [child for part in parts for child in part]


def name_and_grade(exercise: nodes.Element) -> tuple[list[nodes.Node], str]:
    """Split "Name (pen, ★)" into the name and "pen ★"."""
    subtitle = exercise[0].next_node(exercise_subtitle)
    name = list(subtitle) if subtitle else []
    if name and isinstance(name[-1], nodes.Text) and (grade := GRADE.search(name[-1])):
        name[-1] = nodes.Text(name[-1][: grade.start()])
        return name, f"{grade[1]} {grade[2]}"
    return name, ""


def close_proof(proof: nodes.Element) -> None:
    """Put the square on the last line, be it of text or of mathematics."""
    last = proof[-1]
    while isinstance(last, LISTS):
        last = last[-1]
    if isinstance(last, nodes.math_block) and not last.get("label"):
        last["ends_proof"] = True
    else:
        (last if isinstance(last, nodes.paragraph) else proof).append(
            latex(r"\bookqed")
        )


class MakeBlocks(SphinxPostTransform):
    default_priority = 15  # references are resolved, and titles not yet rewritten
    formats = ("latex",)

    def run(self, **kwargs: Any) -> None:
        for node in list(self.document.findall(nodes.Admonition)):
            if isinstance(node, proof_node):
                node.parent.replace(node, self.proof(node))
            elif "realtype" in node:
                node.replace_self(self.statement(node))
            elif "check" in node["classes"]:
                node.replace_self(self.check(node))
            elif "hint" in node["classes"]:
                node.replace_self(make_block("bookhint", [], body_of(node)))

        solutions = list(self.document.findall(solution_node))
        solved = {node["target_label"] for node in solutions}
        headings = {}
        for node in list(self.document.findall(is_exercise_node)):
            name, grade = name_and_grade(node)
            number = item_number(self.env, node, "exercise")
            label = node["label"]
            key = [latex(node["ids"][0])]  # sphinx-exercise links to "exercise:key"
            headings[label] = [key, number, name]
            link = label in solved and self.config.pdf_solutions == "back"
            arguments = [key, number, name, grade, "linked" if link else ""]
            node.replace_self(make_block("bookexercise", arguments, body_of(node)))
        for node in solutions:
            heading = headings[node["target_label"]]
            node.replace_self(make_block("booksolution", heading, body_of(node)))

    def statement(self, node: nodes.Element) -> block:
        kind = node["realtype"]
        style = "result" if kind in RESULTS else kind
        if style not in ("result", "definition"):
            style = "remark"
        heading = f"{kind.title()} {item_number(self.env, node, node['countertype'])}"
        arguments = [style, heading.strip(), node[0].children]
        return make_block("bookstatement", arguments, body_of(node))

    def check(self, node: nodes.Element) -> block:
        """On paper nothing folds, so the answer follows in small type."""
        question = node[0].children[:]
        if isinstance(question[0], nodes.Text):
            words = question[0].removeprefix("Check:").lstrip()
            question[0] = nodes.Text(words[:1].upper() + words[1:])
        return make_block("bookcheck", [question], body_of(node))

    def proof(self, node: nodes.Element) -> block:
        proof = make_block("bookproof", [], node[0].children)
        first = proof.next_node(nodes.Text)
        rest = nodes.Text(first.removeprefix("Proof.").lstrip())
        first.parent.replace(first, [latex(r"\bookproofword "), rest])
        close_proof(proof)
        return proof
