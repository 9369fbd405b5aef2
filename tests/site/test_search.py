"""What a student types, and the place that must come first. The site is a file."""

import re

import pytest
from bs4 import BeautifulSoup
from formulas import as_tex
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

# Each query, with the label or the page that defines it.
TERMS = {
    "CFL": "#def-theta-cfl",
    "what is the CFL condition?": "#def-theta-cfl",
    "weak solution": "#def-weak-solution",
    "test functions": "#def-weak-test",
    "total variation": "#def-analysis-bv|#def-theta-norms",
    "viscosity solution": "#def-weak-viscosity",
    "theta scheme": "#def-theta-scheme",
    "θ-scheme": "#def-theta-scheme",
    "(HB)": "#def-weak-hypotheses",
    "Lipschitz": "#def-analysis-lipschitz",
    "weak derivative": "#def-analysis-weak-derivative",
    "summation by parts": "#lem-theta-parts",
    "maximum principle": "#thm-heat-maximum",
    "conservative scheme": "#def-conservative-scheme",
    "contact point": "02-transforms",
    "Newton's method": "05-implicit-step",
    "porous medium": "16-elsewhere",
    "lambda": "notation",
    "solve_w": "#vhe_lite.solve_w",
    # Names, without their accents or apostrophes, half typed or misspelt.
    "Kruzkov": "#lem-time-kruzkov",
    "Kruzhkov lemma": "#lem-time-kruzkov",
    "Gronwall": "#lem-analysis-gronwall",
    "Arzela Ascoli": "#thm-analysis-arzela",
    "poincare inequality": "#lem-crystals-poincare",
    "hartens lemma": "#lem-harten$",
    "Kolmog": "#thm-limit-kolmogorov",
    "crank nicholson": "00-heat-equation",
}
# Each way to ask for a number, with the page and the label that have it.
NUMBERS = [
    ("Lemma {}", "07-bounds", "lem-bounds-initial"),
    ("Theorem {}", "09-convergence", "thm-limit-convergence"),
    ("thm{}", "09-convergence", "thm-limit-kolmogorov"),
    ("exercise {}", "06-harten", "ex-harten-wind"),
    ("eq. ({})", "04-theta-scheme", "equation-eq-theta-scheme"),
    ("Fig {}", "07-bounds", "fig-bounds-derivatives"),
]


@pytest.fixture(scope="module")
def tab(new_page, built_site):
    with new_page() as opened:
        opened.goto((built_site / "search.html").as_uri())
        yield opened
        assert opened.faults == []


def search(tab, query):
    """Return the addresses of the results."""
    tab.locator(".bd-search-container input").fill(query)
    return tab.locator("#search-results a").evaluate_all("all => all.map(a => a.href)")


@pytest.mark.parametrize("query", TERMS)
def test_a_term_leads_to_its_definition_and_the_snippets_are_prose(tab, query):
    assert re.search(TERMS[query], search(tab, query)[0])
    snippets = tab.locator("#search-results").text_content()
    assert re.findall(r".{0,20}(?:\\[a-zA-Z(\[]|[_^]\{|[⦅⦃⦄]).{0,20}", snippets) == []


@pytest.mark.parametrize(("form", "chapter", "label"), NUMBERS)
def test_a_number_leads_to_what_bears_it(tab, built_site, form, chapter, label):
    html = (built_site / f"book/chapters/{chapter}.html").read_text("utf-8")
    part = BeautifulSoup(as_tex(html), "html.parser").find(id=label)
    number = re.search(r"\d+\.\d+", part.select_one(".caption-number, .eqno").text)[0]
    assert search(tab, form.format(number))[0].endswith(f"{chapter}.html#{label}")


def test_every_result_has_an_address_that_exists(tab, built_site):
    anchors = {}
    for url in tab.evaluate("bookPassages.map(passage => passage.url)"):
        file, anchor = url.split("#")
        if file not in anchors:
            html = (built_site / file).read_text("utf-8")
            anchors[file] = set(re.findall(r' id="([^"]+)"', html))
        assert anchor in anchors[file], url


@pytest.mark.parametrize(
    "query",
    ["", "the", "zzyzx", "<img src=x> zzyzx", "(((", "__proto__", "qq " * 9999],
    ids=lambda query: query[:20],
)
def test_an_odd_query_finds_nothing_and_says_so(tab, query):
    assert search(tab, query) == []
    expect(tab.locator("#search-status")).to_contain_text(re.compile("Type|No passage"))
    assert tab.locator(".bd-search-container img").count() == 0


def test_the_box_on_a_page_leads_to_the_results(page, built_site):
    page.goto((built_site / "book/appendices/bibliography.html").as_uri())
    page.keyboard.press("Control+k")
    page.keyboard.type("weak solution\n")
    page.locator("#search-results a").first.click()
    page.wait_for_url(re.compile("#def-weak-solution$"))
    assert page.faults == []
