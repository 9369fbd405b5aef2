"""Write a typeset formula as one line of text, to be searched and quoted."""

import re
from functools import cache
from html import escape
from xml.etree.ElementTree import Element, fromstring

from formulas import TYPESET

#: The characters that open a subscript, open a superscript, and close either.
SUB, SUP, END = "⦅", "⦃", "⦄"
MATHML = re.compile(r"<math .*</math>", re.DOTALL)
RELATIONS = "=<>≤≥≠≈→∈⊂"
ACCENTS = {"¯": "\u0304", "―": "\u0304", "^": "\u0302", "~": "\u0303", "˙": "\u0307"}


def with_linear_formulas(html: str) -> str:
    def replacement(formula: re.Match[str]) -> str:
        marks = "" if formula["marks"] is None else f"{formula['marks']}</span>"
        return escape(linear(MATHML.findall(formula[0])[0])) + marks

    return TYPESET.sub(replacement, html)


@cache
def linear(mathml: str) -> str:
    return " ".join(_text(fromstring(mathml.replace("&nbsp;", " "))).split())


def _text(node: Element) -> str:
    parts, own = [_text(child) for child in node], node.text or ""
    match node.tag.partition("}")[2], parts:
        case "mover", [base, accent] if accent in ACCENTS:
            return base + ACCENTS[accent]
        case "msup", [base, "′" | "″" as prime]:
            return base + prime
        case "msub" | "munder", [base, below]:
            return f"{base}{SUB}{_tight(below)}{END}"
        case "msup" | "mover", [base, above]:
            return f"{base}{SUP}{_tight(above)}{END}"
        case "msubsup" | "munderover", [base, below, above]:
            return f"{base}{SUB}{_tight(below)}{END}{SUP}{_tight(above)}{END}"
        case "mfrac", [above, below]:
            quotient = f"{_grouped(above)}/{_grouped(below)}"
            return f" {quotient} "
        case "msqrt", _:
            return f"√{_grouped(''.join(parts))}"
        case "mroot", [base, degree]:
            return f"{SUP}{degree}{END}√{_grouped(base)}"
        case "mtable", _:
            return " ".join(parts)
        case "mspace", _:
            return " "
        case "mphantom", _:
            return ""
        case "mo", _ if own and own in RELATIONS:
            return f" {own} "
        case "mi" | "mo", _ if len(own) > 1 and own.isalpha():
            return f" {own}"
    return own.replace("\u2061", " ") + "".join(parts)


def _tight(script: str) -> str:
    return script.replace(" ", "")


def _grouped(text: str) -> str:
    text = text.strip()
    return text if len(text) == 1 or text.isdigit() else f"({text})"
