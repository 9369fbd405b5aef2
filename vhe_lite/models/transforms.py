"""What the schemes need to know about a model, and the case with closed forms."""

from dataclasses import dataclass
from typing import Protocol

import numpy as np

from .._arrays import EPS, Array, ArrayFunction, WithSlope

ORIGIN = np.pi / 2  # the angle at which w and v are zero


@dataclass(frozen=True)
class Branch:
    """The v-transform on the angles between two neighbouring zeros of c."""

    lower: float
    upper: float
    v_of_u: ArrayFunction
    u_of_v: ArrayFunction
    B_of_v: WithSlope  # c² and d(c²)/dv
    w_of_v: WithSlope  # w and dw/dv = c²
    w_alone: ArrayFunction | None = None  # the same w, if cheaper without its slope


class Transforms(Protocol):
    """The maps between u, w and v. They trust their input."""

    u_range: tuple[float, float]
    w_range: tuple[float, float]

    def w_of_u(self, u: Array) -> Array: ...
    def u_of_w(self, w: Array) -> Array: ...
    def B_of_w(self, w: Array) -> tuple[Array, Array]: ...
    def branch(self, u: float) -> Branch: ...


def split_periods(x: Array, period: float) -> tuple[Array, Array]:
    """Write x as turns * period + rest, with the rest as near zero as possible."""
    turns = np.round(x / period)
    return turns, x - turns * period


class CosineTransforms:
    """Closed forms for c(u) = sqrt(k) |cos(u - centre)|."""

    u_range = w_range = (-np.inf, np.inf)

    def __init__(self, k: float, centre: float) -> None:
        self.root_k = float(np.sqrt(k))
        self.centre = centre
        self.w_centre = -self.root_k * float(np.sin(ORIGIN - centre))

    def w_of_u(self, u: Array) -> Array:
        turns, angle = split_periods(u - self.centre, np.pi)
        return self.w_centre + self.root_k * (2 * turns + np.sin(angle))

    def u_of_w(self, w: Array) -> Array:
        turns, sine = split_periods((w - self.w_centre) / self.root_k, 2)
        return self.centre + np.pi * turns + np.arcsin(sine)

    def B_of_w(self, w: Array) -> tuple[Array, Array]:
        rest = w - self.w_centre if self.w_centre else w
        B = self.root_k**2 - rest * rest
        if B.size and B.min() < 0:  # past a zero of c, the parabola repeats
            rest = self.root_k * split_periods(rest / self.root_k, 2)[1]
            B = self.root_k**2 - rest * rest
        return B, -2 * rest

    def branch(self, u: float) -> Branch:
        root_k = self.root_k
        turns = float(np.ceil((u - self.centre) / np.pi - 0.5))
        middle = self.centre + np.pi * turns
        w_middle = self.w_centre + 2 * root_k * turns

        def v_of_u(u: Array) -> Array:
            angle = u - middle
            on_zero = np.pi / 2 - abs(angle) <= EPS * (abs(middle) + 2)
            v = np.arcsinh(np.tan(angle)) / root_k
            if on_zero.any():
                v = np.where(on_zero, np.copysign(np.inf, angle), v)
            return v

        def u_of_v(v: Array) -> Array:
            return middle + 2 * np.arctan(np.tanh(root_k * v / 2))

        def B_of_v(v: Array) -> tuple[Array, Array]:
            B = (root_k / np.cosh(np.clip(root_k * v, -300, 300))) ** 2
            return B, -2 * root_k * np.tanh(root_k * v) * B

        def rise(v: Array) -> Array:
            return np.tanh(v) if root_k == 1 else root_k * np.tanh(root_k * v)

        def w_of_v(v: Array) -> tuple[Array, Array]:
            rest = rise(v)
            return w_middle + rest if w_middle else rest, root_k**2 - rest * rest

        def w_alone(v: Array) -> Array:
            return w_middle + rise(v) if w_middle else rise(v)

        lower, upper = middle - np.pi / 2, middle + np.pi / 2
        return Branch(lower, upper, v_of_u, u_of_v, B_of_v, w_of_v, w_alone)


class PeriodicTransforms:
    """Extend the transforms of a positive, even c of period pi from [0, pi]."""

    u_range = w_range = (-np.inf, np.inf)

    def __init__(self, one_period: Transforms) -> None:
        self.one_period = one_period
        self.w_period = 2 * one_period.w_range[1]

    def w_of_u(self, u: Array) -> Array:
        turns, angle = split_periods(u - ORIGIN, np.pi)
        return turns * self.w_period + self.one_period.w_of_u(ORIGIN + angle)

    def u_of_w(self, w: Array) -> Array:
        turns, rest = split_periods(w, self.w_period)
        return turns * np.pi + self.one_period.u_of_w(rest)

    def B_of_w(self, w: Array) -> tuple[Array, Array]:
        return self.one_period.B_of_w(split_periods(w, self.w_period)[1])

    def branch(self, u: float) -> Branch:
        first = self.one_period.branch(ORIGIN)
        v_period = 2 * float(first.v_of_u(np.array(np.pi)))

        def v_of_u(u: Array) -> Array:
            turns, angle = split_periods(u - ORIGIN, np.pi)
            return turns * v_period + first.v_of_u(ORIGIN + angle)

        def u_of_v(v: Array) -> Array:
            turns, rest = split_periods(v, v_period)
            return turns * np.pi + first.u_of_v(rest)

        def B_of_v(v: Array) -> tuple[Array, Array]:
            return first.B_of_v(split_periods(v, v_period)[1])

        def w_of_v(v: Array) -> tuple[Array, Array]:
            turns, rest = split_periods(v, v_period)
            w, B = first.w_of_v(rest)
            return turns * self.w_period + w, B

        return Branch(-np.inf, np.inf, v_of_u, u_of_v, B_of_v, w_of_v)
