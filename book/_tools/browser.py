"""Headless Chromium, for the preview tool and the browser tests."""

import os
import shutil
from collections.abc import Iterator
from contextlib import contextmanager

from playwright.sync_api import Browser, Page, sync_playwright

NAMES = ("chromium", "chromium-browser", "google-chrome", "chrome")
MISSING = "Chromium is not on PATH; install it, or set CHROMIUM to its program"


def find_chromium() -> str | None:
    names = [os.environ["CHROMIUM"]] if "CHROMIUM" in os.environ else NAMES
    return next(filter(None, map(shutil.which, names)), None)


@contextmanager
def chromium() -> Iterator[Browser]:
    program = find_chromium()
    if program is None:
        raise FileNotFoundError(MISSING)
    with sync_playwright() as playwright:
        browser = playwright.chromium.launch(
            executable_path=program, args=["--disable-gpu", "--disable-quic"]
        )
        yield browser
        browser.close()


def wait_for_mathematics(page: Page) -> None:
    """Wait for the fonts. The formulas were typeset when the page was built."""
    page.evaluate("async () => { await document.fonts.ready }")


def open_dropdowns(page: Page) -> None:
    """Open every solution and hidden cell."""
    page.evaluate(
        """() => {
        for (const title of document.querySelectorAll(
            ".toggle-hidden > .admonition-title")) title.click();
        for (const d of document.querySelectorAll("article details")) d.open = true;
        }"""
    )
