"""Open a deck in a browser, and find what a class could not read."""

from pathlib import Path

from playwright.sync_api import Page, ViewportSize

SCREEN = ViewportSize(width=1280, height=720)
SCRIPT = Path(__file__).with_name("inspection.js")


def open_deck(tab: Page, url: str) -> None:
    tab.goto(url)
    tab.wait_for_selector(".reveal.ready")
    tab.add_style_tag(content="* { transition: none !important }")


def wait_for_laboratories(tab: Page) -> None:
    tab.wait_for_function("!document.querySelector('.vhe-lab:not([aria-busy=false])')")


def layout_faults(tab: Page) -> list[tuple[int, int, str]]:
    """Return each fault with its slide's number and line in the outline."""
    wait_for_laboratories(tab)
    tab.add_script_tag(path=SCRIPT)
    return [tuple(fault) for fault in tab.evaluate("layoutFaults()")]
