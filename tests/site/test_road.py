"""The main road on the built website: its length, its switch, its map and previews."""

import re

import pytest
from bs4 import BeautifulSoup
from formulas import as_tex
from manuscript.citations import Citations
from manuscript.numbering import read_pages
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

BOOK = Citations(read_pages())
NOT_COUNTED = "pre, .exercise, .solution, details.hide, .headerlink, script, style"
CONVERGENCE = "book/chapters/09-convergence.html"
BOUNDS = "a[href$='07-bounds.html#cor-bounds-uniform']"


def article(site, page):
    html = as_tex((site / f"{page.name}.html").read_text("utf-8"))
    return BeautifulSoup(html, "html.parser").article


def count_words(article, without):
    """Count what is not code or an exercise, with a formula as one word.

    It errs on the high side: punctuation after a formula or a link counts as a word.
    """
    for part in article.select(without):
        part.extract()
    for formula in article.select(".math"):
        formula.string = "formula"
    return len(article.get_text(" ").split())


def test_the_road_and_the_book_keep_to_their_lengths(built_site):
    chapters = [page for page in BOOK.pages.values() if page.number.isdigit()]
    road = [
        count_words(article(built_site, page), f"{NOT_COUNTED}, .starred")
        for page in BOOK.road()
    ]
    whole = [count_words(article(built_site, p), NOT_COUNTED) for p in chapters]
    print(f"the road has {sum(road)} words, and the chapters {sum(whole)}")
    assert 10_000 < sum(road) <= 20_000
    assert sum(whole) <= 58_000


def test_the_built_pages_have_the_stars_hints_and_maps_of_their_sources(built_site):
    for page in BOOK.road():
        if page.left_out:
            continue
        built = article(built_site, page)
        for block in page.blocks():
            if block.is_statement and block.label:
                box = built.find(id=block.label)
                assert bool(box.find_parent(class_="starred")) == block.starred
                listed = {
                    a["href"].split("#")[1]
                    for a in box.select(".uses a")
                    if "#" in a["href"]
                }
                related = {*BOOK.uses[block.label], *BOOK.used_by(block.label)}
                assert listed == {
                    label for label in related if not BOOK.labelled[label][0].left_out
                }
        for part in built.select(".starred"):
            assert "starred-end" in part.find_all(True, recursive=False)[-1]["class"]
        assert len(built.select(".exercise .hint")) == len(built.select(".exercise"))
        here = [a.text.split()[1] for a in built.select(".proof-map a.here")]
        assert {number[0] for number in here} == {page.number} & set("456789")


@pytest.fixture
def open_page(new_page, built_site):
    """Open a page from a file, where a script can fetch nothing."""
    tabs = []

    def start(address=CONVERGENCE, **options):
        tabs.append(new_page(reduced_motion="reduce", **options))
        tabs[-1].goto(f"{built_site.as_uri()}/{address}")
        return tabs[-1]

    yield start
    for tab in tabs:
        assert tab.faults == []
        tab.close()


@pytest.mark.chapter(5)
@pytest.mark.chapter(9)
def test_one_switch_folds_the_starred_parts_of_every_page(open_page, built_site):
    tab = open_page()
    ends = tab.locator(".starred-end:visible")
    sections = tab.locator("section.starred:has(> h2)").count()
    assert ends.count() >= sections == tab.locator(".toc-h2 > .to-starred").count() > 0
    tab.get_by_role("switch", name="Fold the starred parts").check()
    expect(ends).to_have_count(0)
    expect(tab.locator("#thm-limit-convergence")).to_be_visible()
    tab.locator(".starred-start button").first.click()
    expect(ends).to_have_count(1)

    target = "book/chapters/05-implicit-step.html#thm-implicit-newton"
    tab.goto(f"{built_site.as_uri()}/{target}")
    expect(tab.locator("#thm-implicit-newton")).to_be_in_viewport()
    expect(ends).to_have_count(1)


@pytest.mark.chapter(7)
@pytest.mark.chapter(9)
@pytest.mark.parametrize("way", ["hover", "click", "keyboard", "tap"])
def test_a_reference_opens_in_place_and_leads_there_and_back(open_page, way):
    phone = {"viewport": {"width": 375, "height": 700}, "has_touch": True}
    tab = open_page(**(phone if way == "tap" else {}))
    link, preview = tab.locator(f"p > {BOUNDS}:visible").first, tab.locator(".preview")
    link.scroll_into_view_if_needed()
    link.press("Enter") if way == "keyboard" else getattr(link, way)()
    expect(preview).to_contain_text("Corollary 7.")
    expect(preview).to_be_in_viewport(ratio=0.99)
    expect(link).to_be_in_viewport()
    assert preview.locator("mjx-math").first.bounding_box()["width"] > 5
    assert tab.url.endswith(CONVERGENCE)
    if way == "keyboard":
        tab.keyboard.press("Escape")
        expect(preview).to_be_hidden()
        expect(link).to_be_focused()
        link.press("Enter")
    preview.get_by_role("link", name="Go to").click()
    expect(tab.locator("#cor-bounds-uniform")).to_be_in_viewport()
    tab.go_back()
    expect(link).to_be_in_viewport()


@pytest.mark.chapter(3)
@pytest.mark.chapter(9)
def test_hypotheses_equations_and_the_map_open_too(open_page):
    tab = open_page()
    preview = tab.locator(".preview")
    tab.locator("#thm-limit-convergence").get_by_role("link", name="(HB)").first.click()
    expect(preview).to_contain_text("continuous derivative")
    tab.keyboard.press("Escape")
    equation = tab.locator("p > a[href*='#equation-']:visible").first
    equation.click()
    expect(preview.locator(".eqno")).to_have_text(equation.text_content())
    tab.keyboard.press("Escape")
    tab.locator(".proof-map a.here").last.click()
    expect(preview).to_contain_text("Theorem 9.1")


@pytest.mark.parametrize(
    "page",
    [
        pytest.param("chapters/09-convergence", marks=pytest.mark.chapter(9)),
        pytest.param("chapters/13-conservative-scheme", marks=pytest.mark.chapter(13)),
        pytest.param("chapters/15-in-between", marks=pytest.mark.chapter(15)),
        "appendices/line",
    ],
)
def test_a_map_is_legible_on_a_phone(open_page, page):
    tab = open_page(f"book/{page}.html", viewport={"width": 375, "height": 700})
    frame = tab.locator(".proof-map svg").bounding_box()
    for row in tab.locator(".proof-map a").all():
        name, title = (text.bounding_box() for text in row.locator("text").all())
        assert name["height"] >= 12 and name["x"] + name["width"] < title["x"]
        assert title["x"] + title["width"] <= frame["x"] + frame["width"]


def test_every_link_to_a_statement_or_an_equation_has_its_preview(built_site):
    pattern = r'href="[^"]*#((?:equation|thm|lem|prop|cor|def|hyp)-[\w-]+)"'
    for page in BOOK.pages.values():
        html = (built_site / f"{page.name}.html").read_text("utf-8")
        for anchor in set(re.findall(pattern, html)):
            assert (built_site / f"_static/previews/{anchor}.js").is_file(), anchor
