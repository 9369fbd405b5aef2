"""Watch the four a priori bounds at every step of a run."""

import numpy as np

from .. import checks as check
from .._arrays import Array, Mask
from ..grid import Grid, check_grid
from ..solution import State
from ._verdicts import as_html, as_text

__all__ = ["BoundsMonitor"]

ROUNDING = 1e-12  # the error forgiven in one value of w, relative to the largest


class BoundsMonitor:
    r"""A callback that records the ranges and total variations of `w` and its slope.

    Under the CFL condition, and without a source, the w-scheme keeps :math:`w^n` and
    :math:`z^n = D_+w^n` within their initial ranges, and :math:`|w^n|_{BV}` and
    :math:`|z^n|_{BV}` at or below their initial values. The monitor says whether a run
    did so, and displays as a table. Each new run replaces the record of the last.

    Parameters
    ----------
    grid : Grid
        The grid of the run. Neumann ends are mirrors, and the bounds hold for the data
        together with its image: there the range of `z` is symmetric about zero, and
        its variation includes the fall to zero at each end.

    Examples
    --------
    >>> import vhe_lite as vhe
    >>> monitor = BoundsMonitor(vhe.Grid(40))
    >>> sol = vhe.paper.run(40, lam=1, callback=monitor)
    >>> all(monitor.held.values())
    True
    >>> print(f"{monitor.variation_z[0]:.2f} {monitor.variation_z[-1]:.2f}")
    25.03 16.41
    """

    def __init__(self, grid: Grid) -> None:
        check_grid(grid)
        self._grid = grid
        self._rows: list[tuple[float, ...]] = []

    def __call__(self, state: State) -> None:
        """Record one time level."""
        check.instance("state", state, State, "the one that solve gives its callback")
        w, grid = state.w, self._grid
        if w.size != grid.size:
            raise ValueError(
                f"the monitor's grid has {grid.size} nodes, but the run has {w.size}; "
                "give BoundsMonitor the grid of the run"
            )
        if state.step == 0:
            self._rows = []
        z = grid.d_plus(w)
        left, right = (kind == "neumann" for kind in grid.ends)
        z = np.concatenate(([0] * left, z, [0] * right))
        low, high = z.min(), z.max()
        if left or right:
            low, high = min(low, -high), max(high, -low)
        of_w = w.min(), w.max(), self._variation(w)
        self._rows.append((state.t, *of_w, low, high, self._variation(z)))

    def _variation(self, a: Array) -> float:
        seam = abs(a[0] - a[-1]) if self._grid.periodic else 0.0
        return float(abs(np.diff(a)).sum() + seam)

    def _column(self, index: int) -> Array:
        if not self._rows:
            raise ValueError("the monitor has seen no run; pass it as callback= first")
        return np.array([row[index] for row in self._rows])

    @property
    def t(self) -> Array:
        """The times: 0, and the end of every step."""
        return self._column(0)

    @property
    def min_w(self) -> Array:
        """The smallest value of `w` at each time."""
        return self._column(1)

    @property
    def max_w(self) -> Array:
        """The largest value of `w` at each time."""
        return self._column(2)

    @property
    def variation_w(self) -> Array:
        """The total variation of `w` at each time."""
        return self._column(3)

    @property
    def min_z(self) -> Array:
        """The smallest value of `z` at each time."""
        return self._column(4)

    @property
    def max_z(self) -> Array:
        """The largest value of `z` at each time."""
        return self._column(5)

    @property
    def variation_z(self) -> Array:
        """The total variation of `z` at each time."""
        return self._column(6)

    @property
    def broken_at(self) -> dict[str, float | None]:
        """For each bound, the first time at which it failed, or None.

        The keys are ``"range of w"``, ``"variation of w"``, ``"range of z"`` and
        ``"variation of z"``. An excess is forgiven if it is of the size that errors of
        1e-12 times the largest initial ``abs(w)``, one at each node, would cause.
        """
        slack = ROUNDING * max(abs(self.min_w[0]), abs(self.max_w[0]))
        nodes, dx, t = self._grid.size, self._grid.dx, self.t

        def rose(values: Array, by: float) -> Mask:
            return values > values[0] + by

        broken = {
            "range of w": rose(self.max_w, slack) | rose(-self.min_w, slack),
            "variation of w": rose(self.variation_w, nodes * slack),
            "range of z": rose(self.max_z, slack / dx) | rose(-self.min_z, slack / dx),
            "variation of z": rose(self.variation_z, nodes * slack / dx),
        }
        return {k: float(t[at][0]) if at.any() else None for k, at in broken.items()}

    @property
    def held(self) -> dict[str, bool]:
        """For each bound, whether it held at every step. The keys are as above."""
        return {name: t is None for name, t in self.broken_at.items()}

    def _table(self) -> list[tuple[str, ...]]:
        def span(low: Array, high: Array) -> tuple[str, str]:
            first = f"[{low[0]:.4g}, {high[0]:.4g}]"
            return first, f"[{low.min():.4g}, {high.max():.4g}]"

        def peak(values: Array) -> tuple[str, str]:
            return f"{values[0]:.4g}", f"{values.max():.4g}"

        figures = (
            span(self.min_w, self.max_w),
            peak(self.variation_w),
            span(self.min_z, self.max_z),
            peak(self.variation_z),
        )
        heading: tuple[str, ...] = ("bound", "at the start", "at worst", "verdict")
        return [heading] + [
            (name, *pair, "held" if t is None else f"broken at t = {t:.3g}")
            for (name, t), pair in zip(self.broken_at.items(), figures, strict=True)
        ]

    def __repr__(self) -> str:
        return as_text(self._table()) if self._rows else "BoundsMonitor (no run yet)"

    def _repr_html_(self) -> str | None:
        return as_html(self._table()) if self._rows else None
