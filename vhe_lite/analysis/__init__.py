"""Tools that measure a numerical solution."""

from .bounds import BoundsMonitor
from .convergence import ConvergenceTable, errors
from .entropy import entropy_defect
from .harten import HartenForm
from .interpolants import piecewise_constant, piecewise_linear, piecewise_slope
from .norms import norm_1, norm_inf, total_variation
from .weak import bump, weak_residual

__all__ = [
    "BoundsMonitor",
    "ConvergenceTable",
    "HartenForm",
    "bump",
    "entropy_defect",
    "errors",
    "norm_1",
    "norm_inf",
    "piecewise_constant",
    "piecewise_linear",
    "piecewise_slope",
    "total_variation",
    "weak_residual",
]
