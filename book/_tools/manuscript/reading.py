"""How long a page takes to study, with and without its starred parts."""

import re

from .citations import TOOLS, Citations
from .numbering import Page

# An assumed pace, for following every step with a pen. A formula counts as one word.
WORDS_PER_HOUR = 1300


def words(page: Page, *, starred: bool) -> int:
    """Count the words before the exercises, on the road or off it."""
    count = 0
    for block in page.blocks():
        if block.text == "## Exercises":
            break
        if block.starred == starred and block.kind not in ("code", "mark", "target"):
            text = re.sub(r"\$.*?\$|\]\(.*?\)", "x", block.text)
            count += (
                1 if block.kind == "equation" else len(re.findall(r"\S*\w\S*", text))
            )
    return count


def duration(count: int) -> str:
    """Round to a quarter of an hour."""
    hours, quarters = divmod(max(1, round(4 * count / WORDS_PER_HOUR)), 4)
    if not hours:
        return f"{15 * quarters} minutes"
    unit = "hour" if (hours, quarters) == (1, 0) else "hours"
    return f"{hours}{['', '¼', '½', '¾'][quarters]} {unit}"


def reading_time(page: Page, citations: Citations) -> str:
    """Return the sentence that opens a chapter, or "" for any other page."""
    if page.left_out or not (page.number.isdigit() or page.name == TOOLS):
        return ""
    on_road = page.name in [each.name for each in citations.road()]
    what = "Main road" if on_road else "Beyond the main road"
    sentence = f"{what}: about {duration(words(page, starred=False))}"
    extra = words(page, starred=True)
    return (
        f"{sentence}; starred parts add {duration(extra)}." if extra else f"{sentence}."
    )
