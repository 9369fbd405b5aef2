"""Build one page of the book alone, and save screenshots of it.

The other pages keep only their headings and labels, so numbers and links are as in the
whole book. The exit status is 1 if the build gave a warning.
"""

import argparse
import os
import re
import shutil
import subprocess
import sys
from pathlib import Path

import nbformat
import yaml
from browser import chromium, open_dropdowns, wait_for_mathematics
from manuscript.hypotheses import DEFINITION, FAILS
from manuscript.numbering import Page, read_pages
from nbformat.v4 import new_markdown_cell, new_notebook
from pages import ROOT, label_clashes, page_path

# `jupyter-book build`, in this interpreter's environment even if that is not on PATH.
JUPYTER_BOOK = "from jupyter_book.cli.main import main; main()"
BUILD = (sys.executable, "-c", JUPYTER_BOOK, "build")
SLICE_HEIGHT = 1500
# Two warnings that arise because the other pages are empty, and a kernel's greeting.
EXPECTED = re.compile(r"local id not found in doc|glob pattern|IPKernelApp")


def skeleton(page: Page) -> str:
    """Return no more of a page than the links to it need."""
    lines = []
    for block in page.blocks():
        label = f":label: {block.label}\n" if block.label else ""
        if block.kind == "heading":
            lines.append(block.text)
        elif block.kind == "target":
            lines.append(f"({block.label})=")
        elif block.kind == "mark" and FAILS.fullmatch(block.text):
            lines += [f"% {block.text}", "An experiment."]
        elif block.is_statement or block.kind == "exercise":
            lines.append(f":::{{{block.kind}}}\n{label}Not in this preview.\n:::")
        elif block.kind == "equation" and block.label:
            lines.append(f"$$ {block.text} $$ ({block.label})")
        else:
            lines += [f"**{name}**" for name in DEFINITION.findall(block.text)]
    return "\n\n".join(lines)


def copy_book(page: Path, source: Path) -> str:
    """Lay out a book in which only this page has content; return the page's name."""
    shutil.rmtree(source, ignore_errors=True)
    unwanted = shutil.ignore_patterns("_ext", "_tools", "*.ipynb", "*.md", ".*")
    shutil.copytree(ROOT / "book", source / "book", ignore=unwanted)
    shutil.copy(ROOT / "_toc.yml", source)
    config = yaml.safe_load((ROOT / "_config.yml").read_text("utf-8"))
    config["sphinx"]["local_extensions"]["vhe_book"] = str(ROOT / "book" / "_ext")
    (source / "_config.yml").write_text(yaml.safe_dump(config), "utf-8")

    pages = read_pages()
    name = next((p.name for p in pages if Path(p.name).name == page.stem), None)
    for other in pages:
        path = source / page_path(other.name).relative_to(ROOT)
        path.parent.mkdir(parents=True, exist_ok=True)
        if other.name == name:
            shutil.copy(page, path)
        elif path.suffix == ".md":
            path.write_text(skeleton(other), "utf-8")
        else:
            off = {"mystnb": {"execution_mode": "off"}}
            cells = [new_markdown_cell(skeleton(other))]
            nbformat.write(new_notebook(cells=cells, metadata=off), path)
    if name is None:
        sys.exit(f"List {page} in _toc.yml first.")
    return name


def build(source: Path) -> list[str]:
    """Build the site, and return its warnings."""
    result = subprocess.run(
        [*BUILD, "--quiet", str(source)],
        env={**os.environ, "NO_COLOR": "1"},
        capture_output=True,
        text=True,
    )
    if result.returncode:
        sys.exit(
            result.stderr.split("Traceback (most recent call last):\n")[0][-6000:]
            or result.stderr
        )
    lines = result.stderr.replace(f"{source}/", "").splitlines()
    return [line for line in lines if line.strip() and not EXPECTED.search(line)]


def photograph(html: Path, out: Path, width: int, dark: bool) -> list[str]:
    """Save the page in slices, and return the faults that the browser finds."""
    faults: list[str] = []
    with chromium() as browser:
        page = browser.new_page(
            viewport={"width": width, "height": SLICE_HEIGHT},
            color_scheme="dark" if dark else "light",
        )
        page.set_default_timeout(180_000)
        page.on("pageerror", lambda error: faults.append(f"script error: {error}"))
        page.goto(html.as_uri())
        wait_for_mathematics(page)
        open_dropdowns(page)
        page.add_style_tag(
            content="#pst-back-to-top, .bd-header-article { display: none !important }"
            "* { transition: none !important }"
        )
        for formula in page.locator("mjx-merror").all():
            faults.append(f"bad formula: {formula.get_attribute('data-mjx-error')}")
        height = page.evaluate("document.documentElement.scrollHeight")
        for number, top in enumerate(range(0, height, SLICE_HEIGHT), start=1):
            page.evaluate("top => scrollTo({top, behavior: 'instant'})", top)
            page.screenshot(path=out / f"page-{number:02}.png")
            print(out / f"page-{number:02}.png")
    return faults


def main() -> int:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("page", type=Path, help="a notebook or Markdown file")
    parser.add_argument("--out", type=Path, default=ROOT / "_build" / "preview")
    parser.add_argument("--width", type=int, default=860, help="375 is a phone")
    parser.add_argument("--dark", action="store_true", help="use the dark theme")
    args = parser.parse_args()
    if args.page.suffix not in (".ipynb", ".md") or not args.page.is_file():
        parser.error(f"{args.page} is not a notebook or Markdown file")

    out = args.out.resolve()
    source = out / ".preview"
    name = copy_book(args.page, source)
    for old in out.glob("page-[0-9][0-9].png"):
        old.unlink()
    faults = label_clashes(args.page) + build(source)
    html = source / "_build" / "html" / f"{name}.html"
    print(html)
    faults += photograph(html, out, args.width, args.dark)
    print("\n".join(faults) or "No warnings.")
    return 1 if faults else 0


if __name__ == "__main__":
    sys.exit(main())
