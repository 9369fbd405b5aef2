"""Piecewise polynomials that match a function to about eleven digits, at any scale."""

from collections.abc import Sequence
from typing import Any, NamedTuple

import numpy as np

from .._arrays import EPS, Array, ArrayFunction, Nodes

DEGREE = 9
POINTS = (1 + np.polynomial.chebyshev.chebpts1(DEGREE + 1)) / 2  # inside (0, 1)
VANDERMONDE = np.vander(POINTS)
CHECKS = np.array([1e-6, 0.5, 1 - 1e-6])
PREDICT = np.vander(CHECKS, DEGREE + 1) @ np.linalg.inv(VANDERMONDE)
MAX_SPLITS = 5000  # a noisy function must not be refined without end
BLOCK = 4096  # points evaluated at a time, to keep their coefficients in the cache
TINY = 1e-280  # the least value that we divide by


class Panels:
    """Polynomials in s, which runs from 0 to 1 between each knot and the next.

    Powers of s, unlike powers of x, neither overflow nor underflow.
    """

    def __init__(self, knots: Array, coefficients: Array) -> None:
        self.knots, self.widths = knots, np.diff(knots)
        self.coefficients = coefficients  # [power, panel, ...], highest power first
        self.outputs, self.inner_knots = coefficients[0, 0].size, knots[1:-1]

    @classmethod
    def fit(cls, function: ArrayFunction, knots: Array) -> "Panels":
        """Interpolate on each panel. The function may add a last axis."""
        values = function(knots[:-1] + np.diff(knots) * POINTS[:, None])
        # Solving for the change across a panel keeps the slope accurate on narrow ones.
        change = (values - values[0]).reshape(DEGREE + 1, -1)
        coefficients = np.linalg.solve(VANDERMONDE, change).reshape(values.shape)
        coefficients[-1] += values[0]
        return cls(knots, coefficients)

    def __call__(self, x: Array) -> Array:
        """Evaluate at x, or at the first or last knot if x lies beyond it."""
        x = np.minimum(np.maximum(x, self.knots[0]), self.knots[-1])
        panel = self.inner_knots.searchsorted(x, "right")
        return self.on(panel, (x - self.knots[panel]) / self.widths[panel])

    def on(self, panel: Nodes, s: Array) -> Array:
        """Evaluate the polynomials of the given panels, by Horner's rule."""
        shape = s.shape + self.coefficients.shape[2:]
        if s.size > BLOCK:
            pieces = (
                np.array_split(a.ravel(), s.size // BLOCK + 1) for a in (panel, s)
            )
            return np.concatenate(list(map(self.on, *pieces))).reshape(shape)
        rows = self.coefficients.take(panel, 1, mode="clip")
        s = s.repeat(self.outputs)
        rows = rows.reshape(len(rows), s.size)
        total = rows[0] * s
        for row in rows[1:-1]:
            total += row
            total *= s
        total += rows[-1]
        return total.reshape(shape)

    def derivative(self) -> "Panels":
        """Differentiate with respect to x."""
        powers = np.arange(DEGREE, 0, -1)[:, None]
        return Panels(self.knots, self.coefficients[:-1] * powers / self.widths)


def refine(
    c: ArrayFunction, left: Array, right: Array, scale: float
) -> tuple[Array, bool]:
    """Halve the panels until polynomials match both c and 1/c, as next to a corner.

    Return the new knots, and whether c was resolved, at least as far as its noise.
    """
    added, length = [np.empty(0)], (right - left).sum()
    while left.size:
        width, size = right - left, np.maximum(abs(left), abs(right))
        values = np.maximum(c(left + width * np.append(POINTS, CHECKS)[:, None]), TINY)
        least, most = values.min(axis=0), values.max(axis=0)
        both = np.stack((values / most, least / values))
        both -= both[:, :1]
        error = abs(PREDICT @ both[:, : POINTS.size] - both[:, POINTS.size :])
        error = error.max(axis=(0, 1))
        # Rounding in u sets a floor. So does rounding in c, where c is a small
        # difference of terms that are as large as its values nearby.
        nearby = c(left + 0.05 * scale * np.array([[-1], [1]])).max(axis=0)
        floor = 1e-14 * nearby / np.maximum(most, 1e-14 * nearby)
        floor += 8 * EPS * size / width * (1 - least / most)
        split = (error > 1e-11 + floor) | (most > 2 * least)
        split &= width > np.maximum(1024 * EPS * size, 1e-18 * scale)
        if split.sum() > MAX_SPLITS:
            return np.concatenate(added), bool(error @ width < 1e-6 * length)
        middle = (left + right)[split] / 2
        added.append(middle)
        left, right = np.append(left[split], middle), np.append(middle, right[split])
    return np.concatenate(added), True


def distinct(knots: Array) -> Array:
    """Thin out increasing knots until no panel is lost in rounding. Both ends stay."""
    wide = np.diff(knots) > 256 * EPS * np.maximum(abs(knots[1:]), TINY)
    # Of a cluster of knots, the middle one stands for all.
    first = np.flatnonzero(np.append(True, wide))
    last = np.flatnonzero(np.append(wide, True))
    return np.concatenate((knots[:1], knots[(first + last) // 2][1:-1], knots[-1:]))


class Tail(NamedTuple):
    """A panel on which the integral grows like a power of the distance from one end."""

    pole: float  # the end at which the integrand is infinite
    edge: float  # the other end
    power: float


class Integral:
    """The integral of a nonnegative function from `origin`, a knot, and its inverse.

    Arguments beyond the first and last knots are moved to those knots.
    """

    def __init__(
        self, f: ArrayFunction, knots: Array, origin: float, tails: Sequence[Tail] = ()
    ) -> None:
        self.knots, self.tails = knots, tails
        self.integrand = Panels.fit(f, knots)
        powers = np.arange(DEGREE + 1, 0, -1)[:, None]
        coefficients = self.integrand.coefficients * self.integrand.widths / powers
        areas = np.maximum(coefficients.sum(axis=0), 0)
        for pole, edge, power in tails:
            area = abs(edge - pole) * f(np.array([edge]))[0] / power
            areas[knots.searchsorted(min(pole, edge))] = area
        # Summing outwards keeps huge distant values from swamping nearby ones.
        start = int(knots.searchsorted(origin))
        below = -np.cumsum(areas[:start][::-1])[::-1]
        self.values = np.concatenate((below, [0], np.cumsum(areas[start:])))
        self.polynomial = Panels(knots, np.vstack((coefficients, self.values[:-1])))

    def __call__(self, x: Array) -> Array:
        x = np.clip(x, self.knots[0], self.knots[-1])
        y = self.polynomial(x)
        for pole, edge, power in self.tails:
            ends = self.values[self.knots.searchsorted([pole, edge])]
            y = along_power(x, y, (pole, edge), ends, power)
        return np.asarray(y)

    def inverse(self, y: Array) -> Array:
        """Invert by Newton's method, kept inside the panel that holds the answer."""
        y = np.clip(y, self.values[0], self.values[-1])
        panel = self.values[1:-1].searchsorted(y, side="right")
        start, width = self.values[panel], self.integrand.widths[panel]
        area = np.maximum(self.values[panel + 1] - start, TINY)
        s = (y - start) / area
        for _ in range(4):
            slope = np.maximum(self.integrand.on(panel, s) * width, 1e-3 * area)
            s = np.clip(s - (self.polynomial.on(panel, s) - y) / slope, 0, 1)
        x = np.minimum(self.knots[panel] + s * width, self.knots[-1])
        for pole, edge, power in self.tails:
            ends = self.values[self.knots.searchsorted([pole, edge])]
            x = along_power(y, x, ends, (pole, edge), 1 / power)
        return np.asarray(x)


def along_power(x: Array, y: Array, x_ends: Any, y_ends: Any, power: float) -> Array:
    """Where x lies between its ends, replace y by the power law through both ends."""
    inside = (min(x_ends) <= x) & (x <= max(x_ends))
    if not inside.any():
        return y
    fraction = abs(x[inside] - x_ends[0]) / max(abs(x_ends[1] - x_ends[0]), TINY)
    y = np.array(y)
    y[inside] = y_ends[0] + (y_ends[1] - y_ends[0]) * fraction**power
    return y
