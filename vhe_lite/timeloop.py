"""The time loop that all schemes share: it watches, stores and reports."""

import numpy as np

from ._arrays import Array
from .errors import SolverError, StepFailure
from .plan import Plan
from .solution import Solution, State, call_back
from .watch.progress import ProgressBar

LARGEST = 4_000_000  # values; glibc fetches any larger block from the system afresh


def run(plan: Plan) -> Solution:
    """Step from 0 to t_end, and return the solution at the stored times."""
    t_end = plan.settings.t_end
    record, bar = Record(plan), ProgressBar(plan.settings.progress)
    _anchor = keep_memory_at_hand(plan.problem.grid.size)
    try:
        record.advance(0.0, plan.problem.initial)
        while record.t < t_end:
            if not plan.dt and record.steps >= plan.settings.max_steps:
                raise StepFailure(f"The run reached max_steps = {record.steps:,}")
            with np.errstate(all="ignore"):  # a watch reports overflow and NaN
                t, q = next(plan.steps)
                for watch in plan.watches:
                    watch(t, q)
            record.advance(t, q)
            bar.update(t / t_end)
    except StepFailure as failure:
        raise SolverError(
            f"{failure} in the step from t = {record.t:.6g}. Try {plan.advice}. "
            "The run so far is in this error's .solution",
            record.t,
            record.solution(with_latest=True),
        ) from None
    except KeyboardInterrupt as interrupt:
        vars(interrupt)["solution"] = record.solution(with_latest=True)
        interrupt.add_note(
            f"The run up to t = {record.t:.6g} is in this exception's .solution. "
            "At a prompt or in a notebook: import sys; sol = sys.last_value.solution"
        )
        raise
    finally:
        bar.close()
    return record.solution()


def keep_memory_at_hand(nodes: int) -> Array | None:
    """Have glibc reuse the memory of each step's temporary arrays.

    Otherwise they are fetched anew, which may halve the speed. Once it has freed one
    large block, glibc keeps that much in reserve. Beyond that it keeps only what lies
    below a block in use, so for a large grid we return one, to be held during the run.
    """
    np.empty(min(32 * nodes, LARGEST))
    if not LARGEST / 32 < nodes < LARGEST:
        return None
    blocks = [np.empty(nodes) for _ in range(32)]
    return max(blocks, key=lambda block: block.ctypes.data)


class Record:
    """Follow a run: call the callback, and keep the values at the times in t_eval."""

    def __init__(self, plan: Plan) -> None:
        self.plan, self.problem, self.settings = plan, plan.problem, plan.settings
        self.values = np.empty((self.settings.t_eval.size, self.problem.grid.size))
        self.stored, self.steps = 0, -1
        self.t, self.q = 0.0, self.problem.initial

    def advance(self, t: float, q: Array) -> None:
        times = self.settings.t_eval
        while self.stored < times.size and times[self.stored] <= t:
            # Between two steps, a straight line keeps every bound that they satisfy.
            back = (t - times[self.stored]) / (t - self.t) if t > self.t else 0
            self.values[self.stored] = q + back * (self.q - q)
            self.stored += 1
        self.t, self.q, self.steps = t, q, self.steps + 1
        if self.settings.callback:
            state = State(t=t, step=self.steps, _q=q, _unknown=self.problem.unknown)
            call_back(self.settings.callback, state)

    def solution(self, with_latest: bool = False) -> Solution:
        times, values = self.settings.t_eval[: self.stored], self.values[: self.stored]
        if with_latest and (times < self.t).all():
            times, values = np.append(times, self.t), np.vstack((values, self.q))
        return Solution(
            t=times,
            pinned=self.problem.pinned.copy(),
            grid=self.problem.grid,
            scheme=self.problem.name,
            theta=self.plan.theta,
            dt=self.plan.dt,
            steps=self.steps,
            linear_solves=self.plan.system.work["linear solves"],
            _q=values,
            _unknown=self.problem.unknown,
        )
