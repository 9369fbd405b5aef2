"""Adaptive quadrature over the cells of a grid, many at once."""

from collections.abc import Iterator
from dataclasses import dataclass

import numpy as np

from .._arrays import Array, ArrayFunction, Mask, Nodes
from ..grid import Grid

# Lobatto's four-point rule and its seven-point Kronrod extension, as means over
# [-1/2, 1/2]. They sample both ends, so a jump cannot hide next to one.
INNER, OUTER = np.sqrt(1 / 5), np.sqrt(2 / 3)
POINTS = np.array([-1, -OUTER, -INNER, 0, INNER, OUTER, 1]) / 2
KRONROD = np.array([77, 432, 625, 672, 625, 432, 77]) / 2940
LOBATTO = np.array([1, 0, 5, 0, 5, 0, 1]) / 12
DISCREPANCY = KRONROD - LOBATTO

PARTS = (np.arange(16) - 7.5) / 16  # the centres of the parts of a piece that is cut
DETAIL = 800  # pieces at least, which leaves no gap above 1/3500 of the domain
BLOCK = 4096  # cells at a time, so that the memory needed does not grow with the grid
ROUNDING = 1e-14  # an error this small beside the values themselves is accepted


@dataclass(frozen=True)
class Pieces:
    """Pieces that tile a block of cells, and a function's values at their POINTS."""

    block: slice
    cell: Nodes  # counted from the start of the block
    centre: Array
    share: Array  # of the cell's width
    values: Array  # [point, piece]

    def averages(self) -> Array:
        """Average finite values over each cell. A constant comes out exactly."""
        typical = np.empty(self.block.stop - self.block.start)
        typical[self.cell] = self.values[3]
        change = KRONROD @ (self.values - typical[self.cell])
        return typical + np.bincount(self.cell, self.share * change)


def resolve(
    f: ArrayFunction, grid: Grid, tolerance: float, smallest: float, least: int = DETAIL
) -> Iterator[Pieces]:
    """Cut the cells until no piece spoils its cell's average by more than `tolerance`.

    Where the function is infinite, the pieces close in on the edge of that set. A piece
    whose share is below `smallest` is never cut. Dirichlet ends get no pieces.
    """
    x, (left, right) = grid.x, (kind == "dirichlet" for kind in grid.ends)
    parts = -(-least // grid.n)
    shifts = (np.arange(parts) + 0.5) / parts - 0.5
    for start in range(left, grid.size - right, BLOCK):
        block = slice(start, min(start + BLOCK, grid.size - right))
        cell = np.arange(block.stop - start).repeat(parts)
        centre = (x[block, None] + grid.dx * shifts).ravel()
        share, levels = 1 / parts, []
        while cell.size:
            width = share * grid.dx
            values = f(centre + width * POINTS[:, None])
            cut = to_cut(values, tolerance / share if share >= smallest else np.inf)
            levels.append((cut, cell, centre, np.full(cell.size, share), values))
            cell = cell[cut].repeat(PARTS.size)
            centre = (centre[cut][:, None] + width * PARTS).ravel()
            share /= PARTS.size
        cut, *columns = (np.concatenate(c, -1) for c in zip(*levels, strict=True))
        whole = np.flatnonzero(~cut)
        yield Pieces(block, *(column.take(whole, -1) for column in columns))


def to_cut(values: Array, tolerance: Array | float) -> Mask:
    """Mark the pieces on which the two rules differ, or the worst if there are many."""
    with np.errstate(invalid="ignore"):
        error = abs(DISCREPANCY @ values)
    cut = ~(error < tolerance + ROUNDING * abs(values[3]))
    cut &= (values != values[0]).any(axis=0) & (tolerance < np.inf)
    if np.count_nonzero(cut) > BLOCK:  # noise must not be refined without end
        error = np.where(cut, np.nan_to_num(error, nan=np.inf), 0)
        cut[error.argsort()[: -BLOCK // 16]] = False
    return cut
