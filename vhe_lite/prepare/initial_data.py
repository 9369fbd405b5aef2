"""From the user's initial data to values on the grid."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks as check
from .._arrays import Array, ArrayFunction, greatest, least
from ..grid import Grid, dirichlet_nodes, grid_values, into_domain
from . import slips
from .quadrature import DETAIL, resolve

Data = Callable[[Any], Any] | ArrayLike


def as_function(name: str, data: Data, grid: Grid) -> ArrayFunction:
    """Return the data as a finite function of x that continues past the domain."""
    check.refuse_lookalike(name, data)
    if not callable(data):
        raise TypeError(f"{name} must be a function to be averaged over cells")
    function, (a, b) = check.array_function(name, data), grid.domain

    def extended(x: Array) -> Array:
        points = x.ravel()
        if not a <= least(points) <= greatest(points) < b:
            points, outside = points.copy(), (points < a) | (points >= b)
            points[outside] = into_domain(points[outside], grid)
        return check.finite_samples(name, function, points).reshape(x.shape)

    return extended


def on_grid(name: str, data: Data, grid: Grid, average: bool = False) -> Array:
    """Average a function or sample it at the nodes, or check and copy an array."""
    if average:
        return cell_averages(as_function(name, data, grid), grid)
    if callable(data):
        return as_function(name, data, grid)(grid.x)
    values = check.finite_array(name, data)
    if values.ndim > 1 and max(values.shape) != values.size:
        raise ValueError(
            f"{name} must be one-dimensional, with one value for each of the "
            f"{grid.size} nodes, but has shape {values.shape}. If it holds several "
            "times, pick one with [-1]"
        )
    values = grid_values(name, values.ravel() if values.ndim else values, grid)
    slips.repeated_endpoint(name, values, grid)
    return values


def cell_averages(function: ArrayFunction, grid: Grid) -> Array:
    """Average over [x_j - dx/2, x_j + dx/2]. Dirichlet ends take point values.

    The quadrature is adaptive, so corners and jumps do no harm.
    """
    across = np.linspace(*grid.domain, DETAIL)
    scale = abs(function(np.append(grid.x, across))).max()
    averages = np.empty(grid.size)
    for pieces in resolve(function, grid, tolerance=1e-14 * scale, smallest=1e-14):
        averages[pieces.block] = pieces.averages()
    if (ends := dirichlet_nodes(grid)).size:
        averages[ends] = function(grid.x[ends])
    return averages
