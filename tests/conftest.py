"""Options for the whole suite, and the fixtures that browser tests share."""

import functools
import os
import subprocess
import threading
from collections import Counter
from contextlib import suppress
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from urllib.parse import urlsplit

import pytest
from browser import MISSING, chromium, find_chromium
from filelock import FileLock
from pages import ROOT, chapter_number, left_out
from playwright.sync_api import expect
from preview import BUILD

os.environ["VHE_PROGRESS"] = "0"
expect.set_options(timeout=60_000)  # a busy machine takes seconds to open a chapter

collect_ignore_glob = ["*conftest.py"]  # they share a name, and hold no doctests

SUB_PATH = "/some/repository"  # GitHub Pages does not serve from the root


def pytest_addoption(parser):
    parser.addoption("--slow", action="store_true", help="also run the slow tests")
    parser.addoption("--no-skips", action="store_true", help="fail if a test skips")


def needs_what_is_left_out(item):
    needed = {mark.args[0] for mark in item.iter_markers("chapter")}
    return bool(needed and needed & set(map(chapter_number, left_out())))


@pytest.hookimpl(trylast=True)
def pytest_collection_modifyitems(config, items):
    items[:] = [item for item in items if not needs_what_is_left_out(item)]
    # Files with slow tests start first, so that no worker is left alone with one.
    slow = {item.path for item in items if item.get_closest_marker("slow")}
    items.sort(key=lambda item: item.path not in slow)
    if not config.getoption("--slow"):
        skip = pytest.mark.skip(reason="slow: `make test-all` or --slow runs it")
        for item in items:
            if item.get_closest_marker("slow"):
                item.add_marker(skip)


def pytest_terminal_summary(terminalreporter):
    """Give one line for each reason to skip, where pytest gives one for each test."""
    skipped = terminalreporter.stats.get("skipped", [])
    reasons = Counter(
        report.longrepr[2].removeprefix("Skipped: ") for report in skipped
    )
    for reason, count in reasons.most_common():
        terminalreporter.write_line(f"{count} skipped, {reason}")


def pytest_sessionfinish(session):
    reporter = session.config.pluginmanager.get_plugin("terminalreporter")
    skipped = reporter.stats.get("skipped", []) if reporter else []
    if skipped and session.config.getoption("--no-skips"):
        reporter.write_line(f"\n--no-skips: {len(skipped)} skipped", red=True)
        session.exitstatus = session.exitstatus or pytest.ExitCode.TESTS_FAILED


@pytest.fixture(scope="session")
def browser():
    if find_chromium() is None:
        pytest.skip(MISSING)
    with chromium() as running:
        yield running


@pytest.fixture(scope="session")
def new_page(browser):
    """Return a function that opens a tab, whose ``faults`` lists what went wrong.

    Faults are script errors, failed requests, and requests for other hosts, which
    are stopped before they are sent.
    """

    def open_tab(**options):
        tab = browser.new_page(**options)
        tab.set_default_timeout(120_000)
        tab.faults = faults = []

        def is_outside(url):
            parts = urlsplit(url)
            return parts.scheme.startswith("http") and parts.hostname != "127.0.0.1"

        def stop(route):
            faults.append(f"request leaves the site: {route.request.url}")
            route.abort()

        def check_status(response):
            if response.status >= 400:
                faults.append(f"status {response.status}: {response.url}")

        tab.route(is_outside, stop)
        tab.on("response", check_status)
        tab.on("pageerror", lambda error: faults.append(f"script error: {error}"))
        return tab

    return open_tab


@pytest.fixture
def page(new_page):
    tab = new_page()
    yield tab
    tab.close()


class SubPathHandler(SimpleHTTPRequestHandler):
    def send_head(self):
        if not self.path.startswith(f"{SUB_PATH}/"):
            return self.send_error(404)
        self.path = self.path.removeprefix(SUB_PATH)
        return super().send_head()

    def handle(self):
        with suppress(ConnectionError):  # a tab was closed while it was loading
            super().handle()

    def log_message(self, *args):
        pass


@pytest.fixture(scope="session")
def serve():
    """Return a function that serves a directory on loopback and gives its URL."""
    servers = []

    def start(directory):
        handler = functools.partial(SubPathHandler, directory=directory)
        server = ThreadingHTTPServer(("127.0.0.1", 0), handler)
        threading.Thread(target=server.serve_forever, daemon=True).start()
        servers.append(server)
        return f"http://127.0.0.1:{server.server_port}{SUB_PATH}/"

    yield start
    for server in servers:
        server.shutdown()
        server.server_close()


@pytest.fixture(scope="session")
def built_site(tmp_path_factory, worker_id):
    """Bring the website up to date, once for all workers, and return its folder."""
    shared = tmp_path_factory.getbasetemp()
    if worker_id != "master":
        shared = shared.parent
    with FileLock(shared / "site.lock"):
        if not (shared / "site.built").exists():
            subprocess.run([*BUILD, "-W", "--keep-going", ROOT], check=True)
            (shared / "site.built").touch()
    return ROOT / "_build" / "html"
