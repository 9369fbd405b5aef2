"""The pictures of the family of solutions show what the text says."""

from itertools import permutations

import numpy as np
import pytest

from vhe_lite import paper
from vhe_lite.demos import between


def test_the_fan_holds_different_curves_and_the_two_known_solutions():
    *others, pinned, viscosity = between.fan().axes[0].lines
    assert len({line.get_ydata().round(3).tobytes() for line in others}) == 25
    for line, name in [(pinned, "pinned"), (viscosity, "viscosity")]:
        known = paper.expected_values()[f"{name}_solution"]["w_at_x"]
        for x, value in known.items():
            w = np.interp(float(x), *line.get_data())
            assert w == pytest.approx(value, abs=5e-4)


@pytest.mark.parametrize(("a", "b"), [(0.02, 0.1), (0.1, 0.02), (np.inf, 0.05)])
def test_the_larger_mass_holds_longer_and_the_profile_stays_in_the_band(a, b):
    profile, tips = between._draw_masses(a, b).axes
    peak, trough = (line.get_ydata() for line in tips.lines[-2:])
    assert ((peak > 0.999).sum() > (trough < -0.999).sum()) == (a > b)
    w = profile.lines[-1].get_ydata()
    assert (between._history(0, np.inf)[-1] <= w).all()
    assert (w <= between._history(np.inf, 0)[-1]).all()


MASSES = [(a, b) for a in (0.0, 0.02, 0.1) for b in (0.0, 0.02, 0.1)]


def test_the_members_are_ordered_and_no_further_apart_than_their_masses():
    for (a, b), (c, d) in permutations(MASSES, 2):
        w, other = between._history(a, b), between._history(c, d)
        if a <= c and b >= d:
            assert (w <= other + 1e-12).all()
        distance = abs(np.arctanh(w[-1]) - np.arctanh(other[-1])).mean()
        assert 0.8 < distance / (abs(a - c) + abs(b - d)) < 1 + 1e-9


@pytest.mark.parametrize(("a", "b"), [(0.0, 0.0), (0.02, 0.1), (np.inf, np.inf)])
def test_no_node_crosses_the_barriers(a, b):
    w, decay = between._history(a, b), np.exp(-40 * between._TIMES)
    angle = np.pi * (between._GRID.x - 0.75)
    assert (1 - w >= np.outer(decay, np.sin(angle) ** 2) - 1e-15).all()
    assert (1 + w >= np.outer(decay, np.cos(angle) ** 2) - 1e-15).all()
