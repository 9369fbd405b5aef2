"""Cut MathJax's style sheet and fonts down to the symbols that the book has."""

import re
from collections import defaultdict

from fontTools.ttLib import TTFont
from formulas import MATHJAX

from .fonts import embedded

FONTS = MATHJAX / "output" / "chtml" / "fonts" / "woff-v2"
#: A symbol's class, with that of its font unless this is the upright one.
SYMBOL = re.compile(r"\b(mjx-c[0-9A-F]+)\b(?:[ .](TEX-\w+))?")
FONT_FACE = re.compile(
    r'@font-face .*font-family: (\w[\w-]*);src: url\("fonts/(.*?)"\)'
)
# The fonts from which a tall bracket or a long arrow takes its pieces.
STRETCHY = ["MJXTEX", "MJXTEX-S1", "MJXTEX-S4", "MJXTEX-A"]
# A font of blanks, which gives every symbol the same baseline.
BLANKS = "MJXZERO"


def style_sheet(everything: str, symbols: set[tuple[str, str]]) -> str:
    rules = [re.sub(r"\n\s*", "", rule) for rule in everything.split("\n\n")]
    faces = list(filter(None, map(FONT_FACE.match, rules)))
    rules = [
        rule
        for rule in rules
        if symbols.issuperset(SYMBOL.findall(rule)) and not FONT_FACE.match(rule)
    ]
    characters = characters_by_font(rules)
    rules += [
        f"@font-face {{font-family: {family};"
        f"src: {embedded(TTFont(FONTS / file), characters[family])}}}"
        for family, file in (face.groups() for face in faces)
        if characters[family]
    ]
    return "\n".join(rules)


def characters_by_font(rules: list[str]) -> dict[str, set[int]]:
    found: dict[str, set[int]] = defaultdict(set)
    for rule in rules:
        content, symbol = re.search(r'content: "(.*)"', rule), SYMBOL.search(rule)
        if content is None or symbol is None:
            continue
        letters = re.findall(r"\\([0-9A-F]+)|(.)", content[1])
        codes = {int(code, 16) if code else ord(letter) for code, letter in letters}
        families = STRETCHY if "stretchy" in rule else [f"MJX{symbol[2] or 'TEX'}"]
        for family in [*families, BLANKS]:
            found[family] |= codes
    return found
