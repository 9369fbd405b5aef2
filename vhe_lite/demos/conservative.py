"""Pictures and measurements for the chapter on the conservative scheme."""

from collections.abc import Callable
from functools import cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure
from scipy import sparse
from scipy.integrate import solve_ivp
from scipy.interpolate import CubicSpline

from .. import paper, plots
from .._arrays import Array
from ..explorer import Slider, explore
from ..grid import Grid
from ..solution import Solution, State
from ..solver import solve
from .parting import WAITING_TIME, periodic_d2
from .stiff import BDF

TIMES = (0.005, WAITING_TIME, 0.02, paper.T_END)  # at which `error` can measure
POSITIONS = [0, 0.01, 0.1, 0.2, 0.3, 0.4, 0.5]
CELLS = [40, 80, 160, 320]
BDF_CELLS = 799
BDF_TOLERANCES = [1e-2, 1e-3, 1e-4, 1e-5, 1e-6]


def run(n: int, offset: float = 0.0, **options: Any) -> Solution:
    """Solve the standard example with the conservative scheme."""
    grid = Grid(n, offset=offset)
    return solve(
        paper.MODEL, paper.u0, grid, paper.T_END, scheme="conservative", **options
    )


def spline(grid: Grid, values: Array) -> CubicSpline:
    """Join values on the circle, with an error of fourth order."""
    x = np.append(grid.x, grid.x[0] + 1)
    return CubicSpline(x, np.append(values, values[0]), bc_type="periodic")


@cache
def fine_solution() -> dict[float, CubicSpline]:
    """Return w at each of the TIMES, from 5120 cells."""
    sol = run(5120, tol=1e-9, t_eval=TIMES)
    return {t: spline(sol.grid, w) for t, w in zip(TIMES, sol.w, strict=True)}


def error(sol: Solution, level: int = -1) -> float:
    """Return the largest error in w at a stored time, which is one of the TIMES."""
    t = float(sol.t[level])
    if t not in TIMES:
        raise ValueError(f"the fine solution is known at t = {TIMES}, but not at {t}")
    return float(abs(sol.w[level] - fine_solution()[t](sol.x)).max())


@cache
def _fine_history() -> Solution:
    """Return w at the midpoints of 1280 cells and of 256 intervals of time."""
    times = (np.arange(256) + 0.5) * paper.T_END / 256
    return run(1280, 0.5, tol=1e-6, t_eval=times)


def mean_square_error(n: int, steps: int, offset: float = 0.0) -> float:
    """Return the L² norm, over x and t, of the error of backward Euler's staircase."""
    fine, dt = _fine_history(), paper.T_END / steps
    sol = run(n, offset, dt=dt, t_eval=np.linspace(0, paper.T_END, steps + 1))
    levels = np.ceil(fine.t / dt).astype(int)
    cells = np.rint(fine.x * n - offset).astype(int) % n
    gap = sol.w[np.ix_(levels, cells)] - fine.w
    return float(np.sqrt(paper.T_END * np.mean(gap**2)))


def error_and_bound(bound: Callable[[int, int], float]) -> Figure:
    """Draw `mean_square_error` beside `bound(n, steps)`, for two ways to refine."""
    fig, (left, right) = plots.figure(ncols=2, sharey=True)
    cells, counts = [10, 20, 40, 80, 160], [1, 4, 16, 64, 256]
    for ax, ticks, runs in (
        (left, cells, [(n, 2 * n // 5) for n in cells]),
        (right, counts, [(cells[-1], steps) for steps in counts]),
    ):
        ax.loglog(ticks, [bound(*r) for r in runs], "--", color="C1", label="bound")
        errors = [mean_square_error(*r) for r in runs]
        ax.loglog(ticks, errors, "o-", color=plots.VISCOSITY, label="error")
        ax.set_xticks(ticks, ticks)
        ax.minorticks_off()
    left.set(xlabel="$N$, with $2N/5$ steps", ylabel="error in $L^2$")
    right.set_xlabel(f"steps, with $N={cells[-1]}$")
    right.legend(loc="upper right")
    return fig


def mark_waiting_time(ax: Axes) -> None:
    ax.axvline(WAITING_TIME, color="grey", ls=":", label="$t_*$")
    ax.set(xlabel="$t$", xticks=[0, 0.01, 0.02, 0.03, 0.04])


def every_grid() -> Figure:
    """Draw both schemes on a grid that pins, and their errors on many grids."""
    fig, (left, right) = plots.figure(ncols=2)
    old, new = paper.run(400), run(400)
    left.plot(old.x, old.w[-1], color=plots.PINNED, label="$w$-scheme")
    left.plot(new.x, new.w[-1], color=plots.VISCOSITY, label="conservative")
    left.set(xlabel="$x$", ylabel="$w$", title="$N=400$")
    left.legend(loc="upper left")

    cells = (np.array([20, 40, 80, 160, 320])[:, None] + np.arange(4)).ravel()
    sampled = np.array([error(paper.run(n, lam=n / 20)) for n in cells])
    pins = cells % 4 == 0
    right.loglog(cells[pins], sampled[pins], "x", color=plots.PINNED)
    right.loglog(cells[~pins], sampled[~pins], "x", color="C3")
    right.loglog(cells, [error(run(n)) for n in cells], "o", color=plots.VISCOSITY)
    right.text(45, 0.6, "$w$-scheme, 4 divides $N$", color=plots.PINNED)
    right.text(60, 0.04, "$w$-scheme, other $N$")
    right.text(22, 5e-5, "conservative", color=plots.VISCOSITY)
    right.set(xlabel="$N$", ylabel="largest error in $w$", ylim=(4e-6, 2))
    right.set_xticks(cells[::4], cells[::4])
    right.minorticks_off()
    return fig


def draw_position(d: float, n: int) -> Figure:
    sol = run(n, d)
    fig, (left, right) = plots.figure(ncols=2)
    cells = (sol.x - 0.75) * n
    near = abs(cells) < 4.6
    left.bar(cells[near], sol.v[0, near], 1, color="C4", ec="white", label="averages")
    s = np.geomspace(1e-5, 4.5, 60)
    s = np.concatenate((-s[::-1], s))
    left.plot(s, paper.v0(0.75 + s / n), color="C3", lw=1.2)
    left.plot(cells[near], paper.v0(sol.x[near]), "o", color="C1", label="samples")
    left.set(xlabel="cells from $x=3/4$", ylabel="$v_0$", xlim=(-4, 4), ylim=(0, 10))
    left.legend(loc="upper left")
    gap = sol.w[-1] - fine_solution()[paper.T_END](sol.x)
    right.plot(sol.x, gap * n**2, color=plots.VISCOSITY)
    right.set(xlabel="$x$", ylabel=r"error in $w$, divided by $\Delta x^2$")
    right.set_ylim(-3, 3)
    return fig


def explore_position() -> None:
    """Slide the contact point through its cell, and refine the grid."""
    explore(
        draw_position,
        caption="Left: $v_0$ near a contact point, with its cell averages and its "
        r"values at the nodes. Right: the error at $T$, in units of $\Delta x^2$.",
        alt="Bars of finite height under an infinite spike, and a wave-shaped error "
        "that stays below three wherever the spike lies.",
        d=Slider(POSITIONS, label="distance d", value=0.01),
        n=Slider(CELLS, label="cells N", value=80),
    )


def step_times(n: int, tol: float) -> Array:
    """Return the time levels that an adaptive run chooses."""
    states: list[State] = []
    run(n, tol=tol, callback=states.append)
    return np.array([state.t for state in states])


def step_sizes() -> Figure:
    """Draw the adaptive step against time, without the shortened last one."""
    fig, ax = plots.figure()
    for power in (4, 6, 8):
        t = step_times(400, 10.0**-power)[:-1]
        ax.semilogy(t[:-1], np.diff(t), ".-", lw=1, label=f"tol $=10^{{-{power}}}$")
    mark_waiting_time(ax)
    ax.set_ylabel(r"step $\Delta t$")
    fig.legend(loc="outside right center")
    return fig


@cache
def bdf(unknown: str, rtol: float) -> tuple[Array, Array]:
    """Give the equation for "w" or for "v" to SciPy. Return t and w[time, node]."""
    grid, D2 = Grid(BDF_CELLS), periodic_d2(BDF_CELLS)
    start, rate, jacobian = {
        "w": (
            paper.w0(grid.x),
            lambda t, w: (1 - w**2) * (D2 @ w),
            lambda t, w: sparse.diags(1 - w**2) @ D2 - sparse.diags(2 * w * (D2 @ w)),
        ),
        "v": (
            solve(paper.MODEL, paper.u0, grid, 0, scheme="conservative").v[0],
            lambda t, v: D2 @ np.tanh(v),
            lambda t, v: D2 @ sparse.diags(1 - np.tanh(v) ** 2),
        ),
    }[unknown]
    result = solve_ivp(rate, (0, paper.T_END), start, BDF, jac=jacobian, rtol=rtol)
    if not result.success:
        raise RuntimeError(result.message)
    return result.t, result.y.T if unknown == "w" else np.tanh(result.y.T)


def draw_bdf(rtol: float) -> Figure:
    fig, axes = plots.figure(ncols=2, sharey=True)
    for ax, unknown in zip(axes, "wv", strict=True):
        t, w = bdf(unknown, 1e-6)
        ax.plot(t, 1 - w.max(axis=1), color="lightgrey", lw=4)
        t, w = bdf(unknown, rtol)
        ax.plot(t, 1 - w.max(axis=1), ".-", color="C1", lw=1)
        ax.axhspan(-1e-3, 0, color="C2", alpha=0.15, lw=0)
        ax.set_title(f"unknown ${unknown}$: final peak {w[-1].max():.3f}")
        mark_waiting_time(ax)
    axes[0].set_yscale("symlog", linthresh=1e-6)
    axes[0].set(ylabel=r"gap $1-\max w$", ylim=(-1e-3, 1))
    axes[0].set_yticks([-1e-4, 0, 1e-4, 1e-2, 1], ["-1e-4", "0", "1e-4", "1e-2", "1"])
    axes[0].minorticks_off()
    axes[0].text(0.001, -1e-4, "$w>1$")
    return fig


def explore_bdf() -> None:
    """Watch SciPy's integrator step over the waiting time."""
    explore(
        draw_bdf,
        caption="The gap between the peak and 1 at each step of SciPy's BDF, on a "
        "scale that is logarithmic on both sides of zero. Grey is an accurate run, "
        "and the dotted line is $t_*$.",
        alt="With w as the unknown and a loose tolerance, the gap turns negative just "
        "after the waiting time. With v it stays positive and grows.",
        rtol=Slider(BDF_TOLERANCES, label="rtol", value=1e-4, format=".0e"),
    )


def work(sol: Solution) -> int:
    """Count the unknowns of all the linear systems that a run solved."""
    return sol.linear_solves * sol.grid.size


def work_precision(families: dict[str, list[Solution]]) -> Figure:
    """Draw error against work for each family of runs, and for the paper's finest."""
    fig, ax = plots.figure(figsize=(7.2, 3.8))
    for (label, runs), marker in zip(families.items(), "x+so", strict=False):
        points = [work(sol) for sol in runs], [error(sol) for sol in runs]
        ax.loglog(*points, marker=marker, lw=1.2, label=label)
    finest = paper.reference("viscosity")
    least_work = finest.grid.n * finest.parameters["steps"]
    gap = abs(finest.w - fine_solution()[paper.T_END](finest.grid.x)).max()
    ax.loglog(least_work, gap, "*", color="C0", ms=11, label="the paper's reference")
    ax.set(xlabel="work: linear solves × nodes", ylabel="largest error in $w$")
    ax.legend(loc="upper right")
    return fig
