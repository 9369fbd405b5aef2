"""Checks for the chapter on the pinned solution."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ... import Grid, paper
from ..._arrays import Array
from ..parting import evolve
from ._marking import close, numbers, require


def third(offset: float, lowest: ArrayLike) -> None:
    shift = float(numbers(offset, "offset", ()))
    nodes = (np.arange(399) + shift % 1) / 399
    on_trough, on_peak = (abs(nodes - x).min() < 1e-12 for x in (0.25, 0.75))
    require(not on_trough, "this offset pins the trough. The peak of w is at x = 3/4.")
    require(on_peak, "no node is on the peak. The offset is measured in cells.")
    lowest = numbers(lowest, "lowest", (2,))
    # The same offset pins the same point on 99 cells.
    v = evolve(paper.v0(Grid(99, offset=shift % 1).x), np.array([0, 0.04, 0.4]))
    require(lowest.max() < 0.999, "that is the largest value of w, not the least.")
    require(
        close(lowest, np.tanh(v[1:]).min(axis=1), atol=0.03),
        "the values are off. Take the least value of w in each stored level.",
    )


def midpoints(largest_errors: Callable[[Array, Grid], ArrayLike]) -> None:
    reference = paper.reference("pinned")
    for grid in Grid(100), Grid(400):
        # The reference itself, with a dent whose depth and slope we know.
        depth, w = 1e-6, np.interp(grid.x, reference.grid.x, reference.w)
        w[:4] -= depth * np.array([0.25, 0.5, 1, 0.75])
        w[4:6] -= depth * np.array([0.5, 0.25])
        slope = depth / 2 / grid.dx
        found = numbers(largest_errors(w, grid), "the result of largest_errors", (2,))
        require(
            not close(found, [depth, slope], rtol=0.01),
            "return the error in the slope first.",
        )
        require(
            close(found[1], depth, rtol=0.01),
            "the error in w is off. Take the largest absolute difference from the "
            "reference at the same nodes, without the factor N².",
        )
        require(found[0] > depth, "the error in the slope is not divided by Δx.")
        require(
            close(found[0], slope, rtol=0.01),
            "the error in the slope is off. Take the reference's slope across a whole "
            "coarse cell, not across one of its own.",
        )
