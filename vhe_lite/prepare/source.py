"""The source: its cell averages, and a survey of it in time."""

from contextlib import suppress
from dataclasses import replace

import numpy as np

from .._arrays import Array, ArrayFunction
from ..checks import OnArrays
from ..errors import ConservationWarning, warn
from ..grid import Grid, into_domain
from .quadrature import DETAIL, POINTS, Pieces, resolve, to_cut
from .settings import Settings
from .signals import SLIGHT, Signal

SAMPLES = 4001  # gaps between the times at which the source is probed; a prime
LOOKS = 8  # times, at least, at which it is searched for narrow features
STRIDE = 16  # one time in so many is surveyed in full, even if the probes are quiet
TOLERANCE = 1e-9  # of an average, relative to the largest value
NOISE = 100 * TOLERANCE  # a smaller change may be the quadrature's
MAX_MISMATCH = 0.1  # between the sums of the nodal values and of the averages


class Source:
    """source(x, t) as a function of t: its cell averages, or its nodal values."""

    def __init__(self, f: OnArrays, grid: Grid, looks: Array, average: bool) -> None:
        self.function, self.grid, self.x, self.probes = f, grid, grid.x, grid.x
        # Uneven weights, so that a source of zero mean still gives a signal.
        self.weights = grid.weights * np.exp(np.linspace(-0.5, 0.5, grid.size))
        self.t, self.values, self.pieces = np.nan, np.empty(0), list[Pieces]()
        self.detail, self.average, self.ignores_t = 1, False, False
        if all(map(self.is_function_of_x, looks.tolist())):
            self.average = average
            self.look_closely(looks)
            with suppress(Exception):  # it fails on this t unless it never uses t
                self.ignores_t = bool(np.isfinite(f(self.probes, object())).all())

    def __call__(self, t: float) -> Array:
        if self.ignores_t:  # even so, a callback may change it
            t = hash(self.function(self.probes, 0.0).tobytes())
        if t != self.t:
            found = self.averages(t) if self.average else self.function(self.x, t)
            self.t, self.values = t, found
        return self.values.copy()

    def is_function_of_x(self, t: float) -> bool:
        """Tell whether it may be averaged: not an array, nor a spike on a node."""
        x, near = self.x, 2e-5 * self.grid.n * self.grid.dx
        nodal, points = self.function(x, t), np.array([x - near, x, x + near])[:, ::-1]
        with suppress(ValueError, IndexError):
            self.at(t)(x[:2])  # an array of nodal values fails here, and cheaply
            left, same, right = self.at(t)(points)[:, ::-1]
            inside, noise = into_domain(x, self.grid) == x, 1e-9 * abs(nodal).max()
            spike = abs(nodal) > 100 * (abs(left) + abs(right)) + noise
            return not (inside & (spike | (abs(same - nodal) > noise))).any()
        return False

    def at(self, t: float) -> ArrayFunction:
        """Return the source at one time, less any poles that lie between the nodes."""

        def of_x(x: Array) -> Array:
            values = self.function(into_domain(x, self.grid), t)
            finite = np.isfinite(values)
            if not finite.all() and np.isfinite(self.function(self.x, t)).all():
                values[~finite] = 0
            return values

        return of_x

    def averages(self, t: float) -> Array:
        """Average on the last call's pieces, unless a jump has moved away from them."""
        of_x, across = self.at(t), self.grid.dx * POINTS[:, None]
        old = self.pieces or resolve(of_x, self.grid, np.inf, 1, self.detail)
        new = [replace(p, values=of_x(p.centre + p.share * across)) for p in old]
        error = TOLERANCE * max(abs(p.values).max() for p in new)
        rough = (to_cut(p.values, error / p.share)[p.share >= TOLERANCE] for p in new)
        if np.isfinite(error) and any(map(np.any, rough)):
            new = list(resolve(of_x, self.grid, error, TOLERANCE, self.detail))
        self.pieces, averages = new, np.zeros(self.x.size)
        for pieces in new:
            averages[pieces.block] = pieces.averages()
        return averages

    def look_closely(self, times: Array) -> None:
        """Find what lies between the nodes, and how much detail the averages need."""
        probes, detail = [np.linspace(*self.grid.domain, 101)], 1
        missed = total = 0.0
        for t in times.tolist():
            self.pieces, self.detail = [], 1
            nodal, coarse = self.function(self.x, t), self.averages(t)
            self.pieces, self.detail = [], DETAIL
            fine = self.averages(t)
            if not np.isfinite(fine).all():
                continue
            if abs(fine - coarse).max() > NOISE * abs(fine).max():
                detail = DETAIL
            for p in self.pieces:
                hidden = abs(p.values[3]) > 100 * abs(nodal[p.block][p.cell])
                probes.append(p.centre[hidden][:: hidden.sum() // 16 + 1])
            free = slice(self.pieces[0].block.start, self.pieces[-1].block.stop)
            missed += abs(np.sum((fine - nodal)[free] * self.grid.weights[free]))
            total += np.sum((abs(fine) + abs(nodal)) * self.grid.weights) / 2
        self.probes = into_domain(np.union1d(self.x, np.concatenate(probes)), self.grid)
        self.pieces, self.detail = [], detail
        if not self.average and missed > MAX_MISMATCH * total:
            warn(
                f"the source's values at the nodes misjudge its integral by "
                f"{missed / total:.0%}. Use a finer grid, or average=True",
                ConservationWarning,
            )

    def survey(self, settings: Settings) -> tuple[Signal, Array, Array]:
        """Return a signal, and the least and greatest values at each node, or 0."""
        times = settings.sample_times(1 if self.ignores_t else SAMPLES)
        # A few probes are cheap, and show at which times the averages are worth a look.
        weights = np.exp(np.linspace(0, 1, self.probes.size))
        seen = np.array([self.function(self.probes, float(t)) @ weights for t in times])
        seen[~np.isfinite(seen)] = 0
        keep = np.isin(times, np.append(times[::STRIDE], times[-1]))
        odd = abs(np.diff(np.pad(seen, 2, "edge"), 3)) > SLIGHT * np.ptp(seen)
        keep |= odd[1:] | odd[:-1]
        (drain, feed), values = np.zeros((2, self.x.size)), []
        for t in (kept := times[keep]).tolist():
            rates = np.nan_to_num(self(t), posinf=0, neginf=0)
            drain, feed = np.minimum(drain, rates), np.maximum(feed, rates)
            values.append(rates @ self.weights)
        samples = lambda t: float(self(t) @ self.weights), kept, np.array(values)
        return Signal("source", *samples, noise=NOISE), drain, feed
