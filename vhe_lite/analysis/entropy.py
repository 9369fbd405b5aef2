"""The entropy balance of w_t = (1 - w²) w_xx, which shows up a source of mass."""

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import cumulative_trapezoid

from .._arrays import Array
from ..grid import Grid
from .weak import time_levels

__all__ = ["entropy_defect"]

ROUNDING = 1e-12  # by which a computed |w| may exceed 1


def entropy_defect(w: ArrayLike, t: ArrayLike, grid: Grid) -> Array:
    r"""Return the entropy that has come from nowhere, for :math:`B(w) = 1 - w^2`.

    .. math::

        \mathrm{Def}(t) = H(t) - H(0) + \int_0^t\!\!\int w_x^2 \,dx\,dt', \qquad
        H = -\tfrac12 \int \ln(1 - w^2) \,dx

    Of all weak solutions, only the viscosity solution has no defect. For any other,
    it is the mass that its contact points have released. The integrals in `x` are
    exact for the broken line through the nodes, so a pinned node leaves `H` finite.
    The integral in time uses the trapezoidal rule. The errors of a run enter it with
    either sign, so refine the grid, the steps and `t` before you trust a small value.

    Parameters
    ----------
    w : array
        Values in [-1, 1], indexed ``[time, node]``, as ``OseenFrank(k1=0, k2=1)``
        gives for angles from 0 to π. The first row is the initial data.
    t : array
        The increasing times of the rows. They must resolve the fall of the energy.
    grid : Grid
        The nodes, on a circle or between insulated ends.

    Returns
    -------
    ndarray
        The defect at each of the times.

    Examples
    --------
    A zigzag that stands still has the slopes ±4, so each corner releases mass at the
    rate 8.

    >>> zigzag = [0, -1, 0, 1]
    >>> entropy_defect([zigzag] * 3, [0, 0.5, 1], Grid(4))
    array([ 0.,  8., 16.])
    """
    values, times = time_levels(w, t, grid)
    if "dirichlet" in grid.ends:
        raise ValueError(
            "entropy flows through a Dirichlet end, so its balance is not closed; use "
            "a periodic grid or Neumann ends"
        )
    if (largest := abs(values).max()) > 1 + ROUNDING:
        raise ValueError(
            f"the entropy of B = 1 - w² needs |w| <= 1, but |w| reaches {largest:.13g}"
        )
    values = np.clip(values, -1, 1)
    if grid.periodic:
        values = np.hstack((values, values[:, :1]))

    density = -(mean_logarithm(1 + values) + mean_logarithm(1 - values)) / 2
    entropy = grid.dx * density.sum(axis=1)
    if np.isinf(entropy[0]):
        raise ValueError(
            "the data rests at w = 1 or w = -1 over a whole cell, so its entropy is "
            "infinite from the start"
        )
    dissipation = (np.diff(values) ** 2).sum(axis=1) / grid.dx
    return entropy - entropy[0] + cumulative_trapezoid(dissipation, times, initial=0)


def mean_logarithm(q: Array) -> Array:
    """Return the mean of ln q over each cell, where q >= 0 is linear between nodes."""
    low, high = np.minimum(q[:, :-1], q[:, 1:]), np.maximum(q[:, :-1], q[:, 1:])
    with np.errstate(divide="ignore", invalid="ignore"):
        ratio = low / high
        sloping = -1 - np.where(low > 0, ratio * np.log(ratio) / (1 - ratio), 0)
        return np.log(high) + np.where(low < high, sloping, 0)
