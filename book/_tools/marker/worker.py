"""The process that runs one notebook: ``python -m marker.worker JOB``.

Cells run a statement at a time, so a line that fails does not take the function below
it along. Each step is announced in a journal, by which ``runner`` times it.
"""

import ast
import base64
import builtins
import io
import json
import linecache
import os
import re
import sys
import threading
from contextlib import redirect_stderr, redirect_stdout, suppress
from pathlib import Path
from typing import Any

import matplotlib.pyplot as plt
from IPython.core.interactiveshell import InteractiveShell
from traitlets.config import Config

from marker.judge import (
    Code,
    Judge,
    Verdict,
    describe,
    names_bound,
    outside_cause,
    replaced,
)

MOST_CHARACTERS, MOST_FIGURES = 10_000, 5  # kept of one cell's output
INSTALLERS = ["pip", "conda", "mamba", "micromamba", "uv"]
IGNORED_MAGICS = [*INSTALLERS, "matplotlib", "cd", "reset", "debug", "pdb"]


class Printed(io.StringIO):
    def write(self, text: str) -> int:
        super().write(text[: max(0, MOST_CHARACTERS - self.tell())])
        return len(text)

    def close(self) -> None:
        """Stay open, for a logger that was set up in an earlier cell."""


def ignore(*arguments: Any, **options: Any) -> str:
    return ""


def new_shell() -> InteractiveShell:
    """Return IPython, with nobody at the keyboard and no way to install by mistake."""
    shell = InteractiveShell.instance(config=Config(HistoryManager={"enabled": False}))
    for magic in IGNORED_MAGICS:
        shell.register_magic_function(ignore, "line", magic)
    vars(shell).update(system=ignore, getoutput=ignore)
    shell.user_ns.update(exit=sys.exit, quit=sys.exit)
    vars(builtins).update(get_ipython=lambda: shell)
    sys.stdin = io.StringIO("\n" * 1000)
    return shell


def is_unanswered(statement: ast.stmt) -> bool:
    if not isinstance(statement, ast.FunctionDef):
        return False
    body = statement.body[bool(ast.get_docstring(statement)) :]
    return [ast.unparse(line) for line in body] == ["raise NotImplementedError()"]


def parse(source: str) -> tuple[list[ast.stmt], list[Exception]]:
    """Return a cell's statements. A syntax error spoils only the block that has it."""
    with suppress(SyntaxError, ValueError):
        return ast.parse(source).body, []
    errors: list[Exception] = []
    statements, lines_before = [], 0
    for block in re.split(r"^(?=[A-Za-z_])(?!else|elif|except)", source, flags=re.M):
        try:
            statements += ast.parse("\n" * lines_before + block).body
        except (SyntaxError, ValueError) as error:
            errors.append(error)
        lines_before += block.count("\n")
    return statements, errors


class Run:
    def __init__(self, job: dict[str, Any], journal: Path) -> None:
        self.journal = journal.open("a", encoding="utf-8", buffering=1)
        self.stopped: dict[str, Verdict] = {
            step: Verdict(*verdict) for step, verdict in job["stopped"].items()
        }
        self.shell = new_shell()
        self.namespace = self.shell.user_ns
        self.judge = Judge([self.in_python(Code(*code)) for code in job["model"]])
        self.passed = set(job["passed"])
        self.functions: dict[str, Any] = {}  # kept even if `f = f(x)` follows
        self.lost: dict[str, str] = {}
        self.figures: list[str] = []
        vars(plt)["show"] = lambda *arguments, **options: self.keep_figures()

    def in_python(self, code: Code) -> Code:
        return code._replace(source=self.shell.transform_cell(code.source))

    def tell(self, *event: Any) -> None:
        self.journal.write(json.dumps(event) + "\n")

    def keep_figures(self) -> None:
        for number in plt.get_fignums()[: MOST_FIGURES - len(self.figures)]:
            picture = io.BytesIO()
            with suppress(Exception):
                plt.figure(number).savefig(picture, format="png", dpi=80)
                self.figures.append(base64.b64encode(picture.getvalue()).decode())
        plt.close("all")

    def run_statement(self, statement: ast.stmt, file: str, step: str) -> str | None:
        """Return what went wrong, if anything did."""
        names = names_bound(statement)
        if step in self.stopped:
            self.lost |= dict.fromkeys(names, f"a line {self.stopped[step].message}")
            return f"Line {statement.lineno} {self.stopped[step].message}"
        if is_unanswered(statement) and names <= {*self.functions, *self.lost}:
            return None
        self.tell("step", step)
        try:
            if isinstance(statement, ast.Expr):
                shown = ast.Expression(statement.value)
                value = eval(self.shell.compile(shown, file, "eval"), self.namespace)
                if value is not None and not isinstance(statement.value, ast.Call):
                    print(repr(value))
            else:
                module = ast.Module([statement], [])
                exec(self.shell.compile(module, file, "exec"), self.namespace)
        except BaseException as error:  # exit() too
            if cause := outside_cause(error, self.lost):
                self.lost |= dict.fromkeys(names, cause)
            elif "input(" in ast.unparse(statement):
                self.lost |= dict.fromkeys(names, "it needs a value from the keyboard")
            return describe(error)
        finally:
            for name in self.judge.functions:
                if callable(self.namespace.get(name)):
                    self.functions[name] = self.namespace[name]
        return None

    def run_cell(self, index: int, code: Code) -> None:
        source, file = self.in_python(code).source, f"<cell {index}>"
        linecache.cache[file] = (len(source), None, source.splitlines(True), file)
        statements, faults = parse(source)
        errors = [describe(fault) for fault in faults]
        self.figures = []
        with redirect_stdout(Printed()) as printed, redirect_stderr(printed):
            for number, statement in enumerate(statements):
                if error := self.run_statement(statement, file, f"{index}.{number}"):
                    errors.append(error)
                    if code.role == "given" and not isinstance(statement, ast.Import):
                        break
            if f"{index}.figures" not in self.stopped:
                self.tell("step", f"{index}.figures")
                self.keep_figures()
        self.tell("output", index, printed.getvalue(), self.figures, errors[:3])

    def run_check(self, name: str, again: bool) -> None:
        if name in self.passed:
            return
        if name in self.stopped:
            self.judge.failed.add(name)
            return
        self.tell("step", name)
        with (
            redirect_stdout(Printed()) as printed,
            redirect_stderr(printed),
            replaced(self.namespace, self.functions),
        ):
            verdict = self.judge.verdict(name, self.namespace, self.lost)
        plt.close("all")
        if verdict.passed:
            self.passed.add(name)
        if again or verdict.passed:
            self.tell("verdict", name, verdict)

    def run(self, cells: list[Code]) -> None:
        """Judge each task where it stands, and if it fails, again after all cells."""
        for index, code in enumerate(cells):
            if code.role == "check":
                self.run_check(code.name, again=False)
            else:
                self.run_cell(index, code)
        for name in self.judge.checks:
            self.run_check(name, again=True)
        self.tell("done")


def main() -> None:
    path = Path(sys.argv[1])
    job = json.loads(path.read_text("utf-8"))
    # The runner ends this process. The timer does so if the runner itself was killed.
    threading.Timer(job["lifetime"], os._exit, [1]).start()
    os.chdir(job["folder"])
    sys.path[0] = job["folder"]
    try:
        Run(job, path.with_name("journal")).run([Code(*code) for code in job["cells"]])
    except BaseException as error:
        print(describe(error), file=sys.__stderr__, flush=True)
        os._exit(1)


if __name__ == "__main__":
    main()
