"""Steps for a solution that is smooth in time, by a Rosenbrock method.

The method is RODAS, from Hairer and Wanner, Solving Ordinary Differential Equations II.
It has order four and is L-stable, and a step takes six linear solves with one matrix.
With J the Jacobian of F, the stages k_i solve

    (I/(γ dt) - J) k_i = F(v + Σ A_ij k_j) + Σ C_ij k_j / dt.

The last argument of F is a result of order three, and adding k_6 makes it order four.
So k_6 estimates the error.
"""

from dataclasses import dataclass

import numpy as np

from ._arrays import Array, WithSlope, greatest, least
from .stepping import NOISE, Attempt
from .system import System
from .tridiagonal import factorise

GAMMA = 0.25
A, C = np.zeros((2, 6, 6))
A[1, :1] = 1.544
A[2, :2] = 0.9466785280815826, 0.2557011698983284
A[3, :3] = 3.314825187068521, 2.896124015972201, 0.9986419139977817
A[4:, :4] = 1.221224509226641, 6.019134481288629, 12.53708332932087, -0.687886036105895
A[5, 4] = 1
C[1, :1] = -5.6688
C[2, :2] = -2.430093356833875, -0.2063599157091915
C[3, :3] = -0.1073529058151375, -9.594562251023355, -20.47028614809616
C[4, :4] = 7.496443313967647, -10.24680431464352, -33.99990352819905, 11.7089089320616
C[5, :3] = 8.083246795921522, -7.981132988064893, -31.52159432874371
C[5, 3:5] = 16.31930543123136, -6.058818238834054
# Stage i is at the time t + TIMES[i] dt, and takes in dF/dt with the weight DRIFTS[i].
TIMES = [0, 0.386, 0.21, 0.63, 1, 1]
DRIFTS = [0.25, -0.1043, 0.1035, -0.0362, 0, 0]
IDENTITY = np.eye(6)


def rosenbrock_step(system: System, v: Array, t: float, dt: float) -> list[Array]:
    """Return the values after one step, by the methods of order four and three."""
    F, *jacobian = system.linearise(v, t)
    inverse = factorise(*system.implicit_matrix(jacobian, GAMMA * dt))
    if forced := system.forced:  # dF/dt, by a difference that rounding cannot spoil
        later = t + max(1e-6 * dt, min(1e-12 * (system.start + t), dt / 10))
        change = system.rate(system.hold(v.copy(), later), later) - system.rate(v, t)
        drift = change * (dt / (later - t))
    k = np.empty((6, v.size))
    weights = GAMMA * (C + dt / system.grid.dx**2 * IDENTITY)
    for i in range(6):
        k[i] = F  # for now, so that one product gives the whole right-hand side
        rhs = weights[i, : i + 1].dot(k[: i + 1])
        if system.source:
            rhs += GAMMA * dt * system.source(t + TIMES[i] * dt)
        if forced:
            rhs += GAMMA * dt * DRIFTS[i] * drift
        k[i] = system.solve(inverse, rhs)
        if i < 5:
            time = t + TIMES[i + 1] * dt
            stage = v + A[i + 1, : i + 1].dot(k[: i + 1])
            F = system.F(system.hold(stage, time), time)
    return [system.confine(stage + k[5]), stage]


@dataclass
class Rosenbrock:
    """The error is the root mean square of that in the unknown, over its spread."""

    system: System
    tol: float
    drive: float  # a change that the forcing is sure to make, and so the least unit
    max_growth, safety, remembers = 5.0, 0.9, False

    def first_step(self, v: Array, rate: Array) -> float:
        return 0.3 * self.tol**0.25 / self.size(v, rate)

    def attempt(self, v: Array, t: float, dt: float, _: float) -> Attempt:
        new, rough = rosenbrock_step(self.system, v, t, dt)
        return new, self.size(new, new - rough) / self.tol

    def accept(self) -> None:
        """Keep nothing: each step starts afresh."""

    def size(self, v: Array, change: Array) -> float:
        lowest, highest = least(v), greatest(v)
        unit = max(highest - lowest, self.system.spread / 1000, self.drive)
        relative = change / self.above_noise(unit, max(-lowest, highest))
        return np.sqrt(relative.dot(relative) / v.size)

    def above_noise(self, unit: float, largest: float) -> float:
        return max(unit, NOISE * largest / self.tol, 1e-280)


@dataclass
class RosenbrockInW(Rosenbrock):
    """The error is the largest in w, for one in v is harmless where c is small.

    Its unit is the most by which w changes over one radian, that is, the largest c.
    For data on another scale, the unit is kept near the spread of w, or `drive`.
    """

    w_of_v: WithSlope

    def attempt(self, v: Array, t: float, dt: float, _: float) -> Attempt:
        new, rough = rosenbrock_step(self.system, v, t, dt)
        (w, B), Phi = self.w_of_v(new), self.system.Phi
        change = w - (Phi(rough) if Phi else self.w_of_v(rough)[0])
        return new, greatest(abs(change)) / self.unit(w, B) / self.tol

    def size(self, v: Array, change: Array) -> float:
        w, B = self.w_of_v(v)
        return abs(B * change).max() / self.unit(w, B)

    def unit(self, w: Array, B: Array) -> float:
        lowest, highest = least(w), greatest(w)
        spread = max(highest - lowest, self.drive)
        unit = min(max(abs(greatest(B)) ** 0.5, spread / 1000), 10 * spread)
        return self.above_noise(unit, max(-lowest, highest))
