"""What a run hands back: states during it, and a solution after it."""

from collections.abc import Callable
from dataclasses import dataclass, field
from functools import cached_property
from html import escape
from typing import Any

import numpy as np

from ._arrays import Array, Mask
from .grid import Grid
from .models import Model
from .models.frame import Frame, plain_frame


@dataclass(frozen=True)
class Unknown:
    """Which variable a scheme steps, and how to get the others from it."""

    name: str  # "w" or "v"
    model: Model | None = None
    branch: float = np.pi / 2  # an angle amid the data, which selects the v-transform
    pinned: tuple[Mask, Array] | None = None  # nodes, and their exact angles
    fitted: Frame | None = None  # the run's own transforms, if not the model's

    @property
    def frame(self) -> Frame:
        """The transforms between u and the variable that the scheme steps."""
        return self.fitted or plain_frame(self._model_for("u"))

    def from_u(self, u: Array, name: str = "u") -> Array:
        """Return the stepped variable for the angles u; errors call them `name`."""
        frame = self.frame
        if self.name == "w":
            return frame.transforms.w_of_u(frame.angles(u, name))
        return frame.v_of_angles(frame.transforms.branch(self.branch), u, name)

    def u(self, q: Array) -> Array:
        maps = self.frame.transforms
        u = maps.branch(self.branch).u_of_v(q) if self.name == "v" else maps.u_of_w(q)
        if self.pinned:  # next to a zero of c, inverting a transform loses digits
            nodes, angles = self.pinned
            u[..., nodes] = angles
        return u

    def w(self, q: Array) -> Array:
        if self.name == "v":
            self._model_for("w")
            q = self.frame.transforms.branch(self.branch).w_of_v(q)[0]
        return q + self.fitted.w_shift if self.fitted else q.copy()

    def v(self, q: Array) -> Array:
        if self.name == "w":
            self._model_for("v")
            return self.frame.k_v(self.u(q), self.branch)
        return q + self.fitted.v_shift(self.branch) if self.fitted else q.copy()

    def _model_for(self, name: str) -> Model:
        if self.model is None:
            raise AttributeError(
                f"solve_w knows B but not c, so there is no {name}; use .w, "
                "or call solve with a model"
            )
        return self.model


@dataclass(eq=False, repr=False, kw_only=True)
class Fields:
    """The three variables, each computed from the scheme's own when first used."""

    _q: Array = field(repr=False)
    _unknown: Unknown = field(repr=False)

    @cached_property
    def u(self) -> Array:
        """The angle. Not available from `solve_w` or `solve_v`."""
        return self._field("u")

    @cached_property
    def w(self) -> Array:
        """The variable :math:`w = k_w(u)`, or ``Phi(v)`` from `solve_v`."""
        return self._field("w")

    @cached_property
    def v(self) -> Array:
        """The variable :math:`v = k_v(u)`, if `u` stays between two zeros of `c`."""
        return self._field("v")

    def _field(self, name: str) -> Array:
        return getattr(self._unknown, name)(self._q)

    def __getstate__(self) -> dict[str, Any]:
        if self._unknown.model is None and self._unknown.name == "v":
            return {**vars(self), "w": self.w}  # Phi is not pickled
        return vars(self)


@dataclass(eq=False, kw_only=True)
class State(Fields):
    """One time level, as a callback receives it: `u`, `w` and `v` at the nodes.

    They are for reading only. `t` is the time, and `step` the number of steps taken.
    """

    t: float
    step: int

    def _field(self, name: str) -> Array:
        values = super()._field(name)
        vars(self).setdefault("_handed_out", {})[name] = values.copy()
        return values


def call_back(callback: Callable[[State], Any], state: State) -> None:
    """Call the callback, and refuse a change to the state, which would do nothing."""
    callback(state)
    originals = vars(state).pop("_handed_out", {})
    for name in vars(state).keys() & {"u", "w", "v"}:
        if not np.array_equal(vars(state)[name], originals.get(name)):
            raise ValueError(
                f"the callback changed state.{name}, which cannot affect the run. To "
                "set a value or a slope at an end, pass left or right; to drive the "
                f"inside, pass source. To compute in place, take state.{name}.copy()"
            )


@dataclass(eq=False, repr=False, kw_only=True)
class Solution(Fields):
    """The result of a run. The fields `u`, `w` and `v` are indexed ``[time, node]``.

    Attributes
    ----------
    t : ndarray
        The stored times.
    pinned : ndarray of bool
        For each node, whether it started on a zero of `B` and so never moved.
    grid, scheme : Grid, str
        Those of the run.
    theta, dt : float or None
        The weight and the step, or None if the step was adaptive.
    steps, linear_solves : int
        The numbers of steps taken, and of tridiagonal systems solved.
    """

    t: Array
    pinned: Mask
    grid: Grid
    scheme: str
    theta: float | None
    dt: float | None
    steps: int
    linear_solves: int

    @property
    def x(self) -> Array:
        """The nodes."""
        return self.grid.x

    @property
    def model(self) -> Model | None:
        """The model of the run, or None from `solve_w` and `solve_v`."""
        return self._unknown.model

    def _summary(self) -> dict[str, str]:
        grid, (a, b) = self.grid, self.grid.domain
        steps = "adaptive"
        if self.dt is not None:
            steps = f"dt = {self.dt:.4g}, theta = {self.theta:g}"
        pins = [f"{x:.6g}" for x in self.x[self.pinned]]
        listed = ", ".join(pins[:4] + ["..."] * (len(pins) > 4))
        equation = "w_t = B(w) w_xx" if self.scheme == "w" else "v_t = Phi(v)_xx"
        ends = " and ".join(dict.fromkeys(grid.ends))
        return {
            "model": repr(self.model) if self.model else equation,
            "scheme": self.scheme,
            "grid": f"{grid.n} cells on [{a:g}, {b:g}], {ends}",
            "steps": f"{self.steps} ({steps})",
            "stored times": f"{self.t.size}, from {self.t[0]:g} to {self.t[-1]:g}",
            "pinned nodes": f"{len(pins)}, at x = {listed}" if pins else "none",
        }

    def __repr__(self) -> str:
        rows = (f"  {name:<13}{text}" for name, text in self._summary().items())
        return "\n".join(("Solution", *rows))

    def _repr_html_(self) -> str:
        row = '<tr><th scope="row">{}</th><td>{}</td></tr>'
        rows = "".join(row.format(k, escape(v)) for k, v in self._summary().items())
        return f'<table class="dataframe"><tbody>{rows}</tbody></table>'
