"""Every link, anchor and asset of the built site leads somewhere."""

import functools
import json
from urllib.parse import unquote, urlsplit

import pytest
from bs4 import BeautifulSoup
from formulas import as_tex
from pages import ROOT, page_names
from playwright.sync_api import expect
from publish import EXTRAS, links, publish

pytestmark = pytest.mark.slow


@functools.cache
def read(path):
    """Return the anchors that a page defines, and the addresses that it uses."""
    soup = BeautifulSoup(as_tex(path.read_text("utf-8")), "html.parser")
    addresses = [
        tag.get("href") or tag.get("src") for tag in soup.select("[href], [src]")
    ]
    for explorer in soup.select("[data-frames]"):
        addresses += json.loads(explorer["data-frames"])
    return {tag["id"] for tag in soup.select("[id]")}, set(filter(None, addresses))


def dead_links(site):
    site = site.resolve()
    for page in site.rglob("*.html"):
        if "_static" in page.parts:
            continue
        for address in read(page)[1]:
            url = urlsplit(address)
            if url.scheme:
                continue
            target = (page.parent / unquote(url.path)).resolve() if url.path else page
            found = target.is_file() and target.is_relative_to(site)
            is_setting = target.stem == "14-playground" and url.fragment[:2] == "v="
            if found and url.fragment and target.suffix == ".html" and not is_setting:
                found = unquote(url.fragment) in read(target)[0]
            if not found:
                yield f"{page.relative_to(site)}: {address}"


def test_a_dead_link_and_a_dead_anchor_are_found(tmp_path):
    targets = ["#here", "#gone", "gone.html", "/a.html", "a.html#here"]
    anchors = "".join(f'<a id="here" href="{link}"></a>' for link in targets)
    (tmp_path / "a.html").write_text(anchors, "utf-8")
    expected = {"a.html: #gone", "a.html: gone.html", "a.html: /a.html"}
    assert set(dead_links(tmp_path)) == expected


def test_the_plain_build_has_no_dead_link(built_site):
    assert list(dead_links(built_site)) == []


def test_the_published_site_links_to_slides_pdf_and_assignments(built_site, tmp_path):
    try:
        publish(ROOT / "_build", tmp_path)
    except FileNotFoundError as error:
        pytest.skip(str(error))
    assert list(dead_links(tmp_path)) == []
    for name in page_names():
        addresses = read(tmp_path.resolve() / f"{name}.html")[1]
        for _, target, _ in EXTRAS:
            assert any(address.endswith(target) for address in addresses), name


@pytest.mark.parametrize("width", [390, 1000, 1300])
def test_no_download_button_is_cut_off(built_site, new_page, width):
    file = built_site / f"{page_names()[0]}.html"
    with new_page(viewport={"width": width, "height": 800}) as tab:
        tab.goto(file.as_uri())
        tab.locator(".bd-docs-nav").evaluate(
            "(menu, html) => menu.insertAdjacentHTML('beforebegin', html)",
            links(file, built_site),
        )
        if width < 960:
            tab.locator("button.primary-toggle:visible").click()
        for button in tab.locator(".downloads a").all():
            expect(button).to_be_in_viewport(ratio=0.99)
            assert button.evaluate("a => a.scrollWidth <= a.clientWidth")
