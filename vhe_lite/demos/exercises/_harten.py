"""The checks for the chapter on Harten's lemma."""

from collections.abc import Callable

import numpy as np
from numpy.typing import ArrayLike

from ..._arrays import Array
from ...analysis import HartenForm, total_variation
from ...grid import Grid
from ._marking import close, numbers, require


def _upwind(a: Array) -> Array:
    """Take the step as the exercise writes it."""
    nu = np.repeat([0.9, -0.9], 4)
    windward = np.where(nu > 0, a - np.roll(a, 1), np.roll(a, -1) - a)
    return np.asarray(a - nu * windward)


def wind(A: ArrayLike, B: ArrayLike, data: ArrayLike) -> None:
    left, right = numbers(A, "A", (8,)), numbers(B, "B", (8,))

    def same_step(left: Array, right: Array) -> bool:
        form = HartenForm(left, right)
        return all(close(form.step(spike), _upwind(spike)) for spike in np.eye(8))

    require(right.min() >= 0, "B is negative: compare the sign in front of it.")
    require(
        not same_step(np.roll(left, -1), right),
        "A is one edge out. Its entry j belongs to the edge j + 1/2, and so pulls "
        "node j + 1.",
    )
    require(
        same_step(left, right),
        "HartenForm(A, B) takes another step than the scheme. Entry j of A pulls "
        "node j + 1, and entry j of B pulls node j.",
    )
    old = numbers(data, "data", (8,))
    before, after = total_variation(np.array([old, _upwind(old)]), Grid(8))
    require(
        after > before + 1e-9,
        f"A and B are right, but the variation goes from {before:.3g} to {after:.3g}. "
        "Have your data a jump on the edge that fails?",
    )


def _spike_after(explicit: float, implicit: float) -> Array:
    """Step the heat equation from a spike, one Fourier mode at a time."""
    decay = 4 * np.sin(np.pi * np.arange(64) / 64) ** 2
    return np.fft.ifft((1 - explicit * decay) / (1 + implicit * decay)).real


def sharp(spread: Callable[[float], Array], largest: float) -> None:
    lam = 1.2
    given = numbers(spread(lam), "spread(lam)", (64,))
    require(
        not close(given, _spike_after(lam, lam)),
        "the step is twice too long: the two halves share λ between them.",
    )
    require(
        close(given, _spike_after(lam / 2, lam / 2)),
        "spread is not a Crank–Nicolson step from the spike. Have you given all four "
        "coefficients?",
    )
    lam = float(numbers(largest, "largest", ()))
    below, above = (
        _spike_after(s / 2, s / 2).min() for s in (lam - 0.021, lam + 0.021)
    )
    require(below > -1e-12, "a value has turned negative before your largest λ.")
    require(
        above < -1e-12,
        "a larger λ still keeps every value nonnegative. Look at the values, allowing "
        "for rounding, and not at what the lemma guarantees.",
    )
