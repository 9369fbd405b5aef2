"""Illustrations for the chapter on weak solutions."""

from functools import cache

import numpy as np
from matplotlib.figure import Figure
from numpy.typing import ArrayLike
from scipy.integrate import solve_ivp

from .. import Grid, Solution, plots, solve_w
from .. import checks as check
from .._arrays import Array
from ..analysis import bump, weak_residual
from ..explorer import Slider, explore

GRID = Grid(200, domain=(-2, 2))
TIMES = np.linspace(0, 1, 41)
CENTRES = np.linspace(-1.5, 1.5, 61)
RADIUS = 0.4
CANDIDATES = {
    "sinking cap": lambda x, t: np.maximum(1 - x**2, 0) / (1 + 2 * t),
    "standing tent": lambda x, t: np.maximum(1 - abs(x), 0) + 0 * t,
    "standing cap": lambda x, t: np.maximum(1 - x**2, 0) + 0 * t,
}


def cap_and_tent() -> Figure:
    """Draw two formulas with corners, and what the solver makes of their data."""
    fig, axes = plots.figure(ncols=2, sharey=True)
    for ax, name in zip(axes, ["sinking cap", "standing tent"], strict=True):
        formula = CANDIDATES[name]
        sol = solve_w(lambda w: w, formula(GRID.x, 0), GRID, 0.25)
        ax.plot(sol.x, sol.w[0], color="C6", linewidth=5, alpha=0.35, label="$t=0$")
        ax.plot(sol.x, formula(sol.x, 0.25), label="formula, $t=0.25$")
        ax.plot(sol.x[::5], sol.w[-1, ::5], "o", label="solver, $t=0.25$")
        ax.set(title=f"the {name}", xlabel="$x$", xlim=(-1.5, 1.5))
    axes[0].set_ylabel("$w$")
    fig.legend(
        *axes[0].get_legend_handles_labels(), loc="outside lower center", ncols=3
    )
    return fig


@cache
def scan(candidate: str) -> Array:
    """Return the weak residual for a bump at each of the centres."""
    w = CANDIDATES[candidate](GRID.x, TIMES[:, None])
    tests = (bump(centre, RADIUS, 0.5, 0.5) for centre in CENTRES)
    return np.array([weak_residual(w, TIMES, GRID, lambda w: w, phi) for phi in tests])


def draw_probe(candidate: str, centre: float) -> Figure:
    """Draw a candidate with one test function, and the residuals of all of them."""
    fig, (left, right) = plots.figure(ncols=2, sharex=True)
    phi = bump(centre, RADIUS, 0.5, 0.5)(GRID.x, 0.5)
    left.fill_between(GRID.x, phi, color="C2", alpha=0.4, label=r"$\varphi$")
    left.plot(GRID.x, CANDIDATES[candidate](GRID.x, 0.5), label="$w$")
    left.set(xlabel="$x$", ylabel="value at $t=0.5$", ylim=(-0.05, 1.3))
    left.legend(loc="upper center", ncols=2)
    residuals = scan(candidate)
    right.plot(CENTRES, residuals, color="C3")
    right.plot(centre, np.interp(centre, CENTRES, residuals), "o", color="C2", ms=9)
    right.set(xlabel="centre of the bump", ylabel=r"$R(w,\varphi)$", ylim=(-1.3, 0.2))
    return fig


def explore_probe() -> None:
    """Slide a test function across three candidates."""
    explore(
        draw_probe,
        caption="A bump probes a candidate for $w_t=ww_{xx}$. Left: both at one time. "
        "Right: the weak residual for every position of the bump.",
        alt="A shaded bump over a cap or a tent, beside a residual curve that is flat "
        "for the sinking cap and dips below zero for the other two.",
        candidate=Slider(list(CANDIDATES), label="candidate", value="standing tent"),
        centre=Slider(np.arange(-5, 6) / 4, label="centre of the bump", value=0.25),
    )


def profile(xi: ArrayLike) -> tuple[Array, Array]:
    """Solve F F'' = F - xi F' with F(0) = 1 and F'(0) = 0; return F and F'."""

    def rate(s: float, y: Array) -> list[float]:
        return [y[1], 1 - s * y[1] / y[0]]

    xi = check.finite_array("xi", xi)
    span = (0, abs(xi).max(initial=1))
    run = solve_ivp(rate, span, [1, 0], dense_output=True, rtol=1e-10, atol=1e-12)
    F, slope = run.sol(abs(xi).ravel()).reshape(2, *xi.shape)
    return F, np.sign(xi) * slope


def two_futures() -> Figure:
    """Draw the standing and the rising solution that start from the same corner."""
    x, slope = np.linspace(-1, 1, 201), profile(np.array([60.0]))[1]
    fig, (left, right) = plots.figure(ncols=2, sharey=True)
    left.plot(x, slope * abs(x), color=plots.PINNED, label="every $t$")
    right.plot(x, slope * abs(x), ":", color="C3", label="$t=0$")
    for t, alpha in [(0.1, 0.4), (0.25, 0.7), (0.5, 1)]:
        w = t * profile(x / t)[0]
        right.plot(x, w, color=plots.VISCOSITY, alpha=alpha, label=f"$t={t}$")
    left.set(title="the corner stays", xlabel="$x$", ylabel="$w$")
    right.set(title="the corner lifts off", xlabel="$x$")
    for ax in (left, right):
        ax.legend(loc="upper center")
    return fig


def zigzag(x: ArrayLike) -> Array:
    """Return the broken line of period 1 through (1/4, -1) and (3/4, 1)."""
    return 4 * abs((np.asarray(x) + 0.25) % 1 - 0.5) - 1


@cache
def regularised(epsilon: float) -> Solution:
    """Solve w_t = (1 - w² + epsilon) w_xx from the zigzag, with nodes on its corners.

    A grid that missed them would release the peak even for epsilon = 0.
    """
    times = np.linspace(0, 0.04, 41)

    def B(w: Array) -> Array:
        return 1 - w**2 + epsilon

    return solve_w(B, zigzag, Grid(800), 0.04, theta=1, dt=1e-4, t_eval=times)


def draw_viscosity(epsilon: float) -> Figure:
    """Draw the regularised solution beside the zigzag that stands still."""
    sol, x = regularised(epsilon), np.linspace(0, 1, 5)
    label = rf"$\varepsilon={epsilon:g}$"
    fig, (left, right) = plots.figure(ncols=2)
    left.plot(x, zigzag(x), "--", color=plots.PINNED)
    left.plot(sol.x, sol.w[-1], color=plots.VISCOSITY)
    left.set(xlabel="$x$", ylabel="$w$ at $t=0.04$")
    right.plot(
        sol.t[[0, -1]], [1, 1], "--", color=plots.PINNED, label="standing zigzag"
    )
    right.plot(sol.t, sol.w.max(axis=1), color=plots.VISCOSITY, label=label)
    right.set(xlabel="time $t$", ylabel="height of the peak", ylim=(0, 1.05))
    right.legend(loc="lower left")
    return fig


def explore_viscosity() -> None:
    """Take the added diffusion away."""
    values = [1, 0.3, 0.1, 0.03, 0.01, 0.001, 0]
    explore(
        draw_viscosity,
        caption="The zigzag under $w_t=(1-w^2+\\varepsilon)w_{xx}$, and the zigzag "
        "that stands still for $\\varepsilon=0$.",
        alt="A smooth wave lies well inside a dashed zigzag, and its peak falls with "
        "time. It settles on a fixed shape as epsilon decreases, and "
        "jumps to the zigzag when epsilon is zero.",
        epsilon=Slider(values, label="added diffusion ε", value=0.001),
    )
