"""Watch a run for values that cannot be right."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .._arrays import Array, greatest, least
from ..coefficient import table_ends
from ..errors import CFLWarning, RangeWarning, StepFailure, warn
from ..newton import leaves_range, magnitude
from ..prepare.problem import Problem
from ..system import System

Watch = Callable[[float, Array], None]  # of the time and the unknowns after a step

BLOW_UP = 1e6  # growth that counts as blow-up, if nothing drives the solution
SLACK = 1e-3  # of the spread: a step may pass the end of a domain by so much


class RangeWatch:
    """Warn once when the solution leaves its initial range; stop it if it blows up."""

    def __init__(
        self, problem: Problem, forced: bool, adaptive: bool, advice: str
    ) -> None:
        initial, self.advice = problem.initial, advice
        self.range = float(initial.min()), float(initial.max())
        self.ceiling = 1e100 if forced else BLOW_UP * magnitude(initial)
        # Adaptive steps may overshoot, but by no more than the error that they control.
        self.expect_range = not forced and not adaptive
        self.unknown, self.forced = problem.unknown, forced

    def __call__(self, t: float, q: Array) -> None:
        lowest, highest = least(q), greatest(q)
        size = max(-lowest, highest)
        if not size <= self.ceiling:
            raise StepFailure(f"The solution blew up, to {size:.3g},")
        inside = self.range[0] <= lowest and highest <= self.range[1]
        if self.expect_range and not inside and leaves_range(q, *self.range):
            self.expect_range = False
            warn(
                "the solution left the range [{:.8g}, {:.8g}] ".format(*self.range)
                + f"of its initial data at t = {t:.6g}, which the exact solution "
                f"never does. Try {self.advice}",
                RangeWarning,
            )
        if self.forced:
            self.unknown.require_tabulated(lowest, highest)


def domain_watches(problem: Problem, forced: bool) -> list[Watch]:
    """Warn once if the solution goes where Phi, B or c is only taken as constant."""
    q0, unknown, model = problem.initial, problem.unknown, problem.unknown.model
    name, variable = "Phi" if problem.limits else "B", unknown.name
    function = problem.given
    of_q: Callable[[Array], Array] = np.positive
    if model:
        name, variable, function, of_q = (
            "c",
            "u",
            unknown.frame.c,
            replace(unknown, pinned=None).u,
        )
    if function is None or not (forced or name == "Phi"):
        return []
    start = of_q(np.array([least(q0), greatest(q0)]))
    ends = table_ends(function, start)
    cure = f"the end of the table of {name}, beyond which it is constant. Extend it"
    if name == "Phi" and not ends and forced:
        ends = problem.limits
        cure = (
            "beyond which Phi is not finite and nondecreasing, and is taken as "
            "constant. Define it there, as abs(v) * v does for v**2"
        )

    def watch(t: float, q: Array) -> None:
        nonlocal ends
        if not ends:
            return
        lowest, highest = of_q(np.array([least(q), greatest(q)]))
        slack = SLACK * max(highest - lowest, start[1] - start[0])
        if lowest < ends[0] - slack or highest > ends[1] + slack:
            end, ends = ends[0] if lowest < ends[0] - slack else ends[1], None
            warn(
                f"by t = {t:.6g} the data or the forcing drove {variable} past "
                f"{end:.6g}, {cure}, or weaken the forcing",
                RangeWarning,
            )

    return [watch] if ends else []


class StepWatch:
    """Warn once if a source or an end raises B above what the step can bear."""

    def __init__(self, system: System, bearable: float) -> None:
        self.system, self.bearable = system, bearable

    def __call__(self, t: float, q: Array) -> None:
        B = self.system.linearise(q, t, frozen=True)[2].min() / -2
        if self.bearable < B:
            self.bearable = np.inf
            warn(
                f"by t = {t:.6g} a source or an end has raised B to {B:.4g}, too high "
                "for the step. Pass theta=1 and a smaller dt, and compare with half "
                "that dt",
                CFLWarning,
            )
