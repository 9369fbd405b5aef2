"""Fill the slides of an outline with what it asks for."""

import json
import math
import textwrap
from collections.abc import Callable
from copy import copy
from dataclasses import dataclass
from html import escape

from bs4 import Tag

from . import OutlineError, markup
from .built import RESULT, BuiltPage, between, sentences_of
from .outlines import Item, Outline, Slide
from .sentences import as_steps

PROOF_STEP, PARAGRAPH = 110, 400  # letters up to which sentences stay together


@dataclass
class Sheet:
    """A slide as HTML."""

    line: int
    minutes: str
    headline: str
    columns: list[str]
    notes: str


def _part(kind: str, html: str, title: str = "", anchor: str = "") -> str:
    heading = f"<h3>{title}</h3>" if title else ""
    label = f' data-anchor="{anchor}"' if anchor else ""
    return f'<div class="part {kind}"{label}>{heading}{html}</div>'


def _title(box: Tag) -> str:
    return box.select(".admonition-title")[0].decode_contents().strip()


def _prose(box: Tag, item: Item | None = None, room: int = PARAGRAPH) -> list[str]:
    sentences = sentences_of(box)
    if item:
        sentences = sentences[
            between([s.text for s in sentences], item.start, item.end)
        ]
    return as_steps(sentences, room)


def _one_by_one(steps: list[str]) -> str:
    first, *rest = steps
    later = "".join(f'<div class="step fragment">{step}</div>' for step in rest)
    return f'<div class="step">{first}</div>{later}'


def _question(question: str, answer: str) -> str:
    asked = _part("question", f"<p>{question}</p>")
    return asked + _part("answer fragment", answer)


def _lines(text: str, item: Item) -> str:
    lines = text.rstrip().splitlines()
    return textwrap.dedent("\n".join(lines[between(lines, item.start, item.end)]))


def statement(box: Tag, item: Item | None = None) -> str:
    """Return an equation, or a theorem, definition, remark or exercise in its box."""
    if box.css.match(".math"):
        return _part("equation", str(box))
    named = {"definition", "exercise"} & set(box.get_attribute_list("class"))
    kind = "result" if box.css.match(RESULT) else min(named, default="aside")
    return _part(kind, "".join(_prose(box, item)), _title(box), str(box["id"]))


class Composer:
    """Has a method for each command of an outline, which returns its HTML."""

    def __init__(self, outline: Outline, page: Callable[[str], BuiltPage]) -> None:
        self.outline, self.plan, self.page = outline, outline.plan, page
        self.faults: list[str] = []
        self._notes: list[str] = []

    def sheet(self, slide: Slide) -> Sheet:
        topic = markup.inline(self.plan.timetable.get(slide.minutes, ""))
        self._notes = [f"<p><b>{escape(slide.minutes)} min.</b> {topic}</p>"]
        self._notes.append(markup.blocks(slide.notes))
        columns, pauses = [""], 0
        for item in slide.items:
            if item.command == "beside":
                columns.append("")
            elif item.command == "pause":
                pauses += 1
            else:
                try:
                    html = getattr(self, f"_{item.command}")(item)
                except OutlineError as error:
                    self.faults.append(f"{self.outline.path}:{item.line}: {error}")
                    continue
                columns[-1] += f'<div class="item" data-pauses="{pauses}">{html}</div>'
        headline = markup.inline(slide.headline)
        return Sheet(slide.line, slide.minutes, headline, columns, "".join(self._notes))

    def _markdown(self, item: Item) -> str:
        return _part("text", markup.blocks(item.target))

    def _show(self, item: Item) -> str:
        box = self.page(item.page).labelled(item.target)
        if box.name == "figure":
            return self._figure(box)
        if box.name == "table":
            return _part("text", str(box))
        if not box.css.match(".math, .admonition"):
            raise OutlineError(f"{item.target} is no statement, equation or figure")
        return statement(box, item)

    def _proof(self, item: Item) -> str:
        page = self.page(item.page)
        box = page.proof(item.target, item.start)
        steps = _prose(box, item, PROOF_STEP)
        texts = [sentence.text for sentence in sentences_of(box)]
        span = between(texts, item.start, item.end)
        title = f'Proof of <a data-label="{item.target}"></a>'
        title += ", continued" if span.start else ""
        kind = "proof qed" if span.stop == len(texts) else "proof"
        return _part(kind, _one_by_one(steps), title)

    def _solution(self, item: Item) -> str:
        steps = _prose(self.page(item.page).solution(item.target), item, PROOF_STEP)
        title = f'Solution to <a data-label="{item.target}"></a>'
        return _part("proof solution", _one_by_one(steps or [""]), title)

    def _text(self, item: Item) -> str:
        start, end = item.target or item.start, item.target or item.end
        passage = self.page(item.page).passage(start)
        chosen = passage[between([each.text for each in passage], start, end)]
        return _part("text", _one_by_one(as_steps(chosen, PROOF_STEP)))

    def _table(self, item: Item) -> str:
        return _part("text", str(self.page(item.page).table(item.target)))

    def _check(self, item: Item) -> str:
        box = self.page(item.page).check(item.target)
        return _question(_title(box), "".join(_prose(box)))

    def _question(self, item: Item) -> str:
        question, answer = self.plan.questions[item.numbers[0]]
        return _question(markup.inline(question), markup.blocks(answer))

    def _code(self, item: Item) -> str:
        code = _lines(self.page(item.page).code(item.target), item)
        return _part("code", f"<pre>{markup.coloured(code)}</pre>")

    def _output(self, item: Item) -> str:
        outputs = self.page(item.page).outputs(item.target)
        return "".join(self._one_output(output, item) for output in outputs)

    _explorer = _output

    def _one_output(self, output: Tag, item: Item) -> str:
        if output.name in ("figure", "img"):
            return self._figure(output)
        listing = output.select_one("pre")
        if listing is None:
            return _part("output", str(output))
        text = _lines(listing.get_text(), item)
        if output.css.match(".highlight-python"):
            return _part("code", f"<pre>{markup.coloured(text)}</pre>")
        return _part("output", f"<pre>{escape(text)}</pre>")

    def _figure(self, figure: Tag) -> str:
        figure = copy(figure)
        for caption in figure.select("figcaption"):
            self._notes.append(caption.extract().decode_contents())
        if laboratory := figure.select_one(".vhe-lab"):
            return _laboratory(str(laboratory["data-view"]), "v=2")
        if figure.css.match(".proof-map"):
            return _part("proof-map", _in_two_columns(figure.select("svg")[0]))
        html = figure.decode_contents() if figure.name == "figure" else str(figure)
        return _part("figure", html, anchor=str(figure.get("id", "")))

    def _lab(self, item: Item) -> str:
        return _laboratory("laboratory", item.target)

    def _demo(self, item: Item) -> str:
        demonstrations = self.plan.demonstrations
        first = demonstrations[item.numbers[0]]
        figure = self.page(item.page).explorer(first.explorer)
        # A bullet names only the sliders that differ from the bullets before it.
        positions = {
            str(slider["aria-label"]): int(str(slider["value"]))
            for slider in figure.select("input")
        }
        beats, cues = [], ""
        for number, each in enumerate(demonstrations[: item.numbers.stop]):
            if (each.page, each.explorer) != (first.page, first.explorer):
                continue
            cue = number - item.numbers.start
            for move in each.moves:
                for label, value in move.values.items():
                    positions[label] = _position(figure, label, value)
                beat = {"cue": cue, "sliders": list(positions.values())}
                if cue >= 0:
                    beats.append(beat | {"glides": move.glides})
            if cue >= 0:
                beats.append(beat | {"seen": True})
                cues += f'<p class="cue">{markup.inline(each.observation)}</p>'
                self._notes.append(markup.blocks(each.instruction))
        keys = '<i class="beat fragment"></i>' * (len(beats) - 1)
        data = escape(json.dumps(beats))
        script = f'<div class="part demo" data-beats="{data}">{cues}{keys}</div>'
        return self._figure(figure) + script


def _laboratory(view: str, setting: str) -> str:
    data = f'data-view="{view}" data-setting="{escape(setting)}"'
    return _part("laboratory", f'<div class="vhe-lab vhe-lab-slide" {data}></div>')


def _in_two_columns(drawing: Tag) -> str:
    """Cut the map between two rows, since it is too tall to be read whole."""
    rows = drawing.select("a")
    for row in rows:
        row.name, row.attrs = "g", {"class": row["class"]}
    _, _, width, height = map(float, str(drawing["viewbox"]).split())
    half = height / len(rows) * math.ceil(len(rows) / 2)
    return "".join(
        f'<svg viewBox="0 {top:g} {width:g} {half:g}" role="img" aria-label="{name}">'
        f"{drawing.decode_contents()}</svg>"
        for top, name in [(0, "Map of the proof"), (half, "The map, continued")]
    )


def _position(figure: Tag, label: str, value: str) -> int:
    sliders = {
        str(slider["aria-label"]): json.loads(str(slider["data-texts"]))
        for slider in figure.select("input")
    }
    if value not in sliders.get(label, []):
        raise OutlineError(f"the plan sets '{label}' to '{value}', not in {sliders}")
    return sliders[label].index(value)
