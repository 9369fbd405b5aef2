"""The checks of Chapter 0 name the slips that a student is likely to make."""

import numpy as np
import pytest

from vhe_lite.demos.exercises import _heat
from vhe_lite.demos.exercises._marking import Slip


def nodes(n):
    return np.arange(n) / n


def d2_error(x, n, sign=-1):
    a = np.sin(2 * np.pi * x)
    computed = (np.roll(a, 1) - 2 * a + np.roll(a, -1)) * n**2
    return abs(computed - sign * 4 * np.pi**2 * a).max()


@pytest.mark.parametrize(
    ("answers", "message"),
    [
        ((lambda n: np.linspace(0, 1, n), d2_error), "include x = 1"),
        ((nodes, lambda x, n: d2_error(x, n, sign=1)), "sign"),
        ((nodes, lambda x, n: d2_error(x, 1)), "divide by Δx²"),
        ((nodes, lambda x, n: d2_error(x, x.size)), "Keep Δx = 1/N"),
    ],
)
def test_endpoint(answers, message):
    with pytest.raises(Slip, match=message):
        _heat.endpoint(*answers)


def error_after(steps):
    w = start = np.sin(2 * np.pi * nodes(20))
    for _ in range(steps):
        w = w + (np.roll(w, 1) - 2 * w + np.roll(w, -1)) / 6
    return abs(w - np.exp(-4 * np.pi**2 * 0.02) * start).max()


@pytest.mark.parametrize(
    ("ratio", "steps", "message"),
    [(1 / 12, 96, "do not cancel"), (1 / 6, 47, "one step short"), (1 / 6, 8, "0.02")],
)
def test_lucky(ratio, steps, message):
    with pytest.raises(Slip, match=message):
        _heat.lucky(ratio, lambda n: error_after(steps))
