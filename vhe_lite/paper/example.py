"""The standard example, and the way in which the paper solves it."""

import warnings
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks as check
from .._arrays import Array
from ..errors import CFLWarning
from ..grid import Grid
from ..models import Model, OseenFrank
from ..solution import Solution
from ..solver import solve

MODEL = OseenFrank(k1=0, k2=1)
T_END = 0.04
THETA = 0.5
LAMBDA = 100.0


def u0(x: ArrayLike) -> Array:
    r"""Return :math:`\arccos(\sin 2\pi x)`, a zigzag between 0 and :math:`\pi`."""
    return 2 * np.pi * abs((np.asarray(x) + 0.25) % 1 - 0.5)


def w0(x: ArrayLike) -> Array:
    r"""Return :math:`k_w(u_0) = -\sin 2\pi x`."""
    return -np.sin(2 * np.pi * np.asarray(x))


def v0(x: ArrayLike) -> Array:
    r"""Return :math:`k_v(u_0) = -\operatorname{artanh}(\sin 2\pi x)`."""
    return MODEL.k_v(u0(x))


def B(w: ArrayLike) -> Array:
    """Return :math:`1 - w^2`, which unlike ``MODEL.B`` is negative outside [-1, 1]."""
    return 1 - np.square(w)


def run(
    n: int,
    *,
    lam: float = LAMBDA,
    theta: float = THETA,
    t_end: float = T_END,
    offset: float = 0.0,
    model: Model = MODEL,
    **options: Any,
) -> Solution:
    r"""Solve the example on `n` cells with :math:`\Delta t = \lambda\Delta x^2`.

    The defaults are the paper's. They break the CFL condition knowingly, so that
    warning is silenced. Other `options`, such as `scheme` or `t_eval`, go to
    :func:`vhe_lite.solve`.

    Examples
    --------
    >>> print(f"{run(399).w[-1].max():.4f} {run(400).w[-1].max():.4f}")
    0.6170 1.0000
    """
    grid = Grid(n, offset=offset)
    dt = check.positive("lam", lam) * grid.dx**2
    with warnings.catch_warnings(action="ignore", category=CFLWarning):
        return solve(model, u0, grid, t_end, theta=theta, dt=dt, **options)
