"""The checks of Chapter 2 name the slips that a student is likely to make."""

import numpy as np
import pytest

import vhe_lite as vhe
from vhe_lite.demos.exercises import _transforms
from vhe_lite.demos.exercises._marking import Slip

GRID = vhe.Grid(2000)


@pytest.mark.parametrize(
    ("measure", "message"),
    [
        (lambda run: np.diff(GRID.d_plus(run.u)[:, 0])[0], "Divide it by the time"),
        (lambda run: np.diff(np.diff(run.u)[:, 0])[0] / 1e-6, "divided by Δx"),
        (lambda run: np.diff(GRID.d_plus(run.w)[:, 0])[0] / 1e-6, "not of w"),
    ],
)
def test_threshold(measure, message):
    model, wave = vhe.OseenFrank(k1=0.2, k2=1), np.sin(2 * np.pi * GRID.x)
    with pytest.raises(Slip, match=message):
        _transforms.threshold(lambda a: measure(vhe.solve(model, a * wave, GRID, 1e-6)))


def test_power():
    def measured_at_zero(a):
        near, far = vhe.Model(lambda u: abs(u) ** a, span=(-2, 2)).B([1e-4, 1e-3])
        return np.log10(far / near)

    with pytest.raises(Slip, match="exponent of"):
        _transforms.power(lambda a: 2 * a, measured_at_zero)
    with pytest.raises(Slip, match="B is c²"):
        _transforms.power(lambda a: a / (a + 1), measured_at_zero)
    with pytest.raises(Slip, match="not at w = 0"):
        _transforms.power(lambda a: 2 * a / (a + 1), measured_at_zero)
