"""Names for the kinds of array, and of function, that the package passes around."""

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

Array = NDArray[np.float64]
Mask = NDArray[np.bool_]
Nodes = NDArray[np.intp]  # indices
ArrayFunction = Callable[[Array], Array]
WithSlope = Callable[[Array], tuple[Array, Array]]  # a function and its derivative

EPS = float(np.finfo(float).eps)


def least(a: Array) -> float:
    """Return ``a.min()``, at a third of the cost for a short array."""
    return a.item(a.argmin())


def greatest(a: Array) -> float:
    """Return ``a.max()`` likewise. Both give NaN if there is one."""
    return a.item(a.argmax())


def magnitude(a: Array) -> float:
    """Return the largest absolute value likewise."""
    return greatest(abs(a))
