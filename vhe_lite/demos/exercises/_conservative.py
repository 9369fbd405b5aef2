"""The checks for the chapter on the conservative scheme."""

from typing import Any

import numpy as np
from scipy.integrate import quad

from ... import paper
from ..._arrays import Array
from ._marking import close, numbers, require


def final(predicted: Any, computed: Any) -> None:
    """The constant angle at which the solution levels out."""
    angle = numbers(predicted, "predicted", ())
    mass = quad(lambda x: paper.MODEL.k_v(np.pi * x / 2), 0, 1)[0]
    truth = paper.MODEL.k_v_inverse(mass)
    for wrong, slip in (
        (np.pi / 4, "the mean of the angle, which is not conserved"),
        (np.arccos(2 / np.pi), "the angle for the mean of w, which is not conserved"),
        (mass, "the final v; turn it into an angle"),
        (np.tanh(mass), "the final w; turn it into an angle"),
    ):
        require(not close(angle, wrong, rtol=1e-3), f"predicted is {slip}.")
    require(
        close(angle, truth, rtol=1e-3),
        "predicted does not have the mass of the data. Did the substitution in the "
        "integral bring a factor?",
    )
    angles = numbers(computed, "computed", (11,))
    require(np.ptp(angles) < 1e-3, "computed is not level; take the last stored time.")
    require(
        close(angles.mean(), truth, rtol=1e-3),
        "computed is level, but at the wrong height. It should hold angles, from "
        'scheme="conservative" with u0 given as a function.',
    )


def both(insulated: Any, held: Any) -> None:
    """The values half way down the arch, with two kinds of end."""
    found = np.array([numbers(insulated, "insulated", ()), numbers(held, "held", ())])
    known = paper.expected_values()
    truth = [known[f"{s}_solution"]["w_at_x"]["0.875"] for s in ("viscosity", "pinned")]
    require(not close(found[::-1], truth, atol=1e-3), "the two ends are exchanged.")
    require(
        not close(-np.cos(found), truth, atol=1e-3), "these are angles; read off w."
    )
    require(
        close(found, truth, atol=1e-4),
        "these are not w(7/8, T). Check the domain, and which node lies at 7/8.",
    )


def midpoint(backward: Any, halfway: Any) -> None:
    """One long step from a spike, which must solve the equation of its θ."""
    spike = 0.1 * (np.arange(50) == 25)

    def solves(v: Array, theta: float) -> bool:
        w = np.tanh(theta * v + (1 - theta) * spike)
        change = 10 * (np.roll(w, 1) - 2 * w + np.roll(w, -1))
        return close(v - spike, change, atol=1e-5)

    for answer, name, theta in ((backward, "backward", 1), (halfway, "midpoint", 0.5)):
        v = numbers(answer, name, spike.shape)
        require(not solves(v, 1.5 - theta), f"{name} is the step for the other θ.")
        require(np.ptp(v) > 1e-4, f"{name} is level. The step takes Δt, and not λ.")
        require(solves(v, theta), f"{name} is not one step from spike with λ = 10.")
