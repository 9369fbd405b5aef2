"""The checks of Chapter 6 name the likely slips."""

import numpy as np
import pytest

from vhe_lite.analysis import HartenForm
from vhe_lite.demos.exercises import check

NU = np.repeat([0.9, -0.9], 4)
A, B = np.roll(np.maximum(NU, 0), -1), np.maximum(-NU, 0)
STEP = np.repeat([1, 0], 4)


@pytest.mark.parametrize(
    ("answers", "verdict"),
    [
        ((np.maximum(NU, 0), B, STEP), "one edge out"),
        ((A, np.minimum(NU, 0), STEP), "B is negative"),
        ((B, A, STEP), "another step"),
        ((A, B, np.roll(STEP, 2)), "jump on the edge"),
        ((A, B, 3 - 2 * STEP), "Right."),
    ],
)
def test_the_wind(answers, verdict, capsys):
    check("ex-harten-wind", *answers)
    assert verdict in capsys.readouterr().out


@pytest.mark.parametrize(
    ("shares", "largest", "verdict"),
    [
        ([1] * 4, 1.5, "twice too long"),
        ([0.5] * 2, 1.5, "all four"),
        ([0.5] * 4, 1, "what the lemma guarantees"),
        ([0.5] * 4, 1.55, "turned negative"),
        ([0.5] * 4, 1.48, "Right."),
    ],
)
def test_the_spike(shares, largest, verdict, capsys):
    def spread(lam):
        return HartenForm(*lam * np.array(shares)).step(np.eye(64)[0])

    check("ex-harten-sharp", spread, largest)
    assert verdict in capsys.readouterr().out
