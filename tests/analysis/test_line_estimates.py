"""The estimates of the appendix on the line, on random runs round a circle."""

import numpy as np
import pytest
from hypothesis import given
from hypothesis import strategies as st
from strategies import admissible_runs, numbers, seeded, sequences

import vhe_lite as vhe
from vhe_lite.analysis import norm_1, total_variation
from vhe_lite.demos.time_continuity import every_level

SLACK = 1e-7  # for Newton's tolerance


def d_minus(a, grid):
    return np.roll(grid.d_plus(a), 1, axis=-1)


def linear_steps(sol, B):
    """Return the levels of w, z and y, each with the operator that advances it."""
    grid, w = sol.grid, sol.w
    b = B(between(w, sol.theta))
    return {
        "w": (w, lambda a: b * grid.d2(a)),
        "z": (grid.d_plus(w), lambda a: grid.d_plus(b * d_minus(a, grid))),
        "y": (grid.d2(w), lambda a: grid.d2(b * a)),
    }


def between(a, theta):
    return theta * a[1:] + (1 - theta) * a[:-1]


def kato_excess(sol, B, name):
    """Return by how much the two inequalities for |a| fail, relative to max |a|."""
    a, operator = linear_steps(sol, B)[name]
    size = abs(between(a, sol.theta))
    change = sol.dt * operator(size)
    backward = size - abs(a[:-1]) - sol.theta * change
    whole = abs(a[1:]) - abs(a[:-1]) - change
    return max(backward.max(), whole.max()) / max(abs(a).max(), 1)


def tails(sol, distance, r, B_max, K):
    """Return the growth of the tails of z and w, and the two bounds on it."""
    grid, t, z = sol.grid, sol.t, sol.grid.d_plus(sol.w)
    chi = np.clip(distance / r - 1, 0, 1)
    Z, W = norm_1(chi * z, grid), norm_1(chi * sol.w, grid)
    of_z = B_max * total_variation(z[0], grid) / r * t
    of_w = (B_max * norm_1(z[0], grid) / r + K * abs(z[0]).max() * (Z[0] + of_z)) * t
    return Z - Z[0], of_z, W - W[0], of_w


def hat_run(B, centre=0, lam=1.0, theta=0.5):
    grid = vhe.Grid(320, domain=(-8, 8))
    hat = np.maximum(1 - abs(grid.x - centre), 0)
    return every_level(B, hat, grid, theta=theta, dt=lam * grid.dx**2, steps=2)


@seeded
@given(admissible_runs(), st.sampled_from("wzy"))
def test_katos_inequality(run, name):
    assert kato_excess(run.solve(), run.B, name) <= 1e-5


@pytest.mark.filterwarnings("ignore::vhe_lite.CFLWarning")
def test_katos_inequality_needs_the_cfl_condition():
    assert kato_excess(hat_run(np.ones_like, lam=0.6, theta=0), np.ones_like, "y") > 0.1


@seeded
@given(admissible_runs(), st.sampled_from("zy"), numbers(0.001, 1))
def test_the_weighted_sum_that_proves_summability(run, name, epsilon):
    a, _ = linear_steps(run.solve(), run.B)[name]
    rho = (1 + epsilon) ** -abs(np.arange(run.grid.n) - run.grid.n / 2)
    bracket = 1 - 2 * run.theta * run.lam * run.B_max * epsilon
    weighted = bracket * (rho * abs(between(a, run.theta))).sum(axis=1)
    assert (weighted <= (rho * abs(a[:-1])).sum(axis=1) + 1e3 * SLACK).all()


@seeded
@given(admissible_runs(), numbers(0.02, 0.5))
def test_the_tails_grow_slowly(run, r):
    values = np.linspace(-1, 1, 2001)
    K = 1.01 * abs(np.gradient(run.B(values), values)).max()
    distance = abs(run.grid.x - 0.5)
    z, of_z, w, of_w = tails(run.solve(), distance, r, run.B_max, K)
    assert (z <= of_z + SLACK).all()
    assert (w <= of_w + SLACK).all()


def test_the_tails_of_a_hat_start_at_the_rates_found_by_hand():
    # Both feet lie where chi has the slope 1/r, and the hat is 1 - r high at x = r.
    sol, r = hat_run(np.ones_like), 0.6
    z, of_z, w, of_w = tails(sol, abs(sol.x), r, B_max=1, K=0)
    assert z[1] / of_z[1] == pytest.approx(0.5, abs=0.005)
    assert w[1] / of_w[1] == pytest.approx(1 - r, abs=0.005)


def test_the_tail_of_w_needs_the_term_for_creation():
    sol = hat_run(lambda w: 1 - w**2, centre=6)
    *_, growth, without = tails(sol, abs(sol.x), r=2, B_max=1, K=0)
    assert growth[1] / sol.dt == pytest.approx(2, rel=0.02)  # the integral of 2 w z²
    assert growth[1] > 1.9 * without[1]


def test_steps_on_longer_circles_tend_to_the_step_on_the_line():
    # Backward Euler for the heat equation, with lambda = 2, turns a spike on the
    # line into 2^(-|j|) / 3.
    errors = []
    for half in (4, 8, 16):
        grid = vhe.Grid(2 * half, domain=(-half, half))
        spike = (abs(grid.x) < 0.5).astype(float)
        w = vhe.solve_w(np.ones_like, spike, grid, 2, theta=1, dt=2).w[-1]
        errors.append(abs(w - 2 ** -abs(grid.x) / 3).max())
    assert errors == pytest.approx([2.0**-half / 3 for half in (4, 8, 16)], rel=0.02)


@seeded
@given(sequences(6, 0, np.pi), numbers(0, np.pi), numbers(0, 2))
def test_an_angle_that_settles_far_out_gives_data_for_the_line(corners, far, k1):
    model, grid = vhe.OseenFrank(k1, 1), vhe.Grid(400, domain=(-5, 5))
    u0 = np.interp(grid.x, np.arange(-4, 4), np.r_[far, corners, far])
    w0, slope = model.k_w(u0) - model.k_w(far), grid.d_plus(u0)
    angles = np.linspace(0, np.pi, 2001)
    c = model.c(angles)
    c_slope = 1.01 * abs(np.diff(c) / np.diff(angles)).max()
    bound = c.max() * total_variation(slope, grid)
    bound += abs(slope).max() * c_slope * norm_1(slope, grid)
    assert norm_1(w0, grid) <= c.max() * norm_1(u0 - far, grid) + SLACK
    assert total_variation(grid.d_plus(w0), grid) <= bound + SLACK


def test_measuring_w_from_the_angle_at_infinity_changes_no_computed_angle():
    model, grid = vhe.OseenFrank(0.5, 1), vhe.Grid(80, domain=(-8, 8))
    u0, base = np.maximum(1 - abs(grid.x), 0), model.k_w(0.0)
    steps = {"t_end": 0.5, "theta": 1, "dt": 0.05}
    shifted = vhe.solve_w(
        lambda w: model.B(w + base), model.k_w(u0) - base, grid, **steps
    )
    angle = vhe.solve(model, u0, grid, **steps).u[-1]
    assert base == pytest.approx(-1.35, abs=0.005)
    assert shifted.w[-1] == pytest.approx(model.k_w(angle) - base, abs=SLACK)
    assert abs(angle[0]) < 1e-5 < angle.max()
