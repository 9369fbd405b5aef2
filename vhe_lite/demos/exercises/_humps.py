"""The checks for the project on humps that touch."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Array
from .. import projects
from ._marking import close, numbers, require


def level(predict: Callable[[float], float], levels: ArrayLike) -> None:
    eps = np.array([0.1, 0.03, 0.01])
    r = (np.sqrt(1 + 4 * eps) - 1) / 2  # w0 + eps = (x + r)(1 + r - x)
    truth = ((1 + r) ** (1 + r) / r**r / np.e) ** 2 - eps
    given = numbers([predict(e) for e in eps], "predict's results", (3,))
    for wrong, cause in [
        (np.full(3, 1 / 6), "the integral of w is not conserved."),
        (truth + eps, "that is the level of w + ε."),
        (np.log(truth + eps), "that is the conserved quantity. Solve for the level."),
    ]:
        require(not close(given, wrong, atol=1e-4), cause)
    require(
        close(given, truth, atol=1e-4),
        "the prediction is off. The constant must have the same conserved quantity "
        "as the data, with ε in both.",
    )
    require(
        close(numbers(levels, "levels", (3,)), truth, atol=3e-4),
        "the prediction is right, but the runs miss it. Add ε to the coefficient, "
        "not to the data, and take the last row of the run.",
    )


def debt(humps: Callable[..., Array], releases: ArrayLike) -> None:
    a, n = 1.25, 24
    x = np.arange(1, n) / n
    run = humps(a, n, np.array([0, 0.5, 12]))
    require(len(run) >= 3, "rows are missing, as if the run gave up. Step v and not w.")
    start, early, late = w = numbers(run, "w[time, node]", (3, n))
    require(w.max() > 0, "humps returns v. Turn it back into w.")
    require(
        close(start, np.r_[np.exp(-a * n) / (2 * np.pi * n), x * (1 - x)], 1e-3, 0),
        "the first row is not the data. Look at node 0, and at the nodes j/N.",
    )
    require(
        close(early[1:], x * (1 - x) / 2, rtol=1e-2),
        "before the release the other nodes should follow P. Is the rate of v the "
        "second difference of w, divided by Δx²?",
    )
    mass = np.log(w).mean(axis=1)
    require(
        np.ptp(mass) < 1e-3,
        "the sum of ln w drifts. Step v and not w, and close the grid to a circle.",
    )
    require(np.ptp(late) < 1e-3, "the humps have not levelled out by t = 12.")
    delays = numbers(releases, "releases", (3,)) - (np.e - 1) / 2
    require(
        np.all((delays > 0) & (delays < 0.15)),
        "the solver is right, but the release times are not. Find the first time at "
        "which w, not v, exceeds half the value at node 1.",
    )
    require(
        close(delays[:-1] / delays[1:], [2, 2], atol=0.5),
        "the release times do not approach the prediction steadily. Are your output "
        "times close enough together?",
    )


def compare(member: Callable[[Array], Array], errors: ArrayLike) -> None:
    given = numbers(member(np.arange(64) / 64), "member(x)", (64,))
    (run,) = projects.humps(1.0, 64, [1.1])
    require(
        given[0] > 1e-4,
        "your W is still pinned. Its grid must have no node on the corner.",
    )
    require(
        given.mean() < 1.5 * run.mean(),
        "the member is too high. By the release the humps have sunk: scale W.",
    )
    require(
        close(given, run, atol=1e-3),
        "the member has the wrong shape. The clock of W starts at the release, and "
        "is scaled as its height is.",
    )
    found = numbers(errors, "errors", (3,))
    require(
        found.min() > 0 and np.all(found[:-1] > 2.8 * found[1:]),
        "the member is right, but the errors do not fall at second order. The error "
        "of W may hide them: look at its offset and its time step.",
    )
    require(
        1e-4 < found[0] < 1e-3,
        "the errors have the wrong size. Take the largest difference at t = 1.1.",
    )
