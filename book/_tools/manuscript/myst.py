"""Read a notebook's MyST text as a tree of prose, code, equations and directives."""

import re
from collections.abc import Iterator
from dataclasses import dataclass, field

FENCE = re.compile(r"(:{3,}|`{3,})(?:\{([\w:-]+)\})? *(.*)")
OPTION = re.compile(r":([\w-]+): *(.*)")
EQUATION = re.compile(r"^( *)\$\$(.+?)\$\$(?: *\((\S+)\))? *$", re.M | re.S)
# The blocks that take one line. A mark is a comment, which MyST does not show.
LINES = {
    "heading": re.compile(r"(#+ .*)"),
    "mark": re.compile(r"% *(.*?) *"),
    "target": re.compile(r"\((\S+)\)= *"),
}
REFERENCE = re.compile(r"\{(?:eq|prf:ref|ref)\}`(?:[^`<]*<)?([^`>]+)>?`")


@dataclass
class Block:
    """``kind`` is "prose", "code", "equation", "figure", in LINES, or a directive."""

    kind: str
    text: str = ""  # for a directive, its argument
    options: dict[str, str] = field(default_factory=dict)
    children: list["Block"] = field(default_factory=list)
    number: str = ""
    starred: bool = False

    @property
    def label(self) -> str:
        return self.text if self.kind == "target" else self.options.get("label", "")

    @property
    def is_statement(self) -> bool:
        return self.kind.startswith("prf:") and self.kind != "prf:proof"

    @property
    def name(self) -> str:
        """Such as "Lemma 4.1", "Fig. 4.2" or "(4.3)", as on the website."""
        if self.kind == "equation":
            return f"({self.number})"
        kind = "Fig." if self.kind == "figure" else self.kind.removeprefix("prf:")
        return f"{kind.title()} {self.number}".strip()

    @property
    def level(self) -> int:
        """A heading's number of hashes, and 0 for any other block."""
        return self.text.index(" ") if self.kind == "heading" else 0

    def has_class(self, name: str) -> bool:
        return name in self.options.get("class", "").split()

    def walk(self) -> Iterator["Block"]:
        yield self
        for child in self.children:
            yield from child.walk()


def parse(source: str) -> list[Block]:
    blocks: list[Block] = []
    prose: list[str] = []
    lines = iter(source.splitlines())
    for line in lines:
        opening = FENCE.fullmatch(line)
        alone = [Block(k, m[1]) for k in LINES if (m := LINES[k].fullmatch(line))]
        if not opening and not alone:
            prose.append(line)
            continue
        blocks += [*split_equations("\n".join(prose)), *alone]
        prose = []
        if not opening:
            continue
        fence, name, argument = opening.groups()
        body = fenced_lines(lines, fence, line)
        if name:
            options = {}
            while body and (option := OPTION.fullmatch(body[0])):
                options[option[1]] = option[2]
                del body[0]
            blocks.append(Block(name, argument, options, parse("\n".join(body))))
        else:
            blocks.append(Block("code", "\n".join([line, *body, fence])))
    return blocks + split_equations("\n".join(prose))


def fenced_lines(lines: Iterator[str], fence: str, opening: str) -> list[str]:
    body: list[str] = []
    for line in lines:
        if line.startswith(fence) and not line.strip(f"{fence} "):
            return body
        body.append(line)
    raise ValueError(f"the block that starts with {opening!r} is never closed")


def split_equations(text: str) -> list[Block]:
    blocks, start = [], 0
    for found in EQUATION.finditer(text):
        indent, latex, label = found.groups()
        options = {"indent": indent, "label": label or ""}
        blocks += [
            Block("prose", text[start : found.start()].strip("\n")),
            Block("equation", " ".join(latex.split()), options),
        ]
        start = found.end()
    blocks.append(Block("prose", text[start:].strip("\n")))
    return [block for block in blocks if block.text.strip()]
