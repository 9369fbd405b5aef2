"""Newton's method for one implicit step."""

from collections.abc import Callable
from contextlib import suppress

import numpy as np
from scipy.linalg.blas import dasum

from ._arrays import Array, magnitude
from .errors import StepFailure
from .system import System

RootFinder = Callable[[System, Array, Array, float, float, float], Array]

TOLERANCE = 1e-9  # on the last update, relative to the size of the solution
MAX_ITERATIONS = 50
FROZEN_STEPS = 30  # that give a new guess; unforced, they double up to 2**MAX_RESTARTS
MAX_RESTARTS = 11
# For `damped_newton`:
PER_NODE = 10  # further iterations, for a front moves by one node in each at most
STALLED = 100  # loosens TOLERANCE once rounding, or a corner of w(v), bars the way
MAX_RESIDUAL = 1e-5  # of the terms; where w(v) is vertical, all updates are small
# An update that is this small, relatively, is not halved, so that it can cross a
# corner of w(v). The sizes take turns, which breaks cycles.
SMALL = [10.0**-power for power in range(4, 14)]


def root_finder(system: System, stable: bool) -> RootFinder:
    """Choose the form of Newton's method. `stable` is the CFL condition."""
    if system.scheme.monotone:
        return damped_newton
    if not stable:
        return newton
    return restarted_newton if system.forced else newton_in_range


def newton(
    system: System, q: Array, guess: Array, t: float, dt: float, theta: float
) -> Array:
    """Return the increment d that solves d = dt F(q + θd), with the source at time t.

    Convergence is quadratic, so the error left is about the last update squared.
    """
    d = guess.copy()
    scale = system.scale(q)
    for _ in range(MAX_ITERATIONS):
        try:
            update = system.newton_update(q, d, t, dt, theta, frozen=False)
        except np.linalg.LinAlgError:
            break
        d += update
        size = magnitude(update)
        if not np.isfinite(size):
            break
        if size <= TOLERANCE * scale or size <= TOLERANCE * magnitude(d):
            return d
    raise StepFailure("Newton's method did not converge")


def newton_in_range(
    system: System, q: Array, guess: Array, t: float, dt: float, theta: float
) -> Array:
    """Like `newton`, but find a root within the range of q.

    Under the CFL condition one exists, yet Newton's method may find another, or none.
    Steps with the coefficient frozen never leave the range, and supply a better guess.
    """
    for restart in range(MAX_RESTARTS):
        with suppress(StepFailure):
            d = newton(system, q, guess, t, dt, theta)
            if not leaves_range((q + d).min(), (q + d).max(), q.min(), q.max()):
                return d
        if restart == 0:
            guess = np.zeros_like(q)
        for _ in range(2 ** (restart + 1)):
            guess += system.newton_update(q, guess, t, dt, theta, frozen=True)
    raise StepFailure("Newton's method found no root within the range of the data")


def restarted_newton(
    system: System, q: Array, guess: Array, t: float, dt: float, theta: float
) -> Array:
    """Like `newton_in_range`, when a source or an end may drive q out of its range.

    A root is then suspect if B is negative there, which breaks the maximum principle.
    """
    with suppress(StepFailure):
        d = newton(system, q, guess, t, dt, theta)
        if system.linearise(q + theta * d, t, frozen=True)[2].max() <= 0:
            return d
    d = np.zeros_like(q)
    d[system.held] = guess[system.held]
    with suppress(np.linalg.LinAlgError):
        for _ in range(FROZEN_STEPS):
            d += system.newton_update(q, d, t, dt, theta, frozen=True)
    return newton(system, q, d, t, dt, theta)


def damped_newton(
    system: System, q: Array, guess: Array, t: float, dt: float, theta: float
) -> Array:
    """Like `newton`, but halve each update until it makes the residual smaller.

    The conservative scheme has one root and a Jacobian that is never singular, so this
    finds the root from any guess. Undamped, it would overshoot wherever w(v) is flat.
    """
    forced = dt * system.source(t) if system.source else np.zeros(q.size)
    forced[system.held] = 0
    q, guess = q + theta * forced, guess - forced
    return forced + monotone_root(system, q, guess, dt, theta)[0]


def monotone_root(
    system: System, q: Array, d: Array, dt: float, theta: float, enough: float = 0.0
) -> tuple[Array, list[Array]]:
    """Improve d until d = dt F(q + θd), with no source. Return it with the Jacobian.

    The residual bounds the error in L¹, so one that is small `enough` ends the search.
    """

    def residual(d: Array, F: Array) -> tuple[Array, float]:
        r = lam * F - d
        r[system.held] = 0
        return r, dasum(r) - half * (abs(r.item(0)) + abs(r.item(-1)))

    lam, half = dt / system.grid.dx**2, 0.0 if system.grid.periodic else 0.5
    scale, last = 0.0, np.zeros(q.size)
    for iteration in range(PER_NODE * (2 * MAX_ITERATIONS + q.size)):
        F, *jacobian = system.linearise(q + theta * d, 0)
        r, before = residual(d, F)
        update = system.solve_implicit(jacobian, theta * dt, r)
        new = d + update
        if (after := residual(new, system.F(q + theta * new, 0))[1]) < enough:
            return new, jacobian
        if not np.isfinite(size := magnitude(update)):
            break
        scale = scale or system.scale(np.delete(q, system.held))
        tolerance = TOLERANCE * (STALLED if after > before / 2 else 1)
        is_small = after <= MAX_RESIDUAL * (scale + lam * system.spread_of_w)
        if is_small and size <= tolerance * max(scale, magnitude(d)):
            return new, jacobian
        # At a vertical tangent, the updates swing to and fro about the root.
        swings = after > before / 2 and update @ last < 0
        if swings and dasum(update) < max(enough, tolerance * scale):
            return new, jacobian
        small = scale * (SMALL[-1] if swings else SMALL[iteration % len(SMALL)])
        swings = swings and dasum(update + last) < dasum(update) / 2
        after *= bool(iteration or not enough)  # a prediction is left in one stride
        while swings or (after > before and size > small):
            update, size, swings = update / 2, size / 2, False
            new = d + update
            after = residual(new, system.F(q + theta * new, 0))[1]
        d, last = new, update
    raise StepFailure("Newton's method did not converge")


def leaves_range(lowest: float, highest: float, lower: float, upper: float) -> bool:
    """Tell whether values pass a lower or an upper bound by more than rounding."""
    slack = 1e-12 * max(abs(lower), abs(upper))
    return lowest < lower - slack or highest > upper + slack
