"""What every exercise's check does with an answer that is missing or broken."""

import sys
from types import SimpleNamespace

import pytest

from vhe_lite.demos.exercises import check
from vhe_lite.demos.exercises._marking import close, numbers, require


@pytest.fixture
def verdict(monkeypatch, capsys):
    def a_square(square):
        require(close(numbers(square(3), "square(3)", ()), 9), "that is no square.")

    chapter = SimpleNamespace(a_square=a_square)
    monkeypatch.setitem(sys.modules, "vhe_lite.demos.exercises._toy", chapter)

    def run(answer):
        check("ex-toy-a-square", answer)
        return capsys.readouterr().out

    return run


@pytest.mark.parametrize(
    "answer, words",
    [
        (lambda x: x * x, "Right."),
        (lambda x: 2 * x, "Not yet: that is no square."),
        (..., "replace each `...`"),
        (lambda x: None, "returns no result"),
        (lambda x: x * ..., "replace each `...`"),
        (lambda x: [9, 9], "should be one number"),
        (lambda x: float("nan"), "NaN"),
        (lambda x: "nine", "real numbers"),
        (9, "not of the kind that the question asks for"),
    ],
)
def test_says_what_is_wrong_and_raises_nothing(verdict, answer, words):
    assert words in verdict(answer)


def test_names_the_line_of_the_students_own_error(verdict):
    notebook = {"__name__": "__main__"}
    exec("def square(x):\n    return x / 0", notebook)
    assert "line 2, in square, raised ZeroDivisionError" in verdict(notebook["square"])


@pytest.mark.parametrize("label", ["ex-nowhere-one", "ex-harten-nothing", "square", 3])
def test_a_changed_label_is_an_error(label):
    with pytest.raises(ValueError, match="no check for"):
        check(label, 1)
