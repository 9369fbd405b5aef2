"""The error bound of the conservative scheme, and the lemmas behind it."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st
from scipy.integrate import trapezoid
from strategies import numbers, seeded, sequences

import vhe_lite as vhe
from vhe_lite import paper
from vhe_lite.demos import conservative as demo

VALUE = numbers(-6.0, 6.0)
FINE = (np.arange(480) + 0.5) / 480


def broken_line(values):
    knots = np.arange(values.size) / values.size
    lipschitz = abs(values - np.roll(values, 1)).max() * values.size
    return lambda x: np.interp(x, knots, values, period=1), lipschitz


def backward_euler(v0, n, t_end, steps):
    """Return w at every level, for cells that each hold a run of the FINE points."""
    u = paper.MODEL.k_v_inverse(v0.reshape(n, -1).mean(axis=1))
    t = np.linspace(0, t_end, steps + 1)
    options = {"scheme": "conservative", "dt": t[1], "t_eval": t}
    return vhe.solve(paper.MODEL, u, vhe.Grid(n), t_end, **options).w


def bound(squares, first_level, dt, steepest=1.0):
    """Return the theorem's bound, given the integral of v0² and the initial w."""
    n = first_level.size
    energy = (vhe.Grid(n).d_plus(first_level) ** 2).mean() / 2
    return steepest * (squares / (4 * n**2) + 2 * energy * dt**2)


@seeded
@given(VALUE, VALUE, VALUE, numbers(0.1, 5.0))
def test_the_two_inequalities_from_convexity(exact, new, moving, steepest):
    def Phi(v):
        return steepest * np.tanh(v)

    def Gamma(v):  # at w = Phi(v)
        return v * Phi(v) - steepest * np.log(np.cosh(v))

    g, rise = Phi(new) - Phi(exact), Gamma(new) - Gamma(exact)
    assert -exact * g >= -rise + g**2 / (2 * steepest) - 1e-12
    assert moving * g >= rise - (new - moving) * (Phi(new) - Phi(moving)) - 1e-12


@pytest.mark.parametrize("steepest", [0.3, 4])
@pytest.mark.parametrize("waves, n", [(1, 4), (1, 40), (2, 4), (4, 4), (7, 10)])
@pytest.mark.parametrize("steps", [1, 200])
def test_the_bound_against_exact_solutions_of_the_heat_equation(
    waves, n, steps, steepest
):
    k = 2 * np.pi * waves
    T, nodes = 3 / (steepest * k**2), (np.arange(n) + 0.5) / n
    first = steepest * np.sinc(waves / n) * np.sin(k * nodes)
    factor = 1 / (1 + 4 * steepest * T / steps * (n * np.sin(k / (2 * n))) ** 2)
    t = (np.arange(400) + 0.5) * T / 400
    W = np.outer(factor ** np.ceil(t * steps / T), first.repeat(FINE.size // n))
    w = steepest * np.outer(np.exp(-steepest * k**2 * t), np.sin(k * FINE))
    ratio = T * np.mean((W - w) ** 2) / bound(0.5, first, T / steps, steepest)
    assert 0.005 < ratio <= 1


@seeded
@given(sequences(6), numbers(0.01, 1.0))
def test_a_lipschitz_function_is_bounded_by_its_area(values, length):
    f, lipschitz = broken_line(values)
    area = abs(f(FINE)).mean()
    assert abs(values).max() <= area / length + lipschitz * length + 1e-12


@settings(seeded, max_examples=25)
@given(sequences(5), st.sampled_from([4, 12, 40]), st.sampled_from([1, 4, 32]))
def test_the_slopes_and_the_error_obey_their_bounds(values, n, steps):
    w0, L = broken_line(0.9999 * values)
    v0, T = np.arctanh(w0(FINE)), 0.02
    w = backward_euler(v0, n, T, steps)
    slopes = abs(vhe.Grid(n).d_plus(w)).max(axis=1)
    assert slopes[0] <= 2 * L + 1e-9 and (np.diff(slopes) <= 1e-7).all()

    truth = backward_euler(v0, FINE.size, T, 64)[1:]
    staircase = w[1:].repeat(64 // steps, axis=0).repeat(FINE.size // n, axis=1)
    limit = bound(np.mean(v0**2), w[0], T / steps)
    assert T * np.mean((staircase - truth) ** 2) <= limit + 1e-20


def test_the_measured_error_is_that_of_a_staircase():
    # With short steps, the error is that of a step against a slope: dx |w_x| / √12.
    fine = demo.run(400, t_eval=np.linspace(0, paper.T_END, 41))
    squares = trapezoid((fine.grid.d_plus(fine.w) ** 2).mean(axis=1), fine.t)
    expected = np.sqrt(squares / 12) / 80
    assert demo.mean_square_error(80, 256) == pytest.approx(expected, rel=0.03)


def test_added_viscosity_keeps_the_lipschitz_constant():
    grid = vhe.Grid(100)
    w0, L = broken_line(np.array([1, -1, 0.3, 1, 0]))
    times = np.linspace(0, 0.02, 11)
    sol = vhe.solve_w(lambda w: 1.001 - w**2, w0, grid, 0.02, t_eval=times)
    assert abs(grid.d_plus(sol.w)).max() <= L + 1e-9
