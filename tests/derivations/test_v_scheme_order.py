"""Chapter 10: the right side of the v-scheme is accurate to second order."""

import sympy as sp


def test_the_odd_powers_cancel_and_the_equation_is_left():
    x, dx = sp.symbols("x dx")
    v, c2 = sp.Function("v"), sp.Function("c2")  # c2(x) stands for Φ'(v(x))
    flux = (c2(x) + c2(x + dx)) / 2 * (v(x + dx) - v(x))
    difference = flux - flux.subs(x, x - dx)  # Δx² times the right side
    terms = [difference.diff(dx, k).subs(dx, 0).doit() for k in range(4)]
    assert [sp.expand(terms[k]) for k in (0, 1, 3)] == [0, 0, 0]
    assert sp.expand(terms[2] / 2 - (c2(x) * v(x).diff(x)).diff(x)) == 0
