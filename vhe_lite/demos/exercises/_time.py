"""The checks for the chapter on continuity in time."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.spatial.distance import pdist

from ...grid import Grid
from ..time_continuity import every_level
from ._marking import close, numbers, require


def random(ratios: Callable[[float], ArrayLike]) -> None:
    grid, data = Grid(40), np.random.default_rng(0).uniform(-1, 1, 40)
    for lam in (0.01, 1):
        dt = lam * grid.dx**2
        sol = every_level(lambda w: 3 * w**2, data, grid, theta=1, dt=dt, steps=30)
        V, lags = abs(grid.d2(data)).mean(), pdist(sol.t[:, None])
        of_w, of_z = (pdist(a, "cityblock") / 40 for a in (sol.w, grid.d_plus(sol.w)))
        unscaled = np.array([max(of_w / lags), max(of_z / np.sqrt(lags)) / 2]) / V
        given = numbers(ratios(lam), "ratios(lam)", (2,))
        B_max = unscaled[0] / given[0]  # the one that the answer implies
        require(
            close(given[1] * np.sqrt(B_max), unscaled[1], 1e-4),
            f"ratios({lam}) is off. Take 30 steps with theta=1 and dt = λ dx².",
        )
        require(
            close(B_max, 3 * abs(data).max() ** 2, 1e-4),
            f"you seem to use B_max = {B_max:.3g}. It is the maximum of B over the "
            "range of the data.",
        )


def square(changes: Callable[[int], ArrayLike]) -> None:
    for n in (200, 800):
        w0 = np.repeat([0.5, -0.5], n // 2)
        decay = 4 * n**2 * np.sin(np.pi * np.arange(n) / n) ** 2
        change = np.fft.ifft(np.fft.fft(w0) * (1 + 1e-6 * decay) ** -100).real - w0
        in_w, in_z = abs(change).mean(), abs(np.roll(change, -1) - change).sum()
        V, *given = numbers(changes(n), "changes(n)", (3,))
        require(not close(V, 2), "that is the variation of w, and V is that of z.")
        require(close(V, 4 * n), "V is off. Each spike of z climbs and descends.")
        require(not close(given[0], n * in_w), "the norm ‖·‖₁ has a factor dx.")
        require(
            close(given[0], in_w, 1e-4),
            "the change of w is off. Take B = 1, theta=1 and 100 steps in all.",
        )
        require(
            close(given[1], in_z, 1e-4),
            "the change of z is off. Subtract the two slopes before you take the norm.",
        )
