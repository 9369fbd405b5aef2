"""The algebra and the inequalities of the chapter on the conservative scheme."""

import mpmath
import numpy as np
import pytest
import sympy as sp
from hypothesis import given
from hypothesis import strategies as st
from hypothesis.extra.numpy import arrays

import vhe_lite as vhe
from vhe_lite.analysis import total_variation

x, t, s = sp.symbols("x t s", real=True)
h, eps = sp.symbols("h epsilon", positive=True)
values = arrays(float, 7, elements=st.floats(-8, 8))
ratios = st.floats(1e-2, 1e3)


def second(a):
    return np.roll(a, 1) - 2 * a + np.roll(a, -1)


def test_one_weight_serves_the_trapezoidal_rule_and_the_start():
    weight = x * (h - x) / 2
    f = sum(a * x**k for k, a in enumerate(sp.symbols("a:6")))
    error = h * (f.subs(x, 0) + f.subs(x, h)) / 2 - sp.integrate(f, (x, 0, h))
    assert sp.expand(error - sp.integrate(weight * f.diff(x, 2), (x, 0, h))) == 0
    assert sp.expand(weight.subs(x, h / 2 + s) - sp.integrate(t, (t, s, h / 2))) == 0


def test_the_average_over_a_cell_centred_on_a_contact_point():
    of_v = sp.integrate(-sp.log(sp.pi * x), (x, 0, h / 2)) / (h / 2)
    assert sp.simplify(of_v - 1 + sp.log(sp.pi * h / 2)) == 0


def test_the_frozen_coefficient_turns_a_jump_in_v_into_the_jump_in_w():
    p, jump, *a = sp.symbols("p jump a:5")
    Phi = sp.Lambda(x, sum(a[k] * x**k for k in range(5)))
    mean = sp.integrate(Phi(x).diff(x).subs(x, p + s * jump), (s, 0, 1))
    assert sp.expand(mean * jump - Phi(p + jump) + Phi(p)) == 0


@given(values, values, ratios)
def test_the_excess_leaks_out(p, q, lam):
    after = p - q - lam * second(np.tanh(p) - np.tanh(q))
    assert (p - q).clip(0).sum() <= after.clip(0).sum() + 1e-9


def test_the_inequality_fails_if_phi_decreases():
    p = np.array([1.0, -1, 1, -1])
    assert (p - 0.25 * second(-np.tanh(p))).clip(0).sum() < p.clip(0).sum() / 2


@given(values, values, ratios)
def test_the_jacobian_never_shrinks_a_vector(p, update, lam):
    image = update - lam * second(update / np.cosh(p) ** 2)
    assert abs(update).sum() <= abs(image).sum() + 1e-9


@pytest.mark.parametrize("lam", [0.1, 10, 1000])
def test_a_step_keeps_the_range_and_lowers_the_variation(lam):
    grid, model = vhe.Grid(20), vhe.OseenFrank(0, 1)
    u = model.k_v_inverse(np.random.default_rng(1).uniform(-6, 6, 20))
    dt = lam * grid.dx**2
    old, new = vhe.solve(model, u, grid, dt, scheme="conservative", dt=dt).v
    assert new - lam * second(np.tanh(new)) == pytest.approx(old, abs=1e-9)
    assert old.min() <= new.min() <= new.max() <= old.max()
    assert total_variation(new, grid) < total_variation(old, grid)


def test_the_equation_for_the_distance_from_the_regularised_solution():
    B = sp.Function("B")
    regular, smooth = sp.Function("a")(x, t), sp.Function("b")(x, t)
    rho = sp.Integral(1 / (B(s) + eps), (s, smooth, regular))
    equations = {
        regular.diff(t): (B(regular) + eps) * regular.diff(x, 2),
        smooth.diff(t): B(smooth) * smooth.diff(x, 2),
    }
    rest = eps * smooth.diff(x, 2) / (B(smooth) + eps)
    claimed = (regular - smooth).diff(x, 2) + rest
    assert sp.simplify(rho.diff(t).subs(equations) - claimed) == 0


def test_the_gap_has_a_pole_at_the_waiting_time():
    gap = 1 / (1 - 8 * sp.pi**2 * t)
    curvature = -4 * sp.pi**2 * gap
    assert sp.simplify(gap.diff(t) + 2 * gap * curvature) == 0


def test_the_mass_of_a_linear_angle():
    u = sp.Symbol("u")
    assert sp.simplify(sp.log(sp.tan(u / 2)).diff(u) - 1 / sp.sin(u)) == 0
    integral = mpmath.quad(lambda s: mpmath.log(mpmath.tan(s)), [0, mpmath.pi / 4])
    assert float(integral) == pytest.approx(-0.915966, abs=5e-7)
