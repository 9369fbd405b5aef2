"""Fixed steps with the theta-method."""

from collections.abc import Iterator

import numpy as np

from ._arrays import Array
from .newton import RootFinder
from .system import System

Steps = Iterator[tuple[float, Array]]  # the time and the unknowns after each step
Attempt = tuple[Array, float]  # the unknowns after an adaptive step, and its error

NOISE = 1e-14  # relative to the solution; no smaller error is asked for


def count_steps(t_end: float, dt: float) -> int:
    """Count the steps to t_end. A remainder that is only rounding gets none."""
    return int(np.ceil(min(t_end / dt, 1e300) * (1 - 1e-12)))


def theta_steps(
    whole: System, q: Array, t_end: float, dt: float, theta: float, root: RootFinder
) -> Steps:
    """Take steps (q_new - q)/dt = F(θ q_new + (1 - θ) q).

    The last before a breakpoint or t_end is shortened. `root` is `newton`, or one
    of its safeguarded forms.
    """
    start = 0.0
    while start < t_end:
        system, end = whole.piece(start, t_end)
        steps, d = max(count_steps(end - start, dt), 1), np.zeros_like(q)
        q = system.hold(q.copy(), 0)
        for n in range(steps):
            t, last = n * dt, n == steps - 1
            t_new, step = (end - start, end - start - t) if last else ((n + 1) * dt, dt)
            if theta == 0:
                d = step * system.rate(q, t)
            else:
                guess = d * (step / dt) if last else d
                if system.held_values:  # Newton keeps these increments, which are known
                    guess[system.held] = system.held_values(t_new) - q[system.held]
                d = root(system, q, guess, t + theta * step, step, theta)
            q = system.confine(system.hold(q + d, t_new))
            yield end if last else start + t_new, q
        start = end
