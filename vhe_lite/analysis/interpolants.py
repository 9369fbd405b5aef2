"""The three ways to turn values at the nodes into a function of x."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike, NDArray

from .. import checks as check
from .._arrays import Array
from ..grid import Grid, grid_values

__all__ = ["piecewise_constant", "piecewise_linear", "piecewise_slope"]

Interpolant = Callable[[ArrayLike], Array]


def piecewise_linear(a: ArrayLike, grid: Grid) -> Interpolant:
    r"""Return the function :math:`a_\Delta` that joins the values by straight lines.

    Like the other two interpolants, it accepts `a` indexed ``[time, node]``, and then
    returns values indexed ``[time, point]``.

    Examples
    --------
    >>> piecewise_linear([0, 4, 0, 2], Grid(4))([0.125, 0.875])
    array([2., 1.])
    """
    values = grid_values("a", a, grid)
    jumps = grid.d_plus(values) * grid.dx

    def interpolant(x: ArrayLike) -> Array:
        cell, fraction = locate(x, grid)
        return values[..., cell] + fraction * jumps[..., cell]

    return interpolant


def piecewise_constant(a: ArrayLike, grid: Grid) -> Interpolant:
    r"""Return :math:`\bar a_\Delta`, which is :math:`a_j` around node j."""
    values = grid_values("a", a, grid)

    def interpolant(x: ArrayLike) -> Array:
        cell, fraction = locate(x, grid)
        return values[..., (cell + (fraction >= 0.5 - 1e-9)) % grid.size]

    return interpolant


def piecewise_slope(a: ArrayLike, grid: Grid) -> Interpolant:
    r"""Return :math:`\partial_x a_\Delta`, which is :math:`D_+a_j` right of node j."""
    values = grid_values("a", a, grid)
    slopes = grid.d_plus(values)
    return lambda x: slopes[..., locate(x, grid)[0]]


def locate(x: ArrayLike, grid: Grid) -> tuple[NDArray[np.intp], Array]:
    """Return j with x_j <= x < x_{j+1}, and how far through that cell x lies."""
    position = (check.finite_array("x", x) - grid.domain[0]) / grid.dx - grid.offset
    cell = np.floor(position + 1e-9).astype(np.intp)  # a node may be rounded down
    if grid.periodic:
        return cell % grid.n, position - cell
    if (cell < 0).any() or (position > grid.n + 1e-9).any():
        raise ValueError(f"x must lie in the domain {grid.domain}")
    cell = np.minimum(cell, grid.n - 1)
    return cell, position - cell
