"""Write MyST blocks as Markdown that needs no extension."""

import re
from collections.abc import Callable
from textwrap import indent

from manuscript import stars
from manuscript.citations import Citations
from manuscript.main_proof import (
    Step,
    has_map_at_head,
    hypothesis_table,
    map_title,
    marked_map,
)
from manuscript.myst import Block
from manuscript.numbering import Page
from manuscript.reading import reading_time

from .links import Links, Place

# Code and mathematics are matched too, so that what is inside them is left alone.
INLINE = re.compile(
    r"\{(?P<role>[\w:]+)\}`(?P<label>[^`]+)`"
    r"|`[^`]+`|\$[^$]+\$|^\*\*\(H\w\)\*\*"
    r"|\[(?P<words>(?:\$[^$]+\$|[^\[\]$])+)\]\((?P<target>[^)\s]+)\)"
    r"|(?P<hypothesis>\(H\w\)|CFL condition)",
    re.MULTILINE,
)
GRADE = re.compile(r"(.*?) *(\((?:pen|keyboard)[^()]*★\))?")


def quoted(text: str) -> str:
    return "\n".join(f"> {line}".rstrip() for line in text.splitlines())


def folded(summary: str, text: str) -> str:
    return f"<details>\n<summary>{summary}</summary>\n\n{text}\n\n</details>"


class Writer:
    """Writes one page. ``link`` makes a link from its words and its place."""

    def __init__(
        self,
        page: Page,
        citations: Citations,
        steps: list[Step],
        links: Links,
        link: Callable[[str, Place], str],
    ) -> None:
        self.page, self.citations, self.steps = page, citations, steps
        self.links, self.link = links, link

    def blocks(self, blocks: list[Block]) -> str:
        return "\n\n".join(filter(None, map(self.block, blocks)))

    def block(self, block: Block) -> str:
        if block.kind == "code":
            return block.text
        if block.kind == "equation":
            # On one line, since a quotation's ">" would else become mathematics.
            tag = rf" \tag{{{block.number}}}" if block.number else ""
            return indent(f"$${block.text}{tag}$$", block.options["indent"])
        if block.kind == "heading":
            return self.heading(block)
        if block.kind in ("mark", "target"):
            return self.mark(block.text)
        text, body = self.inline(block.text), self.blocks(block.children)
        if block.kind == "prose":
            return text
        if block.kind == "figure":
            return f"**{block.name}** {body or text}".strip()
        if block.kind == "prf:proof":
            gap = "\n\n" if re.match(r"\$\$|- |1\. |```", body) else " "
            end = " " if body.endswith(".") else "\n\n"
            return f"***Proof.***{gap}{body}{end}∎"
        if block.kind == "solution":
            return folded(self.solution_title(block), body)
        if block.kind == "exercise":
            title, grade = GRADE.fullmatch(text).groups("")  # type: ignore[union-attr]
            return f"**{block.name}: {title}** {grade}\n\n{body}"
        if block.is_statement:
            title = f" ({text})" if text else ""
            return quoted(f"**{block.name}**{title}\n\n{body}")
        return self.notice(block, text or block.kind.title(), body)

    def notice(self, block: Block, title: str, body: str) -> str:
        if block.has_class("hint"):
            return folded("Hint", body)
        if block.has_class("check"):
            question = re.sub(r"^Check:", "**Check:**", title)
            return f"{question}\n\n{folded('Answer', body)}"
        if block.has_class("dropdown"):
            return f"**{title}**\n\n{folded('Show', body)}"
        return quoted(f"**{title}**\n\n{body}")

    def solution_title(self, solution: Block) -> str:
        return f"Solution to {self.citations.labelled[solution.text][1].name}"

    def heading(self, block: Block) -> str:
        hashes, title = block.text.split(" ", 1)
        parts = [" ".join(filter(None, [hashes, block.number, title]))]
        if block.level == 1:
            if sentence := reading_time(self.page, self.citations):
                parts.append(f"*{sentence}*")
            if has_map_at_head(self.page, self.steps):
                parts.append(self.proof_map(self.steps))
        return "\n\n".join(parts)

    def mark(self, text: str) -> str:
        if text == stars.SECTION:
            return "**✱ Starred section**"
        if text.startswith(stars.PASSAGE):
            return f"---\n\n**✱ Starred:{text.removeprefix(stars.PASSAGE)}**"
        if text == stars.END:
            return "**✱ End of the starred part**\n\n---"
        if text == "hypotheses":
            return self.inline(hypothesis_table(self.citations))
        steps = marked_map(self.citations, text)
        return self.proof_map(steps) if steps else ""

    def proof_map(self, steps: list[Step]) -> str:
        """Return the map as a table, since a picture in a notebook has no links."""
        rows = [f"| {map_title(steps)} | | uses |", "|:--|:--|:--|"]
        for step in steps:
            is_here = step.page.name == self.page.name
            title = f"**{step.title}** (this chapter)" if is_here else step.title
            used = ", ".join(self.reference(steps[i].label) for i in step.sources)
            rows.append(f"| {self.reference(step.label)} | {title} | {used} |")
        return "\n".join(rows)

    def inline(self, text: str) -> str:
        return INLINE.sub(self.inline_part, text)

    def inline_part(self, found: re.Match[str]) -> str:
        if found["role"]:
            words, bracket, label = found["label"].rpartition("<")
            return self.reference(
                label.removesuffix(">" * bool(bracket)), words.strip()
            )
        if found["hypothesis"] in self.citations.hypotheses:
            return self.reference(self.citations.hypotheses[found[0]].label, found[0])
        if found["target"] and not re.match(r"[a-z]+:", found["target"]):
            place = self.links.of_target(found["target"], self.page.name)
            return self.link(found["words"], place) if place else found["words"]
        return found[0]

    def reference(self, label: str, words: str = "") -> str:
        """Link to what has this label. Any other role is left as its text."""
        place = self.links.of_label(label)
        if place is None:
            return words or label
        if not words:
            page, block = self.citations.labelled[label]
            words = f"Chapter {page.number}" if page.left_out else block.name
        return self.link(words, place)
