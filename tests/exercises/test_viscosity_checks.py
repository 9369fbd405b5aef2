"""Chapter 10's checks accept what runs give, and name the likely slips."""

import pytest

from vhe_lite.demos.exercises import check

GROWING, SETTLED = [1.1e-2, 2.8e-2, 4.5e-2], [2.5e-3, 2.4e-3, 2.4e-3]


def first_order(n, peak, finer, peak_finer):
    return peak_finer + (peak_finer - peak) * n / (finer - n)


@pytest.mark.parametrize(
    ("name", "answers", "verdict"),
    [
        ("even", ([-0.76, -1.52], [0.25, 0.5]), "Right."),
        ("even", ([-9.5e-4, -1.9e-3], [0.25, 0.5]), "multiply it by N"),
        ("even", ([0.76, 1.52], [0.25, 0.5]), "sign"),
        ("even", ([304.6, 305.0], [0.25, 0.5]), "last level"),
        ("even", ([-0.76, -1.52], [0.75, 0.5]), "either side"),
        ("further", (GROWING, SETTLED), "Right."),
        ("further", (SETTLED, GROWING), "exchanged"),
        ("further", ([0.9] * 3, SETTLED), "Pass the model"),
        ("richardson", (first_order, 0.619664), "Right."),
        ("richardson", (first_order, 0.6192), "estimate is off"),
        ("richardson", (lambda n, a, m, b: 2 * b - a, 0.619664), "2N cells"),
        ("richardson", (lambda n, a, m, b: (4 * b - a) / 3, 0.6194), "C/N²"),
    ],
)
def test_the_verdict(name, answers, verdict, capsys):
    check(f"ex-viscosity-{name}", *answers)
    assert verdict in capsys.readouterr().out
