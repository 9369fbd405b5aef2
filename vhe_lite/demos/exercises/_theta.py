"""Checks for the chapter on the theta-scheme."""

from collections.abc import Callable

import numpy as np

from ... import Grid, OseenFrank, paper, solve_w
from ...analysis import total_variation
from ._marking import close, numbers, require


def which(plain: object, shifted: object, final_peak: Callable[..., object]) -> None:
    for name, answer, offset in [("plain", plain, 0), ("shifted", shifted, 0.5)]:
        claimed = set(numbers(answer, name).ravel())
        grids = [Grid(n, offset=offset) for n in range(100, 105)]
        pinned = {grid.n for grid in grids if np.isclose(grid.x, 0.75).any()}
        require(
            claimed <= pinned,
            f"{name} lists a grid with no node on x = 3/4. An even N is not enough.",
        )
        require(claimed == pinned, f"{name} misses a grid with a node on x = 3/4.")
    for offset, slip in [
        (0, "final_peak is off. The nodes are j/N, and 1000 steps must reach 0.04."),
        (0.5, "final_peak is off when shifted. The offset is a fraction of a cell."),
    ]:
        grid = Grid(102, offset=offset)
        truth = solve_w(paper.B, paper.w0, grid, 0.04, theta=0, dt=4e-5).w[-1].max()
        peak = numbers(final_peak(102, offset), "final_peak", ())
        require(close(peak, truth, atol=1e-4), slip)


def stiffer(limit: object, growth: Callable[..., object]) -> None:
    model, grid = OseenFrank(k1=1, k2=4), Grid(40)
    start = model.k_w(np.pi / 2 + abs(np.sin(np.pi * grid.x)) / 10)
    b_max = model.B(start).max()
    cfl_number = 2 * numbers(limit, "limit", ()) * b_max
    require(not close(cfl_number, b_max), "that limit is for B = 1. Find B_max.")
    require(not close(cfl_number, np.sqrt(b_max)), "B is c², and not c.")
    require(
        close(cfl_number, 1, rtol=1e-3),
        "limit is off. Put θ = 0 and the greatest c² into the CFL condition.",
    )
    for lam in (0.11, 0.135):
        w = start
        for _ in range(30):
            w = w + lam * grid.dx**2 * model.B(w) * grid.d2(w)
        truth = total_variation(w, grid) / total_variation(start, grid)
        factor = numbers(growth(lam), "growth", ())
        require(
            not close(factor, 1 / truth, rtol=0.03),
            "growth is upside down: divide the last variation by the first.",
        )
        require(
            close(factor, truth, rtol=0.03),
            f"growth({lam}) is off. Is the run explicit, with Δt = λΔx², and does "
            "the variation include the step from the last node to the first?",
        )
