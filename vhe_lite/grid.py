"""Uniform grids and their difference quotients."""

from dataclasses import dataclass

import numpy as np
from numpy.typing import ArrayLike

from . import checks as check
from ._arrays import Array, Nodes

BOUNDARIES = ("periodic", "dirichlet", "neumann")
MIN_CELLS = 3
MAX_CELLS = 100_000_000


@dataclass(frozen=True)
class Grid:
    r"""The nodes :math:`x_j = a + (j + \text{offset})\,\Delta x` on an interval.

    Differences act along the last axis, and leave out an end that lacks a neighbour.

    Parameters
    ----------
    n : int
        The number of cells, from 3 to 10^8.
    domain : (float, float)
        The ends `a` and `b`.
    boundary : {"periodic", "dirichlet", "neumann"}, or a pair
        A periodic grid has `n` nodes, because `b` is the same point as `a`. The others
        have ``n + 1``. A pair gives the left and the right end each its own kind.
    offset : float
        Shifts a periodic grid by this fraction of a cell.

    Examples
    --------
    >>> Grid(4).x
    array([0.  , 0.25, 0.5 , 0.75])
    >>> Grid(4).d_plus([0, 1, 0, -1])
    array([ 4., -4., -4.,  4.])
    """

    n: int
    domain: tuple[float, float] = (0.0, 1.0)
    boundary: str | tuple[str, str] = "periodic"
    offset: float = 0.0

    def __post_init__(self) -> None:
        object.__setattr__(self, "n", check.integer("n", self.n))
        object.__setattr__(self, "domain", check.interval("domain", self.domain))
        object.__setattr__(self, "offset", check.real_number("offset", self.offset))
        object.__setattr__(self, "boundary", check_boundary(self.boundary))
        if not MIN_CELLS <= self.n <= MAX_CELLS:
            raise ValueError(
                f"n must be at least {MIN_CELLS} cells and at most {MAX_CELLS:,}, "
                f"got {self.n}"
            )
        if self.offset and not self.periodic:
            raise ValueError(
                "offset must be 0 unless the grid is periodic, for the end nodes lie "
                "on the boundary; shift the domain instead"
            )

    @property
    def periodic(self) -> bool:
        """Whether the last node has the first as its right neighbour."""
        return self.boundary == "periodic"

    @property
    def ends(self) -> tuple[str, str]:
        """The kinds of the left end and of the right end."""
        kind = self.boundary
        return (kind, kind) if isinstance(kind, str) else kind

    @property
    def size(self) -> int:
        """The number of nodes."""
        return self.n if self.periodic else self.n + 1

    @property
    def dx(self) -> float:
        """The width of a cell."""
        a, b = self.domain
        return (b - a) / self.n

    @property
    def x(self) -> Array:
        """The nodes."""
        a, b = self.domain
        if not self.periodic:
            return np.linspace(a, b, self.size)
        return a + (b - a) * (np.arange(self.n) + self.offset) / self.n

    @property
    def weights(self) -> Array:
        """The length that belongs to each node: `dx`, or half of it at a boundary."""
        weights = np.full(self.size, self.dx)
        if not self.periodic:
            weights[[0, -1]] /= 2
        return weights

    def d_plus(self, a: ArrayLike) -> Array:
        r"""Return :math:`D_+a_j = (a_{j+1} - a_j)/\Delta x` where it exists."""
        return np.diff(self._wrapped(a, left=0, right=1)) / self.dx

    def d_minus(self, a: ArrayLike) -> Array:
        r"""Return :math:`D_-a_j = (a_j - a_{j-1})/\Delta x` where it exists."""
        return np.diff(self._wrapped(a, left=1, right=0)) / self.dx

    def d2(self, a: ArrayLike) -> Array:
        r"""Return :math:`D^2a_j = D_+D_-a_j` where it exists."""
        return np.diff(self._wrapped(a, left=1, right=1), 2) / self.dx**2

    def _wrapped(self, a: ArrayLike, left: int, right: int) -> Array:
        values = grid_values("a", a, self, staggered=True)
        if not self.periodic:
            return values
        before, after = values[..., self.n - left :], values[..., :right]
        return np.concatenate((before, values, after), axis=-1)


def check_boundary(boundary: object) -> str | tuple[str, str]:
    """Return one kind for both ends, or a pair of different kinds."""
    if not isinstance(boundary, tuple | list):
        return check.one_of("boundary", boundary, BOUNDARIES)
    if len(boundary) != 2:
        raise ValueError(f"boundary must be one kind or a pair, got {boundary!r}")
    left, right = (check.one_of("boundary", kind, BOUNDARIES) for kind in boundary)
    if left != right and "periodic" in (left, right):
        raise ValueError(f"boundary cannot be periodic at one end only: {boundary!r}")
    return left if left == right else (left, right)


def check_grid(grid: Grid) -> None:
    """Require the argument called `grid` to be one."""
    check.instance("grid", grid, Grid, "Grid(400)")


def grid_values(name: str, a: ArrayLike, grid: Grid, staggered: bool = False) -> Array:
    """Return `a` as a finite array whose last axis runs over the nodes.

    With `staggered`, the shorter results of differencing on a bounded grid pass too.
    """
    check_grid(grid)
    values = check.finite_array(name, a)
    length = values.shape[-1] if values.ndim else 0
    shortest = grid.size - 2 if staggered and not grid.periodic else grid.size
    if shortest <= length <= grid.size:
        return values
    got = f"has length {length}" if values.ndim else "is a single number"
    message = f"{name} {got}, but the grid has {grid.size} nodes"
    if grid.periodic and length == grid.size + 1:
        message += ". A periodic grid does not repeat its endpoint: drop the last value"
    raise ValueError(message)


def dirichlet_nodes(grid: Grid) -> Nodes:
    """Return the indices of the end nodes whose values are prescribed."""
    return np.array([0, grid.n])[[kind == "dirichlet" for kind in grid.ends]]


def with_ghosts(q: Array, grid: Grid) -> Array:
    """Give each end node its missing neighbour, by wrapping round or by reflection."""
    if grid.periodic:
        return np.concatenate((q[-1:], q, q[:1]))
    return np.concatenate((q[1:2], q, q[-2:-1]))


def into_domain(x: Array, grid: Grid) -> Array:
    """Move points outside the domain to their periodic or mirror images in it."""
    a, b = grid.domain
    if grid.periodic:
        return np.where((x < a) | (x >= b), a + (x - a) % (b - a), x)
    return np.where(x < a, 2 * a - x, np.where(x > b, 2 * b - x, x))
