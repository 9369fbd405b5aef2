"""Checks for the chapter on the two transforms."""

from collections.abc import Callable

import numpy as np
from scipy.integrate import quad

from ._marking import close, numbers, require


def threshold(growth: Callable[..., object]) -> None:
    k1, heights = 0.2, np.array([0.3, 0.7])
    formula = (2 * np.pi) ** 3 * heights * ((1 - k1) * heights**2 - k1)
    ratio = numbers([growth(a) for a in heights], "growth", (2,)) / formula
    for factor, slip in [
        (-1, "the sign is wrong: subtract the earlier slope from the later one."),
        (1e-6, "that is the change of the slope. Divide it by the time."),
        (1 / 2000, "that is the rate of a difference. A slope is divided by Δx."),
    ]:
        require(not close(ratio, [factor] * 2, rtol=0.03), slip)
    require(
        close(ratio, [1, 1], rtol=0.03),
        "the rate is off. Take the slope of u, not of w, in the cell next to x = 0.",
    )


def _exponent(a: float) -> float:
    """Return the slope of log B against log(w - w*) for c = u^a, by quadrature."""
    near, far = (quad(np.power, 0, u, args=(a,))[0] for u in (1, 2))
    return float(np.log(2 ** (2 * a)) / np.log(far / near))


def power(predicted: Callable[..., object], measured: Callable[..., object]) -> None:
    for a in (2, 3):
        truth, claim = _exponent(a), numbers(predicted(a), "predicted", ())
        require(
            not close(claim, 2 * a),
            "predicted is the exponent of |u|. Express |u| through |w - w*|.",
        )
        require(not close(claim, truth / 2), "predicted is for c, but B is c².")
        require(close(claim, truth), "predicted is off. Is w - w* the integral of c?")
    value, truth = numbers(measured(2), "measured", ()), _exponent(2)
    require(
        abs(value) > 0.05,
        "B is almost the same at your two points. The zero of c is not at w = 0.",
    )
    require(
        close(value, truth, rtol=1e-2),
        "measured is off. The two distances differ by a factor of ten, so take "
        "the logarithm to base ten of the larger value over the smaller.",
    )
