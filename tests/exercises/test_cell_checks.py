"""The checks of the project on the Fréedericksz transition name the likely slips."""

import numpy as np
import pytest
from scipy.integrate import quad, solve_ivp

from vhe_lite.demos.exercises import check

RATES = [6.2113, 6.1507, 6.1355]
TILTS = 76.451 + 0.02 / np.array([1, 4, 16])


def solver(
    torque=lambda h, u: h**2 * np.sin(u) * np.cos(u),
    elastic=lambda model, u: model.c(u[1:-1]) * np.diff(model.k_w(u), 2),
    result=lambda u: np.pi / 2 - u,
):
    def switch_on(model, h, n, times):
        def rate(t, u):
            return np.pad(n**2 * elastic(model, u) - torque(h, u[1:-1]), 1)

        start = np.pi / 2 - 1e-3 * np.sin(np.linspace(0, np.pi, n + 1))
        span = (0, times[-1])
        return result(solve_ivp(rate, span, start, "LSODA", times, rtol=1e-9).y.T)

    return switch_on


@pytest.mark.parametrize(
    ("switch_on", "rates", "verdict"),
    [
        (solver(result=lambda u: u), RATES, "the angle u"),
        (solver(lambda h, u: -(h**2) * np.sin(2 * u) / 2), RATES, "wrong way"),
        (solver(lambda h, u: h * np.sin(2 * u) / 2), RATES, "not h."),
        (solver(lambda h, u: h**2 * np.sin(2 * u)), RATES, "twice too large"),
        (solver(elastic=lambda m, u: np.diff(m.k_w(u), 2)), RATES, "factor c(u)"),
        (
            solver(elastic=lambda m, u: m.c(u[1:-1]) ** 2 * np.diff(u, 2)),
            RATES,
            "a large one is not",
        ),
        (solver(), [6.13] * 3, "the rates are not"),
        (solver(), RATES, "Right."),
    ],
)
def test_the_solver(switch_on, rates, verdict, capsys):
    check("ex-cell-solver", switch_on, rates)
    assert verdict in capsys.readouterr().out


def field(top, k1, k2=1):
    """The integral before the substitution, with its singular end."""

    def dx(tilt):
        sine2 = np.sin(tilt) ** 2
        return np.sqrt((k2 + (k1 - k2) * sine2) / (np.sin(top) ** 2 - sine2))

    return 2 / np.pi * quad(dx, 0, top)[0]


@pytest.mark.parametrize(
    ("answer", "tilts", "verdict"),
    [
        (lambda top, k1: np.pi * field(top, k1), TILTS, "Divide by the threshold"),
        (lambda top, k1: field(top, k1) / 2, TILTS, "half of the cell"),
        (lambda top, k1: field(top, 1), TILTS, "not constant"),
        (lambda top, k1: field(top, 1, k1), TILTS, "changed places"),
        (field, np.radians(TILTS), "in degrees"),
        (field, [76.45] * 3, "do not settle"),
        (field, TILTS, "Right."),
    ],
)
def test_the_branch(answer, tilts, verdict, capsys):
    check("ex-cell-branch", answer, tilts)
    assert verdict in capsys.readouterr().out


def plateau(x, h, amplitude=1):
    phase = np.minimum(h * np.minimum(x, 1 - x), np.pi / 2)
    return np.arcsin(np.minimum(amplitude * np.sin(phase), 1))


@pytest.mark.parametrize(
    ("steady", "h", "verdict"),
    [
        (lambda x, h: np.sin(plateau(x, h)), 2 * np.pi, "not w or sin"),
        (lambda x, h: np.minimum(h * x, np.pi / 2), 2 * np.pi, "both plates"),
        (lambda x, h: plateau(x, h, 1.2), 2 * np.pi, "has a corner"),
        (lambda x, h: plateau(x, np.pi), 2 * np.pi, "no steady state"),
        (plateau, 1.5 * np.pi, "ends elsewhere"),
        (plateau, 2 * np.pi, "Right."),
    ],
)
def test_no_bend(steady, h, verdict, capsys):
    check("ex-cell-degenerate", steady, plateau(np.linspace(0, 1, 81), h))
    assert verdict in capsys.readouterr().out
