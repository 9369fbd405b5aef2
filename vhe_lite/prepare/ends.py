"""The values and slopes that the user gives for the ends."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import checks as check
from .._arrays import Array
from ..errors import StepFailure
from ..grid import Grid
from .signals import Signal

End = float | Callable[[float], Any]  # what `left` and `right` may be

SAMPLES = 20_011  # gaps between the times at which an end is surveyed; a prime


@dataclass(frozen=True)
class Condition:
    """A value or a slope at one end."""

    node: int
    is_slope: bool
    varies: bool  # whether it was given as a function
    signal: Signal


def check_ends(
    grid: Grid, given: dict[str, Any], sample_times: Callable[[int], Array]
) -> list[Condition]:
    """Return the conditions for those of `left` and `right` that were given."""
    conditions = []
    for name, node, kind in zip(("left", "right"), (0, grid.n), grid.ends, strict=True):
        if (end := given[name]) is None:
            continue
        if grid.periodic:
            raise ValueError(
                f"{name} needs a grid with ends, and this one is periodic. Use "
                'Grid(n, boundary="dirichlet") for a value, "neumann" for a slope, or '
                "a pair of these"
            )
        times = sample_times(SAMPLES if callable(end) else 1)
        signal = Signal(name, *surveyed(name, end, times), kind == "dirichlet")
        conditions.append(Condition(node, kind == "neumann", callable(end), signal))
    return conditions


def surveyed(name: str, end: End, times: Array) -> tuple[Callable, Array, Array]:
    """Check a number, or a function of t at the sample times."""
    if not callable(end):
        try:
            value = check.real_number(name, end)
        except TypeError:
            message = f"{name} must be a number or a function of t, got {end!r}"
            raise TypeError(message) from None
        return lambda t: value, times, np.full(times.size, value)

    function = check.array_function(name, end)

    def checked(t: float, failure: type[Exception] = StepFailure) -> float:
        value = function.at_point(t)
        if isinstance(value, float | int | np.bool_) and np.isfinite(value):
            return float(value)
        try:
            return check.real_number(f"{name}({t:.6g})", value)
        except ValueError as error:
            raise failure(str(error)) from None

    with np.errstate(all="ignore"):
        checked(0.0, ValueError)
        values = function(times)
        for j in np.flatnonzero(~np.isfinite(values)):
            values[j] = checked(times[j], ValueError)
    return checked, times, values
