"""The weak form of w_t = B(w) w_xx, and test functions to put into it."""

from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks as check
from .._arrays import Array
from ..grid import Grid, grid_values

__all__ = ["bump", "weak_residual"]

GAUSS_POINTS = (0.5 - 12**-0.5, 0.5 + 12**-0.5)  # on (0, 1), each of weight 1/2
BLOCK = 20_000  # values handled at once
NEGLIGIBLE = 1e-9  # as a fraction of the test function's height


def bump(
    x0: float,
    x_radius: float,
    t0: float,
    t_radius: float,
    *,
    period: float | None = None,
) -> Callable[[ArrayLike, ArrayLike], Array]:
    r"""Return a smooth test function of ``(x, t)`` that is zero outside a box.

    It is the product of two factors :math:`\exp(1 - 1/(1 - s^2))`, in which `s` is the
    distance from the centre divided by the radius. Its arguments broadcast.

    Parameters
    ----------
    x0, t0 : float
        The centre of the box, where the function is 1.
    x_radius, t_radius : float
        Half the width and half the duration of the box.
    period : float, optional
        Repeat the function in `x`, so that the box may reach round a periodic domain.

    Examples
    --------
    >>> phi = bump(0.0, 0.25, 0.5, 0.5, period=1)
    >>> phi([0.0, 0.5, 1.0], 0.5)
    array([1., 0., 1.])
    """
    x0, t0 = check.real_number("x0", x0), check.real_number("t0", t0)
    x_radius = check.positive("x_radius", x_radius)
    t_radius = check.positive("t_radius", t_radius)
    if period is not None and 2 * x_radius > check.positive("period", period):
        raise ValueError(f"x_radius must be at most half the period, got {x_radius}")

    def phi(x: ArrayLike, t: ArrayLike) -> Array:
        distance = check.finite_array("x", x) - x0
        if period is not None:
            distance -= period * np.round(distance / period)
        delay = check.finite_array("t", t) - t0
        return hump(distance / x_radius) * hump(delay / t_radius)

    return phi


def hump(s: Array) -> Array:
    """Return exp(1 - 1/(1 - s²)) where abs(s) < 1, and 0 elsewhere."""
    with np.errstate(divide="ignore", under="ignore"):
        return np.exp(1 - 1 / np.maximum(1 - s * s, 0))


def weak_residual(
    w: ArrayLike,
    t: ArrayLike,
    grid: Grid,
    B: Callable[[Any], Any],
    phi: Callable[[Any, Any], Any],
) -> float:
    r"""Return the amount by which `w` misses the weak form for one test function.

    .. math::

        R(w, \varphi) = \iint w\varphi_t - w_x\,(B(w)\varphi)_x \,dx\,dt
        + \int w_0\,\varphi(x, 0)\,dx

    Here `w` is interpolated linearly in `x` and in `t`. Its slope is then constant in
    a cell, so the middle term is integrated exactly in `x` and needs no derivative of
    `B` or of `phi`. Samples of a piecewise smooth weak solution give a residual that
    tends to zero as the nodes and the times are refined together.

    Parameters
    ----------
    w : array
        Values indexed ``[time, node]``. The first row is the initial data.
    t : array
        The increasing times of the rows. They must resolve both `w` and `phi`.
    grid : Grid
        The nodes.
    B : function of w
        The coefficient.
    phi : function of (x, t)
        The test function, such as :func:`bump` makes. It must vanish at ``t[-1]``, and
        be periodic on a periodic grid or vanish at both ends of any other.

    Examples
    --------
    For :math:`B(w) = w` the parabola must sink as :math:`1/(1 + 2t)`, and not stay put.

    >>> grid = Grid(200, domain=(-2, 2))
    >>> t = np.linspace(0, 1, 201)
    >>> cap, phi = np.maximum(1 - grid.x**2, 0), bump(0.5, 1, 0, 1)
    >>> for height in (1 / (1 + 2 * t), np.ones_like(t)):
    ...     R = weak_residual(np.outer(height, cap), t, grid, lambda w: w, phi)
    ...     print(f"{abs(R):.2f}")
    0.00
    0.91
    """
    values, times = time_levels(w, t, grid)
    coefficient = check.array_function("B", B)
    if grid.periodic:
        values = np.hstack((values, values[:, :1]))
    x = grid.x[0] + grid.dx / 2 * np.arange(2 * grid.n + 1)  # nodes and midpoints
    simpson = np.where(np.arange(x.size) % 2, 4.0, 2.0) * grid.dx / 6
    simpson[[0, -1]] /= 2

    # The interpolant is continuous in t, so the first and last terms of R add up to
    # the integral of -w_t phi.
    residual = height = at_ends = 0.0
    rows = max(BLOCK // x.size, 1)
    for start in range(0, times.size - 1, rows):
        block = slice(start, start + rows + 1)
        old, change = values[block][:-1], np.diff(values[block], axis=0)
        steps = np.diff(times[block])
        fine_change = np.repeat(change, 2, axis=1)
        fine_change = (fine_change[:, :-1] + fine_change[:, 1:]) / 2
        for fraction in GAUSS_POINTS:
            test = samples(phi, x, times[block][:-1] + fraction * steps)
            now = old + fraction * change
            product = check.finite_samples("B", coefficient, now) * test[:, ::2]
            flux = (np.diff(now) * np.diff(product)).sum(axis=1) / grid.dx
            residual -= (((fine_change * test) @ simpson).sum() + steps @ flux) / 2
            height = max(height, abs(test).max())
            ends = test[:, 0] - test[:, -1] if grid.periodic else test[:, [0, -1]]
            at_ends = max(at_ends, abs(ends).max())

    at_last_time = abs(samples(phi, x, times[-1:])).max()
    require_admissible(height, at_ends, at_last_time, grid)
    return float(residual)


def time_levels(w: ArrayLike, t: ArrayLike, grid: Grid) -> tuple[Array, Array]:
    """Return `w` and `t` as arrays that fit each other and the grid."""
    values, times = grid_values("w", w, grid), check.finite_array("t", t)
    if times.ndim != 1 or times.size < 3 or (np.diff(times) <= 0).any():
        raise ValueError(
            "t must hold at least three increasing times; give the solver a t_eval "
            "that resolves the integral in time"
        )
    if values.shape != (times.size, grid.size):
        raise ValueError(
            f"w must be indexed [time, node], with shape {(times.size, grid.size)}; "
            f"got {values.shape}"
        )
    return values, times


def samples(phi: Callable[[Any, Any], Any], x: Array, t: Array) -> Array:
    """Return phi indexed [time, point], even if it takes only one point at a time."""
    try:
        values = np.broadcast_to(phi(x.copy(), t[:, None]), (t.size, x.size))
    except (TypeError, ValueError):
        values = np.array([check.array_function("phi", phi)(x, time) for time in t])
    return check.finite_array("the result of phi", values)


def require_admissible(
    height: float, at_ends: float, at_last_time: float, grid: Grid
) -> None:
    """Refuse a function that tests nothing, or that leaves boundary terms behind."""
    if height == 0:
        raise ValueError("phi is zero wherever it was sampled, so it tests nothing")
    if at_last_time > NEGLIGIBLE * height:
        raise ValueError(
            f"phi must vanish at the last time, but reaches {at_last_time:.3g} there"
        )
    if at_ends > NEGLIGIBLE * height:
        a, b = grid.domain
        if grid.periodic:
            raise ValueError(f"phi must be periodic in x; give bump period={b - a:g}")
        raise ValueError(f"phi must vanish at the ends x = {a:g} and x = {b:g}")
