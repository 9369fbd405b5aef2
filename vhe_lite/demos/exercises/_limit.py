"""The checks for the chapter on compactness and convergence."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ... import paper
from ...grid import Grid
from ...solution import Solution
from ...solver import solve_w
from ._marking import close, numbers, require


def implicit(long_steps: Callable[[int], Solution], order: float) -> None:
    grid = Grid(40)
    sol, dt = long_steps(grid.n), grid.dx / 100
    require(isinstance(sol, Solution), "return the whole solution, not a part of it.")
    require(close(sol.w[0], paper.w0(grid.x)), "start from nodal values on n cells.")
    require(close(sol.t[-1], paper.T_END), f"the run ends at t = {sol.t[-1]:.3g}.")
    require(
        len(sol.t) > 2,
        "only the first and last levels are stored, and the residual needs them all.",
    )
    require(np.allclose(np.diff(sol.t), dt), "the stored levels are not dx/100 apart.")
    new = sol.w[1:]
    require(
        close(new - dt * paper.B(new) * grid.d2(new), sol.w[:-1], atol=1e-8),
        "these are not backward Euler steps of the standard example. Is theta=1?",
    )
    require(
        abs(numbers(order, "order", ()) - 1) < 0.2,
        "the run is right, but the order is not. It is log2 of the quotient of two "
        "successive residuals.",
    )


def averages(first: ArrayLike, last: ArrayLike) -> None:
    sizes = np.array([40, 80, 160])
    start, end = numbers(first, "first", (3,)), numbers(last, "last", (3,))
    require(start.max() < 1, "a first peak is 1. Have you left out average=True?")
    require(
        close(start, np.sinc(1 / sizes), atol=1e-5),
        "the first peaks are not the means of w0 over the cell around x = 3/4.",
    )
    runs = [paper.run(n, theta=0.5, lam=0.9, average=True) for n in sizes]
    require(
        close(end, [sol.w[-1].max() for sol in runs], atol=2e-4),
        "the last peaks are off. Give lam=0.9, and take the maximum of the last level.",
    )


def neumann(half: ArrayLike, whole: ArrayLike, slopes: ArrayLike) -> None:
    circle = Grid(80, domain=(-1, 1))
    even = solve_w(paper.B, np.square, circle, 0.1, theta=0.5, dt=circle.dx**2).w[-1]
    mirrored = even[40::-1]  # from x = 0 to x = -1
    require(np.shape(half) != (40,), "half has 40 values: was its grid periodic?")
    for name, answer, truth in [("half", half, mirrored), ("whole", whole, even)]:
        require(
            close(numbers(answer, name, truth.shape), truth, atol=1e-7),
            f"{name} is off. Start from x², and give both theta=0.5 and dt = dx².",
        )
    given, rises = numbers(slopes, "slopes", (2,)), np.diff(mirrored)[[0, -1]]
    require(not close(given, rises), "these are differences: divide them by dx.")
    require(
        close(given, rises / circle.dx, atol=0.01),
        "the slopes are off. The last cell lies between the last two nodes of half.",
    )
