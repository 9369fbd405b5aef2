"""The checks for the project on the variational wave equation."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Array
from ...grid import Grid
from ...models import OseenFrank
from ._marking import close, numbers, require

Stepper = Callable[..., tuple[Array, Array]]


def _error(verlet: Stepper, n: int) -> float:
    """Return the error in u and p on another travelling wave than the question's."""
    speed, t_end = 0.4, 0.73
    grid = Grid(n, (-4, 4), "dirichlet")
    shifted = OseenFrank(1.5 - speed**2, 0.5 - speed**2)

    def wave(t: float) -> Array:
        u = shifted.k_w_inverse(grid.x - speed * t)
        return np.array([u, -speed / shifted.c(u)])

    result = np.asarray(verlet(OseenFrank(1.5, 0.5), grid, *wave(0), t_end), float)
    require(result.shape == (2, n + 1), "return u and p, each on all of the nodes.")
    require(
        abs(result[0]).max() < 100,
        "the run blows up. Is the step short enough for the fastest speed?",
    )
    return float(abs(result - wave(t_end))[:, abs(grid.x) < 2].max())


def solver(verlet: Stepper, errors: ArrayLike) -> None:
    coarse, fine = _error(verlet, 200), _error(verlet, 400)
    require(
        fine < 0.05,
        "the solver loses a travelling wave. Do you use the model that is passed in, "
        "and c(u) w_xx, which is more than c(u)² u_xx?",
    )
    require(
        coarse > 3 * fine and fine < 2e-3,
        "the solver is not of second order. Does p get the mean of the old and the "
        "new force, and does the last step end exactly at t_end?",
    )
    found = numbers(errors, "errors", (3,))
    require(
        found.min() > 0 and close(found[:-1] / found[1:], [4, 4], atol=1),
        "the solver is right, but the errors do not fall at second order. Start with "
        "the wave's own velocity, and measure away from the ends.",
    )


def breaking(slope: Callable[[float, float], float], growth: ArrayLike) -> None:
    q0, t = np.array([-0.1, -0.2, 0.1]), np.array([4.0, 3.0, 9.0])
    given = numbers(list(map(slope, q0, t)), "slope's results", (3,))
    rate = (1 / given - 1 / q0) / t / np.cos(np.pi / 4)
    require(rate.max() > 0, "the front, where the slope is negative, should steepen.")
    require(
        not close(rate, np.ones(3), rtol=1e-2),
        "that is the naive law, in which each characteristic keeps its speed. Start "
        "from the equation for S.",
    )
    require(
        close(rate, np.full(3, 0.5), rtol=1e-2),
        "slope does not solve the equation for S with R = 0. Freeze c and c' at the "
        "rest angle, and mind the factor between S and u_x.",
    )
    factors = numbers(growth, "growth", (3,))
    require(
        factors.min() > 1,
        "the slope should grow. Divide by the steepest slope at t = 0, and give the "
        "pulse its initial velocity, or it splits in two.",
    )
    require(
        not close(factors, np.full(3, 4 / 3), atol=0.1),
        "the runs stop too early: at half of the naive time.",
    )
    require(
        np.all(abs(factors - 2) < [0.2, 0.1, 0.07]) and factors[0] < factors[2],
        "the factors do not approach 2 as ε falls. Is the grid fine enough, and so "
        "long that the pulse never meets its end?",
    )


def refine(slopes: ArrayLike, energies: ArrayLike) -> None:
    before, after = abs(numbers(slopes, "slopes", (2, 3)))
    predicted = 0.2 * np.sqrt(2 / np.e) / (1 - 8 / 16.5)
    require(
        close(before, np.full(3, predicted), rtol=0.1),
        "the slopes at t = 8 are off. Take differences of u, not of w, divided by Δx, "
        "and give the pulse its initial velocity.",
    )
    require(
        np.all(after[1:] > 1.1 * after[:-1]),
        "at t = 20 each finer grid should find a steeper slope. Is the grid so long "
        "that the pulse never meets its end?",
    )
    x, dx = np.linspace(-6, 6, 241, retstep=True)
    bell = 0.2 * np.exp(-(x**2))
    at_start = dx * np.sum((np.sin(np.pi / 4 + bell) * 2 * x * bell) ** 2)
    ratio = numbers(energies, "energies", (2, 3)) / at_start
    require(ratio.min() < 10, "the sum for the energy lacks its factor Δx.")
    require(abs(ratio - 2).max() > 0.04, "the energy lacks its factor 1/2.")
    require(
        abs(ratio - 1).max() < 0.02,
        "the energy is not that of the data. It has two terms, with u_t and with w_x.",
    )
