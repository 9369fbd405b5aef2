"""What a run must know of a coefficient: its slope, zeros, maximum and table."""

import numpy as np

from ._arrays import (
    EPS,
    Array,
    ArrayFunction,
    Mask,
    WithSlope,
    greatest,
    least,
    magnitude,
)
from .checks import blame

SHARES = np.linspace(0, 1, 2001)  # of a range, at which B is sampled
JUMP = 0.1  # of the largest B: a change this large over next to nothing ends its domain


def with_slope(B: ArrayFunction, scale: float) -> WithSlope:
    """Pair B with a central difference, which is accurate to about ten digits.

    The slope enters only Newton's matrix, so its error does not reach the solution.
    """
    h = EPS ** (1 / 3) * (scale or 1.0)

    def B_of_w(w: Array) -> tuple[Array, Array]:
        below, value, above = B(np.concatenate((w - h, w, w + h))).reshape(3, -1)
        slope = (above - below) / (2 * h)
        if not magnitude(slope) * h <= JUMP * greatest(value):  # look one way only
            up, down = (above - value) / h, (value - below) / h
            slope = np.where((abs(up) < abs(down)) | np.isnan(down), up, down)
        return value, slope

    return B_of_w


def on_zero(B: ArrayFunction, w: Array) -> Mask:
    """Mark the values that rounding cannot tell from a zero of the function B.

    An exact test would miss most: sin(pi) is 1e-16 in floating point.
    """
    nudge = 2 * EPS * abs(w).max()
    below, value, above = (B(w + shift) for shift in (-nudge, 0, nudge))
    blur = np.fmax(abs(above - value), abs(below - value))
    is_jump = np.ptp(w) > 0 and blur > JUMP * abs(value).max()
    return (value == 0) | (abs(value) <= np.where(is_jump, 0, blur))


def maximum(function: ArrayFunction, w: Array) -> float:
    """Return the maximum of B between the least and greatest w, and check its sign."""
    lower, upper = least(w), greatest(w)
    points = np.append(w, np.minimum(lower + (upper - lower) * SHARES, upper))
    B = function(points)
    bad = ~np.isfinite(B)
    if (B < 0).any():
        bad |= (B < 0) & ~on_zero(function, points)
    if bad.any():
        blame(function, points[bad][0])
        raise ValueError(
            "B must be finite and not negative on the range of the initial data, "
            f"but B({points[bad][0]:.10g}) is {B[bad][0]:.6g}"
        )
    closer = points[B.argmax()] + (upper - lower) / 1000 * (SHARES - 0.5)
    return max(greatest(function(closer.clip(lower, upper))), greatest(B), 0.0)


def table_ends(function: ArrayFunction, data: Array) -> tuple[float, float] | None:
    """Return the ends of a table, such as np.interp makes, if the function is one.

    A table is constant on both sides of an interval, and has a corner at an end of it.
    """
    size = float(np.ptp(data) or abs(data[0]) or 1.0)
    far = size * np.geomspace(1e-3, 1e6, 40)
    points = np.concatenate((least(data) - far[::-1], data[:1], greatest(data) + far))
    values, ends = function(points), []
    for side in (1, -1):
        q, f = points[::side], values[::side]
        if f[0] != f[1] or (f == f[0]).all():
            return None
        for _ in range(6):  # each round leaves 1/100 of the bracket
            j = max((f != f[0]).argmax(), 1)
            q = np.linspace(q[j - 1], q[j], 101)
            f = function(q)
        ends.append(float(q[0]))
    lower, upper = ends
    f = function(lower + (upper - lower) * np.array([0, 1e-3, 0.5, 1 - 1e-3, 1]))
    corner = max(abs(f[1] - f[0]), abs(f[3] - f[4]))
    return (lower, upper) if 1e-6 * np.ptp(f) < corner < 0.5 * np.ptp(f) else None
