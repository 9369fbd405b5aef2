"""Checks for the chapter on weak solutions."""

from collections.abc import Callable

import numpy as np
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from ...analysis import bump
from ._marking import close, numbers, require


def _strong_residual(a: float) -> float:
    """Integrate (w w_xx - w_t) φ over the cap, by the midpoint rule."""
    middles = (np.arange(400) + 0.5) / 400
    x, t = np.meshgrid(2 * middles - 1, middles)
    phi = bump(x0=0.4, x_radius=1, t0=0.2, t_radius=0.8)
    return float(2 * np.mean((a - 2) * (1 - x**2) / (1 + a * t) ** 2 * phi(x, t)))


def impostor(cap_residual: Callable[..., object]) -> None:
    rates = (0.5, 4)
    values = numbers([cap_residual(a) for a in rates], "cap_residual", (2,))
    require(not close(values[0], values[1]), "your residual does not depend on a.")
    truth = [_strong_residual(a) for a in rates]
    require(not close(values, np.abs(truth), atol=1e-3), "keep the residual's sign.")
    require(
        close(values, truth, atol=1e-3),
        "the residual is off. Is your cap cut off at zero, by np.maximum?",
    )


def _lift_off_speed() -> float:
    """Return Q(0) for the solution tQ(x/t) of q_t = 2q q_xx whose far slope is 4."""

    def far_slope(tip: float) -> float:
        run = solve_ivp(
            lambda xi, q: [q[1], (1 - xi * q[1] / q[0]) / 2],
            (0, 300),
            [tip, 0],
            rtol=1e-7,
        )
        return float(run.y[1, -1])

    return float(brentq(lambda tip: far_slope(tip) - 4, 1, 100, xtol=1e-3))


def lift(predicted: object, speed: Callable[..., object]) -> None:
    truth, claim = _lift_off_speed(), numbers(predicted, "predicted", ())
    require(claim > 0, "predicted is a speed, and so positive.")
    require(
        not close(claim, truth / 2, rtol=0.01),
        "predicted is half the true speed. Near the peak, B is about 2(1 - w).",
    )
    require(
        close(claim, truth, rtol=0.01),
        "predicted is off. The zigzag has the slope 4, and the speed is not "
        "proportional to the slope: put your rescaled function into the equation.",
    )
    measured = numbers(speed(2000), "speed", ())
    require(measured >= 0, "speed is negative. Subtract the later peak.")
    require(
        close(measured, truth, rtol=0.02),
        "speed is off. Divide the fall of the peak by the time between the two rows.",
    )
