"""Draw the map of a proof, in SVG and in TikZ, from the same points."""

import posixpath
from collections.abc import Iterator
from html import escape

from docutils import nodes
from manuscript.main_proof import Step, map_title
from manuscript.numbering import Page
from sphinx.util.texescape import escape as tex

# In pixels, on a phone.
ROW, LANE, BEND, DOT, LETTER, TITLE_WIDTH = 24, 13, 9, 4, 7.4, 184
Point = tuple[float, float]


def centre(rows: list[Step], row: int) -> Point:
    return LANE * (rows[row].lane + 0.8), ROW * (row + 0.5)


def lines(rows: list[Step]) -> Iterator[tuple[Point, Point, Point]]:
    """Yield each line's start, corner and end: down its own lane, then across."""
    for row, step in enumerate(rows):
        for source in step.sources:
            start, end = centre(rows, source), centre(rows, row)
            yield start, (start[0], end[1]), end


def columns(rows: list[Step]) -> tuple[float, float, float]:
    """Return where the names start, where the titles start, and the whole width."""
    names = LANE * (max(step.lane for step in rows) + 1.7)
    titles = names + LETTER * (1 + max(len(step.name) for step in rows))
    return names, titles, titles + TITLE_WIDTH


def band(rows: list[Step], row: int, page: Page) -> str:
    """Return "here" in the reader's chapter, and "odd" or "even" in the others."""
    chapter = rows[row].page
    if chapter.name == page.name:
        return "here"
    return "odd" if chapter.number[-1] in "13579" else "even"


def caption(rows: list[Step], page: Page) -> str:
    words = f"{map_title(rows)}: each result rests on all that leads down to it."
    is_here = any(step.page.name == page.name for step in rows)
    return f"{words} You are at the filled dots." if is_here else words


def svg(rows: list[Step], page: Page) -> str:
    bands, paths, links, (left, middle, width) = [], [], [], columns(rows)
    for (x, y), (_, turn), (end, _) in lines(rows):
        bend = BEND * ((end > x) - (end < x))
        path = f"M{x:g} {y:g}V{turn - BEND:g}q0 {BEND} {bend} {BEND}H{end:g}"
        paths.append(f'<path d="{path}"/>')
    for row, step in enumerate(rows):
        (x, y), kind = centre(rows, row), band(rows, row, page)
        box = f'y="{ROW * row}" width="{width:g}" height="{ROW}"'
        bands.append(f'<rect class="{kind}" {box}/>')
        target = posixpath.relpath(step.page.name, posixpath.dirname(page.name))
        target += ".html" if step.page.left_out else f".html#{step.label}"
        used = " and ".join(rows[source].name for source in step.sources)
        spoken = f"{step.name}, {step.title}" + (f", uses {used}" if used else "")
        place = ' aria-current="location"' if kind == "here" else ""
        links.append(
            f'<a class="{kind}" href="{target}" aria-label="{escape(spoken)}"{place}>'
            f'<rect {box}/><circle cx="{x:g}" cy="{y:g}" r="{DOT}"/>'
            f'<text class="name" x="{left:g}" y="{y + 4.5:g}">{step.name}</text> '
            f'<text x="{middle:g}" y="{y + 4.5:g}">'
            f"{escape(step.title)}</text></a>\n"
        )
    return (
        '<figure class="proof-map" id="fig-proof-map">'
        f'<svg viewBox="0 0 {width:g} {ROW * len(rows)}" role="group" '
        f'aria-label="{map_title(rows)}">{"".join(bands + paths + links)}</svg>'
        f"<figcaption><p>{caption(rows, page)}</p></figcaption></figure>"
    )


def tikz(rows: list[Step], page: Page) -> str:
    def at(point: Point) -> str:
        return f"({point[0]:g},{point[1]:g})"

    bands, paths, labels, (left, middle, width) = [], [], [], columns(rows)
    for start, corner, end in lines(rows):
        points = dict.fromkeys([start, corner, end])
        paths.append(rf"\draw[line] {'--'.join(map(at, points))};")
    for row, step in enumerate(rows):
        (x, y), kind = centre(rows, row), band(rows, row, page)
        corners = at((0, ROW * row)), at((width, ROW * (row + 1)))
        bands.append(r"\fill[{} band] {} rectangle {};".format(kind, *corners))
        label = f"{step.page.name}:{':doc' if step.page.left_out else step.label}"
        name = rf"\hyperref[\detokenize{{{label}}}]{{{step.name}}}"
        labels.append(
            rf"\path[{kind} dot] {at((x, y))} circle[radius=2.2pt];"
            rf"\node[{kind} text] at {at((left, y + 5))} {{{name}}};"
            rf"\node[{kind} text] at {at((middle, y + 5))}"
            f" {{{tex(step.title, 'xelatex')}}};"
        )
    picture = "\n".join(bands + paths + labels)
    return f"\n\\bookmap{{{picture}}}{{{caption(rows, page)}}}\n"


def proof_map(rows: list[Step], page: Page) -> list[nodes.Node]:
    return [
        nodes.raw("", svg(rows, page), format="html"),
        nodes.raw("", tikz(rows, page), format="latex"),
    ]
