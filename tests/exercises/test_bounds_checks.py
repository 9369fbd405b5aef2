"""The checks of Chapter 7 name the likely slips."""

import pytest

from vhe_lite.demos.exercises import check


@pytest.mark.parametrize(
    ("answers", "verdict"),
    [
        ((4, 1 / 8, [4, 1]), "range of the data"),
        ((3**0.5, 0.29, [4, 1]), "B = c²"),
        ((3, 1 / 3, [4, 1]), "factor 2"),
        ((3, 1 / 6, [0, 3]), "bounds that held"),
        ((3, 0.167, [4, 1]), "Right."),
    ],
)
def test_the_larger_coefficient(answers, verdict, capsys):
    check("ex-bounds-stiffer", *answers)
    assert verdict in capsys.readouterr().out


@pytest.mark.parametrize(
    ("edge", "verdict"),
    [
        (lambda theta, n: 1 / (2 * (1 - theta)), "not the CFL condition"),
        (lambda theta, n: 2 / (1 - theta) ** 2, "all four?"),
        (lambda theta, n: 0.78 / n**2, "not dt"),
        (lambda theta, n: {0.25: 0.78, 0.5: 1.53}[theta], "Right."),
    ],
)
def test_the_edge_of_the_map(edge, verdict, capsys):
    check("ex-bounds-edge", edge)
    assert verdict in capsys.readouterr().out
