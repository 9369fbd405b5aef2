"""Run the checks on a student's functions, in a namespace that the notebook never sees.

A check passes if it raises nothing. Where it needs another task's function, it gets the
model's, so a skipped or wrong task costs its own marks and no others.
"""

import ast
import builtins
import re
import sys
import traceback
from collections.abc import Callable, Iterator, Mapping
from contextlib import contextmanager
from types import ModuleType
from typing import Any, NamedTuple

import numpy as np

EXPERIMENT = "experiment"  # the one given cell that no check relies on

Namespace = dict[str, Any]


class Code(NamedTuple):
    role: str
    name: str
    source: str


class Verdict(NamedTuple):
    passed: bool | None  # None if we cannot tell
    message: str = ""
    needs_attention: bool = False


def names_bound(statement: ast.AST) -> set[str]:
    """Return the global names that a statement sets, with "*" for a star import."""
    if isinstance(statement, ast.FunctionDef | ast.ClassDef):
        return {statement.name}
    if isinstance(statement, ast.alias):
        return {statement.asname or statement.name.partition(".")[0]}
    if isinstance(statement, ast.Name) and isinstance(statement.ctx, ast.Store):
        return {statement.id}
    return set().union(*map(names_bound, ast.iter_child_nodes(statement)))


def as_arrays(value: Any) -> Any:
    """Turn lists into arrays, since hidden checks do arithmetic with results."""
    if not isinstance(value, list | tuple | range):
        return value
    try:
        return np.array(value, dtype=float)
    except (TypeError, ValueError):
        return tuple(map(as_arrays, value))


def returning_arrays(function: Callable) -> Callable:
    return lambda *arguments, **options: as_arrays(function(*arguments, **options))


@contextmanager
def replaced(namespace: Namespace, values: Namespace) -> Iterator[None]:
    before = {name: namespace[name] for name in values if name in namespace}
    namespace.update(values)
    try:
        yield
    finally:
        for name in values:
            namespace.pop(name, None)
        namespace.update(before)


def describe(error: BaseException) -> str:
    """Return the error, after the student's line that raised it if there is one."""
    frames = traceback.extract_tb(error.__traceback__)
    lines = [frame.line for frame in frames if frame.filename.startswith("<cell")]
    place = f"At the line: {lines[-1]}\n" if lines and lines[-1] else ""
    return f"{place}{type(error).__name__}: {error}".strip()[:2000]


def outside_cause(error: BaseException, lost: Mapping[str, str]) -> str | None:
    """Say why, if the same code might have worked on the student's computer."""
    if isinstance(error, NameError):
        return lost.get(error.name or "") or lost.get("*")
    in_module = isinstance(error, AttributeError) and isinstance(error.obj, ModuleType)
    if in_module or isinstance(error, ImportError | OSError | MemoryError):
        return f"{type(error).__name__}: {error}"
    return None


class Judge:
    """Make this before any of the student's code runs."""

    def __init__(self, model: list[Code]) -> None:
        self.scope: Namespace = {"__builtins__": dict(vars(builtins))}
        self.checks: dict[str, str] = {}
        self.tested: dict[str, set[str]] = {}  # each check's own functions
        latest: set[str] = set()  # those of the answers since the previous checks
        previous = ""
        for role, name, source in model:
            if role == "check":
                self.checks[name] = source
                self.tested[name] = latest & set(re.findall(r"\w+(?=[(,)])", source))
            elif name != EXPERIMENT:
                exec(source, self.scope)
            if role == "answer":
                latest = latest if previous == "answer" else set()
                latest = latest | names_bound(ast.parse(source))
            previous = role if role != "given" else previous
        self.functions = {
            name: self.scope[name] for names in self.tested.values() for name in names
        }
        self.failed: set[str] = set()

        # The notebook will import checks.py afresh, and may change that or NumPy.
        numpy = ModuleType("numpy")
        vars(numpy).update(vars(np))
        self.scope["np"] = vars(sys.modules.pop("checks", numpy))["np"] = numpy

    def attempt(self, check: str, student: Namespace) -> None:
        own = {name: returning_arrays(student[name]) for name in self.tested[check]}
        with np.errstate(all="ignore"):
            exec(self.checks[check], self.scope | own)

    def accepts_nonsense(self, check: str) -> bool:
        """Find out whether the notebook has changed what the checks are built on."""
        nonsense = dict.fromkeys(self.tested[check], lambda *given, **options: np.nan)
        try:
            self.attempt(check, nonsense)
        except Exception:
            return False
        return bool(nonsense)

    def loans(self, check: str) -> list[Namespace]:
        """Return the sets of model functions with which to try the student's."""
        earlier = list(self.tested)[: list(self.tested).index(check)]
        loans: list[Namespace] = []
        for lenders in (self.failed.intersection(earlier), [], earlier):
            names = {name for other in lenders for name in self.tested[other]}
            loan = {name: self.functions[name] for name in names - self.tested[check]}
            if loan not in loans:
                loans.append(loan)
        return loans

    def verdict(
        self, check: str, student: Namespace, lost: Mapping[str, str]
    ) -> Verdict:
        """`lost` has the names that could not be set on this computer, and why."""
        self.failed.add(check)
        for name in sorted(self.tested[check]):
            if not callable(student.get(name)):
                if cause := lost.get(name) or lost.get("*"):
                    return Verdict(None, cause, True)
                return Verdict(False, f"{name} is not defined", True)
        errors = []
        for loan in self.loans(check):
            try:
                with replaced(student, loan):
                    self.attempt(check, student)
            except BaseException as error:  # exit() too
                errors.append(error)
            else:
                if self.accepts_nonsense(check):
                    return Verdict(None, "the check was disabled", True)
                self.failed.remove(check)
                return Verdict(True)
        if cause := outside_cause(errors[0], lost):
            return Verdict(None, cause, True)
        return Verdict(False, describe(errors[0]))
