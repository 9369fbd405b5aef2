"""Choose each step so that its estimated error stays below a tolerance."""

from collections.abc import Callable

import numpy as np

from ._arrays import Array
from .bdf import BackwardDifferences
from .errors import StepFailure
from .rosenbrock import Rosenbrock
from .stepping import Steps
from .system import MARGIN, System

MAX_SHRINK = 5.0  # of the step, from one attempt to the next
MIN_STEPS = 25  # no first step is longer than the run divided by this
# Each method has an error proportional to dt⁴. Its `attempt` returns new values, and
# their error over the tolerance; it is told the time that is then left to a stop.
Begin = Callable[[System], Rosenbrock | BackwardDifferences]


def adaptive_steps(
    whole: System, v: Array, stops: Array, begin: Begin, longest: float
) -> Steps:
    """Step to each time in `stops`, and start afresh at each breakpoint.

    Time counts from the last start, so the steps after a late jump can be as short as
    after an early one. If they shrink to nothing, they have met a jump that nobody
    foresaw, which becomes a breakpoint too.
    """
    now, t_end = 0.0, float(stops[-1])
    while now < t_end:
        system, end = whole.piece(now, t_end)
        method, start, t, v = begin(system), now, 0.0, system.hold(v.copy(), 0)
        dt = min(t_end / MIN_STEPS, method.first_step(v, system.rate(v, 0)))
        ahead = [end, *stops[(now < stops) & (stops < end)][::-1].tolist()]
        growth = method.max_growth
        while ahead and t + dt / 100 > t:
            dt, left = min(dt, longest), ahead[-1] - start - t
            if left <= MARGIN * t:  # two stops that differ by rounding
                yield (now := ahead.pop()), v
                continue
            lands = min(1.01 * dt, (1 + 1e-9) * longest) >= left
            step = left if lands else min(dt, left / 2) if method.remembers else dt
            try:
                new, error = method.attempt(v, t, step, left - step)
            except StepFailure:
                if t + step / 1e4 == t:
                    raise
                error = np.nan  # which gives the smallest factor
            factor = max(1 / MAX_SHRINK, method.safety / (error + 1e-100) ** 0.25)
            if not error <= 1:
                dt, growth = factor * step, 1.0
                continue
            method.accept()
            dt = min(factor * step, growth * (step if method.remembers else dt))
            now = ahead.pop() if lands else float(start + t + step)
            t, v, growth = now - start if lands else t + step, new, method.max_growth
            yield now, v
        if ahead and (not whole.forced or now <= start * (1 + MARGIN)):
            raise StepFailure("The adaptive step shrank to nothing")
