"""A melting slab: adaptive steps, against fixed ones and against LSODA."""

from functools import partial

import numpy as np
from measure import Array, best_times, table, tune
from scipy.integrate import odeint
from scipy.optimize import brentq
from scipy.special import erf
from viscosity import HEADER, rows

import vhe_lite as vhe

GRID, T_END, WALL, TARGET = vhe.Grid(2000, boundary="dirichlet"), 0.25, 2.0, 8e-5
TOLERANCES = [a * 10.0**-k for k in range(2, 9) for a in (5, 2, 1)]
STEPS = [round(125 * 2 ** (k / 2)) for k in range(14)]
FRONT = brentq(lambda k: np.sqrt(np.pi) * k * np.exp(k**2) * erf(k) - 1, 0.1, 1)


def temperature(v: Array) -> Array:
    """Return the temperature for the enthalpy v, with a latent heat of 1."""
    return np.maximum(v - 1, 0)


def error(w: Array) -> float:
    """Return the largest distance from Neumann's solution at the final time."""
    exact = 1 - erf(GRID.x / (2 * np.sqrt(T_END))) / erf(FRONT)
    return float(abs(w - exact.clip(min=0)).max())


def ours(tol: float | None = None, dt: float | None = None) -> Array:
    ice = np.zeros(GRID.size)
    return vhe.solve_v(temperature, ice, GRID, T_END, left=WALL, tol=tol, dt=dt).w[-1]


def scipy_banded(tol: float) -> Array:
    """Run LSODA on the inner nodes, with the exact banded Jacobian."""
    stencil, w = np.array([1, -2, 1]) / GRID.dx**2, np.zeros(GRID.size)
    w[0] = WALL - 1

    def rate(v: Array, t: float) -> Array:
        w[1:-1] = temperature(v)
        return np.correlate(w, stencil)

    v = odeint(
        rate,
        np.zeros(GRID.size - 2),
        (0, T_END),
        Dfun=lambda v, t: np.outer(stencil, v > 1),
        ml=1,
        mu=1,
        rtol=tol,
        atol=tol,
        mxstep=1_000_000,
    )
    w[1:-1] = temperature(v[-1])
    return w


def report() -> str:
    race = partial(tune, target=TARGET, error=error)
    entries = [
        race("`solve_v`, adaptive", ours, "tol", TOLERANCES),
        race("`solve_v`, the default", ours, "tol", [1e-6]),
        race("`solve_v`, fixed", lambda n: ours(dt=T_END / n), "steps", STEPS),
        race("SciPy, LSODA, banded", scipy_banded, "tol", TOLERANCES),
    ]
    return table(HEADER, rows(entries, best_times([e.run for e in entries], 3)))
