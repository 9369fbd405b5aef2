"""Find where a coefficient c is usable, and where it dips or vanishes."""

from typing import NamedTuple

import numpy as np

from .._arrays import EPS, Array, ArrayFunction, Mask
from ..checks import blame
from .transforms import ORIGIN

Interval = tuple[float, float]

SPACING = 0.002  # between samples of a model's span; a narrower dip may be missed
LARGEST = 1e100  # a larger c counts as infinite
MAX_DIPS = 700


def spread(focus: Interval, count: int, extent: Interval, growth: float) -> Array:
    """Divide `focus` evenly, and go on to the ends of `extent` in growing steps."""
    lower, upper = focus
    step = (upper - lower) / count
    farthest = max(lower - extent[0], extent[1] - upper, step)
    steps = np.arange(1, np.log1p(growth * farthest / step) / np.log1p(growth) + 2)
    distances = step * np.expm1(steps * np.log1p(growth)) / growth
    points = lower - distances, np.linspace(lower, upper, count + 1), upper + distances
    return np.unique(np.clip(np.concatenate(points), *extent))


def span_samples(span: Interval, extent: Interval) -> Array:
    """Return the points at which to look at c, on a model's span and beyond it."""
    count = int((span[1] - span[0]) / SPACING)
    return spread(span, max(count, 4000) if count <= 1e6 else 20_000, extent, 0.002)


def origin(c: ArrayFunction, span: Interval) -> float:
    """Return where w starts: the first of a few candidates around which c is usable."""
    samples = span_samples(span, span)
    for u in (ORIGIN, 0.0, (span[0] + span[1]) / 2):
        if span[0] <= u <= span[1] and 0 <= c(np.array([u]))[0] < LARGEST:
            nearest = samples[abs(samples - u).argsort(kind="stable")[:4]]
            middle = np.mean(usable_range(c, np.sort(nearest), u), keepdims=True)
            if c(middle)[0] > 0 or (c(nearest) > 0).any():
                return u
    anywhere = np.geomspace(1e-30, 1e15, 1000)
    for points in (samples, anywhere, -anywhere):
        values = c(points)
        usable = points[(values > 0) & (values < LARGEST)]
        if usable.size:
            return float(usable[usable.size // 2 if points is samples else 0])
    blame(c, ORIGIN)
    raise ValueError(
        "c must be finite and not negative, with isolated zeros, on some interval; "
        f"c(pi/2) is {c(np.array([ORIGIN]))[0]:.6g}. If the interval is a short one, "
        "name it with span=(a, b)"
    )


def usable_range(c: ArrayFunction, samples: Array, start: float) -> Interval:
    """Return the interval around `start` on which c is finite and not negative.

    A stretch on which c is zero ends the range too, because k_w has no inverse there.
    """

    def edge(beyond: Array) -> float:
        u = np.append(start, beyond)
        values = c(u)
        flat = (values == 0) & (np.append(values[1:], 1) == 0)
        bad = np.flatnonzero(flat | ~((values >= 0) & (values < LARGEST)))
        if not bad.size:
            return float(u[-1])
        inside, outside = u[max(bad[0] - 1, 0)], u[bad[0]]
        slight = 0.1 * values[: max(bad[0], 1)].max()  # from more, c jumps to zero
        for _ in range(16):  # each round leaves 1/32 of the bracket
            u = np.linspace(inside, outside, 33)
            values = c(u[1:-1])
            last = np.append((values > 0) & (values < LARGEST), False).argmin()
            inside, outside = u[last], u[last + 1]
        # Prefer the zero itself to a point that rounding has left next to it.
        ends = np.array([0.0, outside] if inside * outside <= 0 else [outside])
        is_zero = (c(ends) == 0) & (c(np.array([inside])) <= slight)
        return float(np.append(ends[is_zero], inside)[0])

    return edge(samples[samples < start][::-1]), edge(samples[samples > start])


class Dips(NamedTuple):
    """The sharp local minima of c."""

    u: Array
    reach: Array  # the length against which each is judged
    deep: Mask  # c falls by a factor of a million
    zero: Mask  # rounding cannot tell c from zero


def dips(c: ArrayFunction, u: Array, focus: Interval, scale: float) -> Dips:
    """Locate the minima of c from its values at the samples u."""
    values = np.pad(c(u), 1, constant_values=np.inf)
    at = np.flatnonzero((values[1:-1] < values[:-2]) & (values[1:-1] <= values[2:]))
    left, right = u[np.maximum(at - 1, 0)], u[np.minimum(at + 1, u.size - 1)]
    for _ in range(90):  # ternary search, on all minima at once
        third = (right - left) / 3
        low, high = c(np.stack((left + third, right - third)))
        left, right = left + third * (high <= low), right - third * (high >= low)
    minima = (left + right) / 2
    distance = abs(minima - np.clip(minima, *focus))
    reach = np.maximum(scale, distance)
    blur = np.maximum(1e-13 * reach, 8 * EPS * abs(minima))

    # Rounding flattens a minimum, so prefer a nearby round number that is just as low.
    decimals = np.array([float(f"{value:.12g}") for value in minima])
    for landmark in (decimals, np.round(minima / ORIGIN) * ORIGIN, u[0], u[-1]):
        landmark = np.clip(landmark + 0 * minima, u[0], u[-1])
        gap, as_low = abs(minima - landmark), c(landmark) <= c(minima)
        better = (gap < blur) | ((gap < 1e-6 * reach) & as_low)
        minima = np.where(better, landmark, minima)

    def beside(distance: Array) -> Array:
        return c(np.clip([minima - distance, minima + distance], u[0], u[-1]))

    least, around = c(minima), beside(0.1 * reach).max(axis=0)
    deep = least < 1e-6 * around
    zero = (least == 0) | (deep & (least < 0.5 * beside(blur).max(axis=0)))
    sharp = np.flatnonzero(zero | (least < 0.9 * around))
    kept = np.sort(sharp[distance[sharp].argsort(kind="stable")[:MAX_DIPS]])
    return Dips(minima[kept], reach[kept], deep[kept], zero[kept])


def graded_knots(c: ArrayFunction, even: Array, minima: Dips, fixed: Array) -> Array:
    """Add the `fixed` knots, and more that close in geometrically on each minimum."""
    distances = minima.reach[:, None] * 0.25 * 0.8 ** np.arange(135)  # down to 3e-14
    centres, distances = minima.u[:, None], np.hstack((-distances, distances))
    graded = centres + distances
    # Stop where rounding takes over, or where c has levelled out.
    needed = (abs(distances) > 16 * EPS * abs(centres)) & (c(graded) > 1.1 * c(centres))
    exact = np.unique(np.concatenate((even[[0, -1]], minima.u, fixed)))
    loose = np.unique(np.clip(np.append(even, graded[needed]), even[0], even[-1]))
    # A knot that misses another by rounding alone would leave a useless sliver.
    after = np.clip(exact.searchsorted(loose), 1, exact.size - 1)
    gap = np.minimum(abs(loose - exact[after - 1]), abs(loose - exact[after]))
    noise = np.maximum(8 * EPS * abs(loose), 1e-12 * np.diff(even).min())
    return np.union1d(exact, loose[gap > noise])
