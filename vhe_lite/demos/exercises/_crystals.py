"""Checks for the chapter on liquid crystals."""

from collections.abc import Callable

import numpy as np
from scipy.special import ellipeinc

from ._marking import close, numbers, require

K1 = 0.1  # and k2 = 1, in both exercises


def rate(decay_rate: Callable[..., object]) -> None:
    means = np.array([0.3, 1.2])
    linearised = 4 * np.pi**2 * (K1 * np.cos(means) ** 2 + np.sin(means) ** 2)
    ratio = numbers([decay_rate(u) for u in means], "decay_rate", (2,)) / linearised
    for factor, slip in [
        (-1, "the sign is wrong: r is positive for a ripple that fades."),
        (0.01, "you have r times the end time. Divide by the time."),
        (1 / np.log(10), "use the natural logarithm, np.log."),
        (2, "that is the rate of the energy. Measure the height of the ripple."),
    ]:
        require(not close(ratio, [factor] * 2, rtol=0.02), slip)
    require(
        close(ratio, [1, 1], rtol=0.02),
        "the rate is off. Take the distance from crest to trough, which leaves out "
        "the mean angle, and the logarithm of the ratio of two such distances.",
    )


def anchored(least: object, profile: object) -> None:
    span = ellipeinc(np.pi / 2, 1 - K1)
    bound = numbers(least, "least", ())
    require(not close(bound, span**2, rtol=1e-3), "least lacks the factor 1/2.")
    require(
        close(bound, span**2 / 2, rtol=1e-3),
        "least is off. Integrate c itself, and square afterwards.",
    )
    u, x = numbers(profile, "profile", (51,)), np.linspace(0, 1, 51)
    require(
        not close(u, np.pi / 2 * x),
        "profile is the initial angle. The last row of sol.u is sol.u[-1].",
    )
    require(
        close(ellipeinc(u - np.pi / 2, 1 - K1), span * (x - 1), atol=0.02),
        "c(u) u_x is far from constant along profile, or the ends are wrong. "
        "Is it the angle u, at t = 0.5?",
    )
