"""Harten's lemma: test its hypotheses, and take the step that it describes."""

import numpy as np
from numpy.typing import ArrayLike, NDArray
from scipy.sparse import csc_matrix
from scipy.sparse.linalg import splu

from .. import checks as check
from .._arrays import EPS, Array
from ..grid import MIN_CELLS
from ._verdicts import as_html, as_text

__all__ = ["HartenForm"]

ROUNDING = 1e-12  # by how much a hypothesis may fail and still count as true

# Each hypothesis, and the conclusions of the lemma that rest on it.
NEEDED_FOR = {
    "A[j+1/2] >= 0": ("variation", "range"),
    "B[j+1/2] >= 0": ("variation", "range"),
    "C[j+1/2] >= 0": ("variation", "range"),
    "D[j+1/2] >= 0": ("variation", "range"),
    "A[j+1/2] + B[j+1/2] <= 1": ("variation",),
    "A[j-1/2] + B[j+1/2] <= 1": ("range",),
}


class HartenForm:
    r"""One step of a three-point scheme, from a periodic sequence `p` to another, `q`.

    .. math::

        q_j = p_j &- \alpha^-_{j-1/2}\Delta_-p_j + \alpha^+_{j+1/2}\Delta_+p_j \\
                  &- \beta^-_{j-1/2}\Delta_-q_j + \beta^+_{j+1/2}\Delta_+q_j

    It displays as a table of the hypotheses of Harten's lemma, with the places where
    each fails. They are sufficient, not necessary: a step that fails one may still
    keep the bounds.

    Parameters
    ----------
    A, B, C, D : float or array
        The coefficients :math:`\alpha^-, \alpha^+, \beta^-, \beta^+`, in that order.
        Entry `j` of an array belongs to the edge :math:`j + 1/2`, between node `j`
        and the next. A number stands for the same value on every edge. Leave out `C`
        and `D` for an explicit step.

    Examples
    --------
    >>> form = HartenForm(A=[0.75, 0, 0, 0], B=[0, 0.75, 0, 0])
    >>> form.bounds_variation, form.bounds_range
    (True, False)
    >>> form.failures
    {'A[j-1/2] + B[j+1/2] <= 1': array([1])}
    >>> form.step([1, 0, 1, 1])
    array([1. , 1.5, 1. , 1. ])
    """

    def __init__(
        self, A: ArrayLike, B: ArrayLike, C: ArrayLike = 0.0, D: ArrayLike = 0.0
    ) -> None:
        given = {"A": A, "B": B, "C": C, "D": D}
        arrays = {name: check.finite_array(name, a) for name, a in given.items()}
        lengths = {name: length(name, a) for name, a in arrays.items() if a.ndim}
        if len(set(lengths.values())) > 1:
            listed = ", ".join(f"{name} has {n}" for name, n in lengths.items())
            raise ValueError(f"the coefficients must be equally long, but {listed}")
        self._size = max(lengths.values(), default=None)
        self._coefficients = np.broadcast_arrays(*np.atleast_1d(*arrays.values()))

    @property
    def failures(self) -> dict[str, NDArray[np.intp]]:
        """Each hypothesis that fails by more than 1e-12, with the `j` where it does.

        If all four coefficients are numbers, ``j = 0`` stands for every `j`.
        """
        A, B, C, D = self._coefficients
        margins = A, B, C, D, 1 - A - B, 1 - np.roll(A, 1) - B
        return {
            name: np.flatnonzero(margin < -ROUNDING)
            for name, margin in zip(NEEDED_FOR, margins, strict=True)
            if margin.min() < -ROUNDING
        }

    @property
    def bounds_variation(self) -> bool:
        r"""Whether the lemma guarantees :math:`|q|_{BV} \le |p|_{BV}`."""
        return not any("variation" in NEEDED_FOR[name] for name in self.failures)

    @property
    def bounds_range(self) -> bool:
        r"""Whether the lemma guarantees :math:`\min p \le q_j \le \max p`."""
        return not any("range" in NEEDED_FOR[name] for name in self.failures)

    def step(self, p: ArrayLike) -> Array:
        """Return `q`, whether or not the hypotheses hold.

        Raises
        ------
        ValueError
            If `C` and `D` make the system for `q` singular to working precision.
        """
        old = check.finite_array("p", p)
        n = length("p", old)
        if self._size not in (None, n):
            raise ValueError(
                f"p has length {n}, but the coefficients have length {self._size}; "
                "a periodic sequence has as many edges as nodes"
            )
        A, B, C, D = (np.broadcast_to(a, n) for a in self._coefficients)
        jump = np.roll(old, -1) - old
        explicit = old - np.roll(A * jump, 1) + B * jump
        if not (C.any() or D.any()):
            return explicit
        return solve_implicit(np.roll(C, 1), D, explicit)

    def _table(self) -> list[tuple[str, ...]]:
        failures = self.failures

        def verdict(name: str) -> str:
            if name not in failures:
                return "holds"
            where = [str(j) for j in failures[name]]
            if len(where) == (self._size or 1):
                return "fails at every j"
            more = f" and {len(where) - 5} more" if len(where) > 5 else ""
            return f"fails at j = {', '.join(where[:5])}{more}"

        rows = [(k, " and ".join(parts), verdict(k)) for k, parts in NEEDED_FOR.items()]
        return [("hypothesis", "needed for", "verdict"), *rows]

    def __repr__(self) -> str:
        return as_text(self._table())

    def _repr_html_(self) -> str:
        return as_html(self._table())


def length(name: str, a: Array) -> int:
    """Return the length of what must be one period of a sequence."""
    if a.ndim != 1 or a.size < MIN_CELLS:
        raise ValueError(
            f"{name} must be a one-dimensional array of at least {MIN_CELLS} values, "
            f"got shape {a.shape}"
        )
    return a.size


def solve_implicit(left: Array, right: Array, rhs: Array) -> Array:
    """Solve q[j] + left[j] (q[j] - q[j-1]) + right[j] (q[j] - q[j+1]) = rhs[j].

    Weights may be negative, so this needs a general LU factorisation: the solver's
    Sherman-Morrison splitting can break down on a matrix that is not singular.
    """
    n, j = rhs.size, np.arange(rhs.size)
    entries = np.concatenate((-left, 1 + left + right, -right))
    columns = np.concatenate((j - 1, j, j + 1)) % n
    try:
        factors = splu(csc_matrix((entries, (np.tile(j, 3), columns)), shape=(n, n)))
        if abs(factors.U.diagonal()).min() > n * EPS * abs(entries).max():
            return factors.solve(rhs)
    except RuntimeError:  # a pivot is exactly zero
        pass
    raise ValueError(
        "C and D make the system for q singular to working precision; "
        "that takes a negative or an enormous entry"
    )
