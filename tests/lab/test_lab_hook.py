"""A link with a setting reaches the laboratory, from the website and from print."""

import sys
from urllib.parse import unquote

import pytest
from bs4 import BeautifulSoup
from pages import ROOT
from sphinx.cmd.build import build_main

SETTING = "v=1&u0=1%2Bsin%282*pi*x%29%20%2F2&n=40"
CONFIGURATION = f"""
import sys
sys.path.append({str(ROOT / "book" / "_ext")!r})
from vhe_book.lab import setup
extensions = ["myst_parser"]
"""


@pytest.fixture
def build(tmp_path, monkeypatch):
    monkeypatch.setattr(sys, "path", [*sys.path])
    chapters = tmp_path / "book" / "chapters"
    chapters.mkdir(parents=True)
    (tmp_path / "conf.py").write_text(CONFIGURATION, "utf-8")
    (tmp_path / "index.md").write_text(
        f"# Start\n\n[Try *this*](book/chapters/14-playground.md#{SETTING}).\n\n"
        "```{toctree}\nbook/chapters/14-playground\n```\n",
        "utf-8",
    )
    (chapters / "14-playground.md").write_text(
        "# Laboratory\n\n[Here](14-playground.md#v=1&n=41)\n", "utf-8"
    )

    def run(builder, *options):
        out = tmp_path / "out"
        arguments = ["-q", "-b", builder, *options, str(tmp_path), str(out)]
        assert build_main(arguments) == 0
        return out

    return run


def test_the_website_keeps_the_setting(build):
    out = build("html")
    link = BeautifulSoup((out / "index.html").read_text("utf-8"), "html.parser").p.a
    page, setting = link["href"].split("#")
    assert (page, link.text) == ("book/chapters/14-playground.html", "Try this")
    assert unquote(setting) == "v=1&u0=1+sin(2*pi*x) /2&n=40"
    assert 'href="#v=1&amp;n=41"' in (out / page).read_text("utf-8")


def test_print_spells_the_setting_out_and_leads_to_the_chapter(build):
    tex = next(build("latex").glob("*.tex")).read_text("utf-8")
    assert "u0=1+sin(2*pi*x) /2" in tex
    assert r"\hyperref[\detokenize{book/chapters/14-playground::doc}]" in tex


def test_print_leads_to_the_website_when_its_address_is_known(build):
    out = build("latex", "-D", "html_baseurl=https://example.org/book/")
    tex = next(out.glob("*.tex")).read_text("utf-8")
    assert r"example.org/book/book/chapters/14-playground.html\#v=1\&n=41" in tex
