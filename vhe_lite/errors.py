"""What a run raises, and what it warns of."""

import inspect
import warnings
from typing import Any


class CFLWarning(UserWarning):
    """The time step breaks the CFL condition, so no bound is guaranteed."""


class ConservationWarning(UserWarning):
    """Mass is lost or gained, or the w-scheme pins a front that should move."""


class DataWarning(UserWarning):
    """The data are valid, but look like a slip, or the run sees nothing of them."""


class RangeWarning(UserWarning):
    """The numerical solution left the range of its initial data, or of a table."""


class SolverError(RuntimeError):
    """A run stopped early, because Newton's method failed or the values blew up.

    `t` is the last time reached. `solution` has the stored times before it, then `t`.
    """

    def __init__(self, message: str, t: float, solution: Any) -> None:
        super().__init__(message, t, solution)
        self.t = t
        self.solution = solution

    def __str__(self) -> str:
        return str(self.args[0])


class StepFailure(Exception):
    """One step could not be taken. The time loop turns this into a SolverError."""


def warn(message: str, category: type[Warning]) -> None:
    """Warn, and point to the line that called the solver."""
    frame, level = inspect.currentframe(), 1
    while frame and frame.f_globals.get("__name__") != "vhe_lite.solver":
        frame, level = frame.f_back, level + 1
    warnings.warn(message, category, stacklevel=level + 1)
