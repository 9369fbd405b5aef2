"""From the user's initial data to values on the grid."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks as check
from .._arrays import Array, ArrayFunction, greatest, least
from ..grid import Grid, dirichlet_nodes, grid_values, into_domain
from ..models import Model, OseenFrank
from ..models.frame import Frame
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


def initial_angles(
    model: Model, u0: Data, grid: Grid, also: ArrayLike
) -> tuple[Data, Array, Frame]:
    """Return the data, its values at the nodes, and a frame for those and `also`."""
    u = on_grid("u0", u0, grid)
    if isinstance(model, OseenFrank):
        slips.rods(u, grid)
    if is_rounded(u):
        exact = roundings(model.landmarks(u), u)
        u = restored(u, exact)
        if exact and callable(u0):
            given = as_function("u0", u0, grid)
            u0 = lambda x: restored(given(x), exact)  # noqa: E731
    ends = model.angles([u.min(), u.max()], "u0")
    ends = np.append(ends, model.angles(also, "left or right"))
    frame = model.frame(ends.min(), ends.max())
    return u0, frame.angles(u, "u0"), frame


def is_rounded(u: Array) -> bool:
    """Tell whether all values have lost digits, as float32 or in a text file."""
    u = u[:: u.size // 1000 + 1]
    with np.errstate(over="ignore"):
        return bool((u == u.astype(np.float32)).all() or (u == u.round(12)).all())


def roundings(zeros: Array, u: Array) -> dict[float, float]:
    """Map each rounded form of the zeros of c, such as 3.141593, to the zero itself.

    A value with four decimals or fewer is taken to be meant as it stands.
    """
    found, slack = {}, 1e-4 * np.ptp(u)
    for zero in zeros[abs(zeros) < 1e30].tolist():
        forms = {round(zero, decimals) for decimals in range(5, 13)}
        for value in forms | {float(np.float32(form)) for form in (zero, *forms)}:
            if 0 < abs(value - zero) < slack and value != round(value, 4):
                found[value] = zero
    return found


def restored(u: Array, exact: dict[float, float]) -> Array:
    """Put the values that are rounded zeros of c back on those zeros."""
    rounded = np.isin(u, list(exact))
    u[rounded] = [exact[value] for value in u[rounded].tolist()]
    return u
