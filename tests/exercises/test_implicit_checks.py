"""The checks of Chapter 5 name the likely slips."""

import pytest
import sympy as sp

from vhe_lite.demos.exercises import check

x, t = sp.symbols("x t")
w = (3 * sp.sin(2 * sp.pi * x - 20 * t) + sp.cos(4 * sp.pi * x) * sp.exp(-t)) / 5
f = sp.lambdify((x, t), w.diff(t) - (1 - w**2) * w.diff(x, 2))


def test_steps_divided_by_solves(capsys):
    check("ex-implicit-count", [1 / 4, 1 / 3, 1 / 2])
    assert "upside down" in capsys.readouterr().out


@pytest.mark.parametrize(
    ("shift", "orders", "verdict"),
    [
        (0, [2, 1], "no bug yet"),
        (0.5, [2, 1], "wrong way"),
        (-1, [2, 1], "whole step"),
        (-0.5, [4, 2], "log2"),
        (-0.5, [2, 2], "orders are off"),
        (-0.5, [2.1, 1.1], "Right."),
    ],
)
def test_the_planted_bug(shift, orders, verdict, capsys):
    check("ex-implicit-bug", lambda x, t, dt: f(x, t + shift * dt), orders)
    assert verdict in capsys.readouterr().out
