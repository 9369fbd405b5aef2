"""Survey a function of time, far more finely than the steps will see it."""

from collections.abc import Callable
from dataclasses import dataclass
from functools import cached_property

import numpy as np

from .._arrays import Array
from ..models.panels import Panels

SLIGHT = 1e-4  # of the range: a smaller bump is left to the control of the step
TINY = 1e-6  # of the range: so is a smaller jump
PERSISTS = 0.75  # a jump keeps more than this share of its size in half of its bracket


@dataclass(frozen=True)
class Signal:
    """An end, or a weighted integral of the source, with samples of it."""

    name: str
    at: Callable[[float], float]
    times: Array
    values: Array
    is_level: bool = False  # a value at an end, whose zero means nothing
    noise: float = 1e-12  # relative to the values

    @cached_property
    def range(self) -> float:
        """The greatest value less the least, or 0 if that is only noise."""
        change = float(np.ptp(self.values))
        return change if change > self.noise * abs(self.values).max() else 0.0

    @cached_property
    def jumps(self) -> Array:
        """The times of the jumps, found by halving each gap that is suddenly steep."""
        changes = abs(np.diff(self.values)) * bool(self.range)
        slopes = np.pad(changes / np.diff(self.times), 1, constant_values=np.inf)
        sudden = slopes[1:-1] > 2 * np.minimum(slopes[:-2], slopes[2:])
        gaps = np.flatnonzero(sudden & (changes > TINY * self.range)).tolist()
        return np.array([t for j in gaps if (t := self.jump_in(j)) is not None])

    def jump_in(self, gap: int) -> float | None:
        (a, b), (before, after) = (s[gap : gap + 2] for s in (self.times, self.values))
        for _ in range(64):  # which leaves neighbouring floating-point numbers
            size, middle = abs(after - before), (a + b) / 2
            value = self.at(float(middle))
            if abs(value - before) > abs(after - value):
                b, after = middle, value
            else:
                a, before = middle, value
            if not abs(after - before) > PERSISTS * size:
                return None
        return float(b)

    @cached_property
    def time_scale(self) -> float:
        """The time in which it would cross its range at its greatest finite speed."""
        speeds = abs(np.diff(self.values)) / np.diff(self.times)
        speeds[self.times.searchsorted(self.jumps) - 1] = 0
        return self.range / speeds.max() if self.range and speeds.any() else np.inf

    def stops(self) -> Array:
        """Return times between which it has no surprise, so no step can miss a pulse.

        Halve the stretches between the jumps, until a polynomial matches the samples.
        """
        knots, at = np.union1d(self.times[[0, -1]], self.jumps), np.vectorize(self.at)
        unsure = np.arange(self.times.size)  # the samples that are not yet matched
        while unsure.size:
            t = self.times[unsure]
            panel = knots[1:-1].searchsorted(t, "right")
            edges = np.union1d(knots[panel], knots[panel + 1])
            missed = abs(Panels.fit(at, edges)(t) - self.values[unsure])
            crowded = np.bincount(panel)[panel] > 1
            split = np.unique(panel[crowded & (missed > SLIGHT * self.range)])
            unsure = unsure[np.isin(panel, split)]
            knots = np.union1d(knots, (knots[split] + knots[split + 1]) / 2)
        return np.union1d(knots, (knots[1:] + knots[:-1]) / 2)

    def integral(self, of: Callable[[Array], Array] = np.positive) -> float:
        """Integrate a function `of` it, by the trapezoidal rule with exact jumps."""
        gap, times = self.times.searchsorted(self.jumps), self.times
        sides = np.column_stack((self.values[gap - 1], self.values[gap])).ravel()
        values = of(np.insert(self.values, gap.repeat(2), sides))
        times = np.insert(times, gap.repeat(2), self.jumps.repeat(2))
        return float(np.diff(times) @ (values[1:] + values[:-1]) / 2)
