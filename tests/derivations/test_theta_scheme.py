"""SymPy checks of the algebra in the chapters on the scheme and its implicit step."""

import numpy as np
import sympy as sp

N = 5
theta, lam, mu, dx, dt = sp.symbols("theta lambda mu dx dt", positive=True)
a, b = sp.symarray("a", N), sp.symarray("b", N)


def forward(v):
    return (np.roll(v, -1) - v) / dx


def backward(v):
    return (v - np.roll(v, 1)) / dx


def second(v):
    return forward(backward(v))


def vanishes(expressions):
    return all(sp.simplify(sp.expand(e)) == 0 for e in np.ravel(expressions))


def test_product_rule_and_summation_by_parts():
    assert vanishes(forward(a * b) - a * forward(b) - np.roll(b, -1) * forward(a))
    assert vanishes(a @ forward(b) + b @ backward(a))


def test_amplification_factor_and_its_threshold():
    xi, s = sp.symbols("xi s", real=True)
    symbol = sp.exp(sp.I * xi) - 2 + sp.exp(-sp.I * xi)
    assert vanishes((symbol + 4 * sp.sin(xi / 2) ** 2).rewrite(sp.exp))
    g = (1 - (1 - theta) * s) / (1 + theta * s)
    assert vanishes(g - 1 + s * (theta * g + 1 - theta))
    assert vanishes((g + 1) * (1 + theta * s) - (2 - (1 - 2 * theta) * s))


def test_z_form_y_form_and_energy_law():
    # Any intermediate level a and coefficients b define a step.
    change = dt * b * second(a)
    old, new = a - theta * change, a + (1 - theta) * change
    assert vanishes(theta * new + (1 - theta) * old - a)
    z_old, z_new, y = forward(old), forward(new), second(a)
    assert vanishes((z_new - z_old) / dt - forward(b * backward(forward(a))))
    assert vanishes((backward(z_new) - backward(z_old)) / dt - second(b * y))
    gain = dx * sum(z_new**2 - z_old**2) / 2
    numerical = (theta - sp.S.Half) * dx * sum((z_new - z_old) ** 2)
    assert sp.expand(gain + dt * dx * sum(b * y**2) + numerical) == 0


def test_leading_terms_of_the_truncation_error():
    x, t, B0, B1 = sp.symbols("x t B0 B1")
    d = sp.symarray("d", (6, 3))  # d[i, k] is w differentiated i times in x, k in t
    w = sum(
        d[i, k] * x**i * t**k / sp.factorial(i) / sp.factorial(k)
        for i, k in np.ndindex(6, 3)
    )
    old, new = w.subs(t, -theta * dt), w.subs(t, (1 - theta) * dt)
    between = theta * new + (1 - theta) * old
    left, mid, right = (between.subs(x, s) for s in (-dx, 0, dx))
    coefficient = B0 + B1 * (mid - d[0, 0])
    tau = (new - old).subs(x, 0) / dt - coefficient * (left - 2 * mid + right) / dx**2

    leading = sp.rem(sp.expand(tau.subs(d[0, 1], B0 * d[2, 0])), dt**2, dt)
    claim = (sp.S.Half - theta) * dt * d[0, 2] - dx**2 * B0 * d[4, 0] / 12
    assert sp.expand(leading - claim) == 0


def test_drift_of_the_mean():
    drift = sum((1 - a**2) * second(a))
    assert vanishes(drift - sum((a + np.roll(a, -1)) * forward(a) ** 2))


def test_fourth_order_weight():
    weight = sp.S.Half - 1 / (12 * lam)
    assert vanishes(2 * (1 - weight) * lam - lam - sp.Rational(1, 6))
    s = 4 * lam * sp.sin(dx / 2) ** 2
    g = (1 - (1 - weight) * s) / (1 + weight * s)
    assert vanishes(sp.series(g - sp.exp(-lam * dx**2), dx, 0, 6).removeO())


def test_response_to_a_spike():
    root = sp.sqrt(1 + 4 * mu)
    r = (1 + 2 * mu - root) / (2 * mu)
    assert vanishes([mu * (r**2 - 2 * r + 1) - r, 1 + 2 * mu - 2 * mu * r - root])
    limit = (2 - theta) / (4 * (1 - theta) ** 2)
    assert vanishes((1 + 4 * theta * limit) * (1 - theta) ** 2 - 1)


def test_jacobian_of_the_residual():
    B = sp.Function("B")
    coefficient, jumps = np.array([B(m) for m in a]), dx**2 * second(a)
    jacobian = sp.Matrix(a - b - mu * coefficient * jumps).jacobian(list(a))
    claim = sp.zeros(N)
    for j in range(N):
        claim[j, j - 1] = claim[j, (j + 1) % N] = -mu * B(a[j])
        claim[j, j] = 1 + 2 * mu * B(a[j]) - mu * B(a[j]).diff(a[j]) * jumps[j]
    assert vanishes(list(jacobian - claim))


def test_sherman_morrison():
    T = sp.Matrix(2, 2, sp.symbols("t:4"))
    p, q, f = (sp.Matrix(sp.symbols(f"{name}:2")) for name in "pqf")
    y, z = T.inv() * f, T.inv() * p
    x = y - q.dot(y) / (1 + q.dot(z)) * z
    assert ((T + p * q.T) * x - f).applyfunc(sp.cancel).is_zero_matrix


def test_four_node_example():
    s = sp.Symbol("s")
    m, old = np.array([0, -s, 0, s]), np.array([0, -1, 0, 1])
    residual = m - mu * (1 - m**2) * dx**2 * second(m) - old
    cubic = (s - 1) * (1 - 2 * mu * s * (1 + s))
    assert vanishes(residual - cubic * old)
    assert vanishes(cubic.subs({mu: sp.S.Half, s: (sp.sqrt(5) - 1) / 2}))


def test_both_amplitudes_of_the_parabola():
    old = sp.Symbol("a", positive=True)
    R = sp.sqrt(1 + 8 * theta * dt * old)
    roots = [(R - 1) / (4 * theta * dt), 2 * old / (1 + R), -(R + 1) / (4 * theta * dt)]
    assert vanishes([m + 2 * theta * dt * m**2 - old for m in roots])


def test_slope_used_for_concave_coefficients():
    s, w = sp.symbols("s w")
    B = sp.Function("B")(s)
    assert vanishes(B**2 * ((s - w) / B).diff(s) - B - B.diff(s) * (w - s))
