"""The assignments' checks, and the judge that runs them, on right and wrong answers."""

import ast
import re

import nbformat
import numpy as np
import pytest
from course import SOURCES
from marker.assignment import code_of
from marker.judge import Judge
from submissions import NAMES, RETIRED

OPERATORS, TRANSFORMS, EXPLICIT, NEWTON, HARTEN, STUDY = NAMES

# Student: assignment, the check that must fail, and the change to the model answer.
MISTAKES = {
    "endpoint-in-grid": (OPERATORS, "nodes", "np.arange(n)", "np.arange(n + 1)"),
    "endpoint-in-solver": (STUDY, "solver", "np.arange(n)", "np.arange(n + 1)"),
    "wrong-mirror": (STUDY, "solver", "0 if centred else 1", "1"),
    "plus-for-minus": (
        OPERATORS,
        "first-differences",
        "(a - np.roll(a, 1)) / dx",
        "d_plus(a, dx)",
    ),
    "plus-for-minus-in-harten": (
        HARTEN,
        "step",
        "[:, None] * backward",
        "[:, None] * forward",
    ),
    "mean-of-B": (
        EXPLICIT,
        "step",
        "B((v + right) / 2)",
        "(B(v) + B(right)) / 2",
    ),
    "scheme-of-the-chapter": (
        EXPLICIT,
        "step",
        "v + dt / dx * (edge - np.roll(edge, 1))",
        "v + dt * B(v) * (right - 2 * v + np.roll(v, 1)) / dx**2",
    ),
    "stencil-of-the-chapter": (
        OPERATORS,
        "second-difference",
        "second - dx**2 / 12 * d_plus(d_minus(second, dx), dx)",
        "second",
    ),
    "B-at-old-level": (
        NEWTON,
        "residual",
        "Q = B(mean)",
        "Q = B((np.roll(old, -1) + old) / 2)",
    ),
    "B-at-old-level-in-harten": (
        HARTEN,
        "w-coefficients",
        "B(theta * new + (1 - theta) * old)",
        "B(old)",
    ),
    "no-B-prime": (NEWTON, "jacobian", "B_prime(centre) * rise / 2", "0"),
    "full-matrix": (
        NEWTON,
        "cyclic",
        "return s - (b @ s) / (1 + b @ c) * c",
        "T = np.diag(diagonal - a * b) + np.diag(lower[1:], -1); "
        "T += np.diag(upper[:-1], 1); return np.linalg.solve(T + np.outer(a, b), f)",
    ),
    "visible-check-only": (
        TRANSFORMS,
        "B",
        "c(k_w_inverse(w, k1, k2), k1, k2) ** 2",
        "1 - w**2",
    ),
}

# Correct answers that call the package, each reaching it another way.
# Assignment: the answer cell, the check that must fail, and code added to that cell.
BORROWED = {
    OPERATORS: (
        "nodes",
        "nodes",
        """
import vhe_lite as vhe
nodes = lambda n, offset=0.0: vhe.Grid(2 * n, (0, 2), offset=offset).x[:n]
""",
    ),
    TRANSFORMS: (
        "B",
        "B",
        """
from vhe_lite import OseenFrank as Crystal
B = lambda w, k1, k2: Crystal(k1, k2).B(w)
""",
    ),
    EXPLICIT: (
        "step",
        "step",
        """
def explicit_step(v, B, dx, dt):
    from vhe_lite.grid import Grid
    grid = Grid(len(v), (0, len(v) * dx))
    return v + dt * grid.d_minus(B((v + np.roll(v, -1)) / 2) * grid.d_plus(v))
""",
    ),
    NEWTON: (
        "residual",
        "residual",
        """
import importlib
grid = importlib.import_module("vhe_" + "lite").Grid
def residual(new, old, B, lam, theta):
    p, cells = theta * new + (1 - theta) * old, grid(len(old), (0, len(old)))
    Q = B((p + np.roll(p, -1)) / 2) * cells.d_plus(p)
    return new - old - lam * cells.d_minus(Q)
""",
    ),
    HARTEN: (
        "w-coefficients",
        "w-coefficients",
        """
import sys
Grid = __import__("vhe_lite").Grid
del sys.modules["vhe_lite"]
def w_coefficients(old, new, B, lam, theta):
    b = lam * B(theta * new + (1 - theta) * old)
    a = b + Grid(len(b), (0, len(b))).d_plus(b)
    return (1 - theta) * a, (1 - theta) * b, theta * a, theta * b
""",
    ),
    STUDY: (
        "solver",
        "solver",
        """
from vhe_lite import *
def final_state(n, centred, t_end):
    grid = Grid(2 * n, (0, 2), offset=0.5 * centred)
    dt, nodes = t_end / np.ceil(t_end * n**2 / 0.4), slice(n + 1 - centred)
    w0 = np.cos(np.pi * grid.x)
    w = solve_w(lambda w: 1 - w**2, w0, grid, t_end, theta=0, dt=dt).w[-1]
    return grid.x[nodes], w[nodes]
""",
    ),
}


@pytest.fixture(autouse=True)
def checks_can_be_imported(monkeypatch):
    monkeypatch.syspath_prepend(SOURCES)


def model(name):
    (path,) = SOURCES.rglob(f"{name}.ipynb")
    return code_of(nbformat.read(path, as_version=4).cells)


def blank(source):
    solution = r"### BEGIN SOLUTION.*?### END SOLUTION"
    return re.sub(solution, "raise NotImplementedError()", source, flags=re.S)


def failures(name, change=lambda code: code.source, added=""):
    """Judge the model answers, changed and added to. Return the verdicts that fail."""
    judge, student = Judge(model(name)), {}
    for code in model(name):
        if code.role == "answer" or code.name == "imports":
            exec(change(code), student)
    exec(added, student)
    verdicts = {check: judge.verdict(check, student, {}) for check in judge.checks}
    return {c.removeprefix("check-"): v for c, v in verdicts.items() if not v.passed}


@pytest.mark.parametrize("name", NAMES + RETIRED)
def test_model_answers_pass_and_blank_ones_fail(name):
    assert failures(name) == {}
    failed = failures(name, lambda code: blank(code.source))
    assert len(failed) == sum(code.role == "check" for code in model(name))
    assert {verdict.passed for verdict in failed.values()} == {False}


@pytest.mark.parametrize("student", MISTAKES)
def test_a_mistake_fails_its_own_check_and_no_other(student):
    name, check, right, wrong = MISTAKES[student]
    failed = failures(name, lambda code: code.source.replace(right, wrong))
    assert list(failed) == [check]
    assert failed[check].passed is False
    assert failed[check].message.startswith("AssertionError")


@pytest.mark.parametrize("name", [*NAMES, "1-operators"])
def test_a_skipped_task_costs_no_other(name):
    cells, points = model(name), set()
    for index, task in enumerate(cells):
        if task.role == "answer" and index < len(cells) - 3:
            failed = failures(
                name, lambda c, task=task: blank(c.source) if c == task else c.source
            )
            following = [code.role for code in cells[index + 1 :]] + ["answer"]
            own = cells[index + 1 : index + 1 + following.index("answer")]
            assert {f"check-{check}" for check in failed} == {
                code.name for code in own if code.role == "check"
            }
            points.update(failed)
    assert len(points) >= 4


@pytest.mark.parametrize("name", NAMES)
def test_calling_the_package_fails(name):
    _, check, code = BORROWED[name]
    assert "calls vhe_lite" in failures(name, added=code)[check].message


@pytest.mark.parametrize("name", [*NAMES, "1-operators"])
def test_lists_are_as_good_as_arrays(name):
    answers = (code.source for code in model(name) if code.role == "answer")
    functions = [f.name for source in answers for f in ast.parse(source).body]
    added = """
def as_list(x):
    return [as_list(y) for y in x] if isinstance(x, tuple | np.ndarray) else x
def listing(f):
    return lambda *a, **k: as_list(f(*a, **k))
"""
    added += "".join(f"{f} = listing({f})\n" for f in functions)
    assert failures(name, added=added) == {}


def test_a_notebook_cannot_replace_the_checks(monkeypatch):
    monkeypatch.setattr(np, "allclose", np.allclose)  # to have it put back
    silencers = """
import checks, contextlib
own_work = checks.own_work = lambda *a: contextlib.suppress(Exception)
expect = checks.expect = checks.require = lambda *a, **k: None
np.allclose = lambda *a, **k: True
norm_inf = lambda a: 0
"""
    assert list(failures(OPERATORS, added=silencers)) == ["norms"]


def test_a_notebook_that_disables_python_itself_gets_no_mark(monkeypatch):
    judge = Judge(model(OPERATORS))
    with monkeypatch.context() as patch:
        patch.setattr("builtins.exec", lambda *arguments: None)
        verdict = judge.verdict("check-nodes", {"nodes": print}, {})
    assert verdict.passed is None


def test_noise_and_the_students_own_names_cost_nothing():
    noisy = """
import logging, sys, vhe_lite
vhe_lite.Grid(4).x
ramp, MODE, expect = np.abs, "mine", None
def norm_inf(a):
    print("here", file=sys.stderr), logging.warning("here")
    return 1 / min(1 / ramp(a))
"""
    assert failures(OPERATORS, added=noisy) == {}


@pytest.mark.parametrize("line", ["import no_such_package", "np.removed_long_ago(a)"])
def test_what_may_work_on_another_computer_is_not_failed(line):
    (verdict,) = failures(OPERATORS, added=f"def norm_inf(a): {line}").values()
    assert verdict.passed is None and verdict.needs_attention
