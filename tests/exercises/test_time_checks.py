"""The checks of Chapter 8 name the likely slips."""

import numpy as np
import pytest

import vhe_lite as vhe
from vhe_lite.demos.exercises import check
from vhe_lite.demos.time_continuity import every_level, modulus


def test_the_maximum_of_B_over_too_wide_a_range(capsys):
    grid, data = vhe.Grid(40), np.random.default_rng(0).uniform(-1, 1, 40)

    def ratios(lam):
        dt, lags = lam * grid.dx**2, np.arange(1, 31)
        w = every_level(lambda w: 3 * w**2, data, grid, theta=1, dt=dt, steps=30).w
        V, spread = abs(grid.d2(data)).mean(), 3 * lags * dt
        of_w, of_z = modulus(w, grid, lags), modulus(grid.d_plus(w), grid, lags)
        return max(of_w / (V * spread)), max(of_z / (2 * V * np.sqrt(spread)))

    check("ex-time-random", ratios)
    assert "B_max = 3." in capsys.readouterr().out


@pytest.mark.parametrize(
    ("slip", "verdict"),
    [
        (lambda n, change: (2, change.mean(), 0), "variation of w"),
        (lambda n, change: (4 * n, change.sum(), 0), "factor dx"),
        (lambda n, change: (4 * n, change.mean(), 0), "Subtract the two slopes"),
    ],
)
def test_the_square_wave(slip, verdict, capsys):
    def changes(n):
        square = np.repeat([0.5, -0.5], n // 2)
        w = vhe.solve_w(np.ones_like, square, vhe.Grid(n), 1e-4, theta=1, dt=1e-6).w
        return slip(n, abs(w[-1] - w[0]))

    check("ex-time-square", changes)
    assert verdict in capsys.readouterr().out
