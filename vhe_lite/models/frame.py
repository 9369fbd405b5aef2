"""The variables of one run: w and v, measured from points among its data.

Measured from pi/2, w = u²/2 - 1.23 cannot tell u = 1e-8 from u = 0. Adding a constant
to w or v changes neither equation, so a run is free to measure them from elsewhere.
"""

from dataclasses import dataclass
from functools import cached_property
from typing import Any

import numpy as np

from .. import coefficient
from .._arrays import EPS, Array, ArrayFunction, Mask, greatest, least
from ..checks import blame
from ..errors import StepFailure
from .survey import LARGEST, Interval
from .tabulated import Layout, TabulatedTransforms
from .transforms import Branch, Transforms

ROUNDING = 1e-14  # how far past the end of a range a value may be rounded


def fitted(c: ArrayFunction, ends: Array, extent: Interval) -> Layout:
    """Lay out a table for data between two ends.

    Floating-point numbers are densest near 0, so each variable starts where it changes
    most slowly: w where c is least, and v where c is greatest.
    """
    lower, upper = ends.tolist()
    u = np.linspace(lower, upper, 257)
    values = np.nan_to_num(c(u), nan=0, posinf=0)
    size = max(abs(lower), abs(upper))
    least = 1e-6 * (size or 1) if lower == upper else 1e-10 * size
    pad = max(least - (upper - lower), 0) / 2
    focus = max(lower - pad, extent[0]), min(upper + pad, extent[1])
    return Layout(focus, extent, float(u[values.argmin()]), float(u[values.argmax()]))


@dataclass(frozen=True)
class Frame:
    """Transforms that differ from those of `model` by a constant in w and one in v."""

    model: Any  # the Model that made it
    c: ArrayFunction
    transforms: Transforms

    def __reduce__(self) -> tuple[object, tuple[object, ...]]:
        if self._table is None:
            return plain_frame, (self.model,)
        return Frame, (self.model, self.c, self.transforms)

    @property
    def _table(self) -> TabulatedTransforms | None:
        table = self.transforms
        own = isinstance(table, TabulatedTransforms) and table.for_a_run
        return table if own else None  # type: ignore[return-value]

    def angles(self, u: Array, name: str) -> Array:
        """Return the finite array `u`, if the transforms accept it."""
        if self.transforms.u_range != (-np.inf, np.inf):
            require_usable(self.c, name, u, self.transforms.u_range, self.unit)
        return u

    @property
    def unit(self) -> float:
        """A typical change of u: a radian, or the same share of the data's range."""
        if self._table is None:
            return 1.0
        lower, upper = self._table.layout.focus
        return (upper - lower) / np.pi

    @cached_property
    def w_shift(self) -> float:
        """What to add to this frame's w to get the model's."""
        return float(self.model.k_w(self._table.layout.w_origin)) if self._table else 0

    def v_shift(self, branch: float) -> float:
        """Return what to add to this frame's v to get the model's, on a branch."""
        if self._table is None:
            return 0
        own, theirs = self.transforms.branch(branch), self.model.branch(branch)
        for u in (own.u_of_v(np.zeros(1)), theirs.u_of_v(np.zeros(1))):
            if max(own.lower, theirs.lower) <= u[0] <= min(own.upper, theirs.upper):
                shift = float(self.model.k_v(u[0], branch=branch))
                shift -= float(own.v_of_u(u)[0])
                if np.isfinite(shift):
                    return shift
        return 0

    def v_of_angles(self, branch: Branch, u: Array, name: str) -> Array:
        """Return v, which does not exist past a zero of c at which it is infinite."""
        if not branch.lower <= least(u) <= greatest(u) <= branch.upper:
            u = self.angles(u, name)
            outside = beyond(u, branch.lower, branch.upper, self.unit)
            if outside.size:
                zero = branch.lower if outside[0] < branch.lower else branch.upper
                raise ValueError(
                    f"{name} crosses the zero of c at u = {zero:.6g}, so v = "
                    f'k_v({name}) does not exist. Use scheme="w", or a model with c > 0'
                )
        return branch.v_of_u(u)

    def k_v(self, u: Array, branch: float) -> Array:
        """Return the model's v, computed with this frame's accuracy."""
        own = self.transforms.branch(branch)
        if self._table is None or beyond(u, own.lower, own.upper, self.unit).size:
            return self.model.k_v(u, branch=branch)
        return own.v_of_u(u) + self.v_shift(branch)

    def require_tabulated(
        self, name: str, branch: float, lowest: float, highest: float
    ) -> None:
        """Raise StepFailure if values of w or v lie well outside the table."""
        (first, last), (lower, upper) = self.transforms.w_range, self.transforms.u_range
        if name == "v" and np.isfinite(first):
            piece = self.transforms.branch(branch)
            lower, upper = piece.lower, piece.upper
            first, last = piece.v_of_u(np.array([lower, upper]))
        slack = 1e-3 * max(highest - lowest, 1e-6 * max(-lowest, highest))
        if first - slack <= lowest and highest <= last + slack:
            return
        end = lower if lowest < first - slack else upper
        if self._table and end not in self._table.layout.extent:
            raise StepFailure(
                f"The solution was driven past u = {end:.6g}, beyond which c is not "
                "usable (weaken the source or the slope, or define c there),"
            )
        raise StepFailure(
            f"The solution was driven past u = {end:.6g}, the end of its table (widen "
            "that with Model(c, span=(a, b))),"
        )

    def on_zero(self, u: Array) -> Mask:
        """Mark the angles that rounding, in `u` or `w`, cannot tell from a zero."""
        transforms, w = self.transforms, self.transforms.w_of_u(u)
        if self._table is None:
            in_w = coefficient.on_zero(lambda w: transforms.B_of_w(w)[0], w)
            return in_w | coefficient.on_zero(self.c, u)
        found = np.zeros(u.shape, bool)
        for zero in self._table.zeros:
            found |= abs(u - zero) <= 4 * EPS * abs(zero)
            found |= abs(w - transforms.w_of_u(zero)) <= 2 * EPS * abs(w).max()
        return found

    def passable(self, u: Array) -> Mask:
        """Tell for angles on a zero of c whether v is finite there: fronts can move."""
        if self._table is None or not self._table.zeros.size:
            return np.zeros(u.shape, bool)
        zeros = self._table.zeros
        nearest = zeros[np.searchsorted((zeros[1:] + zeros[:-1]) / 2, u)]
        return np.isin(nearest, [tail.pole for tail in self._table.tails])


def plain_frame(model: Any) -> Frame:
    """Return the frame in which w and v are the model's own."""
    return Frame(model, model._c, model._transforms)


def beyond(values: Array, lower: float, upper: float, unit: float = 1.0) -> Array:
    """Return the values that lie outside an interval by more than rounding.

    That is judged against the ends, and against `unit`, the size of a typical value.
    """
    below = values < lower - ROUNDING * (unit + abs(lower))
    return values[below | (values > upper + ROUNDING * (unit + abs(upper)))]


def require_tabulated(name: str, values: Array, lower: float, upper: float) -> None:
    """Refuse values for which a model has no table."""
    outside = beyond(values, lower, upper)
    if outside.size:
        raise ValueError(
            f"{name} = {outside[0]:.6g} is outside [{lower:.6g}, {upper:.6g}], where "
            "the model is tabulated. The table ends where c turns negative, infinite "
            "or flat zero. To start it elsewhere, give the Model a span=(a, b) around "
            "your data"
        )


def require_usable(
    c: ArrayFunction, name: str, u: Array, u_range: tuple[float, float], unit: float = 1
) -> None:
    """Refuse angles outside a table, and blame c if it is at fault there."""
    outside = beyond(u, *u_range, unit)
    if not outside.size:
        return
    values = c(outside)
    bad = ~((values >= 0) & (values < np.inf))
    if bad.any():
        blame(c, outside[bad][0])
        raise ValueError(
            f"c must be finite and not negative on {name}, "
            f"but c({outside[bad][0]:.6g}) is {values[bad][0]:.6g}"
        )
    if values.max() >= LARGEST:
        raise ValueError(
            f"c reaches {values.max():.3g} on {name}, and must stay below {LARGEST:g}. "
            "Divide c by a constant k, and multiply the times by k**2"
        )
    if (values == 0).any():
        raise ValueError(
            f"{name} = {outside[values == 0][0]:.6g} is outside [{u_range[0]:.6g}, "
            f"{u_range[1]:.6g}], in a stretch on which c is zero, so w does not "
            "determine u. Write the equation as v_t = Phi(v)_xx, and use solve_v"
        )
    require_tabulated(name, u, *u_range)
