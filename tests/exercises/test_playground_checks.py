"""The checks of Chapter 14 name the slips that a student is likely to make."""

import pytest

from vhe_lite.demos import playground
from vhe_lite.demos.exercises import _playground
from vhe_lite.demos.exercises._marking import Slip


def held_with_default_weight(dt):
    setting = playground.Setting("plateau", k1=2, k2=2, n=20, dt=dt)
    return sum(playground.run(setting).monitor.held.values())


@pytest.mark.parametrize(
    ("limit", "message"),
    [
        (0.25, "that is λ"),
        (0.5 / 400, "for B = 1"),
        (0.5 / 400 / 2**0.5, "not c"),
        (0.25 / 400, "other defaults"),
    ],
)
def test_explicit(limit, message):
    with pytest.raises(Slip, match=message):
        _playground.explicit(limit, held_with_default_weight)


@pytest.mark.parametrize(
    ("depth", "message"),
    [(0.238, "position"), (-0.012, "sign"), (0.024, "both ends"), (0.0185, "is off")],
)
def test_plateau(depth, message):
    with pytest.raises(Slip, match=message):
        _playground.plateau(lambda k1: depth)
