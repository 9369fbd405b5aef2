"""The PDF: the real book against the website, and the tool on a small awkward book."""

import os
import re
import shutil
import subprocess
import sys
from dataclasses import dataclass
from pathlib import Path

import nbformat
import pdf
import pytest
from bs4 import BeautifulSoup
from formulas import as_tex
from nbformat.v4 import new_code_cell, new_markdown_cell, new_notebook
from pages import ROOT, all_page_names, chapter_number, page_names
from refresh import KERNEL

MM = 72 / 25.4
# The text block of an A4 page. Punctuation may hang five points into the margin.
LEFT, RIGHT, TOP, BOTTOM = 29 * MM - 5, 181 * MM + 5, 14 * MM, 284 * MM
BACK = "Solutions to the exercises"


def poppler(program, *arguments):
    if shutil.which(program) is None:
        pytest.skip("reading a PDF needs the package poppler-utils")
    result = subprocess.run([program, *arguments], capture_output=True, check=True)
    return result.stdout.decode()


@dataclass
class Book:
    path: Path

    def __post_init__(self):
        text = poppler("pdftotext", "-layout", self.path, "-")
        text = text.replace("√", " ")  # poppler puts a root sign in the line above
        self.pages = [" ".join(page.split()) for page in text.split("\f")[:-1]]
        self.text = " ".join(self.pages)
        folder = self.path.parents[1] / "pdf" / self.path.stem
        self.log = (folder / "book.log").read_text("utf-8", "replace")

    def find(self, text):
        """Return the indices of the pages that hold these words."""
        pattern = re.compile(rf"{re.escape(text)}(?![.]?\d)")
        return [i for i, page in enumerate(self.pages) if pattern.search(page)]

    def links(self):
        """Return the page, the words and the destination of each internal link."""
        xml = poppler("pdftohtml", "-xml", "-i", "-stdout", self.path)
        return [
            (page, re.sub("<.*?>", "", words).replace("\xa0", " "), int(target) - 1)
            for page, part in enumerate(xml.split("<page ")[1:])
            for target, words in re.findall(
                r'<a href="[^"]*html#(\d+)">(.*?)</a>', part
            )
        ]

    def words_in_the_margins(self):
        html = poppler("pdftotext", "-bbox", self.path, "-")
        box = r'<word xMin="(.*?)" yMin="(.*?)" xMax="(.*?)" yMax="(.*?)">(.*?)</word>'
        return [
            (number, word)
            for number, page in enumerate(html.split("<page ")[1:], start=1)
            for x0, y0, x1, y1, word in re.findall(box, page)
            if not (LEFT < float(x0) <= float(x1) < RIGHT)
            or not (TOP < float(y0) <= float(y1) < BOTTOM)
        ]


@pytest.fixture(scope="module")
def book():
    path = ROOT / "_build" / "downloads" / "book.pdf"
    if not path.exists():
        pytest.skip("there is no PDF: `make pdf` builds it, with TeX")
    return Book(path)


@pytest.fixture(scope="module")
def website(book, built_site):
    files = (built_site / f"{name}.html" for name in page_names())
    soups = (BeautifulSoup(as_tex(f.read_text("utf-8")), "html.parser") for f in files)
    return [soup.select_one("article.bd-article") for soup in soups]


def select(website, selector):
    found = [element for page in website for element in page.select(selector)]
    assert found, selector
    return found


def opening(element):
    """Return an element's first words, up to any formula or special character."""
    return re.match(r"[A-Za-z0-9 .,]*", " ".join(element.text.split()))[0].strip()


@pytest.mark.slow
def test_nothing_is_clipped_missing_or_undefined(book):
    assert pdf.faults(book.log) == []
    assert book.words_in_the_margins() == []
    assert not re.search(r"\?\?|\\[a-z]{3,}\{|:::|Figure: run|Explorer: run", book.text)


@pytest.mark.slow
def test_chapters_and_sections_have_the_websites_numbers(book, website):
    for heading in select(website[1:], "h1, h2"):
        number, title = re.match(r"((?:\w+\.)+ )?(.*)", opening(heading)).groups()
        number = (number or "").strip(". ")
        # Once in the contents, and once where it stands.
        found = book.find(f"{number} {title}".strip())
        if heading.name == "h1" and number:
            assert re.search(rf"(?i:chapter|appendix) {number} {title}", book.text)
        assert len(found) >= 2, heading.text
    last = max(filter(None, map(chapter_number, all_page_names())))
    assert not re.search(rf"(?i)chapter {last + 1}\b [A-Z]", book.text)


@pytest.mark.slow
def test_theorems_exercises_and_figures_have_the_websites_numbers(book, website):
    for title in select(website, ":is(.proof, .exercise) > .admonition-title"):
        number = title.select_one(".caption-number").text.strip()
        words = title.text.split(number)[1].strip(" (\n")
        name = re.match(r"[A-Za-z]*", words)[0]
        assert re.search(rf"{number} \(?{name}", book.text), title.text
    for caption in select(website, "figure:not(.proof-map) > figcaption"):
        number = caption.select_one(".caption-number").text.strip()
        words = opening(caption.select_one(".caption-text")).split()[:3]
        assert f"{number}. {' '.join(words)}" in book.text


@pytest.mark.slow
def test_each_equation_and_explorer_is_printed(book, website):
    for number in select(website, ".eqno"):
        assert number.text.rstrip("#") in book.text
    unbroken = re.sub(r"(?<=[a-z])- ", "", book.text)
    assert unbroken.count("Shown:") == len(select(website, ".explorer"))
    rows = poppler("pdfimages", "-list", book.path).splitlines()[2:]
    images = [row for row in rows if row.split()[2] == "image"]
    assert len(images) == len(select(website, "figure img"))


@pytest.mark.slow
def test_solutions_are_at_the_back_and_linked_both_ways(book, website):
    back = next(i for i, page in enumerate(book.pages) if page.startswith(BACK))
    first = next(i for i, p in enumerate(book.pages) if re.match(r"(?i)part I\b", p))
    links = book.links()
    for title in select(website, ".exercise .caption-number"):
        number = title.text.split()[1]
        (solution,) = book.find(f"Solution {number}")
        assert solution >= back
        pointer = f"Solution on p. {solution - first + 1}"
        (exercise,) = [
            i
            for i in book.find(f"Exercise {number}")
            if re.search(rf"Exercise {number} [^★]*★* ?{pointer}\b", book.pages[i])
        ]
        assert exercise < back
        assert (exercise, pointer, solution) in links
        assert (solution, f"Exercise on p. {exercise - first + 1}", exercise) in links


@pytest.mark.slow
def test_a_numbered_reference_leads_to_the_page_of_its_target(book):
    kinds = "Theorem|Lemma|Proposition|Corollary|Definition|Exercise|Fig[.]"
    pattern = rf"({kinds}) \w+\.\d+|\(\w+\.\d+\)"
    links = [link for link in book.links() if re.fullmatch(pattern, link[1])]
    assert links
    assert [link for link in links if link[1] not in book.pages[link[2]]] == []


@pytest.mark.slow
def test_the_index_gives_pages_on_which_its_terms_stand(book):
    (start,) = book.find("A bold page is where")
    first = next(i for i, p in enumerate(book.pages) if re.match(r"(?i)part I\b", p))
    index = poppler("pdftotext", "-f", str(start + 1), book.path, "-")
    entries = re.findall(r"^([a-z]+ [a-z]+), (\d+(?:, \d+)*)$", index, re.M)
    assert len(entries) > 20
    unbroken = [re.sub(r"[- ]", "", page.lower()) for page in book.pages]
    found = [
        term.replace(" ", "").removesuffix("s") in unbroken[first + int(number) - 1]
        for term, numbers in entries
        for number in numbers.split(", ")
    ]
    # The glossary may lead to a section that has the idea under another word.
    assert sum(found) > 0.9 * len(found)


AWKWARD = r"""# Trial

$$ a_0 + WIDE = z $$ (eq-wide)

Equation {eq}`eq-wide` is wide, and ★ λ ‖w‖₁ 𝒟 w̄ are rare.
Try {ref}`ex-add`, with [the help](sol-add).

| Name | Meaning |
|---|---|
ROWS

| Still | empty |
|---|---|

:::{prf:definition} Sums
A sum of two terms is a *short sum*. See [the plans](teaching/lectures.md).
:::

:::{admonition} Check: is $1+1$ short?
:class: dropdown check
It has two terms.
:::

:::{exercise} Add (pen, ★)
:label: ex-add
Add them.
:::

:::{solution} ex-add
:label: sol-add
:class: dropdown
The secret is out.
:::
"""
TABLE = "<table><tr><th scope='row'>steps</th><td>4321</td></tr></table>"


@pytest.fixture(scope="module")
def project(tmp_path_factory):
    """A copy of the project with one chapter, which holds what is hard to print."""
    if missing := pdf.missing_packages():
        pytest.skip(f"the PDF needs TeX: install {' '.join(missing)}")
    root = tmp_path_factory.mktemp("project")
    for folder in ("book/_ext", "book/_tools", "book/_static"):
        shutil.copytree(ROOT / folder, root / folder)
    shutil.copy(ROOT / "_config.yml", root)
    (root / "_toc.yml").write_text(
        "format: jb-book\nroot: book/index\n"
        "parts: [{caption: All, numbered: 2, chapters: [file: book/trial]},\n"
        "  {caption: Teaching, chapters: [file: book/teaching/guide,"
        " file: book/teaching/lectures]}]\n",
        "utf-8",
    )
    (root / "book/teaching").mkdir()
    for name, text in {
        "index": "# Title\n\nA [short sum](trial.ipynb), and [more](trial.ipynb).",
        "teaching/guide": "# Guide\n\n## Prerequisites\n\nSums.\n\n## Routes\n\nNorth.",
        "teaching/lectures": "# Lecture plans\n\nAsk the class.",
    }.items():
        (root / f"book/{name}.md").write_text(text, "utf-8")
    rows = "\n".join(f"| row{i} | {'many more words ' * 12}|" for i in range(30))
    text = AWKWARD.replace("WIDE", " + ".join("abcdefghijklmnopqrstuvw"))
    cells = [
        new_markdown_cell(text.replace("ROWS", rows)),
        new_code_cell("print(1111 * 5)  # secret", metadata={"tags": ["solution"]}),
        new_code_cell("print('θ ≤ ½ ★ 𝒟', 'x' * 200)  # " + "a long remark " * 12),
        new_code_cell(
            f'display({{"text/html": "{TABLE}"}}, raw=True)  # plumbing',
            metadata={"tags": ["hide-input"]},
        ),
    ]
    notebook = new_notebook(cells=cells, metadata={"kernelspec": KERNEL})
    nbformat.write(notebook, root / "book/trial.ipynb")
    return root


def run(root, *options, **environment):
    return subprocess.run(
        [sys.executable, root / "book/_tools/pdf.py", *options],
        env=os.environ | environment,
        capture_output=True,
        text=True,
    )


@pytest.mark.slow
def test_awkward_content_fits_and_the_option_leaves_the_solutions_out(project):
    downloads = project / "_build" / "downloads"
    for options in ([], ["--solutions", "none"]):
        result = run(project, *options)
        assert result.returncode == 0, result.stderr
    full = Book(downloads / "book.pdf")
    bare = Book(downloads / "book-without-solutions.pdf")

    for edition in (full, bare):
        assert pdf.faults(edition.log) == []
        assert edition.words_in_the_margins() == []
        assert "Scaled to" in edition.log
        for text in ["Exercise 1.1 Add", "row0", "row29", "steps 4321", "θ ≤ ½ ★"]:
            assert text in edition.text
        assert "Try Exercise 1.1, with" in edition.text
        assert "plumbing" not in edition.text
        assert re.search(r"Check\. Is 1 ?\+ ?1 short\? Answer\. It has", edition.text)
        assert "Sums." in edition.text
        (defined,) = edition.find("A sum of two terms")
        page = defined - edition.find("All 1")[-1] + 1
        assert page > 2, "the term must not be on its chapter's first page"
        assert f"short sum, {page}" in edition.pages[-1]
        assert f"A short sum (p. {page}), and more (Chapter 1)." in edition.text
    for_lecturers = ["Lecture plans", "Ask the class", "North", "the plans (p."]
    solutions = [BACK, "Solution on p.", "The secret is out", "# secret", "5555"]
    for text in solutions + for_lecturers:
        assert text in full.text
        assert text not in bare.text
    assert "Without solutions" in bare.pages[0]
    assert "Without solutions" not in full.text


@pytest.mark.slow
def test_a_formula_that_tex_rejects_is_named_and_leaves_no_pdf(project, tmp_path):
    shutil.copytree(project, tmp_path, dirs_exist_ok=True)
    (tmp_path / "book/index.md").write_text("# Title\n\n$\\nosuchcommand$\n", "utf-8")
    result = run(tmp_path)
    assert result.returncode != 0
    assert "nosuchcommand" in result.stderr
    assert not (tmp_path / "_build/downloads/book.pdf").exists()


@pytest.mark.parametrize(
    ("line", "is_fault"),
    [
        (r"Overfull \hbox (31.5pt too wide) in paragraph at lines 3--4", True),
        (r"Overfull \vbox (0.5pt too high) detected at line 9", False),
        ("Missing character: There is no ★ (U+2605) in font cmr10!", True),
        ("LaTeX Warning: Reference `a' on page 1 undefined on input line 2.", True),
        ("Scaled to 61 per cent near page 3", True),
        ("Scaled to 97 per cent near page 3", False),
    ],
)
def test_faults_are_picked_from_the_log(line, is_fault):
    assert pdf.faults(f"This is XeTeX\n{line}\n") == [line] * is_fault


def test_without_tex_it_stops_at_once_and_names_the_packages(tmp_path):
    shutil.copytree(ROOT / "book/_tools", tmp_path / "book/_tools")
    result = run(tmp_path, PATH=str(tmp_path))
    assert result.returncode == 1
    assert "Traceback" not in result.stderr
    assert not (tmp_path / "_build").exists()
    named = re.search("apt-get install --no-install-recommends (.*)", result.stderr)[1]
    installed = (ROOT / ".ci/install-system-packages").read_text("utf-8")
    assert named.split() == re.findall(r"latexmk|(?:texlive|fonts)-[\w-]+", installed)
