"""Checks for the chapter on the laboratory."""

from collections.abc import Callable

import numpy as np

from ... import Grid, OseenFrank, solve
from .. import playground
from ._marking import close, numbers, require


def explicit(limit: object, bounds_held: Callable[[float], object]) -> None:
    lam = numbers(limit, "limit", ()) * 20**2
    cfl_number = 2 * lam * 2
    require(not close(cfl_number, 20**2), "that is λ. Multiply it by Δx² to get Δt.")
    require(not close(cfl_number, 2), "that limit is for B = 1. Find B_max.")
    require(not close(cfl_number, np.sqrt(2), rtol=1e-3), "B is c², and not c.")
    require(close(cfl_number, 1, rtol=1e-3), "limit does not make the CFL number 1.")

    def count(data: str, theta: float, dt: float) -> int:
        setting = playground.Setting(data, k1=2, k2=2, n=20, theta=theta, dt=dt)
        return sum(playground.run(setting).monitor.held.values())

    for dt in (0.0005, 0.001):
        answer = numbers(bounds_held(dt), "the result of bounds_held", ())
        require(
            answer == count("plateau", 0, dt),
            f"bounds_held({dt}) is off. Did you pass the plateau, θ = 0, N = 20 and "
            "both constants? Setting has other defaults.",
        )


def plateau(depth: Callable[[float], object]) -> None:
    grid, k1 = Grid(2000), 1e-9
    answer = numbers(depth(k1), "depth", ())
    model, data = OseenFrank(k1, 1), playground.DATA["plateau"]
    u = solve(model, data, grid, 0.04, scheme="conservative", dt=2e-4).u[-1]
    # By symmetry, the plateau has lost the same length at each of its two ends.
    truth = (grid.dx * np.count_nonzero(u > 0.01) - 0.5) / 2

    def is_near(value: float) -> bool:
        return close(answer, value, atol=1.1 * grid.dx)

    require(not is_near(0.25 - truth), "that is a position. Measure from x = 1/4.")
    require(not is_near(-truth), "the sign is wrong: the plateau lies left of x = 1/4.")
    require(not is_near(2 * truth), "that counts both ends of the plateau. Take one.")
    require(
        is_near(truth),
        "depth is off. Use the conservative scheme, and the angle u at the last time.",
    )
