"""The inequalities behind the selection of a solution, and behind the whole family."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from scipy.integrate import trapezoid
from strategies import numbers, seeded, sequences

import vhe_lite as vhe
from vhe_lite import paper
from vhe_lite.demos import parting


def all_levels(w0, grid, theta, lam, steps):
    dt = lam * grid.dx**2
    t = dt * np.arange(steps + 1)
    return vhe.solve_w(paper.B, w0, grid, t[-1], theta=theta, dt=dt, t_eval=t).w


def from_peak(x):
    return abs((x - 0.25) % 1 - 0.5)


def start(a, b, n):
    v = paper.v0(vhe.Grid(n).x)
    v[3 * n // 4], v[n // 4] = a * n + np.log(2 * n), -b * n - np.log(2 * n)
    return v


@seeded
@given(sequences(12), numbers(0.0, 1.0), numbers(0.05, 1.0), st.integers(1, 5))
def test_a_step_nearly_conserves_mass_and_squares(values, theta, share, digits):
    grid, w0 = vhe.Grid(12), values * (1 - 10.0**-digits)
    L, V = abs(grid.d_plus(w0)).max(), abs(grid.d2(w0)).mean()
    lam = share / max(8 * L * grid.dx, 2)  # kappa <= 1/2, and the CFL condition
    kappa, dt = 4 * lam * L * grid.dx, lam * grid.dx**2
    w = all_levels(w0, grid, theta, lam, 3)
    v, flow = np.arctanh(w), dt * grid.d2(theta * w[1:] + (1 - theta) * w[:-1])
    assert (abs(np.diff(v, axis=0) - flow) <= 2 * kappa * abs(flow) + 1e-6).all()
    growth = 2 * kappa * V * dt * (2 * abs(v[0]).max() + 1)
    assert (np.diff((v**2).mean(axis=1)) <= growth + 1e-6).all()


@seeded
@given(st.integers(7, 20), numbers(0.0, 1.0), numbers(0.1, 0.5))
def test_free_nodes_stay_under_the_parabola(quarter, theta, lam):
    grid = vhe.Grid(4 * quarter)
    w, s = all_levels(paper.w0, grid, theta, lam, 20), from_peak(grid.x)
    assert (w <= 1 - 8 * s**2 + 1e-12).all()
    assert (w >= 8 * (0.5 - s) ** 2 - 1 - 1e-12).all()


def test_explicit_steps_keep_the_arch_concave_and_falling():
    grid = vhe.Grid(40)
    w = all_levels(paper.w0, grid, 0, 0.5, 200)
    assert grid.d2(w)[:, 21:].max() < 0
    assert np.diff(w[:, 21:], axis=0).max() <= 0


@pytest.mark.parametrize(
    ("steps", "gap"),
    [({}, 5e-3), ({"theta": 1, "dt": 1e-4}, 5e-3), ({"theta": 1, "dt": 2e-4}, 6e-3)],
)
@pytest.mark.parametrize(("n", "name"), [(399, "viscosity"), (400, "pinned")])
def test_the_first_runs_meet_the_hypotheses_and_near_their_limits(n, name, steps, gap):
    sol = vhe.solve(paper.MODEL, paper.u0, vhe.Grid(n), paper.T_END, **steps)
    lam = sol.dt * n**2
    assert 2 * (1 - sol.theta) * lam <= 1
    assert sol.w[0] == pytest.approx(paper.w0(sol.x), abs=1e-12)
    known = paper.expected_values()[f"{name}_solution"]["w_at_x"]["0.875"]
    # The two limits are 0.09 apart here, and the runs are of first order.
    assert np.interp(0.875, sol.x, sol.w[-1]) == pytest.approx(known, abs=gap)


def test_the_source_of_the_pinned_solution_is_the_mass_released():
    grid, t = vhe.Grid(400), np.linspace(0, 0.04, 201)
    v = parting.evolve(paper.v0(grid.x), t)
    psi, z = np.exp(np.sin(2 * np.pi * grid.x)), grid.d_plus(np.tanh(v))
    change = np.delete((v[-1] - v[0]) * psi, [100, 300]).sum() * grid.dx
    source = change + trapezoid((z * grid.d_plus(psi)).mean(axis=1), t)
    released = 2 * trapezoid(-z[:, 300], t)
    assert source == pytest.approx(released * (psi[300] - psi[100]), rel=1e-3)
    assert (np.diff(-z[:, 300]) > -1e-6).all()
    early = t < 0.012
    before = 2 * trapezoid(-z[early, 300], t[early])
    assert before <= -grid.dx / 2 * np.log(1 - t[early][-1] / parting.WAITING_TIME)


MASS = numbers(0.0, 0.2)


@pytest.fixture(scope="module")
def member():
    grid = vhe.Grid(24)

    def run(a, b):
        v = [start(a, b, grid.n)]
        for _ in range(100):
            v.append(v[-1] + 0.4 * grid.dx**2 * grid.d2(np.tanh(v[-1])))
        return np.array(v)

    return grid, 0.4 * grid.dx**2 * np.arange(101)[:, None], run


@seeded
@given(MASS, MASS, MASS, MASS)
def test_the_family_is_ordered_contracts_and_has_no_new_contact(member, a, b, c, d):
    grid, t, run = member
    low, high = run(min(a, c), max(b, d)), run(max(a, c), min(b, d))
    v, other = run(a, b), run(c, d)
    assert (low <= v + 1e-12).all() and (v <= high + 1e-12).all()
    assert abs(v - other).mean(axis=1).max() <= abs(a - c) + abs(b - d) + 1e-12
    s, w = from_peak(grid.x), np.tanh(v)
    assert (1 - w >= np.exp(-40 * t) * np.sin(np.pi * s) ** 2 - 1e-15).all()
    assert (1 + w >= np.exp(-40 * t) * np.cos(np.pi * s) ** 2 - 1e-15).all()


@seeded
@given(MASS, MASS)
def test_a_later_release_keeps_a_higher_arch_and_more_energy(member, a, more):
    grid, _, run = member
    early, late = np.tanh(run(a, a)), np.tanh(run(a + more, a + more))
    assert (abs(early) <= abs(late) + 1e-12).all()
    gain = (grid.d_plus(late) ** 2 - grid.d_plus(early) ** 2).mean(axis=1)
    assert gain.min() > -1e-10
