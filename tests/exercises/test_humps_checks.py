"""The checks of the project on humps that touch name the likely slips."""

import numpy as np
import pytest
from scipy.integrate import solve_ivp

import vhe_lite as vhe
from vhe_lite.demos import projects
from vhe_lite.demos.exercises import check

LEVELS = [0.1540, 0.1465, 0.1414]
RELEASES = [0.96, 0.91, 0.885]
ERRORS = [2.4e-4, 5.4e-5, 1.3e-5]
ALPHA, SINCE = 1 / np.e, 1.1 - (np.e - 1) / 2


def mass(eps):
    x = (np.arange(2000) + 0.5) / 2000
    return np.log(x * (1 - x) + eps).mean()


@pytest.mark.parametrize(
    ("predict", "levels", "verdict"),
    [
        (lambda eps: 1 / 6, LEVELS, "not conserved"),
        (mass, LEVELS, "Solve for the level"),
        (lambda eps: np.exp(mass(eps)), LEVELS, "level of w + ε"),
        (lambda eps: np.exp(-2), LEVELS, "ε in both"),
        (lambda eps: np.exp(mass(eps)) - eps, [0.1356] * 3, "to the coefficient"),
        (lambda eps: np.exp(mass(eps)) - eps, LEVELS, "Right."),
    ],
)
def test_the_level(predict, levels, verdict, capsys):
    check("ex-humps-level", predict, levels)
    assert verdict in capsys.readouterr().out


def stepping_w(a, n, times):
    grid, start = vhe.Grid(n), projects.humps(a, n, [0, 1e-3])[0]
    run = solve_ivp(lambda t, w: w * grid.d2(w), (0, times[-1]), start, "BDF", times)
    return run.y.T


@pytest.mark.parametrize(
    ("humps", "releases", "verdict"),
    [
        (lambda *args: np.log(projects.humps(*args)), RELEASES, "returns v"),
        (lambda a, n, t: projects.humps(1, n, t), RELEASES, "Look at node 0"),
        (lambda a, n, t: projects.humps(a, n, t / n**2), RELEASES, "divided by Δx²"),
        (stepping_w, RELEASES, "Step v and not w"),
        (projects.humps, [0, 0, 0], "release times are not"),
        (projects.humps, [1.0, 1.0, 0.9], "close enough together"),
        (projects.humps, RELEASES, "Right."),
    ],
)
def test_the_debt(humps, releases, verdict, capsys):
    check("ex-humps-debt", humps, releases)
    assert verdict in capsys.readouterr().out


@pytest.mark.parametrize(
    ("offset", "height", "time", "errors", "verdict"),
    [
        (0, ALPHA, ALPHA * SINCE, ERRORS, "still pinned"),
        (1 / 6, 1, ALPHA * SINCE, ERRORS, "too high"),
        (1 / 6, ALPHA, SINCE, ERRORS, "The clock of W"),
        (1 / 6, ALPHA, ALPHA * SINCE, [4e-4, 3e-4, 3e-4], "may hide them"),
        (1 / 6, ALPHA, ALPHA * SINCE, ERRORS, "Right."),
    ],
)
def test_the_comparison(offset, height, time, errors, verdict, capsys):
    grid = vhe.Grid(50, offset=offset)
    data = grid.x * (1 - grid.x)
    W = vhe.solve_w(lambda w: w, data, grid, time, theta=0, dt=grid.dx**2).w[-1]
    check(
        "ex-humps-compare", lambda x: height * np.interp(x, grid.x, W, period=1), errors
    )
    assert verdict in capsys.readouterr().out
