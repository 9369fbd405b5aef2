"""No text file is opened in the system's encoding, which on Windows is not UTF-8.

Ruff's rule sees only the calls on which it can infer a path's type; this sees all.
"""

import ast

import pytest
from pages import ROOT

# The position at which each function takes an encoding, and its mode if it has one.
METHODS = {"read_text": (0, None), "write_text": (1, None), "open": (2, 0)}
BUILT_IN_OPEN = (3, 1)
OPENS_NO_TEXT = {"Image", "tarfile", "os", "webbrowser", "archive", "zipped"}


def lacks_encoding(call):
    if isinstance(call.func, ast.Name) and call.func.id == "open":
        encoding_at, mode_at = BUILT_IN_OPEN
    elif isinstance(call.func, ast.Attribute) and call.func.attr in METHODS:
        if call.func.attr == "open" and ast.unparse(call.func.value) in OPENS_NO_TEXT:
            return False
        encoding_at, mode_at = METHODS[call.func.attr]
    else:
        return False
    given = dict(enumerate(call.args)) | {
        word.arg: word.value for word in call.keywords
    }
    mode = given.get("mode", given.get(mode_at, ast.Constant("r")))
    is_text = isinstance(mode, ast.Constant) and "b" not in str(mode.value)
    return is_text and not given.keys() & {"encoding", encoding_at}


def faulty_lines(source):
    calls = [node for node in ast.walk(ast.parse(source)) if isinstance(node, ast.Call)]
    return [call.lineno for call in calls if lacks_encoding(call)]


@pytest.mark.parametrize(
    ("source", "faulty"),
    [
        ("(a / 'b').read_text()", True),
        ("a.write_text(b)", True),
        ("a.open('w')", True),
        ("open(a)", True),
        ("a.write_text(b, 'utf-8')", False),
        ("open(a, encoding='utf-8')", False),
        ("a.open(mode='rb')", False),
    ],
)
def test_the_check_tells_the_calls_apart(source, faulty):
    assert bool(faulty_lines(source)) == faulty


def test_every_text_file_is_opened_with_an_encoding():
    faults = [
        f"{path.relative_to(ROOT)}:{line}"
        for folder in ("benchmarks", "book", "tests", "vhe_lite")
        for path in (ROOT / folder).rglob("*.py")
        for line in faulty_lines(path.read_text("utf-8"))
    ]
    assert faults == []
