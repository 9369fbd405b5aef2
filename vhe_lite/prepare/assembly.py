"""Join a scheme, its data, its ends and its source into one system of equations."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .._arrays import Array, Mask, Nodes
from ..coefficient import maximum
from ..errors import StepFailure
from ..grid import dirichlet_nodes
from ..schemes import Scheme
from ..system import MARGIN, System
from .ends import Condition
from .initial_v import made_finite
from .problem import Problem
from .settings import Settings
from .signals import Signal
from .source import LOOKS, Source


@dataclass(frozen=True)
class Outlook:
    """What the data, the ends and the source let us foresee of a run."""

    signals: list[Signal]  # of the source, and of the ends that are functions
    lowest: Array  # at each node: the initial value, or the least of a Dirichlet end
    highest: Array
    drain: Array  # at each node: the least dq/dt from the source and the slopes, or 0
    feed: Array  # the greatest, or 0
    push: float  # roughly how far the source and the slopes move q

    @property
    def reach(self) -> tuple[float, float]:
        """Roughly the least and the greatest value of q in the run."""
        down, up = self.push * self.drain.any(), self.push * self.feed.any()
        return self.lowest.min() - down, self.highest.max() + up


def assemble(
    problem: Problem, settings: Settings, average: bool
) -> tuple[Problem, System, Outlook]:
    """Return the problem with its ends set, its equations, and the outlook."""
    grid, in_flux_form = problem.grid, problem.scheme.in_flux_form
    values = [end for end in settings.ends if not end.is_slope]
    slopes = [end for end in settings.ends if end.is_slope]
    slopes = [end for end in slopes if end.varies or end.signal.values.any()]
    for end in values:
        problem = with_value(problem, end)
    source = None
    if settings.source:  # a source moves even a node on a zero of B
        problem = unpinned(problem, np.ones(grid.size, bool))
        times = settings.sample_times(LOOKS - 1)
        looks = times[:: times.size // (5 * LOOKS) + 1]
        source = Source(settings.source, grid, looks, average or in_flux_form)
    outlook = foresee(problem, settings, source)
    lowest, highest = outlook.lowest, outlook.highest
    if values:
        try:
            B_max = maximum(
                B_of(problem.scheme), np.array([lowest.min(), highest.max()])
            )
        except ValueError as error:
            raise ValueError(f"{error}. That range includes left and right") from None
        problem = replace(problem, B_max=B_max)

    held = np.union1d(np.flatnonzero(problem.pinned), dirichlet_nodes(grid))
    ordinary = ~problem.pinned | (problem.unknown.name == "w")  # v is huge on a pin
    spread = float(highest[ordinary].max() - lowest[ordinary].min())
    parts: dict = {"source": source}
    if problem.unknown.name == "v" and problem.unknown.model is None:
        w = problem.unknown.w(np.array(outlook.reach))
        parts["spread_of_w"] = float(np.ptp(w) + 1e-4 * abs(w).max()) or np.inf
    if any(end.varies for end in values):
        parts["held_values"] = partial(held_values, problem, held, values)

    def with_inflow(t: float) -> Array:
        """Count the flux through an end as a source in the half cell next to it."""
        total = source(t) if source else np.zeros(grid.size)
        total[[0, -1]] += inflow(slopes, t) / (grid.dx / 2)
        return total

    if slopes and in_flux_form:
        parts["source"] = with_inflow
    elif slopes:
        parts["ghost_rise"] = lambda t: 2 * grid.dx * inflow(slopes, t)
    parts["bounds"], parts["Phi"] = bounds(problem, outlook), problem.Phi
    parts["breakpoints"] = breakpoints(settings, outlook)
    system = System(problem.scheme, grid, held, max(spread, outlook.push), **parts)
    return problem, system, outlook


def breakpoints(settings: Settings, outlook: Outlook) -> Array:
    """Return the user's breakpoints, and unless dt is given, the jumps we found."""
    found = [signal.jumps for signal in outlook.signals if not settings.dt]
    times, given = np.unique(np.concatenate([[], *found])), settings.breakpoints
    before, after = (given.searchsorted(times * (1 + s * MARGIN)) for s in (-2, 2))
    return np.union1d(given, times[before == after])


def bounds(problem: Problem, outlook: Outlook) -> tuple[float, float] | None:
    """Return bounds that the exact solution keeps, if there may be a front.

    Just ahead of a front, the least error would give v the wrong sign.
    """
    if problem.limits is None:
        return None
    lower, upper = float(outlook.lowest.min()), float(outlook.highest.max())
    if outlook.signals:  # between its samples, a function may go further
        lower, upper = problem.limits
    lower = -np.inf if outlook.drain.any() else lower
    return lower, np.inf if outlook.feed.any() else upper


def inflow(slopes: list[Condition], t: float) -> Array:
    """Return the flux into the domain at its left end and at its right end."""
    flux = np.zeros(2)
    for end in slopes:
        flux[min(end.node, 1)] = end.signal.at(t) * (1 if end.node else -1)
    return flux


def held_values(
    problem: Problem, held: Nodes, ends: list[Condition], t: float
) -> Array:
    """Return the values of the held nodes at time t."""
    values = problem.initial[held]
    for end in ends:
        if end.varies:
            try:
                value = as_unknown(problem, end, np.array([end.signal.at(t)]))[0]
            except ValueError as error:
                raise StepFailure(f"{error},") from error
            values[-1 if end.node else 0] = value
    return values


def as_unknown(problem: Problem, end: Condition, values: Array) -> Array:
    """Convert values at a Dirichlet end from the variable of the data to q."""
    unknown = problem.unknown
    if unknown.model is None:
        return values
    q = unknown.from_u(values, end.signal.name)
    if np.isfinite(q).all():
        return q
    if problem.name == "v":
        raise ValueError(
            f'{end.signal.name} is on a zero of c, so v is infinite. Use scheme="w" or '
            'scheme="conservative"'
        )
    frame = unknown.frame
    return made_finite(frame.transforms.branch(unknown.branch), q, frame.unit)


def with_value(problem: Problem, end: Condition) -> Problem:
    """Start a Dirichlet end from the value given for it, whatever the data say."""
    initial, node = problem.initial.copy(), np.arange(problem.grid.size) == end.node
    initial[node] = as_unknown(problem, end, end.signal.values)[0]
    problem = replace(unpinned(problem, node), initial=initial)
    if problem.unknown.model is None or end.varies:
        return problem
    angles = problem.unknown.u(initial)
    angles[node] = end.signal.values[0]
    pinned = problem.pinned | (node & problem.unknown.frame.on_zero(angles))
    unknown = replace(problem.unknown, pinned=(pinned, angles[pinned]))
    return replace(problem, unknown=unknown, pinned=pinned)


def with_centred_ends(problem: Problem, settings: Settings) -> Problem:
    """At an end with a slope, turn the average over the half cell into a nodal value.

    They differ by dx/4 times the slope. Crank-Nicolson does not damp that kink, which
    would cost it an order. The mass that this takes, of order dx², is shared out.
    """
    q, weights = problem.initial.copy(), problem.grid.weights
    for end in settings.ends:
        first, second, third = q[:-4:-1] if end.node else q[:3]
        rises = (second - first) * 4 / 3, third - second
        if end.is_slope and end.signal.values[0] and rises[0] * rises[1] > 0:
            centred = first - min(rises, key=abs) / 4
            q[end.node] = np.clip(centred, *problem.limits or (-np.inf, np.inf))
    free = ~problem.pinned
    free[dirichlet_nodes(problem.grid)] = False
    inner = q[free] if free.any() else q
    room = free * (q - inner.min()) * (inner.max() - q)
    if total := room @ weights:
        q += room * ((problem.initial - q) @ weights / total)
    return replace(problem, initial=q)


def unpinned(problem: Problem, nodes: Mask) -> Problem:
    """Let go of the pins on some nodes."""
    unknown = problem.unknown
    if unknown.pinned:
        pins, angles = unknown.pinned
        unknown = replace(unknown, pinned=(pins & ~nodes, angles[~nodes[pins]]))
    return replace(problem, unknown=unknown, pinned=problem.pinned & ~nodes)


def foresee(problem: Problem, settings: Settings, source: Source | None) -> Outlook:
    """Survey the ends and the source."""
    grid, t_end = problem.grid, settings.t_end
    lowest = highest = problem.initial
    signals = [end.signal for end in settings.ends if end.varies]
    (drain, feed), mass = np.zeros((2, grid.size)), 0.0
    if source:
        signal, drain, feed = source.survey(settings)
        signals.append(signal)
        duty = signal.integral(abs) / (abs(signal.values).max() or 1)
        mass = duty * float((feed - drain) @ grid.weights)
    for end in settings.ends:
        if not end.is_slope:
            q = as_unknown(problem, end, end.signal.values)
            lowest, highest = lowest.copy(), highest.copy()
            lowest[end.node], highest[end.node] = q.min(), q.max()
            continue
        rates = end.signal.values * (2 if end.node else -2) / grid.dx
        drain[end.node] += rates.min(initial=0)
        feed[end.node] += rates.max(initial=0)
        mass += end.signal.integral(abs)

    # The mean rate acts until diffusion balances it, or all its mass is in.
    length = grid.n * grid.dx
    balance = length**2 / (10 * problem.B_max) if problem.B_max else t_end
    push = min(float((feed - drain) @ grid.weights) * balance, mass) / length
    return Outlook(signals, lowest, highest, drain, feed, push)


def B_of(scheme: Scheme) -> Callable[[Array], Array]:
    """Return the diffusivity as a function of the scheme's unknown.

    On constant data, the diagonal of any scheme's Jacobian is -2B.
    """
    return lambda q: scheme.linearise(np.repeat(q, 3), frozen=True)[2][::3] / -2
