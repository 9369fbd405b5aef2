"""A scheme together with its boundary conditions, held nodes and source."""

from collections import Counter
from collections.abc import Callable, Sequence
from dataclasses import dataclass, field, replace
from functools import partial

import numpy as np

from ._arrays import Array, ArrayFunction, Nodes, greatest, least
from .grid import Grid, with_ghosts
from .schemes import Linearisation, Scheme, second_difference
from .tridiagonal import solve_tridiagonal

OfTime = Callable[[float], Array]

MARGIN = 2e-13  # times that differ by less than this, relatively, count as the same


@dataclass(frozen=True)
class System:
    """The ordinary differential equations dq/dt = F(q, t) + source(t) on a grid."""

    scheme: Scheme
    grid: Grid
    held: Nodes  # nodes with no equation: Dirichlet ends and pinned nodes
    spread: float  # the size of the differences in q that the data lead us to expect
    spread_of_w: float = np.inf  # the same for w, if w(v) may be vertical
    held_values: OfTime | None = None  # if they change with time
    ghost_rise: OfTime | None = None  # 2 dx times the outward slope of q at each end
    source: OfTime | None = None
    bounds: tuple[float, float] | None = None  # on q, for `confine` to enforce
    Phi: ArrayFunction | None = None  # if F = D²Phi(q): a short cut past the Jacobian
    breakpoints: Array = field(default_factory=lambda: np.empty(0))  # in order
    start: float = 0.0  # the time that this system calls t = 0
    work: Counter[str] = field(default_factory=Counter)  # shared with its pieces

    @property
    def forced(self) -> bool:
        """Whether anything may drive q out of its initial range."""
        return bool(self.source or self.held_values or self.ghost_rise)

    def piece(self, start: float, t_end: float) -> tuple["System", float]:
        """Return the system from `start` to the next breakpoint, and where that ends.

        Its time counts from `start`, and it sees no forcing on or across a breakpoint.
        """
        later = self.breakpoints[self.breakpoints.searchsorted(start, "right") :]
        end = float(later[0]) if later.size else t_end
        margin = min(MARGIN * end, (end - start) / 4)
        first = start + min(MARGIN * start, margin)
        last = end - margin if later.size else end

        def shifted(f: OfTime | None) -> OfTime | None:
            return f and (lambda t: f(min(max(start + t, first), last)))

        names = "source", "held_values", "ghost_rise"
        forcing: dict = {name: shifted(getattr(self, name)) for name in names}
        return replace(self, start=start, **forcing), end

    def linearise(self, q: Array, t: float, frozen: bool = False) -> Linearisation:
        """Return F and the three diagonals of its Jacobian, all multiplied by dx²."""
        padded = with_ghosts(q, self.grid)
        if self.ghost_rise:
            padded[[0, -1]] += self.ghost_rise(t)
        return self.scheme.linearise(padded, frozen)

    def F(self, q: Array, t: float) -> Array:
        """Return F alone, multiplied by dx²."""
        if self.Phi is None:
            return self.linearise(q, t)[0]
        return second_difference(with_ghosts(self.Phi(q), self.grid))

    def rate(self, q: Array, t: float) -> Array:
        """Return dq/dt, with zero at the held nodes."""
        rate = self.F(q, t) / self.grid.dx**2
        if self.source:
            rate += self.source(t)
        rate[self.held] = 0
        return rate

    def hold(self, q: Array, t: float) -> Array:
        """Give the held nodes of q their values at time t, in place."""
        if self.held_values:
            q[self.held] = self.held_values(t)
        return q

    def confine(self, q: Array) -> Array:
        """Cut off what lies outside the bounds, and share its mass among the rest."""
        lower, upper = self.bounds or (-np.inf, np.inf)
        if not self.bounds or lower <= least(q) <= greatest(q) <= upper:
            return q
        cut, weights = q.clip(lower, upper), self.grid.weights
        room = np.minimum(cut - cut.min(), cut.max() - cut)
        room[self.held] = 0
        if total := room @ weights:
            cut += room * ((q - cut) @ weights / total)
        return cut.clip(lower, upper)

    def scale(self, q: Array) -> float:
        """Return the size of q, leaving out an offset as far as rounding allows."""
        size = float(abs(q).max())
        return min(max(size, 1e-3 * self.spread), self.spread + 1e-4 * size)

    def newton_update(
        self, q: Array, d: Array, t: float, dt: float, theta: float, frozen: bool
    ) -> Array:
        """Return Newton's correction to d in d = dt (F(q + θd) + source)."""
        between = theta * d
        between += q
        F, *jacobian = self.linearise(between, t, frozen)
        F *= dt / self.grid.dx**2
        F -= d
        if self.source:
            F += dt * self.source(t)
        matrix = self.implicit_matrix(jacobian, theta * dt)
        return self.solve(partial(solve_tridiagonal, *matrix), F)

    def solve_implicit(self, jacobian: Sequence[Array], dt: float, rhs: Array) -> Array:
        """Solve (I - dt J) x = rhs."""
        matrix = self.implicit_matrix(jacobian, dt)
        return self.solve(partial(solve_tridiagonal, *matrix), rhs)

    def implicit_matrix(self, jacobian: Sequence[Array], dt: float) -> list[Array]:
        """Return the diagonals of I - dt J, with the boundary condition built in."""
        factor = -dt / self.grid.dx**2
        lower, diagonal, upper = [factor * band for band in jacobian]
        diagonal += 1
        if not self.grid.periodic:  # a ghost mirrors the node next to the end
            upper[0] += lower[0]
            lower[-1] += upper[-1]
            lower[0] = upper[-1] = 0
        if self.held.size:  # their equation is d_j = 0, whatever other roots exist
            lower[self.held] = upper[self.held] = 0
            diagonal[self.held] = 1
        return [lower, diagonal, upper]

    def solve(self, inverse: ArrayFunction, rhs: Array) -> Array:
        """Apply the inverse of an `implicit_matrix` to rhs. Held nodes get zero."""
        self.work["linear solves"] += 1
        if not self.held.size:
            return inverse(rhs)
        rhs[self.held] = 0
        change = inverse(rhs)
        change[self.held] = 0  # exactly, whichever rows the elimination swapped
        return change
