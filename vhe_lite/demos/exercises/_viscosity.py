"""Checks for the chapter on the viscosity solution.

The errors are judged by the offset law, which predicts them without a run.
"""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ._marking import close, numbers, require
from ._offset_law import peak_error, true_peak


def even(errors: ArrayLike, distances: ArrayLike) -> None:
    errors = numbers(errors, "errors", (2,))
    distances = numbers(distances, "distances", (2,))
    cells = 0.75 * np.array([801, 802])
    nearest = abs(cells - cells.round())
    require(
        min(abs(errors).max(), distances.max()) > 0.01,
        "these are too small. To give a number in units of Δx, multiply it by N.",
    )
    require(
        close(distances, nearest, atol=1e-3),
        "the distances are off. The nearest node may lie on either side of 3/4.",
    )
    require(
        errors.max() < 100,
        "that is the peak of the data. Take the largest value of the last level only.",
    )
    law = peak_error(nearest)
    require(
        not close(-errors, law, atol=0.03),
        "the sign is off. Subtract true_peak from the computed peak.",
    )
    require(
        close(errors, law, atol=0.03),
        "the errors are off. Is the peak that of w, and did you pass lam=25?",
    )


def further(on_400: ArrayLike, on_399: ArrayLike) -> None:
    found = np.array([numbers(on_400, "on_400", (3,)), numbers(on_399, "on_399", (3,))])
    # A node on a contact point acts like one that is this many cells from it.
    d = 400 * np.sqrt([1e-6, 1e-8, 1e-10]) / (4 * np.pi)
    in_w = np.array([peak_error(d) / 400, peak_error(np.full(3, 0.25)) / 399])
    in_u = abs(np.arccos(true_peak() + in_w) - np.arccos(true_peak()))
    require(
        found.min() < 1,
        "these are too large. Compare the angle u, not w, with u_star.",
    )
    require(found[0].min() < 0.5, "the runs on 400 cells are pinned. Pass the model.")
    require(not close(found[::-1], in_u, rtol=0.1), "the two grids are exchanged.")
    require(
        close(found, in_u, rtol=0.1),
        "the differences are off. Take the largest absolute difference in u, at the "
        "final time, with lam=10.",
    )


def richardson(
    extrapolate: Callable[[int, float, int, float], float], estimate: float
) -> None:
    def recovers(n: int, finer: int, order: int = 1) -> bool:
        peak, peak_finer = (0.7 - 2 / cells**order for cells in (n, finer))
        found = extrapolate(n, peak, finer, peak_finer)
        return close(numbers(found, "the result of extrapolate", ()), 0.7)

    require(
        not recovers(10, 20, order=2),
        "extrapolate removes an error C/N², but the error here is C/N.",
    )
    require(recovers(10, 20), "given two peaks P + C/N, extrapolate does not return P.")
    require(recovers(10, 37), "extrapolate works only if the finer grid has 2N cells.")
    require(
        abs(numbers(estimate, "estimate", ()) - true_peak()) < 6e-6,
        "extrapolate is right, but the estimate is off. Use the final peaks for "
        "N = 799 and 1599, with lam=25.",
    )
