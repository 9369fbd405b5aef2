"""The checks of the chapter on the conservative scheme name the likely slips."""

import numpy as np
import pytest
from scipy.optimize import fsolve

from vhe_lite.demos.exercises import check

LEVEL = np.full(11, 0.60401)
SPIKE = 0.1 * (np.arange(50) == 25)


def step(theta, lam=10):
    def residual(v):
        w = np.tanh(theta * v + (1 - theta) * SPIKE)
        return v - SPIKE - lam * (np.roll(w, 1) - 2 * w + np.roll(w, -1))

    return fsolve(residual, SPIKE)


@pytest.mark.parametrize(
    "name, answers, verdict",
    [
        ("final", (0.604, LEVEL), "Right."),
        ("final", (np.pi / 4, LEVEL), "mean of the angle"),
        ("final", (-1.16624, LEVEL), "the final v"),
        ("final", (2 * np.arctan(np.exp(-0.915966)), LEVEL), "a factor"),
        ("final", (0.604, -np.cos(LEVEL)), "wrong height"),
        ("both", (0.41695, 0.5103), "Right."),
        ("both", (0.5103, 0.41695), "exchanged"),
        ("both", np.arccos([-0.41695, -0.5103]), "angles"),
        ("both", (0.6197, 1.0), "which node"),
        ("midpoint", (step(1), step(0.5)), "Right."),
        ("midpoint", (step(1), step(1)), "other θ"),
        ("midpoint", (np.full(50, 0.002), step(0.5)), "takes Δt"),
        ("midpoint", (step(1, lam=1), step(0.5)), "not one step"),
    ],
)
def test_the_verdict(name, answers, verdict, capsys):
    check(f"ex-conservative-{name}", *answers)
    assert verdict in capsys.readouterr().out
