"""The checks for the chapter on the implicit step."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ... import paper
from ..._arrays import Array
from ._marking import close, numbers, require


def count(means: ArrayLike) -> None:
    given = numbers(means, "means", (3,))
    runs = [paper.run(n) for n in (199, 399, 1599)]
    solves, steps = np.array([(sol.linear_solves, sol.steps) for sol in runs]).T
    require(not close(given, solves), "these are the totals of whole runs.")
    require(given.min() >= 1, "a step takes at least one iteration: is it upside down?")
    require(
        close(given, solves / steps, atol=0.05),
        "the means are off. Divide, without rounding, by the number of steps taken, "
        "which is not the number of levels stored.",
    )


def _source(x: Array, t: float) -> Array:
    """Return the source of the chapter's manufactured solution."""
    phase, standing = 2 * np.pi * x - 20 * t, np.cos(4 * np.pi * x) * np.exp(-t)
    w = (3 * np.sin(phase) + standing) / 5
    w_t = (-60 * np.cos(phase) - standing) / 5
    w_xx = -4 * np.pi**2 * (3 * np.sin(phase) + 4 * standing) / 5
    return np.asarray(w_t - (1 - w**2) * w_xx)


def bug(shifted: Callable[[Array, float, float], Array], orders: ArrayLike) -> None:
    x, old, dt = np.linspace(0, 1, 7), 0.02, 0.01
    given = numbers(shifted(x, old + dt / 2, dt), "shifted(x, t, dt)", x.shape)
    for steps, slip in [
        (0.5, "shifted is the correct source, so there is no bug yet."),
        (1, "the shift goes the wrong way: this is the source at the new level."),
        (-0.5, "the shift is a whole step, but the solver asks at mid-step."),
    ]:
        require(not close(given, _source(x, old + steps * dt)), slip)
    require(close(given, _source(x, old)), "shifted is not f at the old time level.")
    short, long = numbers(orders, "orders", (2,))
    require(short < 3, "these look like quotients of errors: take log2 of them.")
    require(
        abs(short - 2) < 0.25 and abs(long - 1) < 0.25,
        "the orders are off. Both are the faulty solver's, and dt changes with N.",
    )
