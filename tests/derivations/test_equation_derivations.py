"""SymPy checks of the calculations in chapters 1 to 3."""

import pytest
import sympy as sp

x, t, s, xi = sp.symbols("x t s xi", real=True)
k1, k2, A, mu = sp.symbols("k1 k2 A mu", positive=True)
c, B, F = sp.Function("c"), sp.Function("B"), sp.Function("F")
u, w, phi = (sp.Function(name)(x, t) for name in ("u", "w", "phi"))


def vanishes(expression):
    return sp.simplify(sp.expand(expression.doit())) == 0


def c_squared(angle):
    return k1 * sp.cos(angle) ** 2 + k2 * sp.sin(angle) ** 2


def torque(coefficient, angle):
    return coefficient * (coefficient * angle.diff(x)).diff(x)


def test_the_energy_of_a_planar_director_is_splay_plus_bend():
    n, d_dx = sp.Matrix([sp.cos(u), sp.sin(u), 0]), sp.Matrix([1, 0, 0])
    div, curl = d_dx.dot(n.diff(x)), d_dx.cross(n.diff(x))
    bend = n.cross(curl)
    assert n.dot(curl) == 0
    assert vanishes(k2 * div**2 + k1 * bend.dot(bend) - c_squared(u) * u.diff(x) ** 2)


def test_the_equations_for_w_and_v():
    u_t, w_x, v_x = torque(c(u), u), c(u) * u.diff(x), u.diff(x) / c(u)
    assert vanishes(c(u) * u_t - c(u) ** 2 * w_x.diff(x))
    assert vanishes(u_t / c(u) - (c(u) ** 2 * v_x).diff(x))


def test_first_variation_is_minus_the_torque_up_to_an_x_derivative():
    moved = u + s * phi
    variation = ((c(moved) * moved.diff(x)) ** 2 / 2).diff(s).subs(s, 0)
    flux = c(u) ** 2 * u.diff(x) * phi
    assert vanishes(variation + torque(c(u), u) * phi - flux.diff(x))


def test_energy_law_up_to_an_x_derivative():
    density, flux = (c(u) * u.diff(x)) ** 2 / 2, c(u) ** 2 * u.diff(x) * u.diff(t)
    assert vanishes(density.diff(t) + torque(c(u), u) * u.diff(t) - flux.diff(x))


def test_expanded_form_and_the_equation_for_the_slope():
    a, p = c(u) ** 2, u.diff(x)
    assert vanishes(torque(c(u), u) - a * p.diff(x) - a.diff(u) * p**2 / 2)
    p_t = a * p.diff(x, 2) + 2 * a.diff(u) * p * p.diff(x) + a.diff(u, 2) * p**3 / 2
    assert vanishes(torque(c(u), u).diff(x) - p_t)


def test_half_a_turn():
    angle = sp.pi * x
    energy = sp.integrate(c_squared(angle) * sp.pi**2 / 2, (x, 0, 1))
    assert vanishes(energy - sp.pi**2 * (k1 + k2) / 4)
    rate = sp.pi**2 * (k2 - k1) * sp.sin(2 * sp.pi * x) / 2
    assert vanishes(torque(sp.sqrt(c_squared(angle)), angle) - rate)


def test_drift_of_the_mean_angle():
    drift = -(k2 - k1) * u.diff(x) ** 2 * sp.sin(2 * u) / 2
    conduction = (c_squared(u) * u.diff(x)).diff(x)
    assert vanishes(torque(sp.sqrt(c_squared(u)), u) - conduction - drift)


def test_the_two_rates_of_a_ripple_with_inertia():
    fast, slow = sorted(
        sp.solve(mu * xi**2 + xi + 4 * sp.pi**2, xi, check=False),
        key=lambda root: root.subs(mu, 1e-3).evalf(),
    )
    assert sp.limit(slow, mu, 0) == -4 * sp.pi**2
    assert sp.limit(mu * fast, mu, 0) == -1


def test_initial_growth_of_the_steepest_slope():
    angle = A * sp.sin(2 * sp.pi * x)
    p_t = torque(sp.sqrt(c_squared(angle)), angle).diff(x).subs(x, 0)
    assert vanishes(p_t - (2 * sp.pi) ** 3 * A * ((k2 - k1) * A**2 - k1))


def test_elliptic_integrals_have_the_right_derivatives():
    m = 1 - k1 / k2
    k_w, k_v = sp.sqrt(k2) * sp.elliptic_e(s, m), sp.elliptic_f(s, m) / sp.sqrt(k2)
    assert vanishes(k_w.diff(s) ** 2 - c_squared(s + sp.pi / 2))
    assert vanishes(k_v.diff(s) ** -2 - c_squared(s + sp.pi / 2))


def test_derivatives_of_B():
    first = (c(s) ** 2).diff(s) / c(s)
    assert vanishes(first - 2 * c(s).diff(s))
    assert vanishes(first.diff(s) / c(s) - 2 * c(s).diff(s, 2) / c(s))


def test_transforms_of_the_standard_example():
    k_w = sp.integrate(sp.sin(xi), (xi, sp.pi / 2, s))
    assert k_w == -sp.cos(s)
    assert vanishes(sp.atanh(k_w).diff(s) - 1 / sp.sin(s))


def test_weak_form_up_to_derivatives():
    z = w.diff(x)
    integrand = w * phi.diff(t) - B(w) * z * phi.diff(x) - B(w).diff(w) * z**2 * phi
    derivatives = (w * phi).diff(t) - (B(w) * z * phi).diff(x)
    assert vanishes(integrand - derivatives - (B(w) * z.diff(x) - w.diff(t)) * phi)


def test_defect_of_a_cap_that_sinks_at_any_rate():
    cap = (1 - x**2) / (1 + A * t)
    defect = (A - 2) * (1 - x**2) / (1 + A * t) ** 2
    assert vanishes(cap * cap.diff(x, 2) - cap.diff(t) - defect)


def test_the_cap_loses_mass_through_the_quadratic_term():
    cap = (1 - x**2) / (1 + 2 * t)
    loss = sp.integrate(cap.diff(x) ** 2, (x, -1, 1))
    assert vanishes(loss - sp.Rational(8, 3) / (1 + 2 * t) ** 2)
    assert vanishes(sp.integrate(cap, (x, -1, 1)).diff(t) + loss)


def test_the_profile_of_the_rising_corner():
    G = F(xi) - xi * F(xi).diff(xi)
    assert vanishes(G.diff(xi).subs(F(xi).diff(xi, 2), G / F(xi)) + xi * G / F(xi))
    assert vanishes((F(xi) / xi).diff(xi) + G / xi**2)


@pytest.mark.parametrize(
    ("scaled", "factor"),
    [(t * F(x / t), 1), (A**2 * 2 * t * F(x / (2 * A * t)), 2)],
    ids=["rising", "rescaled"],
)
def test_the_profile_gives_a_solution(scaled, factor):
    (profile,) = scaled.atoms(F)
    (position,) = sp.solve(profile.args[0] - xi, x)
    defect = factor * scaled * scaled.diff(x, 2) - scaled.diff(t)
    defect = defect.subs(x, position).doit()
    curvature = 1 - xi * F(xi).diff(xi) / F(xi)
    assert vanishes(defect.subs(F(xi).diff(xi, 2), curvature))


def test_the_angle_of_the_zigzag_has_a_square_root_at_its_trough():
    assert sp.limit(sp.acos(1 - 4 * A) / sp.sqrt(8 * A), A, 0) == 1


def test_the_zoom_that_keeps_a_corner_keeps_the_heat_equation():
    solution = sp.exp(k1 * x + k1**2 * t)
    zoomed = solution.subs({x: A * x, t: A**2 * t}, simultaneous=True) / A
    assert vanishes(zoomed.diff(t) - zoomed.diff(x, 2))


def test_regularised_v_equation_and_its_square():
    v = sp.atanh(w / sp.sqrt(1 + A)) / sp.sqrt(1 + A)
    diffusion = 1 - w**2 + A
    v_t = v.diff(w) * diffusion * w.diff(x, 2)
    assert vanishes(v_t - w.diff(x, 2))
    assert vanishes(v * v_t - (v * w.diff(x)).diff(x) + w.diff(x) ** 2 / diffusion)
