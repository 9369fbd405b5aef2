"""The checks of the keyboard exercises. Each chapter's are in a module of its own."""

import re
from collections.abc import Callable
from importlib import import_module

import numpy as np

from ._marking import Slip, describe, finished

__all__ = ["check"]


def check(exercise: str, *answers: object) -> None:
    """Say whether the answers to an exercise are right, and if not, what may be wrong.

    No answer makes it raise an error, so a notebook runs on past an unsolved exercise.

    Parameters
    ----------
    exercise
        The label in the starter code, such as ``"ex-harten-wind"``.
    *answers
        The values or functions that the starter code passes.
    """
    judge = _judge(exercise)
    try:
        with np.errstate(all="ignore"):
            judge(*map(finished, answers))
    except Slip as slip:
        print(f"Not yet: {slip}")
    except Exception as error:
        print(f"Not yet: {describe(error)}")
    else:
        print("Right.")


def _judge(exercise: str) -> Callable[..., None]:
    """Return ``_harten.two_winds`` for the label ``ex-harten-two-winds``."""
    unknown = ValueError(
        f"There is no check for {exercise!r}: keep the starter's label."
    )
    label = re.fullmatch(r"ex-([a-z]+)-([a-zA-Z][\w-]*)", str(exercise))
    if not label:
        raise unknown
    try:
        chapter = import_module(f"{__name__}._{label[1]}")
        return getattr(chapter, label[2].replace("-", "_"))
    except (ModuleNotFoundError, AttributeError):
        raise unknown from None
