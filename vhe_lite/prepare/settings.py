"""Check the options of a run, and fill in those that were left out."""

from collections.abc import Callable, Iterator
from dataclasses import dataclass
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks as check
from .._arrays import Array
from ..grid import check_grid
from ..schemes import Scheme
from ..solution import State
from .ends import Condition, check_ends
from .signals import sample_times

MIN_TOL, MAX_TOL = 1e-13, 0.1
MAX_STEPS = 1_000_000
MAX_STORED = 50_000_000  # 400 MB for each of u, w and v that is looked at


@dataclass(frozen=True)
class Settings:
    """Checked options. Those that depend on the data may still be None."""

    t_end: float
    t_eval: Array
    theta: float | None
    dt: float | None
    tol: float | None
    max_dt: float | None
    ends: list[Condition]
    source: check.OnArrays | None
    breakpoints: Array
    callback: Callable[[State], Any] | None
    progress: bool | None
    max_steps: float

    @property
    def end_values(self) -> Array:
        """Samples of the values given for the Dirichlet ends."""
        return np.concatenate(
            [[], *(e.signal.values for e in self.ends if not e.is_slope)]
        )


def check_settings(given: dict[str, Any]) -> Settings:
    """Refuse bad options, among all the arguments of a solver, before any work."""
    grid, theta, dt, max_dt = (given[k] for k in ("grid", "theta", "dt", "max_dt"))
    tol, callback, progress = given.get("tol"), given["callback"], given["progress"]
    check_grid(grid)
    t_end = check.nonnegative("t_end", given["t_end"])
    if theta is not None and not 0 <= check.real_number("theta", theta) <= 1:
        raise ValueError(f"theta must lie in [0, 1], got {theta}")
    if tol is not None and not MIN_TOL <= check.positive("tol", tol) <= MAX_TOL:
        raise ValueError(f"tol must lie in [{MIN_TOL:g}, {MAX_TOL:g}], got {tol}")
    if dt is not None and max_dt is not None:
        raise ValueError("max_dt caps a step that the solver chooses; leave dt out")
    if callback is not None and not callable(callback):
        raise TypeError(f"callback must be a function of a State, got {callback!r}")
    if progress not in (True, False, None):
        raise TypeError(f"progress must be True, False or None, got {progress!r}")
    times = stored_times(given["t_eval"], t_end)
    if times.size * grid.size > (
        max_stored := limit("max_stored", given["max_stored"])
    ):
        raise ValueError(
            f"{times.size:,} times at {grid.size:,} nodes are more than max_stored = "
            f"{max_stored:,.0f} values. Shorten t_eval, use a callback, or pass "
            f"max_stored={times.size * grid.size}"
        )
    max_dt = None if max_dt is None else limit("max_dt", max_dt)
    jumps = [] if given["breakpoints"] is None else given["breakpoints"]
    jumps = list(jumps) if isinstance(jumps, set | Iterator) else jumps
    jumps = np.unique(check.finite_array("breakpoints", jumps))
    jumps = jumps[(jumps > 0) & (jumps <= t_end)]
    if (source := given["source"]) is not None:
        source = check.array_function("source", source)
        check.finite_array("source at t = 0", source(grid.x, 0.0))
    return Settings(
        t_end=t_end,
        t_eval=times,
        theta=None if theta is None else float(theta),
        dt=None if dt is None else check.positive("dt", dt),
        tol=None if tol is None else check.positive("tol", tol),
        max_dt=max_dt,
        ends=check_ends(grid, given, partial(sample_times, t_end, jumps, max_dt)),
        source=source,
        breakpoints=jumps,
        callback=callback,
        progress=progress,
        max_steps=limit("max_steps", given["max_steps"]),
    )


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
    if isinstance(value, float) and value == np.inf:
        return value
    return check.positive(name, value)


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
