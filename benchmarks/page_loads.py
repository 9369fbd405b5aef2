"""How soon a long chapter shows its mathematics on a first visit, and what it weighs.

Run this file with the folder of another build to measure that, such as an older one.
"""

import gzip
import sys
import threading
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from functools import cache, partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from statistics import median
from typing import Any

from measure import rounded, table

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "book" / "_tools"))
from browser import chromium  # noqa: E402
from preview import build  # noqa: E402

CHAPTERS = {"9": "09-convergence", "12": "12-why-they-part"}
# Megabits a second, and milliseconds for a round trip.
NETWORKS = {"local": (1000, 0), "10 Mbit/s": (10, 40)}
HEADER = [
    "Chapter",
    "Network",
    "First paint (s)",
    "First formula",
    "All formulas",
    "kB",
]
EVENTS = ["first-contentful-paint", "first formula", "all formulas"]
TEXT = {".html", ".css", ".js", ".svg"}
VISITS = 5
READINGS = """events => [
    ...events.map(name => performance.getEntriesByName(name)[0].startTime / 1000),
    performance.getEntries().reduce((sum, e) => sum + (e.transferSize ?? 0), 0) / 1000,
]"""


@cache
def content(file: Path) -> bytes:
    data = file.read_bytes()
    return gzip.compress(data, compresslevel=6) if file.suffix in TEXT else data


class CompressingHandler(SimpleHTTPRequestHandler):
    """Compresses text, as GitHub Pages does."""

    protocol_version = "HTTP/1.1"
    disable_nagle_algorithm = True

    def do_GET(self) -> None:
        file = Path(self.translate_path(self.path))
        if not file.is_file():
            return self.send_error(404)
        self.send_response(200)
        self.send_header("Content-Type", self.guess_type(file))
        self.send_header("Content-Length", str(len(content(file))))
        if file.suffix in TEXT:
            self.send_header("Content-Encoding", "gzip")
        self.end_headers()
        self.wfile.write(content(file))

    def handle(self) -> None:
        with suppress(ConnectionError):
            super().handle()

    def log_message(self, *args: Any) -> None:
        pass


@contextmanager
def served(site: Path) -> Iterator[str]:
    handler = partial(CompressingHandler, directory=str(site))
    with ThreadingHTTPServer(("127.0.0.1", 0), handler) as server:
        threading.Thread(target=server.serve_forever, daemon=True).start()
        yield f"http://127.0.0.1:{server.server_port}"
        server.shutdown()


def visit(browser: Any, url: str, megabits: int, latency: int) -> list[float]:
    """Return the time of each event, and the kilobytes."""
    with browser.new_page(viewport={"width": 1366, "height": 800}) as tab:
        rate = megabits * 1e6 / 8
        network = {"downloadThroughput": rate, "uploadThroughput": rate}
        tab.context.new_cdp_session(tab).send(
            "Network.emulateNetworkConditions",
            {"offline": False, "latency": latency, **network},
        )
        tab.set_default_timeout(180_000)
        tab.add_init_script(path=Path(__file__).with_suffix(".js"))
        tab.goto(url)
        for event in EVENTS:
            tab.wait_for_function(f"performance.getEntriesByName('{event}').length")
        return tab.evaluate(READINGS, EVENTS)


def measured(site: Path) -> str:
    rows = []
    with served(site) as address, chromium() as browser:
        for number, name in CHAPTERS.items():
            url = f"{address}/book/chapters/{name}.html"
            visit(browser, url, *NETWORKS["local"])  # the server compresses just once
            for network, limits in NETWORKS.items():
                visits = [visit(browser, url, *limits) for _ in range(VISITS)]
                paint, *times, weight = map(median, zip(*visits, strict=True))
                shown = [f"{rounded(t)} s, × {rounded(t / paint)}" for t in times]
                rows.append([number, network, rounded(paint), *shown, f"{weight:.0f}"])
    return table(HEADER, rows)


def report() -> str:
    build(ROOT)
    return measured(ROOT / "_build" / "html")


if __name__ == "__main__":
    print(measured(Path(sys.argv[1])) if sys.argv[1:] else report())
