"""Set up each scheme: its unknown, its initial values and its pinned nodes."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks as check
from .._arrays import Array, ArrayFunction, Mask
from ..coefficient import maximum, on_zero, with_slope
from ..grid import Grid
from ..models import Model
from ..models.frame import Frame
from ..schemes import ConservativeScheme, Scheme, VScheme, WScheme
from ..solution import Unknown
from .initial_data import Data, as_function, cell_averages, initial_angles, on_grid
from .initial_v import made_finite, v_averages, v_from_array


@dataclass(frozen=True)
class Problem:
    """All that the time loop needs to know about a scheme and its data."""

    name: str
    scheme: Scheme
    grid: Grid
    unknown: Unknown
    initial: Array
    pinned: Mask
    B_max: float  # over the range of the data
    limits: tuple[float, float] | None = None  # where w(v) ends, if a front may occur
    Phi: ArrayFunction | None = None  # w(v), if that is cheaper without its slope
    given: ArrayFunction | None = None  # the user's own Phi or B


def given_B(B: Callable[[Any], Any], w0: Data, grid: Grid, average: bool) -> Problem:
    """Set up the w-scheme for any coefficient B."""
    function = check.array_function("B", B)
    w = on_grid("w0", w0, grid, average)
    size = float(abs(w).max())  # of which an offset counts little
    scheme = WScheme(with_slope(function, min(size, np.ptp(w) + 1e-6 * size)))
    B_max = maximum(function, w)
    pinned = on_zero(function, w)
    return Problem("w", scheme, grid, Unknown("w"), w, pinned, B_max, given=function)


def w_problem(
    model: Model, u0: Data, grid: Grid, average: bool, also: ArrayLike = ()
) -> Problem:
    """Set up the w-scheme for a model. The run will `also` meet the angles given."""
    u0, u, frame = initial_angles(model, u0, grid, also)
    transforms, w_of_u = frame.transforms, frame.transforms.w_of_u
    if average:
        angle = as_function("u0", u0, grid)
        w = cell_averages(lambda x: w_of_u(frame.angles(angle(x), "u0")), grid)
        u = transforms.u_of_w(w)
    else:
        w = w_of_u(u)
    pinned = frame.on_zero(u)
    B_max = maximum(lambda w: transforms.B_of_w(w)[0], w)
    unknown = Unknown("w", model, middle_angle(u), (pinned, u[pinned]), frame)
    return Problem("w", WScheme(transforms.B_of_w), grid, unknown, w, pinned, B_max)


def v_problem(
    model: Model, u0: Data, grid: Grid, average: bool, also: ArrayLike = ()
) -> Problem:
    """Set up the v-scheme."""
    u0, u, frame = initial_angles(model, u0, grid, also)
    branch = frame.transforms.branch(middle_angle(u))
    v = frame.v_of_angles(branch, u, "u0")
    if average:
        v = v_averages(frame, branch, as_function("u0", u0, grid), grid)
    infinite = np.isinf(v) | (not average and frame.on_zero(u) & ~frame.passable(u))
    if infinite.any():
        raise ValueError(
            f"u0 is on a zero of c at x = {grid.x[infinite][0]:.6g}, a node, so "
            'v is infinite. Move the nodes with n or offset, or use scheme="w" or '
            'scheme="conservative"'
        )
    return problem_in_v("v", VScheme(branch.B_of_v), frame, grid, u, v)


def conservative_problem(
    model: Model, u0: Data, grid: Grid, average: bool, also: ArrayLike = ()
) -> Problem:
    """Set up the conservative scheme, which averages whenever it can."""
    u0, u, frame = initial_angles(model, u0, grid, also)
    branch = frame.transforms.branch(middle_angle(u))
    if average or callable(u0):
        v = v_averages(frame, branch, as_function("u0", u0, grid), grid)
    else:
        v = v_from_array(frame, branch, u, grid)
    scheme = ConservativeScheme(branch.w_of_v)
    problem = problem_in_v("conservative", scheme, frame, grid, u, v)
    return replace(problem, Phi=branch.w_alone)


def problem_in_v(
    name: str, scheme: Scheme, frame: Frame, grid: Grid, u: Array, v: Array
) -> Problem:
    """Complete the set-up of a scheme for v. Only a Dirichlet end can be pinned."""
    pinned = np.isinf(v)
    unknown = Unknown("v", frame.model, middle_angle(u), (pinned, u[pinned]), frame)
    branch = frame.transforms.branch(unknown.branch)
    v = made_finite(branch, v, frame.unit)
    w = branch.w_of_v(np.array([v.min(), v.max()]))[0]
    B_max = maximum(lambda w: frame.transforms.B_of_w(w)[0], w)
    limits = None
    if (passable := frame.passable(u)).any() and (passable & frame.on_zero(u)).any():
        limits = tuple(branch.v_of_u(np.array([branch.lower, branch.upper])).tolist())
    return Problem(name, scheme, grid, unknown, v, pinned, B_max, limits)


def middle_angle(u: Array) -> float:
    """Return the centre of the range of u, which names its branch of k_v."""
    return float(u.min() + u.max()) / 2


SETUPS = {"w": w_problem, "v": v_problem, "conservative": conservative_problem}
