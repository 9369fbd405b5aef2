"""Note the panels of each figure, which ``figures.js`` stacks on a phone."""

import json
import re
from functools import reduce
from html import unescape
from itertools import pairwise
from pathlib import Path

import numpy as np
from numpy.typing import NDArray
from PIL import Image
from sphinx.application import Sphinx

Ink = NDArray[np.bool_]
#: Left, top, width and height, all as shares of the figure's width.
Box = list[float]

# A picture that has not been examined, with its other frames if it is an explorer's.
PICTURE = re.compile(
    r'(?:data-frames="(?P<frames>[^"]*)">)?<img (?![^>]*data-panels)'
    r'[^>]*?src="(?P<source>[^"]*_(?:images|frames)/[^"]*\.(?:png|webp))"'
)
# As shares of the width. Gaps within a title are narrower than a gutter.
NARROWEST_PANEL, NARROWEST_GUTTER, TALLEST_LEGEND, NEAR = 0.15, 0.008, 0.07, 0.025
WIDE_GAP = 0.7  # as a share of the widest between two panels
PAPER = 250  # the grey level from which a pixel is blank


def panels(ink: Ink) -> list[Box]:
    """Return the panels side by side, and the legend or title that they share."""
    height, width = ink.shape
    tops, bottoms = _runs(ink, across=1)
    boxes = _side_by_side(ink, 0, height)
    if len(tops) > 1:
        below, above = (bottoms[0] + tops[1]) // 2, (bottoms[-2] + tops[-1]) // 2
        for strip, rest in [
            ((0, below), (below, height)),
            ((above, height), (0, above)),
        ]:
            if parts := _with_shared_strip(ink, strip, rest):
                boxes = parts
                break
    return (np.array(boxes) / width).round(4).tolist() if len(boxes) > 1 else []


def _runs(ink: Ink, across: int) -> tuple[list[int], list[int]]:
    """Return where each run of marked rows or columns starts, and where it ends."""
    inked = ink.any(axis=across)
    edges = np.flatnonzero(np.diff(inked, prepend=False, append=False)).tolist()
    return edges[::2], edges[1::2]


def _side_by_side(ink: Ink, top: int, bottom: int) -> list[Box]:
    width = ink.shape[1]
    starts, ends = _runs(ink[top:bottom], across=0)
    wide = np.flatnonzero(np.subtract(ends, starts) >= NARROWEST_PANEL * width)
    cuts = []
    for left, right in pairwise(wide):
        # Labels stand to the left of their panel, so take the first wide gap.
        gaps = {ends[i]: starts[i + 1] - ends[i] for i in range(left, right)}
        least = max(NARROWEST_GUTTER * width, WIDE_GAP * max(gaps.values()))
        cuts += [end + gap // 2 for end, gap in gaps.items() if gap >= least][:1]
    return [[a, top, b - a, bottom - top] for a, b in pairwise([0, *cuts, width])]


def _with_shared_strip(
    ink: Ink, strip: tuple[int, int], rest: tuple[int, int]
) -> list[Box]:
    """Return nothing unless the strip is thin and has writing across a gutter."""
    (top, bottom), width = strip, ink.shape[1]
    boxes = _side_by_side(ink, *rest)
    written = np.flatnonzero(ink[top:bottom].any(axis=0))
    offsets = [(written - cut) / width for cut, *_ in boxes[1:]]
    is_shared = any(len(set(d[abs(d) < NEAR] > 0)) == 2 for d in offsets)
    if not is_shared or bottom - top > TALLEST_LEGEND * width:
        return []
    own = [written[0], top, written[-1] + 1 - written[0], bottom - top]
    return [own, *boxes] if top == 0 else [*boxes, own]


def ink_of(frames: list[Path]) -> Ink:
    """Return the pixels that any of the frames marks, or none if their sizes differ."""
    inks = []
    for file in frames:
        with Image.open(file) as frame:
            inks.append(np.asarray(frame.convert("L")) < PAPER)
    if len({ink.shape for ink in inks}) > 1:
        return np.zeros_like(inks[0])
    return reduce(np.logical_or, inks)


def mark(page: Path) -> None:
    def marked(picture: re.Match[str]) -> str:
        frames = json.loads(unescape(picture["frames"] or "[]")) or [picture["source"]]
        boxes = panels(ink_of([page.parent / frame for frame in frames]))
        return f'{picture[0]} data-panels="{boxes}"'

    html, count = PICTURE.subn(marked, page.read_text("utf-8"))
    if count:
        page.write_text(html, "utf-8")


def mark_pages(app: Sphinx, error: Exception | None) -> None:
    if error is None and app.builder.name == "html":
        for name in app.env.found_docs:
            mark(Path(app.outdir, f"{name}.html"))


def setup(app: Sphinx) -> None:
    app.add_js_file("figures.js", loading_method="defer")
    app.connect("build-finished", mark_pages, priority=700)
