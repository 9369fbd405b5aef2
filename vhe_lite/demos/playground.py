"""The laboratory in Jupyter: one picture of a run, for any setting."""

import textwrap
import warnings
from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import lru_cache
from typing import Any

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import (
    CFLWarning,
    Grid,
    OseenFrank,
    RangeWarning,
    Solution,
    SolverError,
    paper,
    plots,
    solve,
)
from .._arrays import Array
from ..analysis import BoundsMonitor
from ..explorer import Slider, explore
from . import _laboratory

TIMES = np.linspace(0, paper.T_END, 9)
# Fixed, because an automatic layout costs as much as the drawing.
MARGINS = dict(left=0.1, right=0.97, bottom=0.09, top=0.86, wspace=0.27, hspace=0.33)

DATA: dict[str, Callable[[Any], Any]] = {
    "zigzag": paper.u0,
    "wave": lambda x: np.pi / 2 - np.sin(2 * np.pi * x),
    "ripples": lambda x: np.pi / 2 - np.sin(2 * np.pi * x) + np.sin(10 * np.pi * x) / 2,
    "plateau": lambda x: 2.5 * np.maximum(1 - 4 * abs(x - 0.5), 0),
    "crossing": lambda x: -np.sin(2 * np.pi * x),
}


@dataclass(frozen=True)
class Setting:
    """The choices that decide a run. `data` is a key of DATA, or a function of x."""

    data: str | Callable[[Any], Any] = "zigzag"
    k1: float = 0
    k2: float = 1
    n: int = 40
    offset: float = 0
    theta: float = 0.5
    dt: float = 0.0005
    scheme: str = "w"

    def __str__(self) -> str:
        name = self.data if isinstance(self.data, str) else "your data"
        return (
            f"{name},  k₁ = {self.k1:g},  k₂ = {self.k2:g},  N = {self.n},  "
            f"δ = {self.offset:.3g},  θ = {self.theta:g},  Δt = {self.dt:g},  "
            f"{self.scheme} scheme"
        )

    @property
    def u0(self) -> Callable[[Any], Any]:
        if not isinstance(self.data, str):
            return self.data
        if self.data not in DATA:
            raise ValueError(f"data must be a function or one of {list(DATA)}")
        return DATA[self.data]


CONTROLS: dict[str, tuple[str, list[Any]]] = {
    "data": ("initial data", list(DATA)),
    "k1": ("bend k₁", [0, 0.001, 0.01, 0.1, 1, 2]),
    "k2": ("splay k₂", [0, 0.1, 1, 2]),
    "n": ("cells N", [20, 39, 40, 42, 99, 100, 399, 400]),
    "offset": ("offset δ", [0, 0.01, 1 / 6, 0.25, 0.5]),
    "theta": ("weight θ", [0, 0.25, 0.5, 0.75, 1]),
    "dt": ("step Δt", [0.00025, 0.0004, 0.0005, 0.001, 0.0025, 0.01]),
    "scheme": ("scheme", ["w", "v", "conservative"]),
}

PRESETS = {
    "pinned": Setting(),
    "released": Setting(n=39),
    "conservative": Setting(scheme="conservative"),
    "v refused": Setting(scheme="v"),
    "some bend": Setting(k1=0.1),
    "heat equation": Setting(data="ripples", k1=1),
    "ringing": Setting(data="plateau", k1=1, n=100, dt=0.01),
    "blow-up": Setting(data="plateau", k1=1, theta=0),
    "plateau": Setting(data="plateau"),
    "crossing": Setting(data="crossing", offset=0.5),
    "no splay": Setting(data="wave", k1=1, k2=0),
    "no root found": Setting(n=99, dt=0.01),
}


@dataclass(frozen=True)
class Outcome:
    """A run: complete, cut short with a reason, or refused with a reason."""

    solution: Solution | None
    monitor: BoundsMonitor
    trouble: str = ""


@lru_cache(maxsize=64)
def run(setting: Setting) -> Outcome:
    """Solve to the end time, keeping a refusal or a failure as the result."""
    grid, u0 = Grid(setting.n, offset=setting.offset), setting.u0
    monitor = BoundsMonitor(grid)
    try:
        with warnings.catch_warnings(action="ignore", category=CFLWarning):
            warnings.simplefilter("ignore", RangeWarning)  # the picture shows both
            solution = solve(
                OseenFrank(setting.k1, setting.k2),
                u0,
                grid,
                paper.T_END,
                scheme=setting.scheme,
                theta=setting.theta,
                dt=setting.dt,
                t_eval=TIMES,
                callback=monitor,
                progress=False,
            )
    except SolverError as error:
        return Outcome(error.solution, monitor, str(error).split(". ")[0] + ".")
    except ValueError as error:
        return Outcome(None, monitor, f"{error}.")
    return Outcome(solution, monitor)


def cfl_number(setting: Setting, solution: Solution) -> float:
    """Return 2 (1 - θ) λ max B, which the CFL condition keeps at or below 1."""
    w = np.linspace(solution.w[0].min(), solution.w[0].max(), 1001)
    B_max = (solution.model or paper.MODEL).B(w).max()
    return float(2 * (1 - setting.theta) * setting.dt / solution.grid.dx**2 * B_max)


def bound_ratios(monitor: BoundsMonitor) -> dict[str, Array]:
    """Scale each bounded quantity so that it starts at 1 and must not pass 1."""

    def reach(low: Array, high: Array) -> Array:
        centre = (low[0] + high[0]) / 2
        return np.maximum(high - centre, centre - low)

    sizes = {
        "range of w": reach(monitor.min_w, monitor.max_w),
        "variation of w": monitor.variation_w,
        "range of z": reach(monitor.min_z, monitor.max_z),
        "variation of z": monitor.variation_z,
    }
    return {name: size / (size[0] or 1) for name, size in sizes.items()}


def draw(t: float = paper.T_END, **choices: Any) -> Figure:
    """Draw u, w, the rods and the four bounds, at the stored time nearest to `t`.

    The keywords are the fields of `Setting`.
    """
    return picture(Setting(**choices), t)


def picture(setting: Setting, t: float) -> Figure:
    outcome = run(setting)
    fig, axes = plots.figure(2, 2, figsize=(7.2, 5.2), gridspec_kw=MARGINS)
    fig.set_layout_engine("none")
    (u_ax, w_ax), (rods_ax, bounds_ax) = axes
    fig.text(0.5, 0.96, str(setting), ha="center", size=9.5)

    solution = outcome.solution
    if solution is None:
        x = Grid(setting.n, offset=setting.offset).x
        u = np.array([setting.u0(point) for point in x])
        draw_field(u_ax, "u", x, u, u)
        draw_rods(rods_ax, x, {0.0: u})
        bounds_ax.remove()
        w_ax.axis("off")
        w_ax.text(-0.1, 0.9, textwrap.fill(outcome.trouble, 42), va="top")
        status = "The solver refuses this run."
    else:
        level = int(abs(solution.t - t).argmin())
        for ax, name in ((u_ax, "u"), (w_ax, "w")):
            field = getattr(solution, name)
            draw_field(ax, name, solution.x, field[0], field[level])
            pins = solution.x[solution.pinned], field[level, solution.pinned]
            ax.plot(*pins, "o", color=plots.PINNED)
        rows = {solution.t[k]: solution.u[k] for k in (0, level // 2, level)}
        draw_rods(rods_ax, solution.x, rows)
        draw_bounds(bounds_ax, outcome.monitor, solution.t[level])
        status = outcome.trouble or (
            f"t = {solution.t[level]:.3g},  max w = {solution.w[level].max():.4f},  "
            f"pinned nodes: {solution.pinned.sum()},  "
            f"CFL number {cfl_number(setting, solution):.3g}"
        )
    fig.text(0.5, 0.915, status, ha="center", size=9.5, weight="bold")
    return fig


def draw_field(ax: Axes, name: str, x: Array, initial: Array, now: Array) -> None:
    """Draw a field over its initial data, on a scale that holds both."""
    ax.plot(x, initial, "--", color="C6", linewidth=1.2)
    ax.plot(x, now, color="C3")
    ax.set(xlim=(0, 1), xlabel="x", ylabel=name, xticks=[0, 0.25, 0.5, 0.75, 1])
    ax.ticklabel_format(axis="y", scilimits=(-3, 3))
    ax.locator_params(axis="y", nbins=4)


def draw_rods(ax: Axes, x: Array, rows: dict[float, Array]) -> None:
    """Stack rows of rods, one for each time."""
    for height, u in enumerate(rows.values()):
        plots.rods(ax, x, u, y=height, count=14)
    ax.set(xlim=(-0.04, 1.04), ylim=(-0.6, 2.6), xticks=[0, 0.25, 0.5, 0.75, 1])
    ax.set_yticks(range(len(rows)), [f"{t:.3f}" for t in rows])
    ax.set(xlabel="x", ylabel="rods at time t")
    ax.grid(False)


def draw_bounds(ax: Axes, monitor: BoundsMonitor, now: float) -> None:
    """Draw the four bounded quantities against time, and say which broke."""
    held = monitor.held
    styles = ("C0-", "C5--", "C2-", "C1--")
    for (name, ratio), style in zip(bound_ratios(monitor).items(), styles, strict=True):
        verdict = "held" if held[name] else "BROKEN"
        ax.plot(monitor.t, ratio, style, label=f"{name}: {verdict}")
    ax.axhline(1, color="C3", linewidth=0.8)
    ax.axvline(now, color="C6", linewidth=0.8)
    ax.set(xlim=(0, 0.041), ylim=(0, 2), xticks=TIMES[::4], yticks=[0, 1, 2])
    ax.set(xlabel="t", ylabel="relative to the start")
    ax.legend(loc="upper right", fontsize=8, labelspacing=0.15, borderaxespad=0)


ALT = (
    "Four panels: the angle u and the variable w against x, rows of director rods, "
    "and four monitored bounds against time."
)


def control(name: str, start: Setting, values: list[Any] | None = None) -> Slider:
    label, choices = CONTROLS[name]
    return Slider(values or choices, label=label, value=getattr(start, name))


def explore_everything() -> None:
    """Offer every control: as widgets in Jupyter, as the laboratory on the website."""
    if _laboratory.building():
        _laboratory.show(
            "laboratory",
            lambda: draw(n=400, theta=1, dt=2e-4),
            name="fig-playground-laboratory",
            caption="The laboratory. It starts from the standard example on 400 cells. "
            "Dashed curves are the initial data, and dots mark pinned nodes.",
            alt=ALT,
        )
        return
    explore(
        draw,
        caption="The laboratory. Dashed curves are the initial data, and dots mark "
        "pinned nodes.",
        alt=ALT,
        **{name: control(name, Setting()) for name in CONTROLS},
        t=Slider(TIMES, label="time t", value=TIMES[-1], format=".3f", play=True),
    )


def tour(caption: str, start: Setting, **values: list[Any]) -> None:
    """Explore a few values of some choices, with the rest as in `start`."""
    explore(
        lambda **choices: picture(replace(start, **choices), paper.T_END),
        caption=caption,
        alt=f"{ALT} The sliders set {' and '.join(CONTROLS[k][0] for k in values)}.",
        **{name: control(name, start, some) for name, some in values.items()},
    )


def tour_grids() -> None:
    tour(
        "The standard example on 40 cells, with three schemes and five offsets.",
        Setting(offset=0.01),
        scheme=["w", "v", "conservative"],
        offset=[0, 0.01, 1 / 6, 0.25, 0.5],
    )


def tour_steps() -> None:
    tour(
        "The heat equation on 40 cells, from data with three corners.",
        Setting(data="plateau", k1=1, dt=0.0025),
        theta=[0, 0.25, 0.5, 1],
        dt=[0.00025, 0.0005, 0.0025, 0.01],
    )


def tour_materials() -> None:
    tour(
        "Four kinds of data, as the bend constant falls to zero.",
        Setting(data="plateau", k1=0.01, n=100, theta=1),
        data=["zigzag", "wave", "plateau", "crossing"],
        k1=[0, 0.01, 0.1, 1],
    )
