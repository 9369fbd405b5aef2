"""The address of `vhe_lite.checks` in pickles from version 1.0."""

from ..checks import *  # noqa: F403
