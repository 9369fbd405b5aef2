"""The checks for the chapter on a priori bounds."""

import warnings
from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ... import paper
from ..._arrays import Array
from ...grid import Grid
from ...solver import solve_w
from ._marking import close, numbers, require


def _bounds_held(levels: Array) -> int:
    """Count the bounds that hold from the first row to every other."""
    held = 0
    for a in (levels, np.roll(levels, -1, axis=1) - levels):
        variation = abs(np.roll(a, -1, axis=1) - a).sum(axis=1)
        held += a.max() <= a[0].max() + 1e-12 and a.min() >= a[0].min() - 1e-12
        held += variation.max() <= variation[0] + 1e-12
    return int(held)


def stiffer(B_max: float, limit: float, held: ArrayLike) -> None:
    w0 = -2 * np.cos(np.pi / 4 + np.pi / 12 * np.sin(2 * np.pi * np.arange(40) / 40))
    largest = (4 - w0**2).max()
    given = numbers(B_max, "B_max", ())
    require(not close(given, 4), "B_max is over the range of the data, not all angles.")
    require(not close(given**2, largest, 1e-2), "that is the maximum of c, and B = c².")
    require(close(given, largest, 1e-2), "B_max is off. Which angles does u0 take?")
    require(
        close(2 * numbers(limit, "limit", ()) * largest, 1, 1e-2),
        "the CFL number at your limit is not 1. Have you left out the factor 2?",
    )
    counts = []
    for lam in (0.5 / largest, 0.25):
        levels = [w0]
        for _ in range(round(0.02 * 40**2 / lam)):
            w = levels[-1]
            levels.append(
                w + lam * (4 - w**2) * (np.roll(w, 1) - 2 * w + np.roll(w, -1))
            )
        counts.append(_bounds_held(np.array(levels)))
    require(
        close(numbers(held, "held", (2,)), counts),
        "the counts are off. Count the bounds that held, with theta=0 and dt = λ dx².",
    )


def edge(threshold: Callable[[float, int], float]) -> None:
    grid = Grid(200)

    def safe(theta: float, lam: float) -> bool:
        dt, arch = lam * grid.dx**2, abs(np.sin(np.pi * grid.x))
        return _bounds_held(solve_w(paper.B, arch, grid, dt, theta=theta, dt=dt).w) == 4

    for theta in (0.25, 0.5):
        call = f"edge({theta}, {grid.n})"
        with warnings.catch_warnings(action="ignore"):  # long steps are the purpose
            lam = float(numbers(threshold(theta, grid.n), call, ()))
            require(lam > 0.1, f"{call} is tiny. Return λ, and not dt.")
            require(
                lam < 10 and safe(theta, lam - 0.011),
                f"a bound breaks before {call} = {lam:.2f}. Do you ask for all four?",
            )
            require(
                not safe(theta, lam + 0.011),
                f"all four bounds still hold beyond {call} = {lam:.2f}. Ask the "
                "monitor, not the CFL condition, and bisect for long enough.",
            )
