"""Account for the mass: what the forcing puts in, and what the w-scheme loses."""

import numpy as np

from .._arrays import EPS, Array
from ..errors import ConservationWarning, DataWarning, warn
from ..grid import dirichlet_nodes, with_ghosts
from ..models.panels import Integral, distinct
from ..prepare.assembly import B_of, Outlook
from ..prepare.initial_data import Data, as_function
from ..prepare.problem import Problem
from ..prepare.settings import Settings
from ..prepare.signals import Signal
from ..system import MARGIN, System
from .ranges import Watch

MAX_EXPONENT = 0.99  # 1/B counts as integrable if B vanishes like a smaller power
MAX_DEFECT = 0.03  # of the mass that moved
MAX_CONTRAST = 1000  # between the greatest and least B, for the mass to be watched
CLOSER = 100_004  # samples for a second look at data that came out constant
GRADED = np.geomspace(1e-12, 1e-3, 40)  # shares of a range: B may be small at an end
KNOTS = np.unique([*GRADED, *np.linspace(0, 1, 1001), *(1 - GRADED)])


def conservative_way(problem: Problem) -> str:
    """Name the call that solves the same equation by the conservative scheme."""
    if problem.unknown.model:
        return 'scheme="conservative"'
    return "solve_v (with v the integral of dw/B, and Phi(v) = w)"


def warn_if_idle(problem: Problem, data: Data, spread: float, outlook: Outlook) -> None:
    """The data came out constant: look closer, and warn if nothing seems to happen."""
    name = "u0" if problem.unknown.model else f"{problem.unknown.name}0"
    x = np.linspace(*problem.grid.domain, CLOSER)[1:-1]
    values = as_function(name, data, problem.grid)(x) if callable(data) else np.ones(1)
    cure = "For a narrow feature, use a finer grid, or an array of cell averages"
    if np.ptp(values) > 1e-9 * abs(values).max():
        found = f"varies near x = {x[abs(values - values[0]).argmax()]:.6g}"
    elif spread or (not outlook.signals and (values.any() or name == "u0")):
        return
    elif outlook.signals:
        found = f"{outlook.signals[-1].name} does nothing wherever it was sampled"
        cure = "Name the times of a short pulse in breakpoints=[...]"
    else:
        found = "zero wherever it was sampled"
    warn(f"{name} is constant on the grid, and {found}. {cure}", DataWarning)


def warn_of_pinned_fronts(problem: Problem, system: System, outlook: Outlook) -> None:
    """Warn if the solution presses on a zero of B at which v is finite.

    A finite mass would lift such a node, but B = 0 stops the w-scheme from moving it.
    """
    grid, w, B = problem.grid, problem.initial, B_of(problem.scheme)
    stuck = problem.pinned.copy()
    if system.source:  # nothing is pinned, but a node with B = 0 and no source stays
        stuck = (B(w) == 0) & (outlook.drain == outlook.feed)
    stuck[dirichlet_nodes(grid)] = False
    nodes = np.flatnonzero(stuck)
    padded = with_ghosts(np.arange(grid.size, dtype=float), grid)
    neighbours = padded[[nodes, nodes + 2]].astype(np.intp)
    # A node is pressed up or down by its neighbours, and at an end by the slope.
    around = np.vstack((outlook.lowest[neighbours], outlook.highest[neighbours]))
    pressure = np.vstack((around - w[nodes], (outlook.drain + outlook.feed)[nodes]))
    near = max(1e-8 * system.spread, 1e3 * EPS * abs(w[nodes]).max(initial=0))
    for side in (1, -1):
        pressed = nodes[(side * pressure > 0).any(axis=0)]
        if not pressed.size:
            continue
        close, far = (B(w[pressed] + side * near * k) for k in (1, 100))
        fronts = pressed[(close > 0) & (far < 100**MAX_EXPONENT * close)]
        if fronts.size:
            warn(
                f"the w-scheme pins the front at x = {grid.x[fronts[0]]:.6g}, where B "
                "is zero. But 1/B is integrable there, so v is finite and the front "
                f"should move. To move it, use {conservative_way(problem)}",
                ConservationWarning,
            )
            return


def forcing_watch(signal: Signal, theta: float, dt: float) -> Watch:
    """Compare what fixed steps see of a source or an end with its survey."""
    before = seen = 0.0

    def watch(t: float, q: Array) -> None:
        nonlocal before, seen
        first, last = before * (1 + MARGIN), t * (1 - MARGIN)
        time = min(max(before + theta * (t - before), first), last)
        before, seen = t, seen + (t - before) * signal.at(time)
        if t < signal.times[-1]:
            return
        level = np.median(signal.values) if signal.is_level else 0
        total = signal.integral(lambda values: abs(values - level))
        # The θ-method is known to be this far out, however smooth the signal.
        known = abs((theta - 0.5) * dt * (signal.values[-1] - signal.values[0]))
        if (missed := abs(seen - signal.integral())) > MAX_DEFECT * total + known:
            near = "".join(f"; it jumps at t = {t:.6g}" for t in signal.jumps[:1])
            warn(
                f"the steps misjudge {signal.name} by {missed / total:.0%} of its "
                f"integral{near}. Name its jumps in breakpoints=[...], use a smaller "
                "dt, or leave dt out",
                ConservationWarning,
            )

    return watch


class MassWatch:
    """The w-scheme takes Δw/B for the change of v. Compare that with ∫ dw/B.

    The differences in space conserve v exactly, so a defect is due to the steps.
    """

    def __init__(self, problem: Problem, system: System, theta: float, t_end: float):
        self.problem, self.theta, self.t_end = problem, theta, t_end
        self.free = np.delete(np.arange(problem.grid.size), system.held)
        self.w, self.taken = problem.initial[self.free], np.zeros(self.free.size)

    def B(self, w: Array) -> Array:
        return self.problem.scheme.linearise(np.concatenate((w[:1], w, w[:1])), True)[1]

    def __call__(self, t: float, q: Array) -> None:
        change, self.w = q[self.free] - self.w, q[self.free]
        self.taken += change / self.B(self.w - (1 - self.theta) * change)
        if t < self.t_end:
            return
        start = self.problem.initial[self.free]
        lower, upper = min(start.min(), self.w.min()), max(start.max(), self.w.max())
        if upper - lower <= 1e-6 * max(-lower, upper):
            return
        knots = distinct(lower + (upper - lower) * KNOTS)
        v = Integral(lambda w: 1 / self.B(w.ravel()).reshape(w.shape), knots, lower)
        change, weights = v(self.w) - v(start), self.problem.grid.weights[self.free]
        defect, moved = abs((change - self.taken) @ weights), abs(change) @ weights
        if defect > MAX_DEFECT * moved + 1e-6 * v.values[-1] * weights.sum():
            warn(
                f"the steps gained or lost {defect / (moved or defect):.0%} of the "
                "mass of v that moved, because B changes too much within a step. "
                f"Use a smaller dt, or {conservative_way(self.problem)}",
                ConservationWarning,
            )


def may_leak(
    problem: Problem, system: System, outlook: Outlook, settings: Settings
) -> bool:
    """Tell whether a run needs a `MassWatch`.

    Unforced, default steps are too short to leak, and a leak near a zero of B is the
    subject of the book. Explicit steps that leak are told of their CFL condition.
    """
    driven = bool(system.forced or settings.ends)
    is_short = settings.t_end < 10 * (settings.dt or 0)
    if problem.scheme.in_flux_form or problem.pinned.any() or is_short:
        return False
    if not settings.dt:
        return driven and (settings.theta is None or settings.theta >= 0.5)
    (lower, upper), margin = outlook.reach, system.spread / 10
    with np.errstate(all="ignore"):
        B = B_of(problem.scheme)(np.linspace(lower - margin, upper + margin, 5001))
    if B.max() < MAX_CONTRAST * B.min():  # a Dirichlet end makes up for a slow leak
        return not (system.forced and system.held.size)
    return driven
