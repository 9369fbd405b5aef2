"""Adaptive steps across fronts: their cost, their accuracy, and what they conserve."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from numpy.testing import assert_allclose
from scipy.integrate import odeint
from scipy.optimize import brentq
from scipy.special import erf
from strategies import seeded

import vhe_lite as vhe
from vhe_lite import bdf

pytestmark = pytest.mark.filterwarnings("error")


def cap(x):
    return np.maximum(1 - x**2 / 12, 0)


@pytest.mark.parametrize("steps", [[1.0], [1, 0.7], [1, 0.7, 1.3], [1, 0.7, 1.3, 0.9]])
def test_backward_differences_are_exact_on_polynomials(steps):
    gamma, weights = bdf.coefficients(steps)
    p = np.polynomial.Polynomial([2, -1, 3, 5][: max(len(steps), 2)])
    past = p(-np.cumsum(steps))
    predicted, base = past[0] - weights[:, : len(steps) - 1] @ np.diff(past)
    assert base + gamma * p.deriv()(0) == pytest.approx(p(0))
    assert predicted == pytest.approx(p(0) if len(steps) > 1 else past[0])


def test_a_looser_tolerance_melts_a_slab_for_less():
    grid = vhe.Grid(2000, boundary="dirichlet")
    k = brentq(lambda k: np.pi**0.5 * k * np.exp(k**2) * erf(k) - 1, 0.1, 1)
    runs = [
        vhe.solve_v(lambda v: (v - 1).clip(0), 0 * grid.x, grid, 0.25, left=2, tol=tol)
        for tol in (0.1, 1e-3, 1e-5)
    ]
    solves = [sol.linear_solves for sol in runs]
    assert solves == sorted(solves) and solves[-1] < 5000
    assert abs(runs[-1].w[-1] - (1 - erf(grid.x) / erf(k)).clip(0)).max() < 8e-5


def test_the_steps_follow_the_accuracy_and_not_the_cells():
    grids = [vhe.Grid(n, (-10, 10), "neumann") for n in (400, 4000)]
    coarse, fine = (vhe.solve_v(np.square, cap, grid, 7) for grid in grids)
    assert fine.steps < 1.5 * coarse.steps
    assert abs(fine.v[-1] - cap(fine.x / 2) / 2).mean() < 1e-6


@pytest.mark.parametrize("tol", [1e-4, 1e-6, 1e-8])
def test_the_error_at_each_stored_time_follows_the_tolerance(tol):
    grid, times = vhe.Grid(40, (-10, 10)), [0, 0.3, 0.1 * 3, 2, 2 + 1e-11, 7]
    sol = vhe.solve_v(np.square, cap, grid, 7, tol=tol, t_eval=times)
    exact = odeint(lambda v, t: grid.d2(v**2), sol.v[0], times, rtol=1e-12, atol=1e-12)
    assert (abs(sol.v - exact).sum(axis=1) < 30 * tol * sol.v[0].sum()).all()


def test_a_model_with_a_finite_v_takes_such_steps_too():
    """With c = √u, v is 2√u and w = v³/12, up to constants."""
    grid = vhe.Grid(600, (-8, 8), "neumann")
    sol = vhe.solve(vhe.Model(np.sqrt), cap, grid, 9, scheme="conservative", tol=1e-5)
    same = vhe.solve_v(lambda v: v**3 / 12, lambda x: 2 * cap(x) ** 0.5, grid, 9)
    assert abs(2 * np.sqrt(sol.u[-1]) - same.v[-1]).mean() < 1e-4
    assert sol.steps < 200


def random_Phi(chance):
    """Return a nondecreasing Phi with flat pieces and corners, or a power."""
    if chance.random() < 0.4:
        power = chance.uniform(0.4, 4)
        return lambda v: np.sign(v) * abs(v) ** power
    knots = chance.uniform(-1, 1, 5)
    slopes = np.append(chance.exponential(1, 5) * (chance.random(5) < 0.6), 1)
    edges = np.concatenate(([-1e3], np.sort(knots), [1e3]))
    return lambda v: (
        (np.clip(v[:, None], edges[:-1], edges[1:]) - edges[1:]) @ slopes + 1e3
    )


def random_forcing(chance):
    """Return a switched source and a switched flux, and the mass that they put in."""
    (a, b), (on, off), (start, stop) = np.sort(chance.uniform(0, 1, (3, 2)))
    rate, flux = chance.uniform(0, 2, 2)
    forcing = {
        "source": lambda x, t: rate * (a < x) * (x < b) * (on < 20 * t < off),
        "right": lambda t: flux * (start < 20 * t) * (20 * t < stop),
        "breakpoints": np.array([on, off, start, stop]) / 20,
    }
    return forcing, (rate * (b - a) * (off - on) + flux * (stop - start)) / 20


@settings(seeded, max_examples=12)
@given(seed=st.integers(0, 10**6), fixed=st.booleans())
def test_mass_comparison_and_range_on_random_problems(seed, fixed):
    chance = np.random.default_rng(seed)
    Phi, (forcing, mass) = random_Phi(chance), random_forcing(chance)
    grid = vhe.Grid(int(chance.integers(5, 30)), boundary="neumann")
    low = chance.uniform(-1, 1, grid.size)
    high = low + chance.uniform(0, 1, grid.size) * (chance.random(grid.size) < 0.5)
    step, slack = ({"dt": 0.005}, 1e-7) if fixed else ({"tol": 1e-5}, 1e-3)
    free = vhe.solve_v(Phi, low, grid, 0.05, **step, breakpoints=forcing["breakpoints"])
    if not fixed:  # adaptive steps must find the jumps themselves
        del forcing["breakpoints"]
    driven = vhe.solve_v(Phi, high, grid, 0.05, **step, **forcing)

    assert_allclose(np.diff(free.v @ grid.weights), 0, atol=1e-9)
    assert_allclose(np.diff(driven.v @ grid.weights), mass, atol=1e-8)
    assert low.min() <= free.v.min() and free.v.max() <= low.max()
    assert (driven.v[-1] >= free.v[-1] - slack).all()
