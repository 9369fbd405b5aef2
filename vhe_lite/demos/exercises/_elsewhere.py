"""Checks for the chapter on the porous medium equation and the Stefan problem."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import quad
from scipy.optimize import brentq
from scipy.special import erf

from ..._arrays import Array
from ..elsewhere import _barenblatt
from ._marking import close, numbers, require


def _spare_heat(front: float) -> float:
    """Return the heat let in by t = 1, less what the water up to `front` holds."""
    held = quad(lambda x: 2 - erf(x / 2) / erf(front / 2), 0, front)[0]
    return float(2 / (np.sqrt(np.pi) * erf(front / 2)) - held)


def one_phase(exact: float, computed: float) -> None:
    front = brentq(_spare_heat, 0.1, 3)
    claimed, found = numbers(exact, "exact", ()), numbers(computed, "computed", ())
    require(
        not close(2 * claimed, front, atol=0.01),
        "exact is the root ξ₀. Turn it into the position of the front.",
    )
    require(
        close(claimed, front, atol=0.005),
        "exact is off. Ice at the melting point conducts no heat away from the front.",
    )
    require(
        found > 0.1,
        "hardly any ice has melted. The value at the wall is v, not the temperature.",
    )
    require(
        close(found, front, atol=0.03),
        "computed is off. Start from v = 0, and weigh each cell's melted part with "
        "its width.",
    )


def _conservative(v: Array, dx: float) -> Array:
    return np.diff(v**2, 2) / dx**2


def _by_the_identity(v: Array, dx: float) -> Array:
    return _conservative(v, dx) - np.diff(v, 2) ** 2 / (2 * dx**2)


def _loss(n: int) -> float:
    dx, v = 16 / n, _barenblatt(np.linspace(-8, 8, n + 1), 1)
    mass, dt = v.sum(), dx**2 / 4
    for _ in range(round(7 / dt)):
        v[1:-1] += dt * _by_the_identity(v, dx)
    return float(1 - v.sum() / mass)


def expanded(right_side: Callable[[Array, float], Array], losses: ArrayLike) -> None:
    v, dx = np.array([0, 0, 0.3, 1, 0.8, 0.9, 0.1]), 0.2
    found = numbers(right_side(v.copy(), dx), "the result of right_side", (5,))
    truth = _by_the_identity(v, dx)
    require(
        not close(found, _conservative(v, dx)),
        "that is the conservative scheme. Discretise the expanded equation.",
    )
    require(not close(found, truth * dx**2), "right_side is not divided by Δx².")
    require(
        close(found, truth),
        "right_side is off. The centred slope divides by 2Δx, and is then squared.",
    )
    lost, known = numbers(losses, "losses", (3,)), [_loss(n) for n in (64, 128, 256)]
    require(lost.max() < 0.5, "give the fraction that is lost: 0.05 for 5 %.")
    require(
        close(lost, known, rtol=0.03),
        "right_side is right, but the losses are off. Take steps of Δx²/4, for 7 units "
        "of time.",
    )
