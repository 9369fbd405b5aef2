"""The checks of the chapter on all the solutions name the likely slips."""

import numpy as np
import pytest

from vhe_lite.analysis import entropy_defect
from vhe_lite.demos.exercises import check

ENERGIES = np.array(
    [
        [3.63, 4.28, 5.02, 5.79],
        [4.28, 4.96, 5.71, 6.48],
        [5.02, 5.71, 6.46, 7.23],
        [5.79, 6.48, 7.23, 8.0],
    ]
)


def weigher(sign=1, share=0.5, density=np.arctanh):
    def weigh(w, t, grid):
        total, mass = entropy_defect(w, t, grid)[-1], sign * density(w[-1]).mean()
        return share * (total + mass), share * (total - mass)

    return weigh


@pytest.mark.parametrize(
    "name, answer, verdict",
    [
        ("level", lambda a, b: np.tanh(a - b), "Right."),
        ("level", lambda a, b: a - b, "level of v"),
        ("level", lambda a, b: np.tanh(a + b), "Which sign"),
        ("unequal", ENERGIES, "Right."),
        ("unequal", 2 * ENERGIES, "factor ½"),
        ("unequal", 100 * ENERGIES, "needs its Δx"),
        ("unequal", np.full((4, 4), np.pi**2), "last level"),
        ("weigh", weigher(), "Right."),
        ("weigh", weigher(sign=-1), "exchanged"),
        ("weigh", weigher(share=1), "wrong sum"),
        ("weigh", weigher(density=np.positive), "mean of v"),
    ],
)
def test_the_verdict(name, answer, verdict, capsys):
    check(f"ex-between-{name}", answer)
    assert verdict in capsys.readouterr().out
