"""The algebra in the chapters on Harten's lemma and the a priori bounds."""

import sympy as sp

j, nu, theta, lam, dx = sp.symbols("j nu theta lambda dx", positive=True)
A, B, C, D, p, q, b = sp.symbols("A B C D p q b", cls=sp.Function)
HALF = sp.Rational(1, 2)


def ahead(a):
    return a.subs(j, j + 1) - a


def behind(a):
    return a - a.subs(j, j - 1)


def pulls(a, left, right):
    return -left * behind(a) + right * ahead(a)


def same(left, right):
    return sp.simplify(sp.expand(left - right)) == 0


def test_the_explicit_half_as_an_average():
    left, right = A(j - HALF), B(j + HALF)
    average = (1 - left - right) * p(j) + left * p(j - 1) + right * p(j + 1)
    assert same(p(j) + pulls(p(j), left, right), average)


def test_the_differences_of_the_explicit_half():
    r = p(j) + pulls(p(j), A(j - HALF), B(j + HALF))
    kept = (1 - A(j + HALF) - B(j + HALF)) * ahead(p(j))
    received = A(j - HALF) * ahead(p(j - 1)) + B(j + 3 * HALF) * ahead(p(j + 1))
    assert same(ahead(r), kept + received)


def test_the_differences_of_the_implicit_half():
    r = q(j) - pulls(q(j), C(j - HALF), D(j + HALF))
    own = (1 + C(j + HALF) + D(j + HALF)) * ahead(q(j))
    others = C(j - HALF) * ahead(q(j - 1)) + D(j + 3 * HALF) * ahead(q(j + 1))
    assert same(ahead(r), own - others)


def test_the_forms_of_the_transport_schemes():
    Q, kappa = sp.Symbol("Q"), nu * (1 - nu) / 2
    change = -nu / 2 * (p(j + 1) - p(j - 1)) + Q / 2 * ahead(behind(p(j)))
    assert same(change, pulls(p(j), (Q + nu) / 2, (Q - nu) / 2))
    lax_wendroff = change.subs(Q, nu**2)
    assert same(lax_wendroff, pulls(p(j), nu - kappa, -kappa))
    assert same(lax_wendroff, -nu * behind(p(j)) - kappa * behind(ahead(p(j))))


def test_the_threshold_for_the_heat_scheme():
    xi = sp.Symbol("xi", positive=True)
    (mu,) = sp.solve(xi - lam * (1 - 2 * xi + xi**2), lam)  # mu is theta * lambda
    assert same((1 + 2 * mu * (1 - xi)) ** 2, 1 + 4 * mu)
    (threshold,) = sp.solve((1 + 4 * theta * lam) * (1 - theta) ** 2 - 1, lam)
    assert same(threshold, (2 - theta) / (4 * (1 - theta) ** 2))


def test_the_steps_for_w_z_and_y():
    middle = theta * q(j) + (1 - theta) * p(j)
    change = lam * b(j) * ahead(behind(middle))

    def form(old, new, right):
        explicit = (1 - theta) * lam * pulls(old, b(j), right)
        return explicit + theta * lam * pulls(new, b(j), right)

    assert same(change, form(p(j), q(j), b(j)))
    assert same(ahead(change) / dx, form(ahead(p(j)) / dx, ahead(q(j)) / dx, b(j + 1)))

    handed = lam * b(j) * ahead(behind(p(j)))  # alpha_j y_j, times dx^2
    shared = handed.subs(j, j - 1) - 2 * handed + handed.subs(j, j + 1)
    assert same(ahead(behind(change)).subs(theta, 0), shared)


def test_the_entropy_identities_for_the_slope_and_the_curvature():
    x, entropy = sp.Symbol("x"), sp.Function("eta")
    f, coefficient = p(x), b(x)
    eta, eta1, eta2 = (entropy(x).diff(x, k).subs(x, f) for k in range(3))
    dissipation = coefficient * eta2 * f.diff(x) ** 2
    flux = coefficient * f.diff(x)
    assert same(eta1 * flux.diff(x), (eta1 * flux).diff(x) - dissipation)
    remainder = coefficient.diff(x, 2) * (f * eta1 - eta)
    derivative = (coefficient * eta).diff(x, 2)
    assert same(
        eta1 * (coefficient * f).diff(x, 2), derivative - dissipation + remainder
    )


def test_the_remainder_for_the_rounded_absolute_value():
    y, eps = sp.Symbol("y", real=True), sp.Symbol("epsilon", positive=True)
    eta = sp.sqrt(y**2 + eps**2)
    assert same(y * eta.diff(y) - eta, -(eps**2) / eta)
    assert sp.simplify(eta.diff(y, 2)).is_positive


def test_the_curvature_at_a_contact_point():
    x, y, third, fourth = sp.symbols("x y third fourth")
    w = 1 + y * x**2 / 2 + third * x**3 + fourth * x**4
    y_t = ((1 - w**2) * w.diff(x, 2)).diff(x, 2)
    assert same(y_t.subs(x, 0), -2 * y**2)
