"""Transforms for any c, tabulated once so that no time step has to invert one."""

from collections.abc import Callable
from functools import cache, cached_property, lru_cache
from typing import Any, NamedTuple

import numpy as np

from .._arrays import EPS, Array, ArrayFunction, WithSlope
from . import panels, survey
from .panels import TINY, Integral, Panels, Tail
from .survey import LARGEST, Interval
from .transforms import Branch

MAX_ORDER = 0.95  # v counts as finite where c vanishes like a lower power than this


class Layout(NamedTuple):
    """Where a table lies, and where its variables start."""

    focus: Interval  # is divided evenly, and sets the scale
    extent: Interval  # holds the focus; the table ends sooner if c is unusable
    w_origin: float
    v_origin: float | None = None  # given only for the table of one run


class TabulatedTransforms:
    """Piecewise polynomial transforms, on the interval where c is usable."""

    def __init__(self, c: ArrayFunction, layout: Layout) -> None:
        self._arguments = c, layout
        self.layout = focus, extent, origin, v_origin = layout
        self.for_a_run = v_origin is not None
        width = focus[1] - focus[0]
        if v_origin is not None:
            samples, count = survey.spread(focus, 4000, extent, 0.002), 128
            self.u_range = survey.usable_range(c, samples, v_origin)
            scale = width
        else:
            samples = survey.span_samples(focus, extent)
            self.u_range = survey.usable_range(c, samples, origin)
            count = max(int(width / 0.05), 128) if width <= 2000 else 800
            scale = min(max(1, width / 2000), self.u_range[1] - self.u_range[0])
        lower, upper = self.u_range
        if lower == upper:
            raise ValueError(
                f"c must have isolated zeros, but is not positive around u = {lower:g}"
            )
        # A flaw between the samples must not spoil the rest of the table.
        self.c = lambda u: np.fmin(np.fmax(c(np.clip(u, lower, upper)), 0), LARGEST)

        samples = np.unique(np.clip(samples, lower, upper))
        self.dips = survey.dips(self.c, samples, focus, scale)
        self.zeros = self.dips.u[self.dips.zero]
        even = np.clip(survey.spread(focus, count, extent, 0.03), lower, upper)
        fixed = np.clip([o for o in (origin, v_origin) if o is not None], lower, upper)
        knots = survey.graded_knots(self.c, np.unique(even), self.dips, fixed)
        self.knots = self._refined(knots, scale)
        self.k_w = Integral(self.c, self.knots, fixed[0])
        self.w_range = float(self.k_w.values[0]), float(self.k_w.values[-1])
        self.branches: dict[int, Branch] = {}

    def __reduce__(self) -> tuple[type, tuple[Any, ...]]:
        return type(self), self._arguments

    def w_of_u(self, u: Array) -> Array:
        return self.k_w(u)

    def u_of_w(self, w: Array) -> Array:
        return self.k_w.inverse(w)

    def B_of_w(self, w: Array) -> tuple[Array, Array]:
        B, slope = self._B_table(w)
        return np.maximum(B, 0), slope

    def branch(self, u: float) -> Branch:
        ends = self._branch_ends
        index = int(np.clip(ends.searchsorted(u), 1, ends.size - 1))
        if index not in self.branches:
            self.branches[index] = self._tabulate_branch(ends[index - 1], ends[index])
        return self.branches[index]

    @cached_property
    def tails(self) -> list[Tail]:
        """The sides of the zeros of c on which 1/c is integrable.

        There c is about A d**p at a distance d, with p < 1, so v grows like d**(1 - p).
        """
        tails = []
        reaches = self.dips.reach[self.dips.zero]
        for zero, reach in zip(self.zeros, reaches, strict=True):
            clear_of_rounding = min(1e-9 * abs(zero), 1e-5 * reach)
            distance = max(1e-13 * reach, clear_of_rounding, 256 * EPS * abs(zero))
            for side in (-1, 1):
                u = zero + side * distance * np.array([1, 4])
                near, far = self.c(u)
                if self.u_range[0] < u[1] < self.u_range[1] and min(near, far) > 0:
                    order = np.log(far / near) / np.log((u[1] - zero) / (u[0] - zero))
                    if order < MAX_ORDER:
                        tails.append(Tail(zero, u[0], 1 - order))
        return tails

    def _refined(self, knots: Array, scale: float) -> Array:
        """Refine the focus by itself, so that trouble far away cannot cut it short."""
        left, right = knots[:-1], knots[1:]
        ordinary = ~np.isin(left, self.zeros) & ~np.isin(right, self.zeros)
        inner = (right > self.layout.focus[0]) & (left < self.layout.focus[1])
        for part, matters in ((inner, self.for_a_run), (~inner, not self.for_a_run)):
            chosen = part & ordinary
            added, resolved = panels.refine(self.c, left[chosen], right[chosen], scale)
            if matters and not resolved:
                raise ValueError(
                    f"c varies too quickly on [{left[part][0]:.6g}, "
                    f"{right[part][-1]:.6g}] to be tabulated. Smooth it, or give the "
                    "Model a span=(a, b) that just holds your data"
                )
            knots = np.union1d(knots, added)
        return knots

    @cached_property
    def _B_table(self) -> WithSlope:
        return self._fit(self.k_w, lambda u: (self.c(u) ** 2, 2 * self._slope(u)))

    @cached_property
    def _slope(self) -> ArrayFunction:
        return self.k_w.integrand.derivative()

    @cached_property
    def _branch_ends(self) -> Array:
        """A run's v passes a zero if it is finite on both sides; a model's stops."""
        if not self.for_a_run:
            return np.union1d(self.dips.u[self.dips.deep], self.u_range)
        poles = [tail.pole for tail in self.tails]
        return np.union1d([z for z in self.zeros if poles.count(z) < 2], self.u_range)

    def _v_origin(self, lower: float, upper: float) -> float:
        (first, last), _, origin, chosen = self.layout
        if chosen is not None and lower <= chosen <= upper and chosen not in self.zeros:
            return chosen
        if lower <= origin <= upper and origin not in self.dips.u[self.dips.deep]:
            return origin
        if chosen is None and lower < last and first < upper:  # whatever the extent
            lower, upper = max(lower, first), min(upper, last)
        reach = min(np.pi / 2, (upper - lower) / 2)
        return float(np.clip(origin, lower + reach, upper - reach))

    def _tabulate_branch(self, lower: float, upper: float) -> Branch:
        c, origin = self.c, self._v_origin(lower, upper)
        tails = [tail for tail in self.tails if lower < tail.edge < upper]
        knots = self.knots[(self.knots >= lower) & (self.knots <= upper)]
        for pole, edge, _ in tails:
            outside = (knots <= min(pole, edge)) | (knots >= max(pole, edge))
            knots = np.append(knots[outside], edge)
        poles = [tail.pole for tail in tails]
        barriers = [z for z in (lower, upper) if z in self.zeros and z not in poles]
        for zero in barriers:  # stop where c is too small to be told from zero
            zone = min(self.dips.reach[self.dips.u == zero][0], abs(origin - zero))
            floor = 1e-14 * c(np.array([zero + np.copysign(zone, origin - zero)]))[0]
            knots = knots[(knots != zero) & (c(knots) > max(floor, TINY))]
        knots = np.union1d(knots, origin)
        k_v = Integral(lambda u: 1 / np.maximum(c(u), TINY), knots, origin, tails)
        lowest = knots[0] if lower in barriers else -np.inf
        highest = knots[-1] if upper in barriers else np.inf

        def v_of_u(u: Array) -> Array:
            return np.where(u < lowest, -np.inf, np.where(u > highest, np.inf, k_v(u)))

        B_of_v = self._fit(k_v, lambda u: (c(u) ** 2, 2 * c(u) ** 2 * self._slope(u)))
        table = self._fit(k_v, lambda u: (self.k_w(u), c(u) ** 2))
        first, last = k_v.values[[0, -1]]

        def w_of_v(v: Array) -> tuple[Array, Array]:
            w, B = table(v)
            if tails:  # beyond a zero at a finite v, w is constant
                B = np.where((first < v) & (v < last), B, 0)
            return w, np.maximum(B, 0)

        return Branch(float(lower), float(upper), v_of_u, k_v.inverse, B_of_v, w_of_v)

    def _fit(
        self, k: Integral, of_u: Callable[[Array], tuple[Array, Array]]
    ) -> WithSlope:
        """Tabulate two functions of u as functions of q = k(u), when asked."""

        @cache
        def fit() -> Panels:
            knots = panels.distinct(np.union1d(k.values, k(self.knots)))
            with np.errstate(all="ignore"):  # slopes overflow at a pole of c
                return Panels.fit(lambda q: np.dstack(of_u(k.inverse(q))), knots)

        def of_q(q: Array) -> tuple[Array, Array]:
            values = fit()(q)
            return values[..., 0], values[..., 1]

        return of_q


table = lru_cache(maxsize=16)(TabulatedTransforms)  # runs often share their data
