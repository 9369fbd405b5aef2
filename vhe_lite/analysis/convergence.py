"""Errors against a finer solution, and tables of errors with rates."""

from collections.abc import Mapping, Sequence
from html import escape

import numpy as np
from numpy.typing import ArrayLike

from .. import checks as check
from .._arrays import Array
from ..grid import Grid, grid_values, into_domain
from .interpolants import piecewise_constant, piecewise_linear, piecewise_slope
from .norms import norm_1, norm_inf

__all__ = ["ConvergenceTable", "errors"]

Row = tuple[str, ...]
MAX_COLUMNS = 9  # what fits across a page
LATEX_ESCAPES = str.maketrans(
    {symbol: f"\\{symbol}" for symbol in "_%&#${}"}
    | {"^": r"\^{}", "~": r"\~{}", "\\": r"\textbackslash{}"}
)


def errors(
    a: ArrayLike,
    grid: Grid,
    reference: ArrayLike,
    reference_grid: Grid,
    *,
    compare: str = "nodes",
) -> dict[str, float]:
    r"""Measure one time level against another, usually on a finer grid.

    Parameters
    ----------
    a, reference : array
        Values at the nodes of `grid` and of `reference_grid`.
    compare : {"nodes", "cells"}
        ``"nodes"`` compares `a` with the linear interpolant of `reference`, at the
        nodes of `grid`; this reproduces the paper's tables. ``"cells"`` compares the
        two piecewise constant interpolants, as the paper's text defines.

    Returns
    -------
    dict
        ``err_1`` and ``err_inf`` are the :math:`L^1` and :math:`L^\infty` norms of the
        difference. ``err_1_1`` and ``err_1_inf`` are those of the difference between
        the two piecewise constant slopes, whatever `compare` is.
    """
    check.one_of("compare", compare, ("nodes", "cells"))
    coarse = grid_values("a", a, grid)
    fine = grid_values("reference", reference, reference_grid)
    if coarse.ndim != 1 or fine.ndim != 1:
        raise ValueError("a and reference must each be one time level, like sol.w[-1]")
    if grid.domain != reference_grid.domain:
        raise ValueError("grid and reference_grid must have the same domain")

    # Every piecewise constant interpolant is constant between these points.
    jumps = [g.x + shift * g.dx for g in (grid, reference_grid) for shift in (0, 0.5)]
    edges = np.union1d(into_domain(np.concatenate(jumps), grid), grid.domain)
    widths = np.diff(edges)
    wide = widths > 1e-6 * min(grid.dx, reference_grid.dx)
    x, widths = (edges[:-1] + widths / 2)[wide], widths[wide]

    slope = piecewise_slope(coarse, grid)(x) - piecewise_slope(fine, reference_grid)(x)
    if compare == "nodes":
        gap = coarse - piecewise_linear(fine, reference_grid)(grid.x)
        err_1, err_inf = norm_1(gap, grid), norm_inf(gap, grid)
    else:
        gap = piecewise_constant(coarse, grid)(x)
        gap -= piecewise_constant(fine, reference_grid)(x)
        err_1, err_inf = abs(gap) @ widths, abs(gap).max()
    return {
        "err_1": float(err_1),
        "err_inf": float(err_inf),
        "err_1_1": float(abs(slope) @ widths),
        "err_1_inf": float(abs(slope).max()),
    }


class ConvergenceTable:
    r"""Errors for a sequence of resolutions, with the observed orders.

    It displays as a table, in several parts if it is too wide for a page.
    ``table[name]`` is a column of errors.

    Parameters
    ----------
    n : sequence of numbers
        Increasing resolutions, such as numbers of cells or of steps.
    rows : sequence of dict
        For each resolution, the errors by name, such as :func:`errors` returns.
    printed : sequence of dict, optional
        Published values, to show beside the errors of the same name.
    label : str
        The heading of the first column.

    Examples
    --------
    >>> ConvergenceTable([10, 20], [{"error": 4e-2}, {"error": 1e-2}])
     N    error  rate
    10  4.0e-02
    20  1.0e-02   2.0
    """

    def __init__(
        self,
        n: ArrayLike,
        rows: Sequence[Mapping[str, float]],
        *,
        printed: Sequence[Mapping[str, float]] | None = None,
        label: str = "N",
    ) -> None:
        self.n = check.finite_array("n", n)
        if (
            self.n.ndim != 1
            or not self.n.size
            or (np.diff(self.n, prepend=0) <= 0).any()
        ):
            raise ValueError("n must be a list of positive, increasing resolutions")
        self._errors = self._columns("rows", rows)
        self._printed = {} if printed is None else self._columns("printed", printed)
        self._label = label

    def __getitem__(self, name: str) -> Array:
        return self._errors[check.one_of("the column", name, self._errors)].copy()

    def rates(self, name: str) -> Array:
        """Return the order between each row and the next: NaN where an error is 0."""
        column = self[name]
        logs = np.log(np.where(column > 0, column, np.nan))
        return -np.diff(logs) / np.diff(np.log(self.n))

    def _columns(
        self, argument: str, rows: Sequence[Mapping[str, float]]
    ) -> dict[str, Array]:
        if not all(isinstance(row, Mapping) for row in rows):
            raise TypeError(
                f'{argument} must be a list of dicts, like {{"error": 0.1}}'
            )
        if len(rows) != self.n.size or any(r.keys() != rows[0].keys() for r in rows):
            raise ValueError(
                f"{argument} must have one dict for each n, with equal keys"
            )
        return {
            name: check.finite_array(argument, [row[name] for row in rows])
            for name in rows[0]
        }

    def _blocks(self) -> list[list[Row]]:
        """Return the text as tables narrow enough for a page, each with headings."""
        first = [self._label, *(f"{n:g}" for n in self.n)]
        blocks = [[first]]
        for name in self._errors:
            columns = self._text_columns(name)
            if len(blocks[-1]) + len(columns) > MAX_COLUMNS:
                blocks.append([first])
            blocks[-1] += columns
        return [list(zip(*columns, strict=True)) for columns in blocks]

    def _text_columns(self, name: str) -> list[list[str]]:
        rates = ("" if np.isnan(rate) else f"{rate:.1f}" for rate in self.rates(name))
        columns = [[name, *(f"{e:.1e}" for e in self[name])], ["rate", "", *rates]]
        if name in self._printed:
            columns.insert(1, ["paper", *(f"{e:.1e}" for e in self._printed[name])])
        return columns

    def __repr__(self) -> str:
        return "\n\n".join(map(text_table, self._blocks()))

    def _repr_html_(self) -> str:
        return "".join(map(html_table, self._blocks()))

    def _repr_latex_(self) -> str:
        tables = r" \\ \\ ".join(map(latex_table, self._blocks()))
        return rf"$$\begin{{array}}{{c}} {tables} \end{{array}}$$"


def text_table(rows: list[Row]) -> str:
    widths = [max(map(len, column)) for column in zip(*rows, strict=True)]
    return "\n".join("  ".join(map(str.rjust, row, widths)).rstrip() for row in rows)


def html_table(rows: list[Row]) -> str:
    head, *body = rows
    headings = "".join(f'<th scope="col">{escape(text)}</th>' for text in head)
    cells = "".join(f"<tr><td>{'</td><td>'.join(row)}</td></tr>" for row in body)
    return (
        '<table class="dataframe" style="white-space: nowrap">'
        f"<thead><tr>{headings}</tr></thead><tbody>{cells}</tbody></table>"
    )


def latex_table(rows: list[Row]) -> str:
    head, *body = (
        " & ".join(rf"\text{{{text.translate(LATEX_ESCAPES)}}}" for text in row)
        + r" \\ "
        for row in rows
    )
    return (
        rf"\begin{{array}}{{{'r' * len(rows[0])}}} \hline {head}\hline "
        rf"{''.join(body)}\hline \end{{array}}"
    )
