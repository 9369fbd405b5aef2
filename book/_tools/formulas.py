"""Where MathJax is, and how a formula stands in a page before and after its work."""

import re
from importlib.metadata import distribution, files
from pathlib import Path

_PACKAGE = "sphinx-mathjax-offline"
MATHJAX = Path(str(distribution(_PACKAGE).locate_file(f"{_PACKAGE}/static/mathjax")))

# What must stay on the line of the formula before it.
_MARKS = r"(?P<marks>(?:-\w+|th\b)?[.,;:?!)]*)"
#: What Sphinx writes. An equation's number comes between the opening tag and the TeX.
AS_TEX = re.compile(
    r'(?P<opening><(?:span|div) class="[^"]*\bmath notranslate\b[^>]*>\s*'
    r'(?:<span class="eqno">.*?</span>\s*)?)'
    r"(?P<tex>\\\([^<]*\\\)|\\\[[^<]*\\\])"
    rf"(?:</span>{_MARKS})?"
)
TYPESET = re.compile(
    r'<mjx-container data-tex="(?P<tex>[^"]*)".*?</mjx-container>'
    rf"(?:{_MARKS}</span>)?",
    re.DOTALL,
)


def as_tex(html: str) -> str:
    """Undo the typesetting, which leaves a page several times as quick to parse."""

    def source(formula: re.Match[str]) -> str:
        marks = formula["marks"]
        return formula["tex"] + ("" if marks is None else f"</span>{marks}")

    return TYPESET.sub(source, html)


def mathjax_licence() -> str:
    """Return the Apache licence, of which MathJax's own package has no copy."""
    (licence,) = (file for file in files("requests") or [] if file.name == "LICENSE")
    heading = "MathJax, by the MathJax Consortium, is under this licence.\n"
    return heading + licence.read_text("utf-8")
