"""The checks of Chapter 9 name the likely slips."""

import numpy as np
import pytest

import vhe_lite as vhe
from vhe_lite import paper
from vhe_lite.demos.exercises import check

LEVELS = np.linspace(0, 0.04, 161)


@pytest.mark.parametrize(
    ("theta", "stored", "order", "verdict"),
    [
        (1, None, 1, "first and last levels"),
        (0.5, LEVELS, 1, "theta=1"),
        (1, LEVELS, 2, "log2"),
    ],
)
def test_long_implicit_steps(theta, stored, order, verdict, capsys):
    def long_steps(n):
        options = {"theta": theta, "dt": 0.01 / n, "t_eval": stored}
        return vhe.solve_w(paper.B, paper.w0, vhe.Grid(n), 0.04, **options)

    check("ex-limit-implicit", long_steps, order)
    assert verdict in capsys.readouterr().out


def test_nodal_values_in_place_of_averages(capsys):
    check("ex-limit-averages", [1, 1, 1], [1, 1, 1])
    assert "average=True" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("boundary", "verdict"), [("periodic", "periodic?"), ("neumann", "divide them")]
)
def test_reflection(boundary, verdict, capsys):
    half, whole = (
        vhe.solve_w(paper.B, np.square, grid, 0.1, theta=0.5, dt=grid.dx**2).w[-1]
        for grid in (vhe.Grid(40, boundary=boundary), vhe.Grid(80, domain=(-1, 1)))
    )
    check("ex-limit-neumann", half, whole, np.diff(half)[[0, -1]])
    assert verdict in capsys.readouterr().out
