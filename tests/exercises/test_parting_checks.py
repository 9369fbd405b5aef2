"""Chapter 12's checks accept what runs give, and name the likely slips."""

from functools import cache

import numpy as np
import pytest

from vhe_lite import paper
from vhe_lite.demos.exercises import check

MEASURED = [-1.56, -1.58, -1.59]


@cache
def run(theta, lam):
    return paper.run(41, offset=0.1, theta=theta, lam=lam)


def change(field, total):
    return lambda *steps: np.diff(total(getattr(run(*steps), field), axis=1)).sum()


@pytest.mark.parametrize(
    ("name", "answers", "verdict"),
    [
        ("leak", (change("v", np.mean), [1, 2, 1]), "Right."),
        ("leak", (change("v", np.sum), [1, 2, 1]), "factor Δx"),
        ("leak", (change("w", np.mean), [1, 2, 1]), "not of w"),
        ("leak", (change("v", np.mean), [0.69, 1.39, 0.69]), "base 2"),
        ("flat", (0.024, 0.111), "Right."),
        ("flat", (0.048, 0.111), "too long"),
        ("flat", (0.024, 0.0), "takes and returns v"),
        ("averages", (-1.60, MEASURED), "Right."),
        ("averages", (-1.60, [76, 152, 304]), "average=True"),
        ("averages", (-1.0, MEASURED), "sinh"),
    ],
)
def test_the_verdict(name, answers, verdict, capsys):
    check(f"ex-parting-{name}", *answers)
    assert verdict in capsys.readouterr().out
