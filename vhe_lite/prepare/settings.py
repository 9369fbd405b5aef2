"""Check the options of a run, and fill in those that were left out."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks as check
from .._arrays import Array
from ..grid import check_grid
from ..schemes import Scheme
from ..system import MARGIN
from .ends import check_ends

MIN_TOL, MAX_TOL = 1e-13, 0.1
MAX_STEPS = 1_000_000
MAX_STORED = 50_000_000  # 400 MB for each of u, w and v that is looked at
MAX_SAMPLES = 2_000_000  # of a source or an end, however small max_dt is
WITHIN = np.array([0.01, 0.25, 0.5, 0.75, 0.99])  # samples between two breakpoints


class Settings:
    """The checked options, from among all the arguments of a solver."""

    def __init__(self, given: dict[str, Any]) -> None:
        def option(name: str, convert: Callable[[str, Any], Any]) -> Any:
            return None if given.get(name) is None else convert(name, given[name])

        check_grid(grid := given["grid"])
        self.t_end = t_end = check.nonnegative("t_end", given["t_end"])
        self.theta: float | None = option("theta", check.real_number)
        self.dt: float | None = option("dt", check.positive)
        self.tol: float | None = option("tol", check.positive)
        self.max_dt: float | None = option("max_dt", limit)
        self.max_steps = limit("max_steps", given["max_steps"])
        self.callback, self.progress = given["callback"], given["progress"]
        if self.theta and not 0 <= self.theta <= 1:
            raise ValueError(f"theta must lie in [0, 1], got {self.theta}")
        if (tol := self.tol) and not MIN_TOL <= tol <= MAX_TOL:
            raise ValueError(f"tol must lie in [{MIN_TOL:g}, {MAX_TOL:g}], got {tol}")
        if self.dt and self.max_dt:
            raise ValueError("max_dt caps a step that the solver chooses; leave dt out")
        if (callback := self.callback) is not None and not callable(callback):
            raise TypeError(f"callback must be a function of a State, got {callback!r}")
        if (progress := self.progress) not in (True, False, None):
            raise TypeError(f"progress must be True, False or None, got {progress!r}")
        self.t_eval = times = stored_times(given["t_eval"], t_end)
        if times.size * grid.size > (most := limit("max_stored", given["max_stored"])):
            raise ValueError(
                f"{times.size:,} times at {grid.size:,} nodes are more than max_stored "
                f"= {most:,.0f} values. Shorten t_eval, use a callback, or pass "
                f"max_stored={times.size * grid.size}"
            )
        jumps = option("breakpoints", check.finite_array)
        jumps = np.unique([] if jumps is None else jumps)
        self.breakpoints = jumps[(jumps > 0) & (jumps <= t_end)]
        self.source: check.OnArrays | None = option("source", check.array_function)
        if self.source:
            check.finite_array("source at t = 0", self.source(grid.x, 0.0))
        self.ends = check_ends(grid, given, self.sample_times)
        walls = [end.signal.values for end in self.ends if not end.is_slope]
        self.end_values = np.concatenate([[], *walls])

    def sample_times(self, gaps: int) -> Array:
        """Return even times, at most max_dt apart, and some about each breakpoint."""
        t_end, jumps = self.t_end, self.breakpoints
        if self.max_dt and gaps > 1:
            gaps = max(gaps, int(min(t_end / self.max_dt + 1, MAX_SAMPLES)))
        edges = np.concatenate(([0], jumps, [t_end]))
        within = edges[:-1] + np.diff(edges) * WITHIN[:, None]
        sides = np.outer([1 - MARGIN, 1 + MARGIN], jumps).clip(max=t_end)
        extra = np.append(within, sides) if jumps.size else jumps
        return np.union1d(np.linspace(0, t_end, gaps + 1), extra)


def check_step_choice(scheme: Scheme, settings: Settings) -> None:
    """Refuse a mixture of the options for fixed and for adaptive steps."""
    theta, dt, tol = settings.theta, settings.dt, settings.tol
    if not scheme.default_tol:
        if tol is not None:
            raise ValueError('tol needs scheme="conservative"; give this scheme a dt')
    elif dt is not None and tol is not None:
        raise ValueError("give dt for fixed steps or tol for adaptive steps, not both")
    elif dt is None and theta is not None:
        raise ValueError(
            "theta belongs to fixed steps, and the conservative scheme adapts its step "
            "unless it is given a dt. Pass dt and no tol, or leave theta out"
        )


def limit(name: str, value: float) -> float:
    """Return a positive limit, which may be infinite."""
    return np.inf if np.array_equal(value, np.inf) else check.positive(name, value)


def stored_times(t_eval: ArrayLike | None, t_end: float) -> Array:
    """Return the times to store: by default the first and the last."""
    if t_eval is None:
        return np.unique([0.0, t_end])
    times = np.atleast_1d(check.finite_array("t_eval", t_eval))
    if times.ndim != 1 or not times.size:
        raise ValueError("t_eval must be a list of one or more times")
    if times.min() < 0 or times.max() > t_end * (1 + 1e-6):  # room for float32
        raise ValueError(f"t_eval must lie between 0 and t_end = {t_end:g}")
    times = np.minimum(times, t_end)
    if (np.diff(times) <= 0).any():
        raise ValueError("t_eval must be strictly increasing")
    return times
