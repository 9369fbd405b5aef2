"""The checks of Chapter 3 name the slips that a student is likely to make."""

import numpy as np
import pytest

import vhe_lite as vhe
from vhe_lite.analysis import bump, weak_residual
from vhe_lite.demos.exercises import _weak
from vhe_lite.demos.exercises._marking import Slip

SIGMA = 1.138


def residual(shape, a):
    grid, t = vhe.Grid(160, domain=(-2, 2)), np.linspace(0, 1, 161)
    phi = bump(x0=0.4, x_radius=1, t0=0.2, t_radius=0.8)
    w = np.outer(1 / (1 + a * t), shape(1 - grid.x**2))
    return weak_residual(w, t, grid, lambda w: w, phi)


def cut_off(values):
    return np.maximum(values, 0)


@pytest.mark.parametrize(
    ("answer", "message"),
    [
        (lambda a: residual(cut_off, 2), "does not depend on a"),
        (lambda a: abs(residual(cut_off, a)), "sign"),
        (lambda a: residual(np.positive, a), "cut off at zero"),
    ],
)
def test_impostor(answer, message):
    with pytest.raises(Slip, match=message):
        _weak.impostor(answer)


@pytest.mark.parametrize(
    ("predicted", "speed", "message"),
    [
        (16 / SIGMA**2, 24.5, "half the true speed"),
        (8 / SIGMA, 24.5, "not proportional"),
        (32 / SIGMA**2, -24.5, "negative"),
        (32 / SIGMA**2, 12.25, "time between the two rows"),
    ],
)
def test_lift(predicted, speed, message):
    with pytest.raises(Slip, match=message):
        _weak.lift(predicted, lambda cells: speed)
