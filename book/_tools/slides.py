"""Write a reveal.js deck for each lecture plan to ``_build/slides``.

If Chromium is installed, each deck also gets a PDF of itself, without the answers.
"""

import shutil
import sys
import tempfile
from pathlib import Path

from browser import MISSING, find_chromium
from decks import OutlineError
from decks.folder import Folder
from decks.handouts import print_decks
from decks.outlines import Outline
from decks.plans import read_plan
from pages import ROOT, all_page_names, chapter_number, lecture_plans, left_out


def read_outline(plan: Path) -> Outline:
    path = plan.parents[1] / "slides" / plan.name
    for file in (plan, path):
        if not file.is_file():
            raise OutlineError(
                f"{file} is missing: a lecture has a plan and an outline"
            )
    return Outline(path, read_plan(plan))


def build(html: Path, out: Path, plans: list[Path], *, pdf: bool = False) -> None:
    """Write the plans' decks and a list of them. A fault leaves ``out`` alone."""
    outlines = [read_outline(plan) for plan in plans]
    for name in sorted(set().union(*(o.pages for o in outlines)) - set(left_out())):
        if not (html / f"{name}.html").is_file():
            raise FileNotFoundError(f"{html / name}.html is missing: run make book")
    with tempfile.TemporaryDirectory() as scratch:
        folder = Folder(html, Path(scratch, "slides"), has_pdf=pdf)
        folder.copy_static_files()
        if faults := [fault for each in outlines for fault in folder.write_deck(each)]:
            raise OutlineError("\n".join(faults))
        folder.write("index", "index.html", plans=[each.plan for each in outlines])
        for name, target in redirections([plan.stem for plan in plans]).items():
            folder.write(name, "redirection.html", target=f"{target}.html")
        if pdf:
            print_decks([folder.out / f"{plan.stem}.html" for plan in plans])
        shutil.rmtree(out, ignore_errors=True)
        shutil.copytree(folder.out, out)


def redirections(decks: list[str]) -> dict[str, str]:
    """Lead from the name of a chapter to its first deck, or else to the list."""
    first = {chapter_number(deck): deck for deck in reversed(decks)}
    return {
        Path(name).name: first.get(chapter_number(name), "index")
        for name in all_page_names()
        if chapter_number(name) is not None and Path(name).name not in decks
    }


if __name__ == "__main__":
    built, has_browser = ROOT / "_build", find_chromium() is not None
    if not has_browser:
        print(f"The decks get no PDF. {MISSING}.")
    try:
        build(built / "html", built / "slides", lecture_plans(), pdf=has_browser)
    except (FileNotFoundError, OutlineError) as error:
        sys.exit(str(error))
    print(f"The slides are in {built / 'slides' / 'index.html'}")
