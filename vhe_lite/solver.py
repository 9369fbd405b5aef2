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
from .prepare.settings import MAX_STEPS, MAX_STORED, check_settings
from .solution import Solution, State
from .timeloop import run

__all__ = ["solve", "solve_v", "solve_w"]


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

    The default is the paper's scheme for :math:`w = k_w(u)`,

    .. math::

        D_t^+ w_j^n = B(w_j^{n+\theta})\,D^2 w_j^{n+\theta},

    with a step that the convergence theorem covers. A node that starts on a zero of
    `c`, as far as rounding in `w` can tell, stays there.

    For data that touches a zero of `c`, that scheme's limit depends on the grid. To get
    the viscosity solution on every grid, pass ``scheme="conservative"``. It solves

    .. math::

        \frac{dv_j}{dt} = D^2 w_j, \qquad w_j = k_w(k_v^{-1}(v_j)),

    from the cell averages of :math:`v_0 = k_v(u_0)`. The mass
    ``sol.v @ grid.weights`` changes only by the source and the flux through the ends.
    Where :math:`1/c` is integrable at a zero, `v` is finite and fronts move. The scheme
    refuses data that crosses a zero of `c`, and data whose :math:`v_0` is not
    integrable, such as an angle that rests on a zero of :math:`|\sin u|`. At a
    Dirichlet end on such a zero, a large finite `v` stands for infinity.

    Parameters
    ----------
    model : Model
        The coefficient `c`.
    u0 : function of x, or array
        The initial angle. An array has one value for each node. The conservative
        scheme takes an array's `v` as the cell averages, so a run can continue from
        ``sol.u[-1]``; at a node on a zero of `c` it averages the linear interpolant.
        An array does not resolve a contact point, and gives first order if it has one.
    grid : Grid
        The nodes and the boundary condition.
    t_end : float
        The final time. The last step is shortened to land on it.
    scheme : {"w", "v", "conservative"}
        The paper's scheme for `w`; its scheme for :math:`v_t = (c^2v_x)_x`, which needs
        every node strictly between the same two zeros of `c`; or the scheme for
        :math:`v_t = w_{xx}`, which finds the viscosity solution on every grid.
    theta : float, optional
        From 0 (explicit) to 1 (backward Euler). The default is 1/2, or 1 for the
        conservative scheme, which takes `theta` only together with `dt`.
    dt : float, optional
        The step. The default is nine tenths of the largest that the CFL condition
        :math:`2(1-\theta)B_{\max}\Delta t \le \Delta x^2` allows, but no more than
        for ``theta=0.5``, and no more than ``t_end / 10``. Without a `dt`, the
        conservative scheme adapts its step. For long runs that is the better choice:
        the `w`-scheme is stable with ``theta=1`` and any step, but does not conserve
        `v`, and so can settle at the wrong angle.
    tol : float, optional
        For the conservative scheme, in place of `dt`; from 1e-13 to 0.1, and by default
        1e-6. A fourth-order L-stable Rosenbrock method keeps each step's estimated
        error in `w`, at every node, below `tol` times the largest `c`. For data on
        another scale than radians, that factor is kept between a thousandth of the
        spread of `w` and ten times it. The error of the grid comes on top. The range
        is not watched.
    max_dt : float, optional
        A cap on the default or adaptive step. Without it, `source`, `left` and `right`
        are sampled at about 500 times, to find the shortest time in which one of them
        could cross its range. That caps an adaptive step, and a tenth of it a fixed
        one. Give `max_dt` for a pulse that may fall between the samples.
    t_eval : array, optional
        Increasing times to store; by default 0 and `t_end`. They do not change fixed
        steps: values between two steps are interpolated linearly. Adaptive steps land
        on them.
    left, right : float or function of t, optional
        At a Dirichlet end, the value of `u`; it overrules `u0` there, also at time 0.
        At a Neumann end, the slope :math:`w_x = c(u)u_x`, so that mass flows in at the
        rate ``right - left``. Like a source, it is taken at the time
        :math:`t + \theta\Delta t` in a fixed step. By default a Dirichlet end keeps
        its initial value, and a Neumann end has zero slope. With a slope, or a value
        that is a function, the range is not watched.
    average : bool
        Start from cell averages of the scheme's unknown, in place of values at the
        nodes. `u0` must be a function. The conservative scheme always averages one.
    source : function of (x, t), optional
        Added to the right-hand side of the equation for the scheme's unknown, `w` or
        `v`. With a source, no node is pinned and the range is not watched.
    callback : function of a State, optional
        Called with the initial data, and again after every step.
    progress : bool, optional
        Whether to show a progress bar. By default one appears after two seconds,
        unless the environment variable ``VHE_PROGRESS`` is ``0``.
    max_steps, max_stored : float
        A run with more steps, or more stored values, is refused before it starts.
        An adaptive run stops when it reaches `max_steps`. ``np.inf`` lifts a limit.

    Returns
    -------
    Solution

    Raises
    ------
    ValueError, TypeError
        At once, for a bad argument.
    SolverError
        If Newton's method fails, the values blow up, or adaptive steps cannot reach
        `t_end`. It carries the run so far.
    KeyboardInterrupt
        On Ctrl-C. It too has the run so far as `.solution`; after the traceback, that
        is ``sys.last_value.solution``.

    Warns
    -----
    CFLWarning
        Once, if the step breaks the CFL condition. Also if a source or an end raises
        `B` until the step is unstable, or a default step is a hundred times too long.
    RangeWarning
        Once, if the solution leaves the range of its initial data.
    DataWarning
        If the initial data look like a slip, such as angles in degrees.
    ConservationWarning
        If the `w`-scheme pins a front that should move: one on a zero of `c` at which
        :math:`1/c` is integrable. Also if its steps gain or lose over 3% of the mass
        that moved. That is checked for ten or more steps of a given `dt` within the
        CFL condition, when `B` stays well above zero and the range is watched.

    Examples
    --------
    >>> import numpy as np
    >>> import vhe_lite as vhe
    >>> model = vhe.OseenFrank(k1=0, k2=1)
    >>> def u0(x):
    ...     return np.arccos(np.sin(2 * np.pi * x))
    >>> for n in (99, 100):
    ...     sol = vhe.solve(model, u0, vhe.Grid(n), t_end=0.04)
    ...     print(n, f"{sol.w[-1].max():.2f}", sol.x[sol.pinned])
    99 0.61 []
    100 1.00 [0.25 0.75]
    >>> for n in (99, 100):
    ...     sol = vhe.solve(model, u0, vhe.Grid(n), t_end=0.04, scheme="conservative")
    ...     print(n, f"{sol.w[-1].max():.2f}", sol.x[sol.pinned])
    99 0.62 []
    100 0.62 []
    """
    check.instance("model", model, Model, "OseenFrank(k1=0, k2=1) or Model(c)")
    check.one_of("scheme", scheme, SETUPS)
    settings = check_settings(locals())
    problem = SETUPS[scheme](model, u0, grid, average, settings.end_values)
    averaged = average or (scheme == "conservative" and callable(u0))
    return run(make_plan(problem, settings, "u0", u0, averaged))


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

    The other arguments, the errors and the warnings are those of :func:`solve`.
    At a Dirichlet end, `left` and `right` are values of `w`.

    Parameters
    ----------
    B : function of w
        Nonnegative on the range of the data. Outside that range it is used as it
        stands, even where negative. Its derivative is found by central differences.
    w0 : function of x, or array
        The initial data. A node on a zero of `B` stays there; that includes a node
        within two rounding errors of a zero, measured against the largest ``abs(w0)``.

    Returns
    -------
    Solution
        It has `w`, but no `u` or `v`.

    Examples
    --------
    For :math:`B(w) = w`, the parabola :math:`(1 - x^2)/(1 + 2t)` is a solution.

    >>> import vhe_lite as vhe
    >>> grid = vhe.Grid(40, domain=(-2, 2), boundary="dirichlet")
    >>> sol = vhe.solve_w(lambda w: w, lambda x: max(1 - x**2, 0), grid, t_end=0.5)
    >>> print(f"{sol.w[-1].max():.4f}")
    0.5000
    """
    settings = check_settings(locals())
    return run(make_plan(given_B(B, w0, grid, average), settings, "w0", w0, average))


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

    This covers the porous medium equation, :math:`\Phi(v) = v^m`, and the Stefan
    problem, in which `v` is the enthalpy and :math:`\Phi` the temperature. Steps are
    adaptive, or with `dt` those of backward Euler. The mass ``sol.v @ grid.weights``
    changes only by the source and the flux through the ends.

    Adaptive steps and Newton's method may overshoot the range of the data a little,
    as just ahead of a front. Unless the CFL condition fails, the excess is cut off and
    its mass is shared among the other nodes. With a source, a slope or a moving end,
    this is done only at a bound of :math:`\Phi` that nothing drives `v` towards.

    The other arguments, the errors and the warnings are those of :func:`solve`.

    Parameters
    ----------
    Phi : function of v
        Continuous and nondecreasing on the range of the data; it may have corners and
        flat pieces. From where it stops being so outside that range, it is taken as
        constant, so ``v**2`` and ``v**1.5`` serve for data that are not negative.
    v0 : function of x, or array
        The initial data. An array is taken as the cell averages.
    tol : float, optional
        In place of `dt`; by default 1e-6. It bounds the root mean square of each
        step's estimated error in `v`, relative to ``v.max() - v.min()``, or to a
        thousandth of its initial value if that is more.
    left, right : float or function of t, optional
        The value of `v` at a Dirichlet end, or the slope :math:`\Phi(v)_x` at a
        Neumann end.
    average : bool
        Whether a function `v0` is averaged over the cells, or sampled at the nodes.

    Returns
    -------
    Solution
        It has `v`, and ``w = Phi(v)``, but no `u`.

    Examples
    --------
    Barenblatt's solution of :math:`v_t = (v^2)_{xx}` halves its height by time 7.

    >>> import vhe_lite as vhe
    >>> grid = vhe.Grid(200, domain=(-10, 10), boundary="neumann")
    >>> sol = vhe.solve_v(lambda v: v**2, lambda x: max(1 - x**2 / 12, 0), grid, 7)
    >>> print(f"{sol.v[-1].max():.3f}", (sol.v @ grid.weights).round(6))
    0.500 [4.618802 4.618802]
    """
    settings = check_settings(locals())
    averaged = average and callable(v0)
    problem = given_Phi(Phi, v0, grid, averaged, settings)
    return run(make_plan(problem, settings, "v0", v0, averaged))
