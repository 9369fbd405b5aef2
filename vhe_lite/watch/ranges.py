"""Watch a run for values that cannot be right."""

from collections.abc import Callable
from dataclasses import replace

import numpy as np

from .._arrays import Array, greatest, least
from ..coefficient import table_ends
from ..errors import CFLWarning, RangeWarning, StepFailure, warn
from ..newton import leaves_range
from ..prepare.problem import Problem
from ..system import System

Watch = Callable[[float, Array], None]  # of the time and the unknowns after a step

CFL_LIMIT = 1 + 1e-9  # with room for rounding
BLOW_UP = 1e6  # growth that counts as blow-up, if nothing drives the solution
SLACK = 1e-3  # of the spread: a step may pass the end of a domain by so much


def range_watch(problem: Problem, forced: bool, advice: str | None) -> Watch:
    """Stop a run that blows up. Given `advice`, warn once if it leaves its range.

    Adaptive steps may overshoot, but by no more than the error that they control.
    """
    lower, upper = least(problem.initial), greatest(problem.initial)
    ceiling = 1e100 if forced else BLOW_UP * max(-lower, upper)
    frame, name, branch = (u := problem.unknown).fitted, u.name, u.branch

    def watch(t: float, q: Array) -> None:
        nonlocal advice
        lowest, highest = least(q), greatest(q)
        if not (size := max(-lowest, highest)) <= ceiling:
            raise StepFailure(f"The solution blew up, to {size:.3g},")
        if forced and frame:
            frame.require_tabulated(name, branch, lowest, highest)
        elif advice and not forced and leaves_range(lowest, highest, lower, upper):
            warn(
                f"the solution left the range [{lower:.8g}, {upper:.8g}] of its "
                f"initial data at t = {t:.6g}, which the exact solution never does. "
                f"Try {advice}",
                RangeWarning,
            )
            advice = None

    return watch


def domain_watches(problem: Problem, forced: bool) -> list[Watch]:
    """Warn once if the solution goes where Phi, B or c is only taken as constant."""
    q0, unknown, model = problem.initial, problem.unknown, problem.unknown.model
    name, variable = "Phi" if problem.limits else "B", unknown.name
    function, of_q = problem.given, lambda q: q
    if model:
        name, variable, function = "c", "u", unknown.frame.c
        of_q = replace(unknown, pinned=None).u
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


def step_watches(
    problem: Problem, system: System, theta: float, dt: float, is_default: bool
) -> list[Watch]:
    """Warn once if B rises until a step is unstable, or a default one far too long."""
    cfl = CFL_LIMIT / (2 - 4 * theta) if theta < 0.5 else 100 if is_default else np.inf
    bearable = cfl * problem.grid.dx**2 / dt

    def watch(t: float, q: Array) -> None:
        nonlocal bearable
        if bearable < (B := system.linearise(q, t, frozen=True)[2].min() / -2):
            bearable = np.inf
            warn(
                f"by t = {t:.6g} a source or an end has raised B to {B:.4g}, too high "
                "for the step. Pass theta=1 and a smaller dt, and compare with dt/2",
                CFLWarning,
            )

    return [watch] if problem.B_max <= bearable < np.inf else []
