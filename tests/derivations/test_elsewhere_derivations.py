"""Chapter 16: its exact solutions, and the bounds that carry over to a flat Phi."""

import numpy as np
import pytest
import sympy as sp
from hypothesis import assume, given
from hypothesis import strategies as st
from scipy.optimize import fsolve
from strategies import numbers, seeded, sequences

import vhe_lite as vhe
from vhe_lite.analysis import norm_1, total_variation
from vhe_lite.demos import elsewhere

# Each Phi, with its Lipschitz constant on [-1, 2].
PROBLEMS = {
    "gas": (lambda v: np.maximum(v, 0) ** 2, 4),
    "ice": (lambda v: v - np.clip(v, 0, 1), 1),
}
SLACK = 1e-6
data = st.integers(3, 12).flatmap(lambda n: sequences((2, n), -1, 2))


def levels(Phi, start, lam, steps=4):
    grid = vhe.Grid(start.size)
    t = lam * grid.dx**2 * np.arange(steps + 1)
    return vhe.solve_v(Phi, start, grid, t[-1], dt=t[1], t_eval=t)


@seeded
@given(st.sampled_from(list(PROBLEMS)), data, numbers(-2.0, 2.0))
def test_the_bounds_of_the_convergence_theorem(name, pair, log_lam):
    (Phi, lipschitz), (start, other) = PROBLEMS[name], pair
    assume(np.ptp(start) > 0.01)
    sol = levels(Phi, start, 10**log_lam)
    grid, v = sol.grid, sol.v
    assert np.diff(v, axis=0) == pytest.approx(sol.t[1] * grid.d2(sol.w[1:]), abs=SLACK)

    for q in (v, sol.w, grid.d_plus(sol.w)):
        assert (np.diff(total_variation(q, grid)) <= SLACK).all()
        assert (np.diff(q.max(axis=1)) <= SLACK).all()
        assert (np.diff(q.min(axis=1)) >= -SLACK).all()
    bound = 2 * total_variation(start, grid) * np.sqrt(lipschitz * sol.t)
    assert (norm_1(v - start, grid) <= bound + SLACK).all()
    assert (v <= levels(Phi, np.maximum(start, other), 10**log_lam).v + SLACK).all()


def barenblatt(x, t):
    return np.maximum(1 / 16 - (x - 0.5) ** 2 / t ** (2 / 3), 0) / (12 * t ** (1 / 3))


@pytest.mark.parametrize(("n", "steps"), [(20, 1), (20, 20), (80, 4), (80, 80)])
def test_the_error_bound_of_chapter_13_holds_for_the_gas(n, steps):
    grid, t = vhe.Grid(n, offset=0.5), np.linspace(0, 3, steps + 1)
    sol = vhe.solve_v(np.square, lambda x: barenblatt(x, 1), grid, 3, dt=t[1], t_eval=t)
    x, times = (np.arange(800) + 0.5) / 800, 3 * (np.arange(400) + 0.5) / 400
    staircase = sol.w[1:].repeat(400 // steps, axis=0).repeat(800 // n, axis=1)
    error = 3 * np.mean((staircase - barenblatt(x, 1 + times[:, None]) ** 2) ** 2)
    top = barenblatt(0.5, 1)
    slope = abs(np.diff(barenblatt(x, 1) ** 2)).max() * 800
    squares = np.mean(barenblatt(x, 1) ** 2)
    bound = 2 * top * (squares * grid.dx**2 / 4 + 4 * slope**2 * t[1] ** 2)
    assert error <= bound


def test_gas_under_a_barenblatt_solution_stays_behind_its_front():
    grid = vhe.Grid(400)
    start = barenblatt(grid.x, 1) * np.random.default_rng(16).uniform(0, 1, 400)
    v = vhe.solve_v(np.square, start, grid, 3, dt=0.02).v[-1]
    beyond = abs(grid.x - 0.5) - 4 ** (1 / 3) / 4
    assert v[beyond > 0].max() < 1e-12 < 1e-4 < v[beyond > -0.1].max()


@pytest.mark.parametrize("gamma", [sp.Rational(3, 2), 2, 3])
def test_the_self_similar_shapes_solve_the_porous_medium_equation(gamma):
    x, t = sp.symbols("x t", positive=True)
    beta = 1 / sp.S(gamma + 1)
    power = (gamma - 1) * beta / (2 * gamma) * (9 - x**2 / t ** (2 * beta))
    v = power ** (1 / sp.S(gamma - 1)) / t**beta
    residual = v.diff(t) - (v**gamma).diff(x, 2)
    assert abs(residual.subs({x: 1, t: 2}).evalf(30)) < 1e-20


def test_the_opening_figure_shows_right_and_wrong_fronts():
    gas, ice = elsewhere.draw_fronts().axes

    def front(line):
        x, y = line.get_data()
        return x[y > 1e-3].max()

    found = [front(line) for line in gas.lines]
    assert found == pytest.approx([6, 6, 3], abs=0.13)
    exact, _, conserved, plain = ice.lines
    found = [front(line) for line in (exact, conserved, plain)]
    assert found == pytest.approx([0.94, 0.94, 1.368], abs=0.06)


def test_a_step_for_the_gas_has_another_root_among_negative_values():
    """So the theorem can claim uniqueness only where Phi is nondecreasing."""
    old = np.array([1.0, 0, 0, 0])

    def residual(p):
        return p - (np.roll(p**2, 1) - 2 * p**2 + np.roll(p**2, -1)) - old

    right, spurious = (fsolve(residual, p) for p in (old, [-1.4, 0.9, 0.7, 0.9]))
    assert max(abs(residual(p)).max() for p in (right, spurious)) < 1e-7
    assert right.min() >= 0 and right.max() <= 1 and spurious.min() < -1


def gas_error(n, step, lift=0.0):
    """Return the L¹ error at t = 8 of the w-scheme with λ = 1/4, from t = 1."""
    x = np.linspace(-8, 8, n + 1)
    w = elsewhere._barenblatt(x, 1) ** 2 + lift
    for _ in range(7 * n**2 // 64):
        w = step(w)
    return abs(np.sqrt(w) - elsewhere._barenblatt(x, 8)).sum() * 16 / n


def change(p):
    return np.sqrt(p) * np.r_[0, np.diff(p, 2), 0] / 2


def explicit(w):
    return w + change(w)


def crank_nicolson(w, fill):
    """Sweep over the nodes, solving each equation as a quadratic in sqrt(p)."""
    p = w
    for _ in range(40):
        b, a = np.r_[0, p[2:] + p[:-2], 0] / 8, 1 + np.sqrt(p) / 2
        p = np.where(fill | (w > 0), ((b + np.sqrt(b**2 + a * w)) / a) ** 2, 0)
        if abs(p - w - change(p) / 2).max() < 1e-10:
            return 2 * p - w
    pytest.fail("the sweeps found no root")


def test_the_explicit_w_scheme_misplaces_the_gas_only_from_exact_zeros():
    sizes = (32, 64, 128)
    assert min(gas_error(n, explicit) for n in sizes) > 1.5
    errors = np.array([gas_error(n, explicit, lift=1e-30) for n in sizes])
    assert (errors[1:] < errors[:-1] / 3).all() and errors[-1] < 0.01


def test_the_implicit_w_scheme_has_a_pinned_root_and_one_that_moves_the_front():
    def errors(fill):
        return [gas_error(n, lambda w: crank_nicolson(w, fill)) for n in (32, 64)]

    assert min(errors(fill=False)) > 1.5
    coarse, fine = errors(fill=True)
    assert fine < coarse / 3 < 0.01
