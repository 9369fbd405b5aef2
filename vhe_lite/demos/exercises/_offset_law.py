"""The error of the standard example's peak, as the offset law predicts it."""

import numpy as np

from ... import paper
from ..._arrays import Array

RESPONSE = 2.20  # of the final peak to a unit of mass: the law's K


def true_peak() -> float:
    return float(paper.expected_values()["viscosity_solution"]["w_at_x"]["0.75"])


def peak_error(d: Array) -> Array:
    """Return the error in units of Δx, for nodes d cells from the contact points."""
    return np.asarray(-RESPONSE * np.log(2 * np.sin(np.pi * d)))
