"""Set up the conservative scheme for v_t = Phi(v)_xx, with a Phi of the user's."""

from collections.abc import Callable
from dataclasses import dataclass
from typing import Any

import numpy as np

from .. import checks as check
from .._arrays import EPS, Array, ArrayFunction
from ..grid import Grid
from ..schemes import ConservativeScheme
from ..solution import Unknown
from .initial_data import Data, on_grid
from .problem import Problem
from .settings import Settings

SAMPLES = 2001  # at which Phi is checked


@dataclass(frozen=True)
class Density(Unknown):
    """The unknown of `solve_v`."""

    Phi: ArrayFunction | None = None

    def w(self, q: Array) -> Array:
        assert self.Phi, "a pickled solution carries w with it"
        return self.Phi(q.ravel()).reshape(q.shape)

    def u(self, q: Array) -> Array:
        raise AttributeError(
            "solve_v knows Phi but not c, so there is no u; use .v or .w, "
            "or call solve with a model"
        )

    def __reduce__(self) -> tuple[type, tuple[str]]:
        return Density, (self.name,)  # Phi may be a lambda, which cannot be pickled


def given_Phi(
    Phi: Callable[[Any], Any], v0: Data, grid: Grid, average: bool, settings: Settings
) -> Problem:
    """Check Phi on the range of the data, and find how far beyond it Phi is usable."""
    function = check.array_function("Phi", Phi)
    v = on_grid("v0", v0, grid, average)
    given = np.append(v, settings.end_values)
    points = np.linspace(given.min(), given.max(), SAMPLES)
    w = check.finite_samples("Phi", function, points)
    require_nondecreasing(points, w)
    cusp = vertical_tangent(function, points, w)

    size = float(np.ptp(points) or abs(points[0]) or 1.0)
    limits = edge(function, points[0], -size), edge(function, points[-1], size)

    def continued(v: Array) -> Array:
        v = np.maximum(v, limits[0]) if limits[0] > -np.inf else v
        return function(np.minimum(v, limits[1]) if limits[1] < np.inf else v)

    rises = continued(points[-1:] + 1e-6 * size)[0] > w[-1]  # for constant data
    middle = points[SAMPLES // 2] + (1e-9 if rises else -1e-9) * size
    # An offset in Phi or in v costs digits, which a longer difference wins back.
    offset = abs(w).max() / np.ptp(w) if np.ptp(w) else 1.0
    shortest = EPS * max(size * max(1e4, 1e6 * (offset - 1)), 16 * abs(cusp))
    share = np.sqrt(EPS * size / max(size, abs(middle - cusp)))

    def w_of_v(v: Array) -> tuple[Array, Array]:
        """Add a slope, by a difference so short that it seldom straddles a corner.

        It looks towards the middle of the data, and so never off the end of a table.
        """
        length = abs(v - cusp if cusp else v) * share + shortest
        nearby = v + np.copysign(length, middle - v)
        both = continued(np.concatenate((v, nearby)))
        w = both[: v.size]
        return w, np.fmax((both[v.size :] - w) / (nearby - v), 0)

    B_max = float(w_of_v(points)[1].max())
    start = Density("v", Phi=continued), v, np.zeros(grid.size, bool), B_max, limits
    scheme = ConservativeScheme(w_of_v)
    return Problem("conservative", scheme, grid, *start, continued, function)


def require_nondecreasing(v: Array, w: Array) -> None:
    """Refuse a Phi that falls by more than rounding: diffusion would run backwards."""
    fall = np.maximum.accumulate(w) - w
    if fall.max() > 1e-12 * abs(w).max():
        j = fall.argmax()
        i = w[:j].argmax()
        raise ValueError(
            "Phi must be nondecreasing on the range of the data, but "
            f"Phi({v[i]:.6g}) = {w[i]:.6g} and Phi({v[j]:.6g}) = {w[j]:.6g}. For a "
            "power of data with both signs, write abs(v)**(m - 1) * v"
        )


def vertical_tangent(Phi: ArrayFunction, v: Array, w: Array) -> float:
    """Close in on the steepest rise. Refuse a jump; return a vertical tangent, or 0."""
    noticeable, rises = 1e-6 * np.ptp(w) + 1e-10 * abs(w).max(), []
    for _ in range(4):
        j = np.diff(w).argmax()
        rises.append(w[j + 1] - w[j])
        v = np.linspace(v[j], v[j + 1], 101)
        w = Phi(v)
    resolved = v[-1] - v[0] > 4 * EPS * abs(v[0])
    if rises[-1] > max(0.95 * rises[-2], noticeable) and resolved:
        raise ValueError(
            f"Phi must be continuous, but it jumps by {rises[-1]:.3g} at "
            f"v = {v[50]:.6g}. If that is a latent heat, let v be the enthalpy and "
            "Phi the temperature"
        )
    return float(v[50]) if rises[-1] > 0.02 * rises[-2] > 1e-14 * abs(w[0]) else 0.0


def edge(Phi: ArrayFunction, start: float, direction: float) -> float:
    """Go from `start` until Phi stops being finite and nondecreasing, if it does."""
    v = start + direction * np.append(0, np.geomspace(1e-9, 1e12, 400))
    for attempt in range(8):
        w = np.sign(direction) * Phi(v)
        with np.errstate(invalid="ignore"):
            fall = np.maximum.accumulate(w) - w
            bad = ~(fall <= 1e-12 * abs(w)) | ~(abs(w) < 1e150)
        if not bad.any():
            return float(v[w.argmax()] if attempt else np.copysign(np.inf, direction))
        first_bad = max(bad.argmax(), 1)
        best = first_bad - 1 - w[:first_bad][::-1].argmax()
        found = float(v[best])
        v = np.linspace(v[max(best - 1, 0)], v[best + 1], 101)
    return found
