"""Figures and explorers for the chapter on Harten's lemma."""

from collections.abc import Callable, Mapping, Sequence
from functools import cache

import numpy as np
from matplotlib.axes import Axes
from matplotlib.figure import Figure

from .. import plots
from .._arrays import Array
from ..analysis import HartenForm, total_variation
from ..explorer import Slider, explore
from ..grid import Grid

Scheme = Callable[[Array, float], HartenForm]  # from the old values and nu

GRID = Grid(100, offset=0.5)
DISTANCE = 0.4  # how far the pulse travels
GREY = "0.55"


def pulse(x: Array) -> Array:
    """Return 1 between x = 0.1 and x = 0.4, and 0 elsewhere on the circle."""
    return (abs(x % 1 - 0.25) < 0.15).astype(float)


def carry(scheme: Scheme, nu: float) -> Array:
    """Return the pulse at every time level, as it travels `DISTANCE`."""
    levels = [pulse(GRID.x)]
    for _ in range(round(DISTANCE / (nu * GRID.dx))):
        levels.append(scheme(levels[-1], nu).step(levels[-1]))
    return np.array(levels)


def draw_exact_pulse(ax: Axes, shift: float) -> None:
    x = np.linspace(0, 1, 1000)
    ax.plot(x, pulse(x - shift), color=GREY, lw=1, ls="--", label="exact")


def two_schemes_figure() -> Figure:
    """Carry the pulse with the upwind and Lax-Wendroff schemes, at nu = 1/2."""
    schemes: dict[str, Scheme] = {
        "upwind": lambda p, nu: HartenForm(nu, 0),
        "Lax–Wendroff": lambda p, nu: HartenForm((nu**2 + nu) / 2, (nu**2 - nu) / 2),
    }
    return draw_pulses({name: carry(step, 0.5)[-1] for name, step in schemes.items()})


def draw_pulses(results: Mapping[str, Array]) -> Figure:
    """Draw two named results on `GRID`, each beside the exact pulse at `DISTANCE`."""
    fig, axes = plots.figure(ncols=2, sharey=True)
    for k, (name, last) in enumerate(results.items()):
        draw_exact_pulse(axes[k], DISTANCE)
        axes[k].plot(GRID.x, last, ".-", color=f"C{k}", lw=1.2, label="computed")
        axes[k].set(xlabel="$x$", title=name)
        axes[k].legend(loc="upper left")
    axes[0].set_ylabel(r"$\rho$")
    return fig


def variation_figure() -> Figure:
    """Show three sequences with the same range, and their total variations."""
    grid = Grid(24)
    hill = np.sin(np.pi * grid.x) ** 2
    sequences = {
        "a hill": hill,
        "a plateau": (abs(grid.x - 0.5) < 0.22).astype(float),
        "three hills": np.sin(3 * np.pi * grid.x) ** 2,
    }
    fig, axes = plots.figure(ncols=3, sharey=True, figsize=(7.2, 2.5))
    j = np.arange(grid.n + 1)
    for ax, (name, a) in zip(axes, sequences.items(), strict=True):
        closed = np.append(a, a[0])
        ax.step(j, closed, where="post", color=GREY, lw=0.8)
        colours = np.where(np.diff(closed) > 0, "C0", "C1")
        ax.vlines(j[1:], closed[:-1], closed[1:], colors=colours, lw=2.5)
        ax.plot(j, closed, ".", color="C3")
        variation = total_variation(a, grid)
        ax.set(xlabel="$j$", title=f"{name}: $|a|_{{BV}}={variation:.3g}$")
    axes[0].set_ylabel("$a_j$")
    return fig


def pulls_figure() -> Figure:
    """Draw the explicit coefficients as arrows, and mark the pair in each condition."""
    arrows = {  # from the node that is pulled, towards its neighbour
        r"$\alpha^+_{j-1/2}$": (-1, 1),
        r"$\alpha^-_{j-1/2}$": (0, -1),
        r"$\alpha^+_{j+1/2}$": (0, 1),
        r"$\alpha^-_{j+1/2}$": (1, -1),
    }
    pairs = {
        "The edge condition: the two pulls that close one gap": (2, 3),
        "The node condition: the two pulls that act on one node": (1, 2),
    }
    fig, axes = plots.figure(nrows=2, figsize=(7.2, 2.7))
    for ax, (title, pair) in zip(axes, pairs.items(), strict=True):
        ax.plot([-1, 0, 1], [0, 0, 0], "o-", color="C3", lw=0.6, ms=9)
        for x, name in zip((-1, 0, 1), ("$j-1$", "$j$", "$j+1$"), strict=True):
            ax.text(x, -0.3, name, ha="center", va="top")
        for k, (name, (x, way)) in enumerate(arrows.items()):
            colour, width = ("C1", 3) if k in pair else ("0.45", 1.2)
            style = {"arrowstyle": "-|>", "color": colour, "lw": width}
            ax.annotate("", (x + 0.43 * way, 0), (x + 0.02 * way, 0), arrowprops=style)
            ax.text(x + 0.24 * way, 0.25, name, ha="center", color=colour, size=12)
        ax.set(xlim=(-1.3, 1.3), ylim=(-0.9, 0.9), title=title)
        ax.axis("off")
    return fig


def draw_step(ax: Axes, form: HartenForm, p: Sequence[float]) -> None:
    """Draw one step against the old range, and state the variation before and after."""
    q, grid = form.step(p), Grid(len(p))
    j = np.arange(grid.n + 1)
    ax.axhspan(min(p), max(p), color=GREY, alpha=0.15, lw=0, label="range of $a$")
    ax.plot(j, np.take(p, j, mode="wrap"), "o--", color=GREY, lw=1, label="$a$")
    ax.plot(j, np.take(q, j, mode="wrap"), "o-", color="C1", label="$q$")
    before, after = total_variation(p, grid), total_variation(q, grid)
    ax.set(xticks=j, xlabel=f"$j$\nvariation: {before:.3g} → {after:.3g}")


def draw_conditions(alpha: float) -> Figure:
    """Put two pulls of strength alpha on one edge, and then on one node."""
    fig, (edge, node) = plots.figure(ncols=2, sharey=True)
    first, second = alpha * np.eye(4)[:2]
    draw_step(edge, HartenForm(A=first, B=first), [0, 1, 1, 0])
    draw_step(node, HartenForm(A=first, B=second), [1, 0, 1, 1])
    edge.set(title=r"one edge: $\alpha^-_{1/2}=\alpha^+_{1/2}=\alpha$")
    node.set(title=r"one node: $\alpha^-_{1/2}=\alpha^+_{3/2}=\alpha$")
    edge.set(ylabel="value", ylim=(-0.15, 2.15))
    edge.legend(loc="upper left")
    return fig


def conditions_explorer() -> None:
    """Let the reader break the edge condition and the node condition separately."""
    explore(
        draw_conditions,
        caption=r"Two pulls of strength $\alpha$, on one edge and on one node. "
        "Node 4 is node 0 again.",
        alt="Two sequences of four values, before and after a step. For alpha above "
        "one half, the left one gains a sawtooth and the right leaves its range.",
        alpha=Slider(np.arange(9) / 8, label="pull α", value=0.75, format=".3f"),
    )


def transport_explorer(schemes: Mapping[str, Scheme]) -> None:
    """Let the reader carry the pulse with each scheme, at several Courant numbers."""
    levels = cache(lambda name, nu: carry(schemes[name], nu))

    def draw(nu: float) -> Figure:
        fig, (left, right) = plots.figure(ncols=2, width_ratios=(3, 2))
        for name in schemes:
            rho = levels(name, nu)
            travelled = nu * GRID.dx * np.arange(len(rho))
            left.plot(GRID.x, rho[-1], lw=1.4, label=name)
            right.plot(travelled, total_variation(rho, GRID), lw=1.4)
        draw_exact_pulse(left, travelled[-1])
        left.set(xlabel="$x$", ylabel=r"$\rho$", ylim=(-0.6, 1.6))
        right.set(xlabel="distance travelled", ylabel="total variation", ylim=(1.5, 6))
        left.legend(loc="upper left")
        return fig

    explore(
        draw,
        caption="A pulse carried by three schemes, and its total variation on the way.",
        alt="Upwind smears the pulse, Lax-Wendroff adds ripples, and the limited "
        "scheme stays sharp without ripples. Only Lax-Wendroff gains variation, "
        "until the Courant number passes one and all three do.",
        nu=Slider(
            [0.2, 0.35, 0.5, 0.65, 0.8, 0.9, 1.0, 1.02, 1.05],
            label="Courant number ν",
            value=0.5,
            format=".2f",
        ),
    )
