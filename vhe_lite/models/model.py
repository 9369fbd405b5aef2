"""The model classes, which check their input and call the transforms."""

from collections.abc import Callable
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import ArrayLike

from .. import checks as check
from .._arrays import Array, ArrayFunction
from . import survey
from .frame import Frame, beyond, fitted, require_tabulated, require_usable
from .survey import Interval
from .tabulated import Layout, TabulatedTransforms, table
from .transforms import ORIGIN, Branch, CosineTransforms, PeriodicTransforms, Transforms


class Model:
    r"""The equation :math:`u_t = c(u)(c(u)u_x)_x` for a coefficient of your own.

    Each method takes a number or an array. The transforms are tabulated.

    Parameters
    ----------
    c : function of u
        Continuous and nonnegative, with isolated zeros, on an interval with your data.
    span : (float, float)
        Where the first table lies, and `w` and `v` start. Data may lie outside it.
    transforms : Transforms, optional
        Closed forms, to be used in place of the tables.

    Examples
    --------
    >>> model = Model(lambda u: 1 + u**2)
    >>> round(float(model.B(model.k_w(2.0))), 8)
    25.0
    """

    _layout: Layout | None = None  # of the first table, unless there are closed forms

    def __init__(
        self,
        c: Callable[[Any], Any],
        *,
        span: tuple[float, float] = (-20.0, 20.0),
        transforms: Transforms | None = None,
    ) -> None:
        span = check.interval("span", span)
        self._c: ArrayFunction = check.array_function("c", c)
        if transforms is None:
            origin = survey.origin(self._c, span)
            if not span[0] <= origin <= span[1]:
                span = origin - 20 * abs(origin), origin + 20 * abs(origin)
            self._layout = Layout(span, span, origin)
            transforms = table(self._c, self._layout)
        self._transforms = transforms

    def __repr__(self) -> str:
        lower, upper = self._transforms.u_range
        return f"Model(c on [{lower:.4g}, {upper:.4g}])"

    def c(self, u: ArrayLike) -> Array:
        """Return the coefficient :math:`c(u)`."""
        return self._c(self.angles(u))[()]

    def k_w(self, u: ArrayLike) -> Array:
        r"""Return :math:`w = \int_{\pi/2}^u c`."""
        angles = self.angles(u)
        return self._covering(angles).w_of_u(angles)[()]

    def k_w_inverse(self, w: ArrayLike) -> Array:
        """Return the angle :math:`u` with :math:`k_w(u) = w`."""
        values, transforms = self._w_values(w)
        return transforms.u_of_w(values)[()]

    def B(self, w: ArrayLike) -> Array:
        """Return :math:`B(w) = c^2(u)`, the coefficient in :math:`w_t = B w_{xx}`."""
        values, transforms = self._w_values(w)
        return transforms.B_of_w(values)[0][()]

    def B_prime(self, w: ArrayLike) -> Array:
        """Return :math:`B'(w) = 2c'(u)`, one-sided where `c` has a corner."""
        values, transforms = self._w_values(w)
        return transforms.B_of_w(values)[1][()]

    def k_v(self, u: ArrayLike, *, branch: float = ORIGIN) -> Array:
        r"""Return :math:`v = \int_{\pi/2}^u 1/c`.

        It is infinite on a zero of `c`, unless `c` vanishes like a power below 0.95.
        Each interval between two zeros has its own: `branch` is any angle in it.
        """
        angles, inside = self.angles(u), self._branch_angle(branch)
        piece = self._covering(np.append(angles, inside)).branch(inside)
        outside = beyond(angles, piece.lower, piece.upper)
        if outside.size:
            raise ValueError(
                f"u = {outside[0]:.6g} lies beyond a zero of c: this branch of k_v "
                f"covers [{piece.lower:.6g}, {piece.upper:.6g}]. Pass an angle between "
                "the same two zeros as branch=..., or use k_w"
            )
        return piece.v_of_u(angles)[()]

    def k_v_inverse(self, v: ArrayLike, *, branch: float = ORIGIN) -> Array:
        """Return the angle :math:`u` with :math:`k_v(u) = v`; see :meth:`k_v`."""
        values, inside = check.real_array("v", v), self._branch_angle(branch)
        piece = self.branch(inside)
        if np.isinf([piece.lower, piece.upper]).any() or np.isnan(values).any():
            return piece.u_of_v(check.finite_array("v", values))[()]

        def v_range(transforms: Transforms) -> Interval:
            piece = transforms.branch(inside)
            lowest, highest = piece.v_of_u(np.array([piece.lower, piece.upper]))
            return lowest, highest

        transforms = self._widened(self._covering(np.array(inside)), values, v_range)
        require_tabulated("v", values, *v_range(transforms))
        return transforms.branch(inside).u_of_v(values)[()]

    @property
    def transforms(self) -> Transforms:
        """The maps between `u`, `w` and `v` as a scheme uses them, with no checks."""
        return self._transforms

    def branch(self, u: float) -> Branch:
        """Return the `v`-transform between the zeros of `c` on either side of `u`."""
        inside = self._branch_angle(u)
        return self._covering(np.array(inside)).branch(inside)

    def angles(self, u: ArrayLike, name: str = "u") -> Array:
        """Return `u` as an array that the transforms accept; errors call it `name`."""
        angles = check.finite_array(name, u)
        require_usable(self._c, name, angles, self._covering(angles).u_range)
        return angles

    def landmarks(self, u: Array) -> Array:
        """Return the zeros of `c` next to the data `u`, and the ends of its domain."""
        transforms = self._covering(u)
        if isinstance(transforms, TabulatedTransforms):
            return np.union1d(transforms.zeros, transforms.u_range)
        piece = transforms.branch(float(u.min() + u.max()) / 2)
        return np.array([z for z in (piece.lower, piece.upper) if np.isfinite(z)])

    def frame(self, lower: float, upper: float) -> Frame:
        """Return the transforms for a run whose data lie between two angles."""
        ends = np.array([lower, upper])
        if (poles := ends[np.isinf(self._c(ends))]).size:
            raise ValueError(
                f"c must be finite on the data, but c({poles[0]:g}) is inf"
            )
        if self._layout:
            span = self._layout.extent
            if lower < span[0] or upper > span[1]:
                margin = 4 * max(upper - lower, abs(lower), abs(upper))
                span = min(span[0], lower - margin), max(span[1], upper + margin)
            ends = np.clip(ends, *self._covering(ends).u_range)
        else:  # closed forms serve, unless rounding in w would blur the data
            w = self._transforms.w_of_u(ends)
            constant = upper - lower <= 1e-13 * abs(ends).max()
            if constant or w[1] - w[0] > 1e-7 * max(abs(w).max(), self._c(ends).max()):
                return Frame(self, self._c, self._transforms)
            span = lower - 20, upper + 20
        return Frame(self, self._c, table(self._c, fitted(self._c, ends, span)))

    def _branch_angle(self, u: float) -> float:
        if self._layout and check.real_number("branch", u) == ORIGIN:
            lower, upper = self._transforms.u_range
            return ORIGIN if lower <= ORIGIN <= upper else self._layout.w_origin
        return float(self.angles(check.real_number("branch", u), "branch"))

    def _covering(self, u: Array) -> Transforms:
        return self._widened(self._transforms, u, lambda found: found.u_range)

    def _w_values(self, w: ArrayLike) -> tuple[Array, Transforms]:
        values = check.finite_array("w", w)
        transforms = self._widened(self._transforms, values, lambda t: t.w_range)
        require_tabulated("w", values, *transforms.w_range)
        return values, transforms

    def _widened(
        self, found: Transforms, values: Array, reach: Callable[[Transforms], Interval]
    ) -> Transforms:
        """Widen a table until its `reach` holds the values, or c allows no more."""
        while self._layout and isinstance(found, TabulatedTransforms):
            (lower, upper), (first, last) = reach(found), found.layout.extent
            outside = beyond(values, lower, upper)
            down = (outside < lower).any() and found.u_range[0] == first
            up = (outside > upper).any() and found.u_range[1] == last
            if not (down or up) or last - first > 1e30 or np.isinf(outside).any():
                break
            more = 7 * (last - first)
            extent = first - more * bool(down), last + more * bool(up)
            found = table(self._c, self._layout._replace(extent=extent))
            if reach(found) == (lower, upper):
                break
        return found


class OseenFrank(Model):
    r"""The liquid crystal, with :math:`c(u)^2 = k_1\cos^2 u + k_2\sin^2 u`.

    The bend and splay constants `k1` and `k2` are nonnegative, and not both zero.
    The methods are those of :class:`Model`, and accept every angle.

    Examples
    --------
    >>> model = OseenFrank(k1=0, k2=1)
    >>> model.k_w([0, np.pi / 2, np.pi])
    array([-1.,  0.,  1.])
    >>> float(model.B(0.5))
    0.75
    """

    def __init__(self, k1: float, k2: float) -> None:
        k1, k2 = check.nonnegative("k1", k1), check.nonnegative("k2", k2)
        if k1 == k2 == 0:
            raise ValueError("k1 and k2 must not both be zero")
        self._constants = k1, k2
        self._c = partial(oseen_frank_c, k1, k2)
        if k1 == 0:
            self._transforms = CosineTransforms(k2, centre=np.pi / 2)
        elif k2 == 0:
            self._transforms = CosineTransforms(k1, centre=0.0)
        else:
            period = 0.0, np.pi
            one_period = TabulatedTransforms(self._c, Layout(period, period, ORIGIN))
            # However deep c dips, it stays positive.
            one_period.zeros, one_period.dips.deep[:] = np.empty(0), False
            self._transforms = PeriodicTransforms(one_period)

    @property
    def k1(self) -> float:
        """The bend constant."""
        return self._constants[0]

    @property
    def k2(self) -> float:
        """The splay constant."""
        return self._constants[1]

    def __repr__(self) -> str:
        return f"OseenFrank(k1={self.k1:g}, k2={self.k2:g})"

    def __reduce__(self) -> tuple[type, tuple[float, float]]:
        return type(self), self._constants


def oseen_frank_c(k1: float, k2: float, u: Array) -> Array:
    """Return the liquid crystal's coefficient."""
    return np.sqrt(k1 * np.cos(u) ** 2 + k2 * np.sin(u) ** 2)
