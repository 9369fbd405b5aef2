"""Print decks to PDF. The rules for print in ``deck.css`` leave the answers out."""

import os
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path

from browser import chromium
from playwright.sync_api import Browser

from .inspection import SCREEN, open_deck, wait_for_laboratories

MOST_BROWSERS = 4
PATIENCE_MS = 180_000


def print_deck(browser: Browser, deck: Path) -> None:
    """Write the PDF beside the deck."""
    with browser.new_page(viewport=SCREEN) as tab:
        tab.set_default_timeout(PATIENCE_MS)
        open_deck(tab, deck.as_uri())
        tab.emulate_media(media="print")
        tab.evaluate("dispatchEvent(new Event('beforeprint'))")
        wait_for_laboratories(tab)
        tab.evaluate("Promise.all([...document.images].map(image => image.decode()))")
        tab.pdf(path=deck.with_suffix(".pdf"), prefer_css_page_size=True)


def print_decks(decks: list[Path]) -> None:
    def print_share(first: int) -> None:
        with chromium() as browser:
            for deck in decks[first::browsers]:
                print_deck(browser, deck)

    browsers = min(os.cpu_count() or 1, MOST_BROWSERS, len(decks) or 1)
    with ThreadPoolExecutor(browsers) as pool:
        list(pool.map(print_share, range(browsers)))
