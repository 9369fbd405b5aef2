"""The checks for the chapter on all the solutions in between."""

from collections.abc import Callable
from typing import Any

import numpy as np

from ..between import _GRID, _TIMES, _energy, _history
from ._marking import close, numbers, require


def level(predict: Callable[[float, float], Any]) -> None:
    """The constant to which w levels out, which must hold the mass of a run."""
    for a, b in ((0.9, 0.0), (0.1, 0.8)):
        found = numbers(predict(a, b), "level(a, b)", ())
        # With these masses w would round to ±1, so weigh a run with a tenth.
        mass = 10 * np.arctanh(_history(a / 10, b / 10)[-1]).mean()
        require(not close(found, mass, rtol=1e-3), "that is the level of v, not of w.")
        require(
            close(found, np.tanh(mass), rtol=1e-3),
            f"level({a}, {b}) has the wrong mass. Which sign has the mass that each "
            "contact point releases?",
        )


def unequal(table: Any) -> None:
    """The final energies, which are close to those on the explorer's finer grid."""
    masses = (0.0, 0.05, 0.1, np.inf)
    found = numbers(table, "table", (4, 4))
    truth = np.array([[_energy(_history(a, b)[-1]) for b in masses] for a in masses])
    require(not close(found, 2 * truth, rtol=0.02), "the energy has a factor ½.")
    require(
        not close(found, 100 * truth, rtol=0.02), "the sum over the nodes needs its Δx."
    )
    require(
        close(found, truth, rtol=0.02),
        "these are not the energies at T. Take the last level of solve, turn its v "
        "into w, and use difference quotients.",
    )


def weigh(masses_of: Callable[..., Any]) -> None:
    """The two masses of a run, to within the error of the defect on its grid."""
    for masses in ((0.1, 0.02), (0.0, 0.05)):
        answer = masses_of(_history(*masses).copy(), _TIMES.copy(), _GRID)
        found = numbers(answer, "the result of weigh", (2,))
        require(
            not close(found[::-1], masses, atol=0.012),
            "the masses are exchanged; a belongs to the peak, where mass appears.",
        )
        require(
            close(found.sum(), sum(masses), atol=0.02),
            "the two masses have the wrong sum. What does the last defect measure?",
        )
        require(
            close(found, masses, atol=0.012),
            "the sum is right, but the shares are not. The mass is the mean of v.",
        )
