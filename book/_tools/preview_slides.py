"""Build one deck from just the pages that it needs, and save pictures of its slides.

A page is built again only if its file has changed. The exit status is 1 if the
outline departs from its plan or its chapter, or if a slide is too full.
"""

import argparse
import filecmp
import io
import shutil
import sys
from pathlib import Path

import preview
from browser import chromium
from decks import OutlineError
from decks.folder import Folder
from decks.inspection import SCREEN, layout_faults, open_deck
from decks.outlines import FEWEST, MOST, Outline
from pages import ROOT, left_out, page_path
from PIL import Image
from slides import read_outline

COLUMNS, ROWS, TILE, GAP = 2, 3, (896, 504), 8


def gather_pages(names: set[str], out: Path, fresh: bool) -> Path:
    """Collect single-page builds, the last preview's included, into one website."""
    html, last = out / ".pages", out / ".preview"

    def is_current(name: str, sources: Path, built: Path) -> bool:
        source = page_path(name)
        copy = sources / source.relative_to(ROOT)
        exists = copy.is_file() and (built / f"{name}.html").is_file()
        return exists and not fresh and filecmp.cmp(source, copy, shallow=False)

    built = last / "_build" / "html"
    for name in sorted(names, key=lambda name: not is_current(name, last, built)):
        if not is_current(name, last, built):
            if is_current(name, html, html):
                continue
            print(f"Building {name}", flush=True)
            preview.copy_book(page_path(name), last)
            preview.build(last)
        for folder in built.glob("_*"):
            shutil.copytree(folder, html / folder.name, dirs_exist_ok=True)
        (html / name).parent.mkdir(parents=True, exist_ok=True)
        shutil.copy(built / f"{name}.html", (html / name).parent)
        shutil.copy(last / page_path(name).relative_to(ROOT), (html / name).parent)
    return html


def photograph(outline: Outline, deck: Path, out: Path, only: list[int]) -> list[str]:
    """Save the slides with all their steps, and return the faults of the layout."""
    faults: list[str] = []
    with chromium() as browser:
        tab = browser.new_page(viewport=SCREEN)
        tab.set_default_timeout(180_000)
        tab.on("pageerror", lambda error: faults.append(f"script error: {error}"))
        open_deck(tab, deck.as_uri())
        for number, line, fault in layout_faults(tab):
            faults.append(f"{outline.path}:{line}: slide {number}: {fault}")
        pictures: list[Image.Image] = []
        for number in only or range(1, tab.evaluate("Reveal.getTotalSlides()") + 1):
            tab.evaluate("index => Reveal.slide(index, 0, 999)", number - 1)
            tab.evaluate("Promise.all([...document.images].map(i => i.decode()))")
            pictures.append(Image.open(io.BytesIO(tab.screenshot())))
    for old in out.glob("slides-[0-9][0-9].png"):
        old.unlink()
    for number, picture in enumerate(pictures if only else sheets(pictures), start=1):
        picture.save(out / f"slides-{number:02}.png", compress_level=1)
        print(out / f"slides-{number:02}.png")
    return faults


def sheets(pictures: list[Image.Image]) -> list[Image.Image]:
    width, height = TILE[0] + GAP, TILE[1] + GAP
    made = []
    for number, picture in enumerate(pictures):
        row, column = divmod(number % (COLUMNS * ROWS), COLUMNS)
        if row == column == 0:
            made.append(Image.new("RGB", (COLUMNS * width, ROWS * height), "grey"))
        made[-1].paste(picture.resize(TILE), (column * width, row * height))
    return made


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("outline", type=Path, help="a file in book/slides")
    parser.add_argument("--out", type=Path, default=ROOT / "_build" / "preview")
    parser.add_argument(
        "--only", type=int, nargs="+", default=[], help="these slides, at full size"
    )
    parser.add_argument("--html", type=Path, help="take the pages from this website")
    parser.add_argument("--fresh", action="store_true", help="build every page again")
    args = parser.parse_args()
    try:
        outline = read_outline(ROOT / "book" / "lectures" / args.outline.name)
    except OutlineError as error:
        parser.error(str(error))

    out, names = args.out.resolve(), outline.pages - set(left_out())
    html = args.html or gather_pages(names or {"book/index"}, out, args.fresh)
    folder = Folder(html, out / "slides")
    shutil.rmtree(folder.out / "_static", ignore_errors=True)
    folder.copy_static_files()
    faults = folder.write_deck(outline)
    deck, count = folder.out / f"{outline.plan.name}.html", len(outline.slides) + 1
    if not FEWEST <= count <= MOST:
        faults.append(f"{outline.path}: {count} slides, not {FEWEST} to {MOST}")
    print(deck, *faults, sep="\n", flush=True)
    layout = photograph(outline, deck, out, args.only)
    print("\n".join(layout) or "Every slide fits.")
    return 1 if faults or layout else 0


if __name__ == "__main__":
    sys.exit(main())
