"""Read an outline, and compare it with its plan. CONTRIBUTING.md gives the format."""

import difflib
import functools
import re
from collections.abc import Iterator
from dataclasses import dataclass, field
from pathlib import Path

from pages import all_page_names, chapter_number, labels, page_path

from . import OutlineError
from .plans import Plan

FEWEST, MOST = 25, 35
LABEL, QUOTE = r"(?P<target>[\w-]+)", r'"(?P<target>.+?)"'
SPAN = r'(?: ?\bfrom "(?P<start>.+?)")?(?: ?\bto "(?P<end>.+?)")?'
# What follows each command: as a pattern, and as a message would put it.
COMMANDS = {
    "show": (LABEL + SPAN, 'LABEL [from "words"] [to "words"]'),
    "proof": (LABEL + SPAN, 'LABEL [from "words"] [to "words"]'),
    "solution": (LABEL + SPAN, 'LABEL [from "words"] [to "words"]'),
    "text": (rf'{QUOTE}|(?=from "){SPAN}', '"words", or from "words" [to "words"]'),
    "table": (QUOTE, '"words"'),
    "check": (QUOTE, '"words"'),
    "explorer": (r'"?(?P<target>[\w.]+)"?', "FUNCTION"),
    "output": (QUOTE + SPAN, '"code" [from "text"] [to "text"]'),
    "code": (QUOTE + SPAN, '"code" [from "code"] [to "code"]'),
    "demo": (r"(?P<target>[1-9]\d*)(?:[-–](?P<end>\d+))?", "NUMBER, or FIRST-LAST"),
    "question": (r"(?P<target>[1-9]\d*)", "NUMBER"),
    "lab": (r"(?P<target>v=\S+)", "v=1&n=400, or another setting"),
    "chapter": (LABEL, "NUMBER, or the name of a page"),
    "pause": ("", "alone"),
    "beside": ("", "alone"),
    "notes": ("", "alone"),
}
BY_LABEL = {"show", "proof", "solution"}
BY_WORDS = {"text", "table", "check", "explorer", "output", "code"}
MAP = "fig-proof-map"  # several pages have one, each with its own place marked
REFERENCE = re.compile(r"\{(?:eq|prf:ref|ref|numref)\}`([^`]+)`")


@dataclass
class Item:
    """A command, or the author's own Markdown, whose command is "markdown"."""

    line: int
    command: str
    target: str = ""
    start: str = ""
    end: str = ""
    page: str = ""

    @property
    def numbers(self) -> range:
        """Which of the plan's demonstrations or questions are meant, from zero."""
        return range(int(self.target) - 1, int(self.end or self.target))


@dataclass
class Slide:
    line: int
    minutes: str
    headline: str
    items: list[Item] = field(default_factory=list)
    notes: str = ""
    pages: set[str] = field(default_factory=set)


@functools.cache
def _label_pages() -> dict[str, str]:
    return {
        label: name for name in all_page_names() for label in labels(page_path(name))
    }


def page_of(label: str) -> str:
    """Return the page that has this label."""
    if label not in _label_pages():
        close = difflib.get_close_matches(label, _label_pages(), n=3)
        hint = f"; the nearest are {', '.join(close)}" if close else ""
        raise OutlineError(f"no page has the label {label}{hint}")
    return _label_pages()[label]


def _find_page(name: str) -> str:
    number = chapter_number(name)
    for page in all_page_names():
        if Path(page).name == name or None is not number == chapter_number(page):
            return page
    return ""


class Outline:
    """The slides after the title, and a message for each fault in the file."""

    def __init__(self, path: Path, plan: Plan) -> None:
        self.path, self.plan = path, plan
        self.subtitle = ""
        self.slides: list[Slide] = []
        self.faults: list[str] = []
        self._parts: list[str] = []
        self._page = _find_page(plan.name)
        self._slide: Slide | None = None
        self._in_notes = False
        for number, line in enumerate(path.read_text("utf-8").splitlines(), start=1):
            try:
                self._read(number, line.rstrip())
            except OutlineError as error:
                self.faults.append(f"{path}:{number}: {error}")
        self.faults += [f"{path}: {fault}" for fault in self._departures()]

    @property
    def pages(self) -> set[str]:
        return {page for slide in self.slides for page in slide.pages}

    def _read(self, number: int, line: str) -> None:
        if line.startswith("# "):
            minutes = line[2:].strip().replace("-", "–")
            self._parts.append(minutes)
            self._slide = None
            if self.plan.timetable.get(minutes, "").startswith("Break"):
                self.slides.append(Slide(number, minutes, "Break"))
        elif line.startswith("## ") and self._parts:
            self._slide = Slide(number, self._parts[-1], "")
            self._in_notes = False
            self.slides.append(self._slide)
            self._slide.pages.update(map(page_of, REFERENCE.findall(line)))
            self._slide.headline = line[3:].strip()
        elif line.startswith("@"):
            self._command(_parse(number, line))
        elif self._slide:
            self._markdown(self._slide, number, line)
        elif line and (self._parts or line.startswith("#")):
            raise OutlineError("start with '# 0–10' and then '## A headline'")
        else:
            self.subtitle += f"{line}\n"

    def _markdown(self, slide: Slide, number: int, line: str) -> None:
        slide.pages.update(map(page_of, REFERENCE.findall(line)))
        if self._in_notes:
            slide.notes += f"{line}\n"
        elif slide.items and slide.items[-1].command == "markdown":
            slide.items[-1].target += f"\n{line}"
        elif line:
            slide.items.append(Item(number, "markdown", line))

    def _command(self, item: Item) -> None:
        if item.command == "chapter":
            self._page = _find_page(item.target)
            if not self._page:
                raise OutlineError(f"the book has no chapter or page {item.target}")
        elif self._slide is None or self._in_notes:
            raise OutlineError("this belongs below a '## headline', before any @notes")
        elif item.command == "notes":
            self._in_notes = True
        else:
            item.page = self._page_for(item)
            self._slide.items.append(item)
            self._slide.pages |= {item.page} - {""}

    def _page_for(self, item: Item) -> str:
        is_map = (item.command, item.target) == ("show", MAP)
        if item.command in BY_LABEL and not is_map:
            return page_of(item.target)
        if item.command in BY_WORDS or is_map:
            if not self._page:
                raise OutlineError("say which page is meant, as in '@chapter 3'")
            return self._page
        demonstrations = self.plan.demonstrations
        count = {"demo": len(demonstrations), "question": len(self.plan.questions)}
        if item.command in count and not (
            item.numbers and item.numbers[-1] < count[item.command]
        ):
            raise OutlineError(f"the plan has {count[item.command]} of these")
        if item.command != "demo":
            return ""
        chosen = [demonstrations[i] for i in item.numbers]
        if len({(each.page, each.explorer) for each in chosen}) > 1:
            raise OutlineError("these demonstrations use different explorers")
        return chosen[0].page

    def _departures(self) -> Iterator[str]:
        plan = self.plan
        if self._parts != list(plan.timetable):
            yield f"the '#' headings must be the plan's: {', '.join(plan.timetable)}"
        for minutes in self._parts:
            if all(slide.minutes != minutes for slide in self.slides):
                yield f"the minutes {minutes} have no slide"
        items = [item for slide in self.slides for item in slide.items]
        wanted = {"demo": len(plan.demonstrations), "question": len(plan.questions)}
        for command, count in wanted.items():
            used = {
                i for item in items if item.command == command for i in item.numbers
            }
            for unused in sorted(set(range(count)) - used):
                yield f"the plan's '@{command} {unused + 1}' is on no slide"


def _parse(number: int, line: str) -> Item:
    command, _, rest = line[1:].partition(" ")
    if command not in COMMANDS:
        raise OutlineError(f"@{command} is none of @{', @'.join(COMMANDS)}")
    pattern, usage = COMMANDS[command]
    found = re.fullmatch(pattern, rest.strip())
    if found is None:
        raise OutlineError(f"write @{command} {usage}")
    parts = found.groupdict("")
    target, start, end = (parts.get(key, "") for key in ("target", "start", "end"))
    return Item(number, command, target, start, end)
