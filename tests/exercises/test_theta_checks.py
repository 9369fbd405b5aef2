"""The checks of Chapter 4 name the slips that a student is likely to make."""

import numpy as np
import pytest

import vhe_lite as vhe
from vhe_lite import analysis, paper
from vhe_lite.demos.exercises import _theta
from vhe_lite.demos.exercises._marking import Slip


def peak_with_unscaled_offset(n, offset):
    start = paper.w0(np.arange(n) / n + offset)
    return vhe.solve_w(paper.B, start, vhe.Grid(n), 0.04, theta=0, dt=4e-5).w[-1].max()


@pytest.mark.parametrize(
    ("plain", "shifted", "message"),
    [
        ([100, 102, 104], [102], "even N is not enough"),
        ([104, 100], [], "shifted misses"),
        ([104, 100], [102], "fraction of a cell"),
    ],
)
def test_which(plain, shifted, message):
    with pytest.raises(Slip, match=message):
        _theta.which(plain, shifted, peak_with_unscaled_offset)


def growth_with_default_weight(lam):
    grid = vhe.Grid(40)
    u0, dt = np.pi / 2 + abs(np.sin(np.pi * grid.x)) / 10, lam * grid.dx**2
    sol = vhe.solve(vhe.OseenFrank(k1=1, k2=4), u0, grid, 30 * dt, dt=dt)
    before, after = analysis.total_variation(sol.w, grid)
    return after / before


@pytest.mark.parametrize(
    ("limit", "message"),
    [(1 / 2, "for B = 1"), (1 / 4, "B is c²"), (1 / 8, "Is the run explicit")],
)
def test_stiffer(limit, message):
    with pytest.raises(Slip, match=message):
        _theta.stiffer(limit, growth_with_default_weight)
