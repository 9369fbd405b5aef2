"""Each page of the table of contents, in Chromium, served under a sub-path."""

import json
import re

import pytest
from axe_playwright_python.sync_playwright import Axe
from browser import open_dropdowns, wait_for_mathematics
from pages import page_names
from playwright.sync_api import expect

pytestmark = pytest.mark.slow

DESKTOP = {"width": 1366, "height": 800}
PHONE = {"width": 375, "height": 700}
LEGIBLE_WIDTH = 720 * 10 / 12.5  # of a figure whose smallest labels have 10 pixels
# Axe takes minutes over the contrast of a long page, so it gets one swatch for each
# way in which the page shows text: a colour and a size, on layers of background.
SWATCHES = """() => {
    const texts = document.createTreeWalker(document.body, NodeFilter.SHOW_TEXT);
    const holders = new Set(), swatches = new Map(), known = new Map([[null, []]]);
    while (texts.nextNode())
        if (texts.currentNode.data.trim()) holders.add(texts.currentNode.parentElement);
    const layers = node => {
        if (!known.has(node)) {
            const { backgroundColor, opacity } = getComputedStyle(node);
            const isClear = backgroundColor == "rgba(0, 0, 0, 0)" && opacity == 1;
            const own = isClear ? [] : [{ backgroundColor, opacity }];
            known.set(node, [...layers(node.parentElement), ...own]);
        }
        return known.get(node) };
    const shown = { opacityProperty: true, visibilityProperty: true };
    for (const node of holders) {
        if (node.closest("math, :disabled, .visually-hidden")) continue;
        if (!node.checkVisibility(shown)) continue;
        const { color, fill, fontSize, fontWeight } = getComputedStyle(node);
        const ink = node instanceof SVGElement ? fill : color;
        const styles = [...layers(node), { color: ink, fontSize, fontWeight }];
        swatches.set(JSON.stringify(styles), [styles, node.textContent.slice(0, 40)]);
    }
    return [...swatches.values()] }"""
DRAW_SWATCHES = """swatches => {
    for (const [styles, words] of swatches) {
        let node = document.body;
        for (const style of styles) {
            node = node.appendChild(document.createElement("div"));
            Object.assign(node.style, style);
        }
        node.textContent = `Text: ${words}`;
    } }"""


@pytest.fixture(scope="module")
def site_url(browser, serve, built_site):
    return serve(built_site)


@pytest.fixture(scope="module", params=page_names())
def loaded(request, site_url, new_page):
    with new_page(viewport=DESKTOP, reduced_motion="reduce") as tab:
        tab.goto(f"{site_url}{request.param}.html")
        wait_for_mathematics(tab)
        tab.add_style_tag(content="* { transition: none !important }")
        open_dropdowns(tab)
        yield tab


@pytest.fixture
def tab(loaded):
    """A page with its dropdowns open, shared by the tests and reset for each."""
    loaded.set_viewport_size(DESKTOP)
    set_theme(loaded, "light")
    return loaded


def set_theme(tab, theme):
    tab.evaluate("theme => document.documentElement.dataset.theme = theme", theme)


def serious_violations(tab, **options):
    # MathJax draws each symbol as an element; its MathML is what readers are given.
    context = {"exclude": [["mjx-math"]]}
    # Its preloading fetches the theme's imported style sheet from a wrong address.
    options.update(resultTypes=["violations"], preload=False)
    found = Axe().run(tab, context=context, options=options).response["violations"]
    return [
        f"{violation['id']}: {node['html'][:150]}: {node['failureSummary']}"
        for violation in found
        if violation["impact"] in ("serious", "critical")
        for node in violation["nodes"]
    ]


def test_loads_from_the_site_alone_without_an_error(tab):
    assert tab.faults == []
    broken = tab.evaluate("[...document.images].filter(i => !i.naturalWidth).length")
    assert broken == 0


def test_all_mathematics_is_typeset(tab):
    untouched = tab.locator("article .math:not(:has(mjx-container))")
    assert untouched.all_text_contents() == []
    # MathJax shows an unknown command in red, and any other mistake as an error.
    failed = tab.locator('mjx-merror, mjx-assistive-mml [mathcolor="red"]')
    assert failed.all_text_contents() == []
    unstyled = tab.locator("mjx-c[class]").evaluate_all(
        """all => [...new Map(all.map(c => [c.className, c])).values()]
        .filter(c => getComputedStyle(c, "::before").content == "none")
        .map(c => c.className)"""
    )
    assert unstyled == []
    words = tab.evaluate(
        """() => {
        const copy = document.querySelector("article").cloneNode(true);
        const verbatim = ".math, pre, code, script, .sig, .field-list strong";
        copy.querySelectorAll(verbatim).forEach(node => node.remove());
        return copy.textContent }"""
    )
    assert (
        re.findall(r".{0,30}(?:\$|\\[a-zA-Z(]|:::|\*\*|\{prf:|\{eq\}).{0,30}", words)
        == []
    )


def test_every_table_has_the_style_of_the_theme(tab):
    assert tab.locator("article table.docutils:not(.table)").count() == 0


def test_no_equation_is_cut_off_on_a_desktop(tab):
    too_wide = tab.locator("div.math mjx-container").evaluate_all(
        """all => all.filter(e => e.scrollWidth > e.clientWidth + 2)
        .map(e => `${e.scrollWidth} > ${e.clientWidth}: ${e.textContent}`)"""
    )
    assert too_wide == []


def test_outputs_hold_no_warning_and_no_object(tab):
    assert tab.locator(".output.stderr, .output.traceback").all_text_contents() == []
    for text in tab.locator(".cell_output pre").all_text_contents():
        assert not re.search(r" at 0x|<Figure|<IPython|<matplotlib|run this cell", text)


def test_each_figure_has_a_caption_and_alt_text(tab):
    for image in tab.locator("article img").all():
        assert len((image.get_attribute("alt") or "").split()) >= 5
        assert image.evaluate("i => !!i.closest('figure')?.querySelector('figcaption')")


def test_weighs_under_three_megabytes_with_every_frame(tab, site_url, built_site):
    urls = tab.evaluate(
        """() => [location.href, ...[...document.images].map(image => image.src),
        ...[...document.querySelectorAll(".explorer")].flatMap(explorer =>
            JSON.parse(explorer.dataset.frames).map(f => new URL(f, location).href))]"""
    )
    files = {built_site / url.removeprefix(site_url) for url in urls}
    assert sum(file.stat().st_size for file in files) < 3_000_000


def test_axe_finds_nothing_serious(tab):
    assert serious_violations(tab, rules={"color-contrast": {"enabled": False}}) == []


def low_contrast(tab, blank):
    for theme in ("light", "dark"):
        set_theme(tab, theme)
        blank.evaluate(DRAW_SWATCHES, tab.evaluate(SWATCHES))
    return serious_violations(blank, runOnly=["color-contrast"])


def test_both_themes_have_enough_contrast(tab, page):
    assert low_contrast(tab, page) == []


def test_low_contrast_is_found_in_either_theme(new_page, page):
    with new_page() as tab:
        tab.set_content(
            """<style>[data-theme=dark] i { background: #333 }</style>
            <p>Clear <b style="opacity: 0.3">faded</b> <i>dim</i></p>
            <svg><text y="20" fill="#ccc">pale</text></svg>"""
        )
        found = re.findall(r"Text: (\w+)", str(low_contrast(tab, page)))
    assert set(found) == {"faded", "dim", "pale"}


def test_on_a_phone_the_menu_opens_and_nothing_scrolls_sideways(tab):
    tab.set_viewport_size(PHONE)
    tab.wait_for_function("document.documentElement.scrollWidth <= 375", timeout=20_000)
    link = tab.locator(".bd-docs-nav a").last
    expect(link).not_to_be_visible()
    tab.locator("button.primary-toggle:visible").click()
    link.scroll_into_view_if_needed()
    expect(link).to_be_in_viewport()
    tab.keyboard.press("Escape")


def test_on_a_phone_a_figure_is_legible_or_can_be_enlarged(tab):
    tab.set_viewport_size(PHONE)
    for figure in tab.locator("figure:has(img):not(:has(.vhe-lab))").all():
        figure.locator(".panels, .enlarge").wait_for()
        if figure.locator(".enlarge").count():
            figure.get_by_text("Enlarge", exact=True).click()
            assert figure.locator("img").bounding_box()["width"] >= LEGIBLE_WIDTH
            figure.get_by_text("Show whole").click()
            continue
        panels = figure.locator(".panels > span").evaluate_all(
            """all => all.map(panel => [panel.getBoundingClientRect().right,
            parseFloat(getComputedStyle(panel).backgroundSize)])"""
        )
        assert max(right for right, _ in panels) <= PHONE["width"]
        assert max(whole for _, whole in panels) >= LEGIBLE_WIDTH
        places = figure.locator(".panels > span").evaluate_all(
            """all => all.map(panel => getComputedStyle(panel, "::before").content)"""
        )
        assert re.findall("Left|Right", str(places)) == ["Left", "Right"]


def test_each_slider_works_by_keyboard_and_mouse_and_moves_nothing_else(tab):
    def pictures():
        return tab.locator(".explorer img").evaluate_all("all => all.map(i => i.src)")

    for number, explorer in enumerate(tab.locator(".explorer").all()):
        for row in explorer.locator(".explorer-row").all():
            slider, value = row.locator("input"), row.locator("output")
            texts = json.loads(slider.get_attribute("data-texts"))
            start, before = slider.input_value(), pictures()

            slider.press("Home")
            expect(value).to_have_text(texts[0])
            seen = [pictures()]
            slider.press("ArrowRight")
            expect(value).to_have_text(texts[1])
            seen.append(pictures())
            box = slider.bounding_box()
            slider.click(position={"x": box["width"] - 2, "y": box["height"] / 2})
            expect(value).to_have_text(texts[-1])
            seen += [pictures(), before]

            # A frame is named after its content, so a new name is a new picture.
            changed = [
                i
                for i, urls in enumerate(zip(*seen, strict=True))
                if len(set(urls)) > 1
            ]
            assert changed == [number], slider.get_attribute("aria-label")
            explorer.locator("img").evaluate("image => image.decode()")
            slider.fill(start)
    assert tab.faults == []


def test_play_advances_and_pause_stops(tab):
    for row in tab.locator(".explorer-row:has(button)").all():
        # In one script, so that a slow machine cannot reach the end in between.
        states = row.evaluate(
            """async row => {
            const [slider, button] = row.querySelectorAll("input, button");
            const wait = ms => new Promise(done => setTimeout(done, ms));
            slider.value = 0;
            button.click();
            await wait(350);
            const playing = +slider.value;
            if (button.textContent == "Pause") button.click();
            await wait(700);
            return [playing, +slider.value, +slider.max, button.textContent] }"""
        )
        playing, paused, last, label = states
        assert playing >= min(2, last)
        assert (paused, label) == (playing, "Play")


def test_the_root_leads_to_the_landing_page(page, site_url):
    page.goto(site_url)
    page.wait_for_url(f"{site_url}{page_names()[0]}.html")
    assert page.faults == []


def test_a_chapter_reads_without_scripts(new_page, site_url):
    with new_page(java_script_enabled=False) as tab:
        tab.goto(f"{site_url}book/chapters/04-theta-scheme.html")
        formula = tab.locator("#equation-eq-theta-scheme mjx-math")
        assert formula.bounding_box()["width"] > 150
        assert tab.locator("#equation-eq-theta-scheme math msubsup").count() > 0


def test_a_first_visit_is_quiet_follows_the_system_and_is_light(new_page, site_url):
    with new_page(color_scheme="dark") as tab:
        errors, requests = [], []
        tab.on("console", lambda said: said.type == "error" and errors.append(said))
        tab.on("request", lambda request: requests.append(request.url))
        tab.goto(f"{site_url}book/chapters/04-theta-scheme.html")
        wait_for_mathematics(tab)
        expect(tab.locator("html")).to_have_attribute("data-theme", "dark")
    assert errors == []
    heavy = re.compile(r"fontawesome|\.woff|mathjax/.*\.js|searchindex|passages")
    assert list(filter(heavy.search, requests)) == []
