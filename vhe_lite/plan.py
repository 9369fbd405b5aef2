"""Choose the steps of a run, what to watch in it, and what to advise if it fails."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .adaptive import Method, adaptive_steps
from .bdf import BackwardDifferences
from .errors import CFLWarning, DataWarning, warn
from .newton import root_finder
from .prepare import slips
from .prepare.assembly import Outlook, assemble, with_centred_ends
from .prepare.initial_data import Data, as_function
from .prepare.problem import Problem
from .prepare.settings import Settings, check_step_choice
from .rosenbrock import Rosenbrock, RosenbrockInW
from .schemes import ConservativeScheme
from .stepping import Steps, count_steps, theta_steps
from .system import System
from .watch import mass
from .watch.ranges import RangeWatch, StepWatch, Watch, domain_watches

SMOOTH = 1.02  # B is smooth if it changes by less in 1/2000 of the range of the run
CFL_LIMIT = 1 + 1e-9  # with room for rounding


@dataclass(frozen=True)
class Plan:
    """All that the time loop needs."""

    problem: Problem
    settings: Settings  # with theta and dt, or tol, filled in
    system: System
    steps: Steps
    watches: list[Watch]  # each is called after every step
    advice: str


def make_plan(
    problem: Problem, settings: Settings, name: str, data: Data, averaged: bool
) -> Plan:
    """Fill in the options that depend on the data, and judge them."""
    scheme, is_constant = problem.scheme, not np.ptp(problem.initial)
    check_step_choice(scheme, settings)
    theta = scheme.default_theta if settings.theta is None else settings.theta
    if averaged and settings.ends and theta < 1:
        problem = with_centred_ends(problem, settings)
    problem, system, outlook = assemble(problem, settings, averaged)
    if is_constant and callable(data):
        is_alone = not (settings.ends or settings.source or name == "u0")
        slips.constant(
            name, as_function(name, data, problem.grid), problem.grid, is_alone
        )
    if outlook.signals and settings.t_end and not system.spread:
        warn(
            f"{name} is constant and {outlook.signals[-1].name} does nothing wherever "
            "it was sampled. Name the times of a short pulse in breakpoints=[...]",
            DataWarning,
        )
    if settings.t_end and not scheme.in_flux_form:
        mass.warn_of_pinned_fronts(problem, system, outlook)
    if scheme.default_tol and settings.dt is None:
        settings = replace(settings, tol=settings.tol or scheme.default_tol)
        plan = adaptive(problem, settings, system, outlook)
    else:
        plan = fixed(problem, replace(settings, theta=theta), system, outlook)
    first = RangeWatch(problem, system.forced, bool(settings.tol), plan.advice)
    watches = [first, *domain_watches(problem, system.forced), *plan.watches]
    advice = plan.advice
    if not scheme.default_tol:
        advice += f", or else {mass.conservative_way(problem)}"
    elif settings.dt:
        advice += ", or leave dt and theta out for adaptive steps"
    if outlook.signals:
        advice += "; if a source or an end jumps, name the times in breakpoints=[...]"
    return replace(plan, watches=watches, advice=advice)


def adaptive(
    problem: Problem, settings: Settings, system: System, outlook: Outlook
) -> Plan:
    """Plan steps that follow a tolerance, and cannot jump over a pulse."""
    scheme, tol = problem.scheme, settings.tol or 0.0
    longest = settings.max_dt or np.inf
    require_few_steps(problem, settings, longest)
    method: Callable[[System], Method] = partial(Rosenbrock, tol=tol)
    if has_fronts(problem, outlook):
        method = partial(BackwardDifferences, tol=tol)
    elif problem.unknown.model and isinstance(scheme, ConservativeScheme):
        spread = float(np.ptp(scheme.w_of_v(outlook.reach)[0]))
        method = partial(RosenbrockInW, tol=tol, w_of_v=scheme.w_of_v, spread=spread)
    stops = [settings.t_eval, [settings.t_end], *(s.stops() for s in outlook.signals)]
    steps = adaptive_steps(
        system, problem.initial, np.unique(np.concatenate(stops)), method, longest
    )
    return Plan(
        problem, settings, system, steps, [], "a larger tol or max_steps, or a fixed dt"
    )


def has_fronts(problem: Problem, outlook: Outlook) -> bool:
    """Tell whether w(v) is flat, vertical or bent somewhere, which a node may pass."""
    if problem.unknown.model or not problem.Phi:
        return problem.limits is not None
    with np.errstate(all="ignore"):
        rises = np.diff(problem.Phi(np.linspace(*outlook.reach, 2001)))
        return not (abs(np.diff(np.log(rises))) < np.log(SMOOTH)).all()


def fixed(
    problem: Problem, settings: Settings, system: System, outlook: Outlook
) -> Plan:
    """Plan steps of the theta-method, by default within the CFL condition."""
    t_end, dx, B_max = settings.t_end, problem.grid.dx, problem.B_max
    dt, theta = settings.dt, settings.theta or 0.0
    if dt is None:  # nine tenths of the CFL limit, and no larger when theta > 1/2
        limit = dx**2 / (2 * max(1 - theta, 0.5) * B_max) if B_max else np.inf
        time_scale = min((s.time_scale for s in outlook.signals), default=np.inf)
        dt = min(0.9 * limit, t_end / 10 or dx**2, settings.max_dt or time_scale / 10)
    require_few_steps(problem, settings, dt)

    cfl = 2 * (1 - theta) * min(dt, t_end) / dx**2 * B_max
    if not (stable := cfl <= CFL_LIMIT):
        system = replace(system, bounds=None)
        warn(
            f"the CFL condition fails: 2 (1 - theta) max(B) dt/dx^2 = {cfl:.4g} > 1, "
            "so the convergence theorem does not cover this run. It would with "
            f"dt <= {min(dt, t_end) / cfl:.4g}, or with theta=1",
            CFLWarning,
        )
    values = [end.signal.name for end in settings.ends if not end.is_slope]
    watches = [
        mass.forcing_watch(signal, theta, dt, signal.name in values)
        for signal in outlook.signals
        if signal.range
    ]
    bearable = bearable_B(problem, theta, dt, settings.dt is None)
    if system.forced and B_max <= bearable < np.inf:
        watches.append(StepWatch(system, bearable))
    if (
        stable
        and t_end >= 9.99 * dt
        and mass.may_leak(problem, system, outlook, settings)
    ):
        watches.append(mass.MassWatch(problem, system, theta, t_end))
    steps = theta_steps(
        system, problem.initial, t_end, dt, theta, root_finder(system, stable)
    )
    advice = "a smaller dt" if theta == 1 else "a smaller dt, or theta=1"
    return Plan(problem, replace(settings, dt=dt), system, steps, watches, advice)


def bearable_B(problem: Problem, theta: float, dt: float, is_default: bool) -> float:
    """Return the B at which a step turns unstable, or a default one far too long."""
    lam = dt / problem.grid.dx**2
    if theta < 0.5:
        return CFL_LIMIT / (2 * (1 - 2 * theta) * lam)
    return 100 / lam if is_default else np.inf


def require_few_steps(problem: Problem, settings: Settings, dt: float) -> None:
    """Refuse a run that is certain to pass max_steps."""
    count = count_steps(settings.t_end, dt)
    if count <= settings.max_steps:
        return
    cure = f"Use {mass.conservative_way(problem)}, which adapts its step"
    if problem.scheme.default_tol:
        cure = "Leave dt out to get adaptive steps"
    if settings.max_dt == dt or (problem.scheme.default_tol and not settings.dt):
        cure = "Pass a larger max_dt"
    raise ValueError(
        f"t_end = {settings.t_end:g} with dt = {dt:.3g} takes {count:.4g} steps, more "
        f"than max_steps = {settings.max_steps:,.0f}. {cure}, or lift the limit with "
        "max_steps=np.inf"
    )
