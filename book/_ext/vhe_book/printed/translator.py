"""Write the arranged book as LaTeX, in the commands of ``vhebook.sty``."""

import itertools
import re
from typing import Any

from docutils import nodes
from docutils.utils.math import tex2unichar
from sphinx import addnodes
from sphinx.writers.latex import LaTeXTranslator

from .blocks import argument, block
from .numbers import ancestors, item_number, page_of, section_number
from .tables import layout

# A letter with combining accents, or a character beyond the Latin alphabets.
RARE = re.compile("[^\\W_][\u0300-\u036f]+|[^\0-\u017f\u2013-\u201d]|[\u2015-\u2017]")
TIE = re.compile(r"\b(Chapter|Theorem|Lemma|Table|Exercise)\s(?=[A-Z]?[.\d])")
# What is found without a page number: "Lemma 4.1", "(4.2)" and the hypotheses.
NUMBERED = re.compile(r"(\w+\.?\s)?\(?\w+\.\d+\)?|\(H\w\)|CFL condition")
SHORT_BLOCK = 600  # characters; a page break does not split such a block
SYMBOLS = tex2unichar.mathalpha | tex2unichar.mathord | tex2unichar.mathrel
CODE_COLUMNS = 88
SMALLEST_CODE = 0.8  # longer lines are wrapped


def with_fallback(text: str) -> str:
    """Mark the characters for which TeX may have to turn to another font."""
    return RARE.sub(lambda m: rf"\bookglyph{{{ord(m[0][-1])}}}{{{m[0]}}}", text)


class BookTranslator(LaTeXTranslator):
    def __init__(self, *args: Any) -> None:
        super().__init__(*args)
        self.env = self.builder.env
        self.figures = itertools.count()
        self.this_is_the_title = 0
        self.elements["contentsname"] = ""

    def encode(self, text: str) -> str:
        return with_fallback(TIE.sub(r"\1~", super().encode(text)))

    def render_children(self, node: nodes.Element) -> str:
        self.pushbody([])
        for child in node:
            child.walkabout(self)
        return "".join(self.popbody()).strip()

    def visit_document(self, node: nodes.Element) -> None:
        node.next_node(nodes.section)["ids"].append(":doc")
        self.curfilestack.append(node["docname"])
        self.sectionlevel = self.top_sectionlevel - 1

    def visit_section(self, node: nodes.Element) -> None:
        super().visit_section(node)
        depth = len(ancestors(node, nodes.section))
        number = ""
        if node["ids"]:
            anchor = f"#{node['ids'][0]}" if depth else ""
            number = section_number(self.env, page_of(node), anchor)
        if depth == 0:
            name = "Chapter" if number.isdigit() else "Appendix"
            self.body.append(rf"\clearpage\renewcommand{{\chaptername}}{{{name}}}")
        level = self.sectionnames[min(depth + 1, len(self.sectionnames) - 1)]
        self.body.append(f"\\bookheadingnumber{{{level}}}{{{number}}}\n")

    def visit_block(self, node: block) -> None:
        self.no_latex_floats += 1
        arguments = [self.render_children(n) for n in node if isinstance(n, argument)]
        short = "true" if len(node.astext()) < SHORT_BLOCK else "false"
        self.body.append(f"\n\n\\bookshort{short}\\begin{{{node['environment']}}}")
        self.body += [f"{{{text}}}" for text in arguments]
        self.body.append(self.hypertarget_to(node) + "%\n")

    def depart_block(self, node: block) -> None:
        self.no_latex_floats -= 1
        self.body.append(f"\n\\end{{{node['environment']}}}\n")

    def visit_argument(self, node: argument) -> None:
        raise nodes.SkipNode

    def visit_paragraph(self, node: nodes.Element) -> None:
        """Let the text after a display go on in the same paragraph."""
        index = node.parent.index(node)
        if not (index and isinstance(node.parent[index - 1], nodes.math_block)):
            super().visit_paragraph(node)

    def visit_math(self, node: nodes.Element) -> None:
        """Give a formula in a heading a plain form too, for the PDF's bookmarks."""
        if not self.in_title:
            super().visit_math(node)
        plain = re.sub(r"\\([a-zA-Z]+)", lambda m: SYMBOLS.get(m[1], ""), node.astext())
        plain = self.escape(re.sub(r"[{}\\]", "", plain))
        self.body.append(rf"\texorpdfstring{{${node.astext()}$}}{{{plain}}}")
        raise nodes.SkipNode

    def visit_math_block(self, node: nodes.Element) -> None:
        formula = re.sub(r"\n\s*\n", r"\\\\", node.astext().strip())
        if node.get("nowrap") or r"\tag" in formula:
            super().visit_math_block(node)
        if r"\\" in formula:
            formula = f"\\begin{{aligned}}[c]{formula}\n\\end{{aligned}}"
        tag, label = r"\bookqeddisplay" if node.get("ends_proof") else "", ""
        if node.get("label"):
            tag = f"({item_number(self.env, node, 'displaymath')})"
            label = f"\\label{{equation:{node['docname']}:{node['label']}}}"
        self.body.append(f"\\bookequation{{{tag}}}{{{label}}}{{{formula}\n}}\n")
        raise nodes.SkipNode

    def visit_math_reference(self, node: nodes.Element) -> None:
        page, target = node["docname"], node["target"]
        numbers = self.env.toc_fignumbers[page]["displaymath"]
        number = ".".join(map(str, numbers[nodes.make_id(f"equation-{target}")]))
        self.body.append(f"\\hyperref[equation:{page}:{target}]{{({number})}}")

    def visit_figure(self, node: nodes.Element) -> None:
        name = "bookfixedfigure" if self.no_latex_floats else "bookfigure"
        number = item_number(self.env, node, "figure")
        label = f"figure:{next(self.figures)}"
        self.body.append(f"\n\\begin{{{name}}}{{{number}}}{{{label}}}")
        self.context.append(f"\\end{{{name}}}\n")

    def visit_field_list(self, node: nodes.Element) -> None:
        self.body.append("\\begin{description}[leftmargin=0pt]\n")

    def visit_field(self, node: nodes.Element) -> None:
        self.body.append("\\par\\needspace{3\\baselineskip}\n")

    def depart_field_list(self, node: nodes.Element) -> None:
        self.body.append("\\end{description}\n")

    def visit_number_reference(self, node: nodes.Element) -> None:
        page = page_of(node)
        target = node.get("refuri", f"%{page}#{node.get('refid')}")[1:]
        label = self.idescape(target.replace("#", ":"))
        text = self.encode(node.astext()).replace(" ", "~")
        self.body.append(f"\\hyperref[{label}]{{{text}}}")
        raise nodes.SkipNode

    def depart_reference(self, node: nodes.Element) -> None:
        """Say where a link leads: to which page, or to which chapter as a whole."""
        super().depart_reference(node)
        uri = node.get("refuri", f"%{page_of(node)}#{node.get('refid', '')}")
        page, _, anchor = uri[1:].partition("#")
        if (
            not uri.startswith("%")
            or "bibliography" in page
            or NUMBERED.fullmatch(node.astext())
            or ancestors(node, nodes.title | addnodes.desc)
            or node.next_node(nodes.literal)
        ):
            return
        number = section_number(self.env, page)
        if anchor or not number:
            label = self.idescape(f"{page}:{anchor or ':doc'}")
            self.body.append(f"\\bookpage{{{label}}}")
        elif number not in re.findall(r"\w+", node.astext()):
            kind = "Chapter" if number.isdigit() else "Appendix"
            self.body.append(f" ({kind}~{number})")

    def visit_container(self, node: nodes.Element) -> None:
        pass

    def depart_container(self, node: nodes.Element) -> None:
        pass

    def visit_literal_block(self, node: nodes.Element) -> None:
        if node.rawsource != node.astext():
            return super().visit_literal_block(node)
        longest = max(map(len, node.astext().splitlines()), default=0)
        scale = max(SMALLEST_CODE, CODE_COLUMNS / max(longest, CODE_COLUMNS))
        text, language = node.rawsource.rstrip(), node.get("language", "default")
        environment = "bookcode"
        if "output" in node["classes"]:
            environment, language = "bookoutput", "text"
            text = re.sub(r"\S{100}(?=\S)", "\\g<0>\n", text)  # TeX cannot wrap this
        code = self.highlighter.highlight_block(text, language, location=node)
        lines = with_fallback(code).rstrip().splitlines()[1:-1]
        self.body.append(
            f"\n\\begin{{{environment}}}{{{scale:.3f}}}\n"
            + "\\begin{sphinxVerbatim}[commandchars=\\\\\\{\\}]\n"
            + "".join(f"{line}\n" for line in lines)
            + f"\\end{{sphinxVerbatim}}\n\\end{{{environment}}}\n"
        )
        raise nodes.SkipNode

    visit_doctest_block = visit_literal_block

    def visit_table(self, node: nodes.Element) -> None:
        rows = list(node.findall(nodes.row))
        columns, tall = layout(rows)
        wraps = "Y" in columns
        head, body = "", ""
        for row in rows:
            cells = [self.render_children(cell) for cell in row]
            cells = [cell.replace("\\sphinxAtStartPar\n", "") for cell in cells]
            if isinstance(row.parent, nodes.thead):
                head += " & ".join(rf"\bookheading{{{c}}}" for c in cells) + "\\\\\n"
            else:
                space = r"\addlinespace" if wraps and row is not rows[-1] else ""
                body += " & ".join(cells) + f"\\\\{space}\n"
        head += r"\midrule" if head else ""

        caption = ""
        if isinstance(node[0], nodes.title):
            number = item_number(self.env, node, "table")
            caption = f"{{{number}}}{{{self.render_children(node[0])}}}"
            self.body.append(rf"\booktablecaption{caption}")
        if node["ids"]:
            self.body.append(self.hypertarget_to(node, anchor=True))
        if tall and not self.no_latex_floats:
            name = "booklongtable"
        else:
            name = "bookwidetable" if wraps else "booktable"
        self.body.append(f"\n\\{name}{{{columns}}}{{{head}}}{{{body}}}\n")
        raise nodes.SkipNode
