"""A small solver for the variational heat equation u_t = c(u)(c(u)u_x)_x."""

from . import analysis, paper
from .errors import (
    CFLWarning,
    ConservationWarning,
    DataWarning,
    RangeWarning,
    SolverError,
)
from .grid import Grid
from .models import Model, OseenFrank
from .solution import Solution, State
from .solver import solve, solve_v, solve_w

__version__ = "1.1.0"

__all__ = [
    "CFLWarning",
    "ConservationWarning",
    "DataWarning",
    "Grid",
    "Model",
    "OseenFrank",
    "RangeWarning",
    "Solution",
    "SolverError",
    "State",
    "analysis",
    "paper",
    "solve",
    "solve_v",
    "solve_w",
]
