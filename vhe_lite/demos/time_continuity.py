"""Figures and explorers for the chapter on continuity in time."""

import warnings
from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from scipy.ndimage import uniform_filter1d

from .. import paper, plots
from .._arrays import Array
from ..analysis import norm_1, total_variation
from ..errors import CFLWarning, RangeWarning, SolverError
from ..explorer import Slider, explore
from ..grid import Grid
from ..prepare.initial_data import Data
from ..solution import Solution
from ..solver import solve_w

Function = Callable[[Any], Any]


def triangle_wave(x: ArrayLike) -> Array:
    """Return the broken line through -1/2 at x = 1/4 and 1/2 at x = 3/4."""
    return paper.u0(x) / np.pi - 0.5


zigzag = triangle_wave  # downloaded copies of the chapter use this name


def every_level(
    B: Function, w0: Data, grid: Grid, *, theta: float, dt: float, steps: int
) -> Solution:
    """Take equal steps of the scheme, and store every time level."""
    t = dt * np.arange(steps + 1)
    return solve_w(B, w0, grid, t[-1], theta=theta, dt=dt, t_eval=t)


def modulus(a: Array, grid: Grid, lags: ArrayLike) -> Array:
    """Return, for each lag, the largest distance between levels that far apart."""
    return np.array([norm_1(a[k:] - a[:-k], grid).max() for k in np.ravel(lags)])


def flicker_figure() -> Figure:
    """Follow one point in time: under the scheme, and in a sequence with no limit."""
    fig, (left, right) = plots.figure(ncols=2, sharey=True)
    t = np.linspace(0, paper.T_END, 600)
    for n, style in [(16, "-"), (32, "--"), (64, ":")]:
        w = paper.run(n, lam=0.9, t_eval=t).w[:, 7 * n // 8]
        left.plot(t, w, style, label=f"$N={n}$")
        right.plot(t, paper.w0(7 / 8 - n * t), style, linewidth=1.3)
    left.set(title="the scheme", xlabel="$t$", ylabel="value at $x=7/8$")
    right.set(title="$w_0(x-Nt)$", xlabel="$t$")
    left.legend(loc="lower left")
    return fig


@cache
def rounded_zigzag() -> Solution:
    return every_level(
        np.ones_like, triangle_wave, Grid(400), theta=1, dt=2.5e-5, steps=100
    )


def draw_balance(epsilon: float) -> Figure:
    sol = rounded_zigzag()
    grid, change = sol.grid, sol.w[-1] - sol.w[0]
    g = grid.d_plus(change)
    weak, variation = norm_1(change, grid), total_variation(g, grid)
    width = 2 * round(epsilon / grid.dx) + 1
    averaged_sign = uniform_filter1d(np.sign(g), width, mode="wrap")

    fig, (left, right) = plots.figure(ncols=2)
    left.plot(grid.x, g, label="$g$")
    left.plot(grid.x, np.sign(g), color="0.6", linewidth=1, label=r"$\psi$")
    left.plot(grid.x, averaged_sign, label=r"$\psi^\varepsilon$")
    left.set(xlabel="$x$", ylabel="value", ylim=(-2.1, 3))
    left.legend(loc="upper center", ncols=3, columnspacing=1)

    e = np.geomspace(0.004, 0.25, 80)
    bound = e * variation / 2 + weak / e
    right.loglog(e, e * variation / 2, "C2--", label=r"$\varepsilon|g|_{BV}/2$")
    right.loglog(e, weak / e, "C4-.", label=r"$A/\varepsilon$")
    right.loglog(e, bound, "C3", label="their sum")
    right.axhline(norm_1(g, grid), color="C0", label=r"$\|g\|_{L^1}$")
    right.plot(epsilon, epsilon * variation / 2 + weak / epsilon, "C1o", markersize=9)
    right.set(xlabel=r"$\varepsilon$", ylabel="bound", ylim=(0.03, 20))
    right.legend(loc="upper right", ncols=2, columnspacing=1)
    return fig


def explore_balance() -> None:
    """Vary the width of the average in the proof of Kružkov's lemma."""
    widths = [0.005, 0.01, 0.02, 0.035, 0.05, 0.075, 0.1, 0.15, 0.2]
    explore(
        draw_balance,
        caption=r"The proof of Kružkov's lemma. Left: a function $g$, its sign, and "
        r"the averaged sign. Right: the two terms of the bound, with a dot at the "
        r"chosen $\varepsilon$.",
        alt="A square wave is averaged into a trapezoid. Beside it, a rising and a "
        "falling line add up to a curve whose minimum lies just above the norm of g.",
        epsilon=Slider(widths, label="half-width ε", value=0.05),
    )


# Each B has the maximum 1 on the range of its data.
PROBLEMS: dict[str, tuple[Function, Function]] = {
    "sine, B = 1 − w²": (paper.B, paper.w0),
    "triangle, B = 1 − w²": (paper.B, triangle_wave),
    "triangle, B = 1": (np.ones_like, triangle_wave),
}
STEPS = {
    "θ = 1, λ = 5": (1.0, 5.0),
    "θ = 1/2, λ = 1": (0.5, 1.0),
    "θ = 0, λ = 0.5": (0.0, 0.5),
    "θ = 0, λ = 0.6": (0.0, 0.6),
}


def run_until_failure(problem: str, step: str) -> Solution:
    grid, (theta, lam) = Grid(128), STEPS[step]
    with warnings.catch_warnings():  # one of the steps is too long on purpose
        for category in (CFLWarning, RangeWarning):
            warnings.simplefilter("ignore", category)
        try:
            return every_level(
                *PROBLEMS[problem], grid, theta=theta, dt=lam * grid.dx**2, steps=200
            )
        except SolverError as error:
            return error.solution


def draw_moduli(problem: str, step: str) -> Figure:
    sol = run_until_failure(problem, step)
    grid, z = sol.grid, sol.grid.d_plus(sol.w)
    lags = np.unique(np.geomspace(1, sol.t.size - 1, 12).round().astype(int))
    ell, V = sol.t[lags], total_variation(z[0], grid)
    theta, lam = STEPS[step]

    fig, (left, right) = plots.figure(ncols=2)
    panels = [(left, "w", sol.w, V * ell), (right, "z", z, 2 * V * np.sqrt(ell))]
    for ax, name, values, bound in panels:
        ax.loglog(ell, bound, "C3", label="bound")
        ax.loglog(ell, modulus(values, grid, lags), "C0o", label="measured")
        ax.set(xlabel=r"time apart $\ell$", ylabel=f"largest change of ${name}$")
        ax.tick_params(which="minor", labelleft=False, labelbottom=False)
    left.legend(loc="best")
    holds = 2 * (1 - theta) * lam <= 1
    fig.suptitle("The CFL condition " + ("holds" if holds else "fails"))
    return fig


def explore_moduli() -> None:
    """Set the measured moduli of continuity against their bounds."""
    explore(
        draw_moduli,
        caption=r"Measured moduli of continuity in $\|\cdot\|_1$ on 128 cells, and the "
        r"bounds $B_{\max}V\ell$ for $w$ and $2V\sqrt{B_{\max}\ell}$ for $z$.",
        alt="Two logarithmic plots. The measured changes of w and z lie on or below "
        "lines of slope one and one half, unless the CFL condition fails.",
        problem=Slider(PROBLEMS, label="problem", value="triangle, B = 1 − w²"),
        step=Slider(STEPS, label="step", value="θ = 1/2, λ = 1"),
    )
