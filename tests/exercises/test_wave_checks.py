"""The checks of the project on the variational wave equation name the likely slips."""

import numpy as np
import pytest

from vhe_lite.demos.exercises import check

ERRORS = [6.6e-4, 1.6e-4, 3.8e-5]
GROWTH = [1.90, 1.96, 1.98]
SLOPES = np.array([[0.32, 0.32, 0.32], [0.4, 0.5, 0.6]])
ENERGIES = np.full((2, 3), 0.0305)


def stepper(courant=0.5, first_kick=0.5, expanded=False, overshoot=0):
    def verlet(model, grid, u, p, t_end):
        def force(u):
            c = model.c(u[1:-1])
            return np.pad(
                c * (c * grid.d2(u) if expanded else grid.d2(model.k_w(u))), 1
            )

        steps = int(np.ceil(t_end / (courant * grid.dx)))
        dt = t_end / steps
        for _ in range(steps + overshoot):
            p += first_kick * dt * force(u)
            u += dt * p
            p += (1 - first_kick) * dt * force(u)
        return u, p

    return verlet


@pytest.mark.parametrize(
    ("verlet", "errors", "verdict"),
    [
        (lambda *args: stepper()(*args)[0], ERRORS, "return u and p"),
        (stepper(courant=1.5), ERRORS, "blows up"),
        (stepper(expanded=True), ERRORS, "loses a travelling wave"),
        (stepper(first_kick=1), ERRORS, "mean of the old"),
        (stepper(overshoot=1), ERRORS, "exactly at t_end"),
        (stepper(), [0.1, 0.1, 0.1], "away from the ends"),
        (stepper(), ERRORS, "Right."),
        (stepper(courant=0.1), ERRORS, "Right."),
    ],
)
def test_the_solver(verlet, errors, verdict, capsys):
    check("ex-wave-solver", verlet, errors)
    assert verdict in capsys.readouterr().out


@pytest.mark.parametrize(
    ("factor", "growth", "verdict"),
    [
        (-0.5, GROWTH, "should steepen"),
        (1, GROWTH, "naive law"),
        (0.25, GROWTH, "between S and u_x"),
        (0.5, [0.33, 0.17, 0.08], "Divide by the steepest"),
        (0.5, [1.32, 1.33, 1.33], "too early"),
        (0.5, [1.88, 1.9, 1.9], "fine enough"),
        (0.5, GROWTH, "Right."),
        (0.5, [1.90, 1.945, 1.948], "Right."),  # short steps disperse more
    ],
)
def test_the_breaking(factor, growth, verdict, capsys):
    check("ex-wave-breaking", lambda q, t: q / (1 + factor * q * t / 2**0.5), growth)
    assert verdict in capsys.readouterr().out


@pytest.mark.parametrize(
    ("slopes", "energies", "verdict"),
    [
        (0.75 * SLOPES, ENERGIES, "not of w"),
        (SLOPES[[0, 0]], ENERGIES, "never meets its end"),
        (SLOPES, ENERGIES / [0.04, 0.02, 0.01], "factor Δx"),
        (SLOPES, 2 * ENERGIES, "factor 1/2"),
        (SLOPES, ENERGIES / 2, "two terms"),
        (-SLOPES, ENERGIES, "Right."),
    ],
)
def test_the_refinement(slopes, energies, verdict, capsys):
    check("ex-wave-refine", slopes, energies)
    assert verdict in capsys.readouterr().out
