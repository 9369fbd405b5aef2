"""A chapter, a preview, the search and the laboratory, in Firefox and in WebKit."""

import os
import re
import shutil
import subprocess
from contextlib import contextmanager
from pathlib import Path

import pytest
from selenium import webdriver
from selenium.webdriver.common.by import By
from selenium.webdriver.common.keys import Keys
from selenium.webdriver.support.wait import WebDriverWait

pytestmark = pytest.mark.slow

CONVERGENCE = "book/chapters/09-convergence.html"


def program(name):
    return shutil.which(name) or pytest.skip(f"{name} is not on PATH")


@contextmanager
def firefox():
    options = webdriver.FirefoxOptions()
    options.binary_location = program("firefox")
    options.add_argument("-headless")
    options.set_preference("network.dns.disabled", True)
    service = webdriver.FirefoxService(program("geckodriver"))
    with webdriver.Firefox(options, service) as driver:
        yield driver


@contextmanager
def virtual_screen():
    command = [program("Xvfb"), "-displayfd", "1", "-screen", "0", "1280x900x24"]
    with subprocess.Popen(command, stdout=subprocess.PIPE, encoding="utf-8") as server:
        try:
            yield f":{server.stdout.readline().strip()}"
        finally:
            server.terminate()


@contextmanager
def webkit():
    path = program("WebKitWebDriver")
    options = webdriver.WebKitGTKOptions()
    options.binary_location = str(max(Path("/usr/lib").glob("*/webkit*/MiniBrowser")))
    options.add_argument("--automation")
    with virtual_screen() as display:
        service = webdriver.WebKitGTKService(
            path, env=os.environ | {"DISPLAY": display}
        )
        with webdriver.WebKitGTK(options, service) as driver:
            yield driver


@pytest.fixture(scope="module", params=[firefox, webkit])
def driver(request):
    with request.param() as running:
        running.set_window_size(1280, 900)
        yield running


@pytest.fixture(scope="module")
def site(serve, built_site):
    return serve(built_site)


def until(driver, condition):
    return WebDriverWait(driver, 120, poll_frequency=0.2).until(lambda _: condition())


def shown(driver, selector):
    """Wait for the first such element that can be seen."""

    def found():
        elements = driver.find_elements(By.CSS_SELECTOR, selector)
        return next((each for each in elements if each.is_displayed()), None)

    return until(driver, found)


def test_a_chapter_shows_its_formulas_and_a_slider_moves(driver, site):
    driver.get(site + CONVERGENCE)
    assert shown(driver, "#thm-limit-convergence div.math mjx-math").size["width"] > 150
    fonts = "return [...document.fonts].map(font => font.family + font.status).join()"
    until(driver, lambda: re.search('MJXTEX-I"?loaded', driver.execute_script(fonts)))
    picture = shown(driver, ".explorer img")
    frames = set()
    for key in (Keys.HOME, Keys.END):
        shown(driver, ".explorer input").send_keys(key)
        frames.add(picture.get_attribute("src"))
    assert len(frames) == 2
    until(driver, lambda: picture.get_property("naturalWidth"))


def test_a_reference_opens_in_place_from_a_file(driver, built_site):
    driver.get((built_site / CONVERGENCE).as_uri())
    shown(driver, "p > a[href$='#cor-bounds-uniform']").send_keys(Keys.ENTER)
    assert shown(driver, ".preview mjx-math").size["width"] > 5
    go = shown(driver, ".preview a.preview-go").get_property("href")
    assert go.endswith("07-bounds.html#cor-bounds-uniform")
    assert driver.current_url.endswith(CONVERGENCE)


def test_the_search_finds_a_name_without_its_accent(driver, site):
    driver.get(f"{site}search.html?q=Kruzkov")
    first = shown(driver, "#search-results a")
    assert first.get_property("href").endswith("#lem-time-kruzkov")


@pytest.mark.chapter(14)
def test_the_laboratory_lets_go_of_the_peak_on_one_cell_fewer(driver, site):
    def peak_is(value):
        found = re.search(r"max w\s*(\d\.\d+)", shown(driver, ".lab-facts").text)
        return found and abs(float(found[1]) - value) < 0.003

    driver.get(f"{site}book/chapters/14-playground.html#v=2&n=400")
    until(driver, lambda: peak_is(1))
    shown(driver, ".vhe-lab input[name=n]").send_keys(*[Keys.BACKSPACE] * 3, "399\n")
    until(driver, lambda: peak_is(0.618))
