"""Checks for the chapter on when and why the solutions part."""

from collections.abc import Callable
from functools import cache

import numpy as np
from numpy.typing import ArrayLike

from ... import Grid, paper
from ..parting import evolve
from ._marking import close, numbers, require
from ._offset_law import RESPONSE

_CELLS = 41
_SWEEPS = 30  # each halves the error of the implicit part, at least


@cache
def _change_of_mass(theta: float, lam: float) -> float:
    """Run the θ-scheme without the package's solver, by Jacobi sweeps."""
    w = start = paper.w0(Grid(_CELLS, offset=0.1).x)
    left, right = np.arange(_CELLS) - 1, (np.arange(_CELLS) + 1) % _CELLS
    whole = paper.T_END * _CELLS**2
    for ratio in np.diff(np.r_[np.arange(0, whole, lam), whole]):
        p = w
        for _ in range(_SWEEPS):
            b = theta * ratio * paper.B(p)
            p = (w + b * (p[left] + p[right])) / (1 + 2 * b)
        w = w + ratio * paper.B(p) * (p[left] - 2 * p + p[right])
    return float(np.mean(np.arctanh(w) - np.arctanh(start)))


def leak(change: Callable[[float, float], float], orders: ArrayLike) -> None:
    thetas, lams = (0, 0.5, 1), (0.4, 0.2)
    truth = np.array([[_change_of_mass(th, lam) for lam in lams] for th in thetas])
    found = [[change(th, lam) for lam in lams] for th in thetas]
    leaks = numbers(found, "the result of leak", truth.shape)
    require(
        not close(leaks, _CELLS * truth, rtol=0.01), "the mass lacks its factor Δx."
    )
    require(
        not close(-leaks, truth, rtol=0.01),
        "the sign is off. Subtract the first mass from the last.",
    )
    require(
        close(leaks, truth, rtol=0.01),
        "the leak is off. The mass is that of v, not of w, and the run needs theta, "
        "lam and the offset.",
    )
    require(
        close(
            numbers(orders, "orders", (3,)),
            np.log2(truth[:, 0] / truth[:, 1]),
            atol=0.1,
        ),
        "leak is right, but the orders are off. Halving λ halves Δt, so take "
        "logarithms to the base 2.",
    )


def flat(lower_bound: float, t_drop: float) -> None:
    s = Grid(200, offset=1 / 6).x
    q = 2 * np.sin(np.pi * s) ** 4
    steepest = (q / np.minimum(s, 1 - s) ** 2).max()
    # The standard example's parabola, 2π²s², lasts for 1/(8π²).
    share = numbers(lower_bound, "lower_bound", ()) * 8 * np.pi**2
    share /= 2 * np.pi**2 / steepest
    require(
        share < 1.03, "the bound is too long. Is the parabola above 1 - w0 for all s?"
    )
    require(
        share > 0.97, "the bound is too short. Take the flattest parabola that fits."
    )
    t = np.linspace(0, 0.15, 151)
    peak = np.tanh(evolve(np.arctanh(1 - q), t)[:, 0])
    drop = numbers(t_drop, "t_drop", ())
    require(
        drop > 0.01, "the drop is far too early. parting.evolve takes and returns v."
    )
    require(
        abs(drop - t[peak < 0.999][0]) < 0.005,
        "the time is off. Use the offset 1/6, and store the times 0.001 apart.",
    )


def averages(predicted: float, measured: ArrayLike) -> None:
    # Weigh the mass of the averaged data with w0. The exact data would give 1, and
    # each contact point adds its excess.
    grid = Grid(4000)
    w0 = paper.w0(grid.x)
    weighted = np.mean(np.arctanh(np.sinc(grid.dx) * w0) * w0)
    truth = RESPONSE * (weighted - 1) / 2 / grid.dx
    measured = numbers(measured, "measured", (3,))
    require(measured.max() < 10, "these runs are pinned. Pass average=True.")
    require(abs(measured).max() > 0.1, "give the errors in units of Δx: multiply by N.")
    require(
        close(measured, np.full(3, truth), atol=0.06),
        "the measured errors are off. Subtract true_peak, and keep the sign.",
    )
    require(
        abs(numbers(predicted, "predicted", ()) - truth) < 0.02,
        "the prediction is off. For an imaginary offset, the sine becomes a sinh.",
    )
