"""The student edition: plain, numbered like the website, and safe to write again."""

import base64
import re
import zipfile
from pathlib import Path
from urllib.parse import unquote, urlsplit

import nbformat
import pytest
from bs4 import BeautifulSoup
from edition import links
from edition.links import Addresses, file_name, find_addresses
from edition.notebook import ANSWER, APPENDICES, Edition
from formulas import as_tex
from manuscript import myst
from manuscript.numbering import read_pages
from nbconvert import HTMLExporter
from student_notebooks import write_edition

SITE = "https://example.invalid/book"
PAGES = {page.name: page for page in read_pages()}
EDITION = Edition()
UNPUBLISHED = EDITION.notebooks(Addresses(), together=False)
PUBLISHED = EDITION.notebooks(Addresses(SITE, SITE), together=False)

each_page = pytest.mark.parametrize("name", UNPUBLISHED, ids=lambda n: Path(n).name)
each_with_code = pytest.mark.parametrize(
    "name", sorted(set(UNPUBLISHED) - APPENDICES), ids=lambda n: Path(n).name
)


def prose(notebook):
    return "\n\n".join(c.source for c in notebook.cells if c.cell_type == "markdown")


def targets(notebook):
    words = re.sub(r"```.*?```|`[^`]*`|\$+[^$]+\$+", "", prose(notebook), flags=re.S)
    return re.findall(r"\]\(([^)]+)\)", words)


def built(site, name):
    html = (site / f"{name}.html").read_text("utf-8")
    return BeautifulSoup(as_tex(html), "html.parser")


def test_a_block_that_is_never_closed_is_named():
    with pytest.raises(ValueError, match="prf:lemma.*never closed"):
        myst.parse(":::{prf:lemma} Unfinished\nText.")


@each_page
def test_is_valid_and_has_no_myst(name):
    nbformat.validate(UNPUBLISHED[name])
    markup = r"^[> ]*(:::|```\{|:\w+:)|\{(eq|ref|numref|prf:\w+)\}`|\$\$ \("
    markup += r"|^% |(?<![\w#\"-])(eq|ex|lem|thm|prop|def)-\w+-"
    assert not re.search(markup, prose(UNPUBLISHED[name]), re.M)


@each_page
def test_an_exercise_has_a_hint_a_place_to_work_and_a_folded_solution(name):
    cells = UNPUBLISHED[name].cells
    starts = [
        i for i, c in enumerate(cells) if re.match(r"\*\*Exercise [\w.]+:", c.source)
    ]
    exercises = [b for b in PAGES[name].blocks() if b.kind == "exercise"]
    for start, exercise in zip(starts, exercises, strict=True):
        following = iter(cells[start + 1 :])
        assert next(following).source.startswith("<details>\n<summary>Hint<")
        if "keyboard" in exercise.text:
            starter = next(following)
            assert f'"{exercise.label}"' in starter.source and starter.outputs == []
        if "(pen" in exercise.text:
            assert next(following).source == ANSWER
        solution = r"<details>\n<summary>Solution.*</details>"
        assert re.fullmatch(solution, next(following).source, re.S)
    for cell, _ in PAGES[name].cells:
        if cell.cell_type == "code":
            runs = any(c.source == cell.source for c in cells)
            assert runs == ("solution" not in cell.metadata.get("tags", []))
            assert runs or cell.source in prose(UNPUBLISHED[name])


@each_page
def test_no_link_needs_another_file(name):
    for notebook in (UNPUBLISHED[name], PUBLISHED[name]):
        assert all(target.startswith(("https://", "#")) for target in targets(notebook))


@pytest.mark.chapter(7)
@pytest.mark.chapter(9)
def test_the_notebooks_of_a_folder_link_to_each_others_headings():
    folder = EDITION.notebooks(Addresses(), together=True)
    headings = {
        file_name(name): {
            re.sub(r"[`*]", "", title).replace(" ", "-")
            for title in re.findall(r"^#+ (.*)", prose(notebook), re.M)
        }
        for name, notebook in folder.items()
    }
    for name, notebook in folder.items():
        for target in targets(notebook):
            url = urlsplit(target)
            if not url.scheme:
                there = headings[url.path or file_name(name)]
                assert unquote(url.fragment) in {"", *there}, target
    reached = {
        urlsplit(t).path for t in targets(folder["book/chapters/09-convergence"])
    }
    assert {"07-bounds.ipynb", "analysis.ipynb"} <= reached
    assert "notation.ipynb" in headings


@each_page
def test_each_starred_part_has_its_end(name):
    signs = re.findall(r"\*\*✱ (Starred|End)", prose(UNPUBLISHED[name]))
    assert signs == ["Starred", "End"] * (len(signs) // 2)
    assert bool(signs) == any(block.starred for block in PAGES[name].blocks())


@pytest.mark.parametrize(
    "config, on_github, site",
    [
        ("title: T", None, ""),
        ("title: T", "Owner/name", "https://owner.github.io/name"),
        ("title: T", "Owner/owner.github.io", "https://owner.github.io"),
        (f"html: {{baseurl: '{SITE}/'}}", "Owner/name", SITE),
    ],
)
def test_the_address_of_the_site(config, on_github, site, tmp_path, monkeypatch):
    (tmp_path / "_config.yml").write_text(config, "utf-8")
    monkeypatch.setattr(links, "ROOT", tmp_path)
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)
    if on_github:
        monkeypatch.setenv("GITHUB_REPOSITORY", on_github)
    assert find_addresses().site == site


def test_an_edited_file_is_kept_and_the_others_are_renewed(tmp_path, monkeypatch):
    monkeypatch.delenv("GITHUB_REPOSITORY", raising=False)
    assert write_edition(tmp_path) == []
    edited, stale, deleted = sorted(tmp_path.glob("*.ipynb"))[:3]
    edited.write_text("my work", "utf-8")
    deleted.unlink()
    published = Addresses(SITE, SITE)
    monkeypatch.setattr("student_notebooks.find_addresses", lambda: published)
    assert write_edition(tmp_path) == [edited.name]
    assert SITE in stale.read_text("utf-8") and deleted.exists()

    (tmp_path / ".written.json").write_text("damaged", "utf-8")
    assert write_edition(tmp_path) == [edited.name]
    assert edited.read_text("utf-8") == "my work"


@pytest.mark.slow
@each_page
def test_numbers_are_those_of_the_website(name, built_site):
    article = built(built_site, name).select_one("article.bd-article")
    shown = article.select(".caption-number, .eqno")
    on_site = [" ".join(tag.text.replace("#", "").split()) for tag in shown]
    numbered = [b.name for b in PAGES[name].blocks() if b.number and not b.level]
    assert numbered == on_site
    text = prose(UNPUBLISHED[name])
    written = re.findall(
        r"^[> ]*\*\*([A-Z][a-z.]+ [A-Z\d.]+)[:*]|\\tag\{(.*?)\}", text, re.M
    )
    assert [title or f"({tag})" for title, tag in written] == on_site
    sections = [
        tag.text.strip() for tag in article.select(":is(h1, h2) .section-number")
    ]
    assert re.findall(r"^##? ([A-Z]?[\d.]*\.) ", text, re.M) == sections


@pytest.mark.slow
def test_every_link_finds_its_page_and_section(built_site):
    found = {t for notebook in PUBLISHED.values() for t in targets(notebook)}
    urls = [urlsplit(t.removeprefix(f"{SITE}/")) for t in found if t.startswith(SITE)]
    assert len(urls) > 20
    for path in {url.path for url in urls}:
        ids = {
            t["id"]
            for t in built(built_site, path.removesuffix(".html")).select("[id]")
        }
        wanted = {url.fragment for url in urls if url.path == path}
        # A fragment with "=" is a setting of the laboratory.
        assert {name for name in wanted if name and "=" not in name} <= ids, path


@pytest.mark.slow
@each_with_code
def test_the_download_has_its_figures_and_converts_to_html(name, built_site):
    button = built(built_site, name).select_one(".btn-download-source-button")
    path = (built_site / name).parent / button["href"]
    notebook = nbformat.read(path, as_version=4)
    with zipfile.ZipFile(built_site.parent / "downloads/notebooks.zip") as archive:
        zipped = archive.read(f"notebooks/{file_name(name)}").decode()
    for copy in (notebook, nbformat.reads(zipped, as_version=4)):
        data = [o.get("data", {}) for c in copy.cells for o in c.get("outputs", [])]
        data += [a for c in copy.cells for a in c.get("attachments", {}).values()]
        images = [base64.b64decode(d["image/png"]) for d in data if "image/png" in d]
        assert len(images) == sum(b.kind == "figure" for b in PAGES[name].blocks())
        assert all(image.startswith(b"\x89PNG") for image in images)
    page = BeautifulSoup(HTMLExporter().from_notebook_node(notebook)[0], "html.parser")
    assert len(page.select("details")) == prose(notebook).count("<details>")
    for code in page.select("pre, code"):
        code.decompose()
    assert not re.search(r":::|\*\*|\]\(h|```", page.body.text)
