"""Choose the steps of a run, what to watch in it, and what to advise if it fails."""

from dataclasses import dataclass, replace
from functools import partial

import numpy as np

from .adaptive import Begin, adaptive_steps
from .bdf import BackwardDifferences
from .errors import CFLWarning, warn
from .newton import root_finder
from .prepare.assembly import Outlook, assemble, with_centred_ends
from .prepare.initial_data import Data
from .prepare.problem import Problem
from .prepare.settings import Settings, check_step_choice
from .rosenbrock import Rosenbrock, RosenbrockInW
from .schemes import ConservativeScheme
from .stepping import Steps, count_steps, theta_steps
from .system import System
from .watch import mass
from .watch.ranges import CFL_LIMIT, Watch, domain_watches, range_watch, step_watches

SMOOTH = 1e-3  # the most that log B may bend, in 1/2000 of the range of the run
JUMPS = "; if a source or an end jumps, name the times in breakpoints=[...]"


@dataclass(frozen=True)
class Plan:
    """All that the time loop needs."""

    problem: Problem
    settings: Settings
    system: System
    theta: float | None  # with dt; neither if the steps are adaptive
    dt: float | None
    steps: Steps
    watches: list[Watch]  # each is called after every step
    advice: str


def make_plan(problem: Problem, settings: Settings, data: Data, averaged: bool) -> Plan:
    """Fill in the options that depend on the data, and judge them."""
    scheme, is_constant = problem.scheme, not np.ptp(problem.initial)
    check_step_choice(scheme, settings)
    theta = scheme.default_theta if settings.theta is None else settings.theta
    if averaged and settings.ends and theta < 1:
        problem = with_centred_ends(problem, settings)
    problem, system, outlook = assemble(problem, settings, averaged)
    if is_constant and settings.t_end:
        mass.warn_if_idle(problem, data, system.spread, outlook)
    if settings.t_end and not scheme.in_flux_form:
        mass.warn_of_pinned_fronts(problem, system, outlook)
    watches = domain_watches(problem, system.forced)
    jumps = JUMPS if outlook.signals else ""
    if scheme.default_tol and settings.dt is None:
        advice = "a larger tol or max_steps, or a fixed dt" + jumps
        steps = adaptive(problem, settings, system, outlook)
        watches.insert(0, range_watch(problem, system.forced, None))
        return Plan(problem, settings, system, None, None, steps, watches, advice)

    dt, stable = fixed_step(problem, settings, outlook, theta)
    advice = "a smaller dt" if theta == 1 else "a smaller dt, or theta=1"
    watches.insert(0, range_watch(problem, system.forced, advice))
    watches += [mass.forcing_watch(s, theta, dt) for s in outlook.signals if s.range]
    if system.forced:
        watches += step_watches(problem, system, theta, dt, settings.dt is None)
    if stable and mass.may_leak(problem, system, outlook, settings):
        watches.append(mass.MassWatch(problem, system, theta, settings.t_end))
    if scheme.default_tol:
        advice += ", or leave dt and theta out for adaptive steps" + jumps
    else:
        advice += f", or else {mass.conservative_way(problem)}" + jumps
    system = system if stable else replace(system, bounds=None)
    root = root_finder(system, stable)
    steps = theta_steps(system, problem.initial, settings.t_end, dt, theta, root)
    return Plan(problem, settings, system, theta, dt, steps, watches, advice)


def adaptive(
    problem: Problem, settings: Settings, system: System, outlook: Outlook
) -> Steps:
    """Return steps that follow a tolerance, and cannot jump over a pulse."""
    scheme, longest = problem.scheme, settings.max_dt or np.inf
    tol = settings.tol or scheme.default_tol or 0.0
    require_few_steps(problem, settings, longest)
    walls = np.append(outlook.lowest[system.held], outlook.highest[system.held])
    drive = max(abs(walls - problem.initial.mean()).max(initial=0) / 10, outlook.push)
    method: Begin = partial(Rosenbrock, tol=tol, drive=drive)
    if has_fronts(problem, outlook):
        method = partial(BackwardDifferences, tol=tol, drive=drive)
    elif problem.unknown.model and isinstance(scheme, ConservativeScheme):
        spread = float(np.ptp(scheme.w_of_v(np.array(outlook.reach))[0]))
        method = partial(RosenbrockInW, tol=tol, drive=spread, w_of_v=scheme.w_of_v)
    found = [signal.stops() for signal in outlook.signals if signal.range]
    stops = np.union1d(np.concatenate([settings.t_eval, *found]), settings.t_end)
    return adaptive_steps(system, problem.initial, stops, method, longest)


def has_fronts(problem: Problem, outlook: Outlook) -> bool:
    """Tell whether w(v) is flat, vertical or bent somewhere, which a node may pass."""
    if problem.unknown.model or not problem.Phi:
        return problem.limits is not None
    with np.errstate(all="ignore"):
        rises = np.diff(problem.Phi(np.linspace(*outlook.reach, 2001)))
        return not (abs(np.diff(np.log(rises), 2)) < SMOOTH).all()


def fixed_step(
    problem: Problem, settings: Settings, outlook: Outlook, theta: float
) -> tuple[float, bool]:
    """Return the step, and whether it meets the CFL condition, as the default does."""
    t_end, dx, B_max = settings.t_end, problem.grid.dx, problem.B_max
    if (dt := settings.dt) is None:  # no larger for theta > 1/2 than for 1/2
        limit = dx**2 / (2 * max(1 - theta, 0.5) * B_max) if B_max else np.inf
        time_scale = min((s.time_scale for s in outlook.signals), default=np.inf)
        dt = min(0.9 * limit, t_end / 10 or dx**2, settings.max_dt or time_scale / 10)
    require_few_steps(problem, settings, dt)

    cfl = 2 * (1 - theta) * min(dt, t_end) / dx**2 * B_max
    if cfl > CFL_LIMIT:
        warn(
            f"the CFL condition fails: 2 (1 - theta) max(B) dt/dx^2 = {cfl:.4g} > 1, "
            "so the convergence theorem does not cover this run. It would with "
            f"dt <= {min(dt, t_end) / cfl:.4g}, or with theta=1",
            CFLWarning,
        )
    return dt, cfl <= CFL_LIMIT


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
