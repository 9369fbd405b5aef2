"""The checks of Chapter 1 name the slips that a student is likely to make."""

import numpy as np
import pytest
from scipy.integrate import quad

import vhe_lite as vhe
from vhe_lite.demos.exercises import _crystals
from vhe_lite.demos.exercises._marking import Slip

MODEL = vhe.OseenFrank(k1=0.1, k2=1)


@pytest.mark.parametrize(
    ("measure", "message"),
    [
        (lambda u: np.log(np.ptp(u[-1]) / np.ptp(u[0])) / 0.01, "sign"),
        (lambda u: np.log(np.ptp(u[0]) / np.ptp(u[-1])), "Divide by the time"),
        (lambda u: np.log10(np.ptp(u[0]) / np.ptp(u[-1])) / 0.01, "natural"),
        (lambda u: np.log(u[0].max() / u[-1].max()) / 0.01, "crest to trough"),
    ],
)
def test_rate(measure, message):
    grid = vhe.Grid(100)
    ripple = 0.01 * np.sin(2 * np.pi * grid.x)
    with pytest.raises(Slip, match=message):
        _crystals.rate(lambda u: measure(vhe.solve(MODEL, u + ripple, grid, 0.01).u))


def test_anchored():
    grid = vhe.Grid(50, boundary="dirichlet")
    run = vhe.solve(MODEL, np.pi / 2 * grid.x, grid, 0.05)
    least = quad(MODEL.c, 0, np.pi / 2)[0] ** 2 / 2
    with pytest.raises(Slip, match="factor 1/2"):
        _crystals.anchored(2 * least, run.u[-1])
    with pytest.raises(Slip, match="initial angle"):
        _crystals.anchored(least, run.u[0])
    with pytest.raises(Slip, match="at t = 0.5"):
        _crystals.anchored(least, run.u[-1])
