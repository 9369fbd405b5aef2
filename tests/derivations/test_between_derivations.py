"""The algebra of the entropy criterion, and of the lemma that no zero returns."""

import numpy as np
import pytest
import sympy as sp

x, t, w = sp.symbols("x t w", real=True)
eps, alpha, rho = sp.symbols("epsilon alpha rho", positive=True)
B = 1 - w**2
WEIGHT = 2 * eps / (B + eps) ** 2  # the density m, without its factor w_x²


def test_the_entropy_has_the_derivative_w():
    entropy = -sp.log(B.subs(w, sp.tanh(x))) / 2
    assert sp.simplify(entropy.diff(x) - sp.tanh(x)) == 0


def test_both_regularised_balances_leave_the_same_density():
    of_entropy = B * (-sp.log(B + eps) / 2).diff(w)
    assert sp.simplify(of_entropy.diff(w) - B / (B + eps) + w**2 * WEIGHT) == 0
    assert sp.simplify((B / (B + eps)).diff(w) + w * WEIGHT) == 0
    square = (B - eps) ** 2 / (2 * (B + eps) ** 2)
    assert sp.simplify(sp.Rational(1, 2) - B * WEIGHT - square) == 0


def test_the_entropy_balance_of_viscous_burgers():
    p = sp.Function("p")(x, t)
    equation = p.diff(t) + (p**2 / 2).diff(x) - eps * p.diff(x, 2)
    left = (p**2 / 2).diff(t) + (p**3 / 3).diff(x)
    right = eps * (p**2 / 2).diff(x, 2) - eps * p.diff(x) ** 2
    assert sp.expand(left - right - p * equation) == 0


@pytest.mark.parametrize("radius", [1 / 3, 0.1, 1e-3])
def test_the_cushion_sinks_fast_enough(radius):
    xi = rho**2 - 4 * alpha * t - x**2
    f = alpha * xi * sp.log(1 / xi)
    ratio = sp.lambdify((x, t, alpha, rho), 2 * f * f.diff(x, 2) / f.diff(t))
    times = np.linspace(0, 0.999, 40)[:, None] * radius**2 / (4 * 0.3)
    points = np.linspace(0, 1 - 1e-9, 200) * np.sqrt(radius**2 - 4 * 0.3 * times)
    values = ratio(points, times, 0.3, radius)
    assert (values > 0).all() and (values <= 1).all()


def test_the_balance_of_the_excess_differs_from_the_chain_rule_by_a_derivative():
    f, e = sp.Function("f")(x), sp.Function("e")(x)
    value = 1 - (f - e)
    b, slope = B.subs(w, value), B.diff(w).subs(w, value) * value.diff(x)
    chain_rule = -value.diff(x) * (b * e**2).diff(x)
    claimed = -(e**2) * b * f.diff(x, 2) - 2 * b * e * e.diff(x) ** 2
    claimed -= slope * e**2 * e.diff(x)
    assert sp.expand(chain_rule - claimed - (f.diff(x) * b * e**2).diff(x)) == 0
