"""Refuse values that lie outside the range of a transform."""

import numpy as np

from .._arrays import Array, ArrayFunction
from ..checks import blame
from .survey import LARGEST

ROUNDING = 1e-14  # how far past the end of a range a value may be rounded


def beyond(values: Array, lower: float, upper: float, unit: float = 1.0) -> Array:
    """Return the values that lie outside an interval by more than rounding.

    That is judged against the ends, and against `unit`, the size of a typical value.
    """
    below = values < lower - ROUNDING * (unit + abs(lower))
    return values[below | (values > upper + ROUNDING * (unit + abs(upper)))]


def require_tabulated(name: str, values: Array, lower: float, upper: float) -> None:
    """Refuse values for which a model has no table."""
    outside = beyond(values, lower, upper)
    if outside.size:
        raise ValueError(
            f"{name} = {outside[0]:.6g} is outside [{lower:.6g}, {upper:.6g}], where "
            "the model is tabulated. The table ends where c turns negative, infinite "
            "or flat zero. To start it elsewhere, give the Model a span=(a, b) around "
            "your data"
        )


def require_usable(
    c: ArrayFunction, name: str, u: Array, u_range: tuple[float, float], unit: float = 1
) -> None:
    """Refuse angles outside a table, and blame c if it is at fault there."""
    outside = beyond(u, *u_range, unit)
    if not outside.size:
        return
    values = c(outside)
    bad = ~((values >= 0) & (values < np.inf))
    if bad.any():
        blame(c, outside[bad][0])
        raise ValueError(
            f"c must be finite and not negative on {name}, "
            f"but c({outside[bad][0]:.6g}) is {values[bad][0]:.6g}"
        )
    if values.max() >= LARGEST:
        raise ValueError(
            f"c reaches {values.max():.3g} on {name}, and must stay below {LARGEST:g}. "
            "Divide c by a constant k, and multiply the times by k**2"
        )
    if (values == 0).any():
        raise ValueError(
            f"{name} = {outside[values == 0][0]:.6g} is outside [{u_range[0]:.6g}, "
            f"{u_range[1]:.6g}], in a stretch on which c is zero, so w does not "
            "determine u. Write the equation as v_t = Phi(v)_xx, and use solve_v"
        )
    require_tabulated(name, u, *u_range)
