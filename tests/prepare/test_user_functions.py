"""Phi, B and c matter only where the run goes, and tables and integers are noticed."""

from itertools import product

import numpy as np
import pytest
from numpy.testing import assert_allclose
from scipy.integrate import quad
from scipy.interpolate import interp1d

import vhe_lite as vhe

pytestmark = pytest.mark.filterwarnings("error")

GRID = vhe.Grid(20, boundary="neumann")
WAYS = {
    "Phi": lambda f, *a, **k: vhe.solve_v(f, *a, **k).v[-1],
    "B": lambda f, *a, **k: vhe.solve_w(f, *a, **k).w[-1],
    "c": lambda f, *a, **k: vhe.solve(vhe.Model(f), *a, **k).u[-1],
}


def wave(x):
    return 0.5 + 0.4 * np.cos(np.pi * x)


def power(q):
    return 0.4 * q**2.5


def raising(q):
    if np.any((q < 0.05) | (q > 0.95)):
        raise RuntimeError("out of range")
    return power(q)


def outside(value):
    return lambda q: power(q) if 0.1 - 1e-9 <= q <= 0.9 + 1e-9 else value


@pytest.mark.parametrize("name", WAYS)
@pytest.mark.parametrize(
    "function",
    [
        raising,
        lambda q: 0.4 * float(q) ** 2.5,
        lambda q: 0.4 * np.emath.power(q, 2.5),
        outside(None),
        outside(np.inf),
        outside(-1.0),
    ],
)
def test_what_happens_outside_the_range_does_not_matter(name, function):
    found, true = (WAYS[name](f, wave, GRID, 0.05) for f in (function, power))
    assert_allclose(found, true, atol=2e-6)


@pytest.mark.parametrize(
    ("name", "fill"), [*product(WAYS, [0, np.nan]), ("Phi", 1e30), ("B", 1e30)]
)
def test_data_on_the_very_ends_of_the_domain(name, fill):
    functions = lambda q: np.where(abs(q - 0.5) <= 0.5, 1 + q, fill), lambda q: 1 + q
    found, true = (WAYS[name](f, 1.0 * (GRID.x < 0.5), GRID, 0.05) for f in functions)
    assert_allclose(found, true, atol=2e-6)


def test_a_Phi_by_quadrature():
    def Phi(v):
        return quad(lambda c: c**1.5, 0, v)[0]

    found, true = (WAYS["Phi"](f, wave, GRID, 0.05) for f in (Phi, power))
    assert_allclose(found, true, atol=2e-6)


@pytest.mark.parametrize("name", WAYS)
def test_a_failure_inside_the_range_is_the_users_own(name):
    with pytest.raises(KeyError):
        WAYS[name](lambda q: {}[float(q)], wave, GRID, 0.05)
    with pytest.raises(TypeError, match=f"calling {name} failed"):
        WAYS[name](lambda q, t: q, wave, GRID, 0.05)


def table(points):
    knots = np.linspace(0, 1, points)
    return lambda q: np.interp(q, knots, 0.1 + knots + knots**2)


@pytest.mark.parametrize("name", WAYS)
@pytest.mark.parametrize("drive", [{"right": 3}, {"source": lambda x, t: -2}])
def test_leaving_a_table_is_told(name, drive):
    with pytest.warns(UserWarning) as caught:
        WAYS[name](table(11), lambda x: 0.2, GRID, 0.5, **drive)
    assert any(f"end of the table of {name}" in str(w.message) for w in caught)


def test_a_wall_beyond_a_table_is_told():
    grid = vhe.Grid(20, boundary="dirichlet")
    with pytest.warns(vhe.RangeWarning, match="past 1, the end of the table"):
        vhe.solve_v(table(11), lambda x: 0.2, grid, 0.1, left=1.5)


@pytest.mark.parametrize(
    "Phi", [table(11), table(101), table(2001), interp1d([0, 0.5, 1], [0, 1, 3])]
)
@pytest.mark.parametrize(("start", "wall"), [(0.2, 1), (1, 0)])
def test_the_end_of_a_table_does_not_slow_the_run(Phi, start, wall):
    grid = vhe.Grid(200, boundary=("dirichlet", "neumann"))
    sol = vhe.solve_v(Phi, lambda x: start, grid, 10, left=wall)
    assert_allclose(sol.v[-1], wall, atol=1e-6)
    assert sol.steps < 700


@pytest.mark.parametrize("step", [{}, {"dt": 0.01}])
@pytest.mark.parametrize("level", [0, 0.5, 300])
@pytest.mark.parametrize("exponent", [0.5, 0.2])
def test_extinction_at_a_vertical_tangent(exponent, level, step):
    def Phi(v):
        return np.sign(v - level) * abs(v - level) ** exponent

    grid = vhe.Grid(50)
    sol = vhe.solve_v(Phi, level + np.sin(2 * np.pi * grid.x), grid, 1, **step)
    assert abs(sol.v[-1] - level).max() < 1e-7
    assert sol.linear_solves < 3000


cap = np.vectorize(lambda x: 1 - x**2 if abs(x) < 1 else 0)


@pytest.mark.parametrize("v0", [cap, lambda x: cap(x), lambda x: cap(x) / 1.0])
def test_values_that_numpy_cuts_to_integers_are_restored(v0):
    grid = vhe.Grid(100, (-4, 4), "neumann")
    sol = vhe.solve_v(np.square, v0, grid, 0)
    assert sol.v[0] @ grid.weights == pytest.approx(4 / 3)


def test_a_source_that_numpy_cuts_to_integers():
    grid = vhe.Grid(10, (-4, 4), "neumann")
    options = {"source": lambda x, t: cap(x), "dt": 0.1}
    sol = vhe.solve_v(np.exp, np.zeros(11), grid, 0.3, **options)
    assert sol.v[-1] @ grid.weights == pytest.approx(0.4)


@pytest.mark.parametrize("name", WAYS)
def test_a_coefficient_that_numpy_cuts_to_integers(name):
    cut = np.vectorize(lambda q: 1 if q < 0.3 else 0.7 + q)
    functions = lambda q: cut(q), lambda q: np.maximum(1, 0.7 + q)
    found, true = (WAYS[name](f, wave, GRID, 0.01) for f in functions)
    assert_allclose(found, true, atol=1e-7)
