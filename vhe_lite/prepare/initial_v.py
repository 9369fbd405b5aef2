"""Initial values of v = k_v(u0), which may be infinite where u0 meets a zero of c."""

import numpy as np

from .._arrays import EPS, Array, ArrayFunction, greatest, least
from ..grid import Grid, dirichlet_nodes, into_domain
from ..models.frame import Frame
from ..models.transforms import Branch
from .quadrature import KRONROD, Pieces, resolve

ACROSS = np.linspace(0, 1, 101)
SMALLEST = 1e-11  # the shortest piece to cut, as a fraction of the domain
# As fractions of the domain's length, times a typical change of v:
TOLERANCE = 1e-11  # the error in the integral over one piece
MAX_HIDDEN = 2e-4  # the integral over the points that rounding puts on a zero of c


def v_averages(frame: Frame, branch: Branch, u0: ArrayFunction, grid: Grid) -> Array:
    """Average v0 over each cell. Dirichlet ends take point values, even infinite ones.

    Rounding widens a contact point: arccos(sin(2 pi x)) is exactly 0 on an interval
    of length 3e-9. There we let v0 keep the largest finite value that it reached.
    """

    def v0(x: Array) -> Array:
        return frame.v_of_angles(branch, u0(x), "u0")

    angles = frame.angles(u0(grid.domain[0] + grid.n * grid.dx * ACROSS), "u0")
    lower, upper = least(angles), greatest(angles)
    c = frame.c(np.append(lower + (upper - lower) * ACROSS, branch.u_of_v(np.zeros(1))))
    typical = frame.unit / (np.fmax.reduce(c[:-1], initial=1e-6 * c[-1]) or 1)
    rounding = EPS * max(-lower, upper) / frame.unit  # of u0 itself
    tolerance = max(TOLERANCE * grid.n, 4 * rounding) * typical

    averages, guessed = np.empty(grid.size), 0.0
    for pieces in resolve(v0, grid, tolerance, SMALLEST * grid.n):
        values = pieces.values
        if (hidden := np.isinf(values)).any():
            upwards, values[hidden] = values[hidden] > 0, 0
            lowest = min(least(values), -typical)
            highest = max(greatest(values), typical)
            values[hidden] = np.where(upwards, highest, lowest)
            # The pieces shrink to nothing only where v0 grows without bound.
            hidden |= pieces.share < SMALLEST * grid.n
            weight = pieces.share * (KRONROD @ (hidden * abs(values))) / grid.n
            guessed += weight.sum() / typical
            if guessed > MAX_HIDDEN:
                raise not_integrable(pieces, weight, u0, branch, grid)
        averages[pieces.block] = pieces.averages()
    if (ends := dirichlet_nodes(grid)).size:
        averages[ends] = v0(grid.x[ends])
    return averages


def not_integrable(
    pieces: Pieces, weight: Array, u0: ArrayFunction, branch: Branch, grid: Grid
) -> ValueError:
    """Explain why the values of v0 that could only be guessed carry real weight."""
    x = into_domain(pieces.centre[[weight.argmax()]], grid)
    zero = min(branch.lower, branch.upper, key=lambda end: abs(end - u0(x)[0]))
    cause = "rests on it over an interval"
    if pieces.share[weight > 0].sum() / grid.n < 1e-3:
        cause = "stays too close to it, or c vanishes there to too high an order"
    return ValueError(
        f"v0 = k_v(u0) is not integrable near x = {x[0]:.4g}, as far as rounding can "
        f"tell: u0 meets the zero of c at u = {zero + 0:.5g} and {cause}. "
        'Use scheme="w", or a model with c > 0'
    )


def v_from_array(frame: Frame, branch: Branch, u: Array, grid: Grid) -> Array:
    """Take k_v(u) for the averages; where it is infinite, join the angles by lines."""
    v = frame.v_of_angles(branch, u, "u0")
    if np.isfinite(v).all():
        return v
    nodes = grid.x
    if grid.periodic:
        nodes = into_domain(nodes, grid)
        order = nodes.argsort(kind="stable")
        period = grid.n * grid.dx
        nodes, u = np.pad(nodes[order], 1, "wrap"), np.pad(u[order], 1, "wrap")
        nodes[[0, -1]] += -period, period

    def joined(x: Array) -> Array:
        return np.interp(into_domain(x, grid), nodes, u)

    return np.where(np.isfinite(v), v, v_averages(frame, branch, joined, grid))


def made_finite(branch: Branch, v: Array, unit: float = 1.0) -> Array:
    """Replace an infinite v by its value at the nearest angle where it is finite."""
    v = v.copy()
    for j in np.flatnonzero(np.isinf(v)):
        zero = branch.lower if v[j] < 0 else branch.upper
        distances = unit * EPS * 2.0 ** np.arange(80)
        nearby = branch.v_of_u(zero - np.sign(v[j]) * distances)
        v[j] = nearby[np.isfinite(nearby)][0]
    return v
