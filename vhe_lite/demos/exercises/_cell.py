"""The checks for the project on the Fréedericksz transition."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp
from scipy.optimize import brentq

from ..._arrays import Array
from ...models import OseenFrank
from ._marking import close, numbers, require


def _field(largest_tilt: float, k1: float, k2: float = 1) -> float:
    """Return h/pi for a steady state, by shooting from the centre to a plate."""

    def steady(distance: float, state: Array) -> list[float]:
        sine, cosine = np.sin(state[0]), np.cos(state[0])
        c = np.sqrt(k1 * sine**2 + k2 * cosine**2)
        return [state[1] / c, -sine * cosine / c]

    # Distance is in units of 1/h, so the first zero of the tilt is at h/2.
    shot = solve_ivp(
        steady, (0, 6), [largest_tilt, 0], events=lambda _, y: y[0], rtol=1e-7
    )
    return float(2 * shot.t_events[0][0] / np.pi)


def _decay(n: ArrayLike) -> Array:
    """Return the eigenvalue of -D² for sin(pi x) on n cells."""
    cells = np.asarray(n)
    return np.asarray((2 * cells * np.sin(np.pi / (2 * cells))) ** 2)


def solver(switch_on: Callable[..., Array], rates: ArrayLike) -> None:
    def largest(k1: float, k2: float, h: float, n: int, t: float) -> Array:
        run = switch_on(OseenFrank(k1, k2), h, n, np.array([0, t]))
        tilt = numbers(run, "the tilt [time, node]", (2, n + 1))
        require(tilt[0].max() < 1, "switch_on returns the angle u, and not the tilt.")
        require(
            close(tilt[0], 1e-3 * np.sin(np.linspace(0, np.pi, n + 1)), atol=1e-6),
            "the tilt at t = 0 is not 0.001 sin πx.",
        )
        require(abs(tilt[:, [0, -1]]).max() < 1e-6, "the rods at the plates move.")
        return np.asarray(tilt[1].max())

    h, k2, decay = 6.0, 2.0, _decay(10)
    rate = np.log(largest(0.3, k2, h, 10, 0.05) / 1e-3) / 0.05
    for wrong, cause in [
        (-(h**2) - k2 * decay, "the field turns the rods the wrong way."),
        (h - k2 * decay, "the torque of the field has h², not h."),
        (2 * h**2 - k2 * decay, "the torque of the field is twice too large."),
        (h**2 - np.sqrt(k2) * decay, "the elastic term lacks a factor c(u)."),
    ]:
        require(abs(rate - wrong) > 1, cause)
    require(
        abs(rate - (h**2 - k2 * decay)) < 0.1,
        "a small tilt grows at the wrong rate. Do you use the model and h that are "
        "passed in, and tolerances far below the tilt?",
    )
    require(
        abs(largest(0.3, 1, np.pi * _field(1, 0.3), 20, 4) - 1) < 5e-3,
        "a small tilt is right, but a large one is not. Keep the full torque of the "
        "field, and remember that c(u) w_xx is more than c(u)² u_xx.",
    )
    require(
        close(numbers(rates, "rates", (3,)), 16 - _decay([10, 20, 40]), atol=2e-3),
        "the solver is right, but the rates are not. Take the logarithm of the growth, "
        "per unit of time, and make the error in time smaller than that in space.",
    )


def branch(field: Callable[[float, float], float], tilts: ArrayLike) -> None:
    cases = [(0.4, 0.5), (1.2, 0.5), (1.0, 2.0)]
    given = numbers([field(*case) for case in cases], "field's results", (3,))
    truth = np.array([_field(*case) for case in cases])
    for wrong, cause in [
        (np.pi * truth, "field returns h. Divide by the threshold."),
        (truth / 2, "the tilt reaches its largest value after half of the cell."),
        ([_field(tilt, 1) for tilt, _ in cases], "c is not constant: it depends on ψ."),
        (
            [_field(tilt, 1, k1) for tilt, k1 in cases],
            "k1 and k2 have changed places: cos u is sin ψ.",
        ),
    ]:
        require(not close(given, wrong, rtol=1e-3), cause)
    require(
        close(given, truth, rtol=1e-3),
        "no steady state has this field and this tilt. Is the tilt in radians, and "
        "does your integral tend to 1 as the tilt tends to 0?",
    )
    exact = brentq(lambda tilt: _field(tilt, 0.5) - 1.5, 1, 1.5, xtol=1e-5)
    measured = numbers(tilts, "tilts", (3,))
    require(abs(measured - exact).max() > 0.01, "give the tilts in degrees.")
    require(
        abs(measured - np.degrees(exact)).max() < 0.2,
        "field is right, but the runs miss its tilt. Is h 1.5 times the threshold?",
    )
    coarse, fine = abs(np.diff(measured))
    require(
        coarse > 2.5 * fine,
        "the tilts do not settle at second order. Do not round them, and tighten the "
        "tolerances in time.",
    )


def degenerate(steady: Callable[[Array, float], Array], final: ArrayLike) -> None:
    x = np.linspace(0, 1, 401)
    for h in (2 * np.pi, 4.0):
        tilt = numbers(steady(x.copy(), h), "steady(x, h)", x.shape)
        require(
            abs(tilt.max() - np.pi / 2) < 1e-6,
            "the largest tilt should be π/2. Return ψ in radians, not w or sin ψ.",
        )
        require(abs(tilt[[0, -1]]).max() < 1e-6, "the tilt must be 0 at both plates.")
        sine = np.sin(tilt)
        curvature, inner = np.diff(sine, 2) / x[1] ** 2, sine[1:-1]
        require(
            abs(curvature).max() < 1.5 * h**2,
            "w has a corner, or bends too sharply. Which amplitude lets the arch meet "
            "the plateau smoothly?",
        )
        require(
            abs((1 - inner**2) * (curvature + h**2 * inner)).max() < 1e-2,
            f"this is no steady state for h = {h:.3g}. Off the plateau, which linear "
            "equation does w satisfy?",
        )
    reached = np.sin(numbers(final, "final", (81,)))
    require(
        close(reached, np.sin(steady(x[::5], 2 * np.pi)), atol=2e-3),
        "steady is right, but the run ends elsewhere. Is final the tilt, for k1 = 0 "
        "and twice the threshold?",
    )
