"""The laboratory and the first page in the built website, served under a sub-path."""

import pytest
from axe_playwright_python.sync_playwright import Axe
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

FIRST_PAGE, CHAPTER = "book/index.html", "book/chapters/14-playground.html"
SCREENS = {
    "laptop": {"width": 1280, "height": 640},
    "phone": {"width": 375, "height": 640},
}
READY = '.vhe-lab[aria-busy="false"]'


@pytest.fixture(scope="module")
def site(serve, built_site):
    return serve(built_site)


@pytest.mark.parametrize("screen", SCREENS)
def test_the_first_screen_holds_the_surprise(page, site, screen):
    page.set_viewport_size(SCREENS[screen])
    page.goto(site + FIRST_PAGE)
    page.wait_for_selector(READY)
    expect(page.locator(".vhe-lab")).to_be_in_viewport(ratio=1)
    slider = page.get_by_label("cells N")
    for n in range(397, 405):
        slider.press("Home" if n == 397 else "ArrowRight")
        fate = "falls to 2.23" if n % 4 else "stays at 3.14"
        words = f"N = {n} cells: the peak {fate}."
        expect(page.locator(".lab-words")).to_have_text(words, timeout=30_000)
    assert page.faults == []


@pytest.mark.parametrize(
    "name", [FIRST_PAGE, pytest.param(CHAPTER, marks=pytest.mark.chapter(14))]
)
def test_without_javascript_there_is_a_still(new_page, site, name):
    tab = new_page(java_script_enabled=False)
    tab.goto(site + name)
    assert tab.locator(".vhe-lab img").bounding_box()["height"] > 200
    tab.close()


@pytest.mark.chapter(14)
def test_a_link_in_the_text_sets_the_controls_and_leads_to_them(page, site):
    page.goto(site + CHAPTER)
    for _ in range(2):  # the second time, the address does not change
        page.get_by_role("link", name="a dent").click()
        expect(page.locator('[name="scheme"]')).to_have_value("conservative")
        expect(page.locator(".lab-graph-u")).to_be_in_viewport(ratio=1)
    # The theme turns the page at an arrow key, unless the laboratory keeps it.
    page.get_by_label("cells N, slider").press("ArrowRight")
    expect(page.locator('[name="n"]')).to_have_value("201")
    assert page.faults == []


@pytest.mark.parametrize(("screen", "theme"), [("laptop", "light"), ("phone", "dark")])
@pytest.mark.chapter(14)
def test_with_everything_on_show_it_fits_and_passes_axe(new_page, site, screen, theme):
    tab = new_page(viewport=SCREENS[screen], color_scheme=theme)
    tab.goto(f"{site}{CHAPTER}#v=1&k1=1&n=40&theta=0&lam=0.8&kept=n%3D39")
    tab.wait_for_selector(READY)
    expect(tab.locator(".lab-graph-u")).to_be_in_viewport(ratio=1)
    tab.get_by_role("button", name="Copy Python").click()
    tab.locator('[name="u0"]').fill("sin(1/2x)")
    found = Axe().run(tab, context=".vhe-lab", options={"preload": False})
    assert found.violations_count == 0, found.generate_report()
    right, smallest = tab.locator(".vhe-lab *").evaluate_all(
        """all => [Math.max(...all.map(node => node.getBoundingClientRect().right)),
        Math.min(...all.map(node => parseFloat(getComputedStyle(node).fontSize)))]"""
    )
    assert right <= SCREENS[screen]["width"]
    assert smallest >= 12
    assert tab.faults == []
    tab.close()
