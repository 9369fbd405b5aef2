"""Steps that may carry a front across many cells: backward differences of order three.

The cubic through the last three values and the new one must have the slope F(v_new).
That is a step of backward Euler, v_new = base + γ F(v_new), from a combination of old
values. The cubic through four old values predicts v_new, and its miss gives the error.
"""

from itertools import accumulate

import numpy as np
from scipy.linalg.blas import dasum

from ._arrays import Array, greatest, least
from .newton import monotone_root
from .stepping import NOISE, Attempt
from .system import System

ORDER = 3
SMOOTHING = 30  # steps, over which diffusion may lessen an error before it counts
CAUTION = 3  # on the estimate, which keeps the error of a whole run near the tolerance
LOOSEST = 1e-4  # tolerance of Newton's method; a looser one lets a front fall behind
# Radau's three-point rule on [0, 1], of order five, for what the source puts in.
NODES = np.array([4 - 6**0.5, 4 + 6**0.5, 10]) / 10
WEIGHTS = np.array([16 - 6**0.5, 16 + 6**0.5, 4]) / 36


def coefficients(steps: list[float]) -> tuple[float, Array]:
    """Return γ, and the weights of the past increments in the prediction and the base.

    `steps` has the lengths of the new step and the past ones, the latest first.
    """
    ago = list(accumulate(steps))
    gamma = 1 / sum(1 / a for a in ago[:-1] or ago)  # the oldest value only predicts
    weights, predict, base = np.zeros((2, ORDER)), 0.0, 0.0
    for i in range(len(ago) - 1, 0, -1):
        lagrange = 1.0
        for a in ago:
            lagrange *= a / (a - ago[i]) if a != ago[i] else 1
        predict -= lagrange
        base -= lagrange * (1 - ago[i] / ago[-1]) * gamma / ago[i]
        weights[:, i - 1] = predict, base
    return gamma, weights


class BackwardDifferences:
    """The error is that of v in L¹, the norm in which the equation contracts."""

    max_growth = 1.5  # of the step; the formula is unstable if that stays above 1.6
    safety = 0.8  # the share that is taken of the longest step that should pass
    remembers = True  # it uses past values, and so needs even steps

    def __init__(self, system: System, tol: float, drive: float) -> None:
        """`drive` is a change in v that the forcing is sure to make."""
        size = system.grid.size  # A mass below the floor counts as that much.
        self.floor = max(system.spread * min(size / 1000, 1), drive * size, 1e-280)
        self.system, self.tol, self.steps = system, tol, list[float]()
        # The last increments of v, and the source's part in each.
        self.past, self.fed = np.zeros((2, ORDER, size))

    def unit(self, v: Array) -> float:
        """Return the mass above the least value, or below the greatest if less."""
        lowest, highest, total = least(v), greatest(v), float(v.sum())
        mass = min(total - lowest * v.size, highest * v.size - total)
        noise = NOISE * max(-lowest, highest) * v.size / self.tol
        return max(mass, noise, self.floor)

    def first_step(self, v: Array, rate: Array) -> float:
        return self.tol**0.5 * self.unit(v) / abs(rate).sum()

    def attempt(self, v: Array, t: float, dt: float, left: float) -> Attempt:
        system, steps = self.system, [dt, *self.steps]
        gamma, weights = coefficients(steps)
        predicted, base = weights.dot(self.past) + v
        fed: Array | float = 0.0
        if source := system.source:  # its mass comes by quadrature, not the formula
            fed = dt * WEIGHTS.dot([source(t + dt * node) for node in NODES])
            base += fed - weights[1].dot(self.fed)
        if not self.steps:  # Euler's explicit step misses by twice the error
            predicted += dt * system.rate(v, t)
        base[system.held] = system.hold(predicted, t + dt)[system.held]

        allowed = self.tol * self.unit(v)
        enough = allowed * min(1, LOOSEST / self.tol)
        d, jacobian = monotone_root(system, base, predicted - base, gamma, 1, enough)
        new = base + d
        # Much of the miss is a ripple at the front, which is gone before the next stop.
        horizon = min(SMOOTHING * dt, left)
        miss = system.solve_implicit(jacobian, horizon, new - predicted)
        new = system.confine(new)
        self.pending = steps[:ORDER], new - v, fed
        share = gamma / sum(steps) if self.steps else 0.5
        return new, CAUTION * share * dasum(miss) / allowed

    def accept(self) -> None:
        self.past[1:] = self.past[:-1]
        self.steps, self.past[0], fed = self.pending
        if self.system.source:
            self.fed[1:], self.fed[0] = self.fed[:-1], fed
