"""The entropy defect, against quadrature and against the mass that a run releases."""

import numpy as np
import pytest
from scipy.integrate import quad, trapezoid

import vhe_lite as vhe
from vhe_lite import paper
from vhe_lite.analysis import entropy_defect

pytestmark = pytest.mark.filterwarnings("ignore::vhe_lite.CFLWarning")
TIMES = np.linspace(0, 0.04, 201)


def test_matches_quadrature_of_the_broken_line():
    grid = vhe.Grid(6, domain=(0, 3), boundary="neumann")
    row = np.array([0.3, 1, 0.2, 0.2, 0.2 + 1e-15, -1, -0.999])

    def density(x):
        return -np.log(1 - np.interp(x, grid.x, row) ** 2) / 2

    entropy = sum(quad(density, x, x + grid.dx)[0] for x in grid.x[:-1])
    squares = grid.dx * (grid.d_plus(row) ** 2).sum()
    defect = entropy_defect([0 * row, row, row], [0, 2, 3], grid)
    assert defect == pytest.approx([0, entropy + squares, entropy + 2 * squares])


@pytest.mark.parametrize("scheme, missing", [("w", 1), ("conservative", 0)])
def test_vanishes_with_first_order_for_the_viscosity_solution(scheme, missing):
    largest = []
    for n in (100, 400):
        grid = vhe.Grid(n - missing)
        options = {"theta": 0.5, "dt": TIMES[1]} if scheme == "w" else {}
        model = vhe.OseenFrank(0, 1)
        sol = vhe.solve(
            model, paper.u0, grid, 0.04, scheme=scheme, t_eval=TIMES, **options
        )
        largest.append(abs(entropy_defect(sol.w, sol.t, grid)).max())
    assert largest[1] < largest[0] / 3.5 < 0.01


def test_tends_to_the_mass_that_the_pins_release():
    gaps = []
    for n in (100, 400):
        grid = vhe.Grid(n)
        sol = vhe.solve_w(
            paper.B, paper.w0, grid, 0.04, theta=0.5, dt=TIMES[1], t_eval=TIMES
        )
        released = 2 * trapezoid(-grid.dx * grid.d2(sol.w)[:, 3 * n // 4], sol.t)
        gaps.append(abs(entropy_defect(sol.w, sol.t, grid)[-1] - released))
    assert gaps[1] < gaps[0] / 2.5 and gaps[1] < released / 15


def test_is_infinite_once_a_whole_cell_lies_on_a_zero():
    rows = [[0, 0.5, 1, 0], [0, 0.5, 1, 0], [0, 1, 1, 0]]
    defect = entropy_defect(rows, [0, 1, 2], vhe.Grid(4))
    assert np.isfinite(defect[1]) and defect[2] == np.inf


@pytest.mark.parametrize(
    "row, boundary, cause",
    [
        ([0, 1.01, 0, 0], "periodic", "reaches 1.01"),
        ([1, 0, 0, 1], "periodic", "whole cell"),
        ([0, 0, 0, 0, 0], ("neumann", "dirichlet"), "Dirichlet"),
        ([0, np.nan, 0, 0], "periodic", "finite"),
    ],
)
def test_refuses_what_has_no_balance(row, boundary, cause):
    with pytest.raises(ValueError, match=cause):
        entropy_defect([row] * 3, [0, 1, 2], vhe.Grid(4, boundary=boundary))
