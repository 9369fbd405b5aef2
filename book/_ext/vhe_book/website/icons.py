"""Cut the theme's fonts of two thousand icons down to those that the book shows.

Any other icon still appears, since the browser then fetches the whole font.
"""

import io
from importlib.resources import files
from pathlib import Path

from fontTools.ttLib import TTFont
from sphinx.application import Sphinx

from .fonts import embedded

FONTS = "theme/pydata_sphinx_theme/static/vendor/fontawesome/webfonts"
# The family that the theme asks for, its weight, its file, and the icons to keep.
ICONS = [
    (
        "Font Awesome 6 Free",
        900,
        "fa-solid-900.ttf",
        "angle-down angle-left angle-right arrow-up bars bell chevron-down "
        "circle-half-stroke circle-info download file file-pdf lightbulb list "
        "magnifying-glass moon rocket sun",
    ),
    ("Font Awesome 6 Brands", 400, "fa-brands-400.ttf", "github gitlab"),
]
CREDIT = (
    "/* Icons from Font Awesome Free, by Fonticons, Inc., under the SIL Open Font"
    " License 1.1: https://fontawesome.com/license/free */\n"
)


def font_face(family: str, weight: int, file: str, icons: str) -> str:
    source = files("pydata_sphinx_theme").joinpath(f"{FONTS}/{file}").read_bytes()
    font, names = TTFont(io.BytesIO(source)), icons.split()
    codes = [code for code, name in font.getBestCmap().items() if name in names]
    return (
        f'@font-face {{ font-family: "{family}"; font-weight: {weight};'
        f" unicode-range: {', '.join(f'U+{code:X}' for code in codes)};"
        f" src: {embedded(font, codes)} }}\n"
    )


def write_style_sheet(app: Sphinx) -> None:
    if app.builder.format == "html":
        path = Path(app.outdir, "_static", "icons.css")
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(CREDIT + "".join(font_face(*each) for each in ICONS), "utf-8")


def setup(app: Sphinx) -> None:
    app.add_css_file("icons.css")
    app.connect("builder-inited", write_style_sheet)
