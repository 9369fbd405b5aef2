"""The initial angle at the nodes, and transforms that suit its range."""

import numpy as np
from numpy.typing import ArrayLike

from .._arrays import Array
from ..grid import Grid
from ..models import Model, OseenFrank
from ..models.frame import Frame
from . import slips
from .initial_data import Data, as_function, on_grid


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
