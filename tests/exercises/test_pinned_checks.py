"""Chapter 11's checks accept what runs give, and name the likely slips."""

import numpy as np
import pytest

from vhe_lite import paper
from vhe_lite.demos.exercises import check

FINE = paper.reference("pinned")


def error(w, grid):
    return w - FINE.w[:: FINE.grid.n // grid.n]


def by_mean_slopes(w, grid):
    means = FINE.grid.d_plus(FINE.w).reshape(grid.n, -1).mean(axis=1)
    return abs(grid.d_plus(w) - means).max(), abs(error(w, grid)).max()


def by_slopes_at_the_nodes(w, grid):
    slopes = FINE.grid.d_plus(FINE.w)[:: FINE.grid.n // grid.n]
    return abs(grid.d_plus(w) - slopes).max(), abs(error(w, grid)).max()


def undivided(w, grid):
    return abs(np.diff(error(w, grid))).max(), abs(error(w, grid)).max()


@pytest.mark.parametrize(
    ("name", "answers", "verdict"),
    [
        ("third", (0.25, [-0.62, 0.81]), "Right."),
        ("third", (0.75, [-1, -1]), "pins the trough"),
        ("third", (0.25 / 399, [-0.62, 0]), "in cells"),
        ("third", (0.25, [1, 1]), "largest"),
        ("midpoints", (by_mean_slopes,), "Right."),
        ("midpoints", (by_slopes_at_the_nodes,), "whole coarse cell"),
        ("midpoints", (undivided,), "divided by Δx"),
        ("midpoints", (lambda w, grid: by_mean_slopes(w, grid)[::-1],), "first"),
    ],
)
def test_the_verdict(name, answers, verdict, capsys):
    check(f"ex-pinned-{name}", *answers)
    assert verdict in capsys.readouterr().out
