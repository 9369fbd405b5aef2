"""Chapter 16's checks accept what runs give, and name the likely slips."""

import numpy as np
import pytest

from vhe_lite.demos.exercises import check

LOSSES = [0.0265, 0.0128, 0.0063]


def expanded(width):
    def right_side(v, dx):
        slope = (v[2:] - v[:-2]) / (width * dx)
        return 2 * v[1:-1] * np.diff(v, 2) / dx**2 + 2 * slope**2

    return right_side


@pytest.mark.parametrize(
    ("name", "answers", "verdict"),
    [
        ("one-phase", (1.240, 1.242), "Right."),
        ("one-phase", (0.620, 1.242), "position of the front"),
        ("one-phase", (0.940, 1.242), "conducts no heat"),
        ("one-phase", (1.240, 0.015), "not the temperature"),
        ("expanded", (expanded(2), LOSSES), "Right."),
        ("expanded", (expanded(1), LOSSES), "2Δx"),
        ("expanded", (lambda v, dx: np.diff(v**2, 2) / dx**2, [0] * 3), "conservative"),
        ("expanded", (expanded(2), [2.65, 1.28, 0.63]), "fraction"),
    ],
)
def test_the_verdict(name, answers, verdict, capsys):
    check(f"ex-elsewhere-{name}", *answers)
    assert verdict in capsys.readouterr().out
