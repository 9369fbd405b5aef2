"""The three entry points."""

from collections.abc import Callable
from typing import Any

from numpy.typing import ArrayLike

from . import checks as check
from .grid import Grid
from .models import Model
from .plan import make_plan
from .prepare.ends import End
from .prepare.given_phi import given_Phi
from .prepare.initial_data import Data
from .prepare.problem import SETUPS, given_B
from .prepare.settings import MAX_STEPS, MAX_STORED, Settings
from .solution import Solution, State
from .timeloop import run


def solve(
    model: Model,
    u0: Data,
    grid: Grid,
    t_end: float,
    *,
    scheme: str = "w",
    theta: float | None = None,
    dt: float | None = None,
    tol: float | None = None,
    max_dt: float | None = None,
    t_eval: ArrayLike | None = None,
    left: End | None = None,
    right: End | None = None,
    average: bool = False,
    source: Callable[[Any, float], Any] | None = None,
    breakpoints: ArrayLike | None = None,
    callback: Callable[[State], Any] | None = None,
    progress: bool | None = None,
    max_steps: float = MAX_STEPS,
    max_stored: float = MAX_STORED,
) -> Solution:
    r"""Solve :math:`u_t = c(u)(c(u)u_x)_x` from time 0 to `t_end`.

    Return a `Solution`. The book's reference page gives the details of each option,
    and of the errors and warnings.

    Parameters
    ----------
    u0 : function of x, or an array with one angle for each node
    scheme : {"w", "v", "conservative"}
        The paper's scheme for `w`, in which a node that starts on a zero of `c` stays
        there; its scheme for `v`, which allows no such node; or the scheme for
        :math:`v_t = w_{xx}`, which finds the viscosity solution on every grid.
    theta, dt : float, optional
        Fixed steps, from explicit (0) to backward Euler (1). By default the paper's
        schemes take a step that its theorem covers, and the conservative one adapts.
    tol, max_dt : float, optional
        The relative error of an adaptive step (1e-6); a cap on any step not given.
    t_eval, breakpoints : array, optional
        The times to store (0 and `t_end`); those at which a source or an end jumps.
    left, right : float or function of t, optional
        The value of `u` at a Dirichlet end, or the slope :math:`w_x` at a Neumann end.
    average : bool
        Use cell averages in place of samples, as the conservative scheme always does.
    source : function of (x, t), optional
        Added to the right-hand side of the equation for the scheme's `w` or `v`.
    callback : function of a State, optional
        Called with the initial data, and again after every step.
    progress : bool, optional
        Whether to show a progress bar. By default one appears after two seconds.
    max_steps, max_stored : float
        Limits on the steps and on the stored values. ``np.inf`` lifts one.

    Examples
    --------
    >>> import numpy as np
    >>> import vhe_lite as vhe
    >>> model = vhe.OseenFrank(k1=0, k2=1)
    >>> def u0(x):
    ...     return np.arccos(np.sin(2 * np.pi * x))
    >>> for n, scheme in [(99, "w"), (100, "w"), (100, "conservative")]:
    ...     sol = vhe.solve(model, u0, vhe.Grid(n), t_end=0.04, scheme=scheme)
    ...     print(n, scheme, f"{sol.w[-1].max():.2f}", sol.x[sol.pinned])
    99 w 0.61 []
    100 w 1.00 [0.25 0.75]
    100 conservative 0.62 []
    """
    check.instance("model", model, Model, "OseenFrank(k1=0, k2=1) or Model(c)")
    check.one_of("scheme", scheme, SETUPS)
    settings = Settings(locals())
    problem = SETUPS[scheme](model, u0, grid, average, settings.end_values)
    averaged = average or (scheme == "conservative" and callable(u0))
    return run(make_plan(problem, settings, u0, averaged))


def solve_w(
    B: Callable[[Any], Any],
    w0: Data,
    grid: Grid,
    t_end: float,
    *,
    theta: float | None = None,
    dt: float | None = None,
    max_dt: float | None = None,
    t_eval: ArrayLike | None = None,
    left: End | None = None,
    right: End | None = None,
    average: bool = False,
    source: Callable[[Any, float], Any] | None = None,
    breakpoints: ArrayLike | None = None,
    callback: Callable[[State], Any] | None = None,
    progress: bool | None = None,
    max_steps: float = MAX_STEPS,
    max_stored: float = MAX_STORED,
) -> Solution:
    r"""Solve :math:`w_t = B(w)w_{xx}` with the paper's scheme, for any `B`.

    `B` must be nonnegative on the range of the data, and is used as it stands outside
    it. The options are those of :func:`solve`, with values of `w` at a Dirichlet end.

    Examples
    --------
    For :math:`B(w) = w`, the parabola :math:`(1 - x^2)/(1 + 2t)` is a solution.

    >>> import vhe_lite as vhe
    >>> grid = vhe.Grid(40, domain=(-2, 2), boundary="dirichlet")
    >>> sol = vhe.solve_w(lambda w: w, lambda x: max(1 - x**2, 0), grid, t_end=0.5)
    >>> print(f"{sol.w[-1].max():.4f}")
    0.5000
    """
    settings = Settings(locals())
    return run(make_plan(given_B(B, w0, grid, average), settings, w0, average))


def solve_v(
    Phi: Callable[[Any], Any],
    v0: Data,
    grid: Grid,
    t_end: float,
    *,
    theta: float | None = None,
    dt: float | None = None,
    tol: float | None = None,
    max_dt: float | None = None,
    t_eval: ArrayLike | None = None,
    left: End | None = None,
    right: End | None = None,
    average: bool = True,
    source: Callable[[Any, float], Any] | None = None,
    breakpoints: ArrayLike | None = None,
    callback: Callable[[State], Any] | None = None,
    progress: bool | None = None,
    max_steps: float = MAX_STEPS,
    max_stored: float = MAX_STORED,
) -> Solution:
    r"""Solve :math:`v_t = \Phi(v)_{xx}` with the conservative scheme.

    `Phi` must be continuous and nondecreasing on the range of the data. It may have
    corners and flat pieces, as in the Stefan problem, where `v` is the enthalpy and
    `Phi` the temperature. The options are those of :func:`solve`, with values of `v`
    at a Dirichlet end. The solution has `v`, and ``w = Phi(v)``.

    Examples
    --------
    Barenblatt's solution of :math:`v_t = (v^2)_{xx}` halves its height by time 7.

    >>> import vhe_lite as vhe
    >>> grid = vhe.Grid(200, domain=(-10, 10), boundary="neumann")
    >>> sol = vhe.solve_v(lambda v: v**2, lambda x: max(1 - x**2 / 12, 0), grid, 7)
    >>> print(f"{sol.v[-1].max():.3f}", (sol.v @ grid.weights).round(6))
    0.500 [4.618802 4.618802]
    """
    settings = Settings(locals())
    averaged = average and callable(v0)
    problem = given_Phi(Phi, v0, grid, averaged, settings)
    return run(make_plan(problem, settings, v0, averaged))
