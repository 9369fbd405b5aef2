"""Warn of initial data that are valid, but probably not what was meant."""

import numpy as np

from .._arrays import Array
from ..errors import DataWarning, warn
from ..grid import Grid


def repeated_endpoint(name: str, values: Array, grid: Grid) -> None:
    """Warn if the last value repeats the first, and spoils the smoothness."""
    if not grid.periodic or values.size < 10:
        return
    noise = 1e-6 * np.ptp(values)
    if abs(values[-1] - values[0]) > noise:
        return

    def roughness(before: Array) -> float:
        return abs(np.diff(np.append(before, values[:4]), 4)).max()

    if roughness(values[-4:]) > 4 * roughness(values[-5:-1]) + noise / 100:
        warn(
            f"the endpoint of {name} looks repeated: its last value equals its first, "
            "as from np.linspace(a, b, n). A periodic grid has no node at b. Sample at "
            f"grid.x, or pass {name}[:-1] with a grid of {grid.n - 1} cells",
            DataWarning,
        )


def rods(u: Array, grid: Grid) -> None:
    """Warn of a director that is given in degrees, or that winds round the circle."""
    if np.ptp(u) < np.pi / 2:
        return
    turns = np.diff(u)
    largest, seam = abs(turns).max(), u[-1] - u[0]
    if grid.periodic and largest < np.pi / 2:
        # Continued by one cell, does the director come back turned by a multiple of pi?
        twist = seam + (turns[0] + turns[-1]) / 2
        half_turns = round(twist / np.pi)
        slack = 2 * abs(turns[[0, -1]]).max() + 1e-6
        if half_turns and abs(twist - half_turns * np.pi) < min(slack, np.pi / 4):
            warn(
                f"u0 winds through {abs(half_turns)} half turn(s) across a periodic "
                "grid. It is u that is periodic, not the direction of the rods, so "
                "this is read as a jump, and the director unwinds. To hold a twist, "
                'use Grid(n, boundary="dirichlet")',
                DataWarning,
            )
            return
    if largest > np.pi / 2 and np.ptp(u) > 2.5 * np.pi:
        sign = "neighbouring rods differ by more than a quarter turn"
    elif min(turns[turns > 0].sum(), -turns[turns < 0].sum(), np.ptp(u)) > 3 * np.pi:
        sign = "the rods turn to and fro by more than a whole turn"
    else:
        return
    warn(
        f"{sign}: u0 runs from {u.min():.4g} to {u.max():.4g}, which is read in "
        "radians. If it is in degrees, convert it with np.radians",
        DataWarning,
    )
