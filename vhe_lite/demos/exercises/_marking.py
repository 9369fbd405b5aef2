"""What the chapters' checks share: reading an answer, and saying what is wrong."""

import functools
import traceback
from inspect import isfunction
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

UNFINISHED = "replace each `...` by your own code."


class Slip(Exception):
    """An answer is wrong. The message says how, and names the likely cause."""


def is_blank(value: object) -> bool:
    """Whether this is, or holds, a gap that the starter code left."""
    if isinstance(value, dict):
        value = list(value.values())
    if isinstance(value, list | tuple):
        return any(map(is_blank, value))
    return value is ... or value is None


def finished(answer: Any) -> Any:
    """Return the answer if it has no gap. A function is examined when it is called."""
    if is_blank(answer):
        raise Slip(UNFINISHED)
    if not isfunction(answer):
        return answer

    @functools.wraps(answer)
    def examined(*args: Any, **kwargs: Any) -> Any:
        result = answer(*args, **kwargs)
        if is_blank(result):
            raise Slip(f"{answer.__name__} returns no result; {UNFINISHED}")
        return result

    return examined


def describe(error: Exception) -> str:
    """Say what went wrong, and on which of the student's lines if it was on one."""
    if "ellipsis" in str(error).lower():
        return UNFINISHED
    what = f"{type(error).__name__}: {error}"
    for frame, line in reversed(list(traceback.walk_tb(error.__traceback__))):
        if frame.f_globals.get("__name__") == "__main__":
            return f"line {line}, in {frame.f_code.co_name}, raised {what}"
    return f"the answer is not of the kind that the question asks for ({what})."


def numbers(
    answer: Any, name: str, shape: tuple[int, ...] | None = None
) -> NDArray[np.float64]:
    """Return an answer as an array of finite numbers, of this shape if one is given."""
    try:
        values = np.asarray(answer, dtype=float)
    except (TypeError, ValueError):
        raise Slip(f"{name} should hold real numbers only.") from None
    if shape is not None and values.shape != shape:
        wanted = f"have the shape {shape}" if shape else "be one number"
        raise Slip(f"{name} should {wanted}, but has the shape {values.shape}.")
    if not np.isfinite(values).all():
        raise Slip(f"{name} holds NaN or infinity.")
    return values


def close(
    answer: ArrayLike, truth: ArrayLike, rtol: float = 1e-6, atol: float = 1e-9
) -> bool:
    """Whether the two have the same shape, and nearly the same values."""
    same_shape = np.shape(answer) == np.shape(truth)
    return same_shape and bool(np.allclose(answer, truth, rtol=rtol, atol=atol))


def require(condition: object, message: str) -> None:
    if not condition:
        raise Slip(message)
