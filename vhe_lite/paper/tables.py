"""The paper's three convergence tables, as printed and as recomputed."""

import warnings
from functools import lru_cache

import numpy as np

from .. import checks as check
from .._arrays import Array
from ..analysis.convergence import ConvergenceTable, errors
from ..errors import CFLWarning, RangeWarning
from ..grid import Grid
from ..solver import solve_w
from .example import LAMBDA, T_END, THETA, B, run, w0
from .references import expected_values, reference

KEYS = {
    1: "table_1_w_scheme_odd",
    2: "table_2_v_scheme_odd_errors_in_u",
    3: "table_3_w_scheme_even",
}


def printed_table(number: int) -> ConvergenceTable:
    """Return Table 1, 2 or 3 with the errors that the paper prints."""
    return ConvergenceTable(*printed_rows(number))


def table(
    number: int,
    *,
    rows: int = 6,
    lam: float = LAMBDA,
    compare: str = "nodes",
    slopes: str = "cells",
) -> ConvergenceTable:
    r"""Recompute a table of the paper, and set the printed values beside it.

    Parameters
    ----------
    number : {1, 2, 3}
        1 is the w-scheme on odd grids and 3 the same on even grids, both with
        :math:`B = 1 - w^2` unclipped. 2 is the v-scheme on odd grids, with errors
        in `u`.
    rows : int
        How many of the six rows to compute.
    lam : float
        The ratio :math:`\Delta t/\Delta x^2`.
    compare : {"nodes", "cells"}
        See :func:`vhe_lite.analysis.errors`.
    slopes : {"cells", "stretched"}
        ``"cells"`` compares the two piecewise constant slopes, as the paper's text
        defines. ``"stretched"`` compares :math:`D_+w_j` with the fine slope at
        :math:`j/(N-1)`, which comes closer to the printed values.

    Examples
    --------
    >>> print(f"{table(3, rows=2)['err_inf'][-1]:.1e}")
    1.7e-04
    """
    cells, printed = printed_rows(number)
    if not 1 <= check.integer("rows", rows) <= len(cells):
        raise ValueError(f"rows must be from 1 to {len(cells)}, got {rows}")
    lam = check.positive("lam", lam)
    check.one_of("compare", compare, ("nodes", "cells"))
    check.one_of("slopes", slopes, ("cells", "stretched"))
    fine = reference("pinned" if number == 3 else "viscosity")
    exact = fine.u if number == 2 else fine.w
    computed = []
    for n in cells[:rows]:
        values = final_values(number, n, lam)
        row = errors(values, Grid(n), exact, fine.grid, compare=compare)
        if slopes == "stretched":
            row |= stretched_slope_errors(values, exact, fine.grid)
        computed.append(row)
    return ConvergenceTable(cells[:rows], computed, printed=printed[:rows])


def printed_rows(number: int) -> tuple[list[int], list[dict[str, float]]]:
    """Return a printed table's numbers of cells, and its errors by name."""
    if check.integer("number", number) not in KEYS:
        raise ValueError(f"number must be 1, 2 or 3, got {number}")
    tables = expected_values()["printed_tables"]
    names, rows = tables["columns"][1:], tables[KEYS[number]]
    return [r[0] for r in rows], [dict(zip(names, r[1:], strict=True)) for r in rows]


def stretched_slope_errors(a: Array, exact: Array, fine: Grid) -> dict[str, float]:
    """Measure slopes as if the first lay at x = 0 and the last at x = 1."""
    x = np.linspace(0, 1, a.size)
    target = np.interp(x, fine.x + fine.dx / 2, fine.d_plus(exact), period=1)
    gap = abs(Grid(a.size).d_plus(a) - target)
    return {"err_1_1": float(gap.mean()), "err_1_inf": float(gap.max())}


@lru_cache(maxsize=32)  # so that measuring a table in another way costs no new run
def final_values(number: int, n: int, lam: float) -> Array:
    """Return the values at the final time that one row of a table measures."""
    with warnings.catch_warnings(action="ignore", category=CFLWarning):
        warnings.simplefilter("ignore", RangeWarning)  # the coarsest rows overshoot
        if number == 2:
            return run(n, lam=lam, scheme="v").u[-1]
        dt = lam / n**2
        return solve_w(B, w0, Grid(n), T_END, theta=THETA, dt=dt).w[-1]
