"""Run a notebook in a process and a folder of its own, within limits.

A step that overruns, or ends the process, is left out, and the notebook starts again.
"""

import json
import os
import subprocess
import sys
import tempfile
import threading
import time
from concurrent.futures import CancelledError
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any

import psutil

from marker import NOTEBOOK_MULTIPLE
from marker.assignment import Assignment
from marker.judge import Code, Verdict

STATEMENT_SHARE = 0.25  # of a check's time, for any other statement
START_SECONDS = 120  # for Python to start, which is not the student's time
MOST_MEMORY = 2e9
MOST_RESTARTS = 10
START = "start"

cancelled = threading.Event()  # set to end all runs


@dataclass
class Outcome:
    verdicts: dict[str, Verdict] = field(default_factory=dict)
    # For each code cell: what it printed, its figures and its errors.
    outputs: dict[int, tuple[str, list[str], list[str]]] = field(default_factory=dict)


def start_worker(job: Path) -> psutil.Popen:
    settings = {
        "MPLBACKEND": "agg",
        "OPENBLAS_NUM_THREADS": "1",
        "PYTHONBREAKPOINT": "0",
        "PYTHONUTF8": "1",
        "IPYTHONDIR": str(job.with_name("ipython")),
        "NBGRADER_EXECUTION": "autograde",
    }
    with job.with_name("errors").open("wb") as errors:
        return psutil.Popen(
            [sys.executable, "-m", "marker.worker", str(job)],
            cwd=Path(__file__).parents[1],
            env=os.environ | settings,
            stdin=subprocess.DEVNULL,
            stdout=subprocess.DEVNULL,
            stderr=errors,
            process_group=0,  # Ctrl-C must not look like a student's error
        )


def family(process: psutil.Popen) -> list[psutil.Process]:
    with suppress(psutil.Error):
        return [*process.children(recursive=True), process]
    return []


def memory(processes: list[psutil.Process]) -> int:
    with suppress(psutil.Error):
        return sum(process.memory_info().rss for process in processes)
    return 0


class Supervisor:
    def __init__(self, home: Path, checks: list[str], seconds: float) -> None:
        self.home, self.checks, self.seconds = home, checks, seconds
        self.seconds_left = NOTEBOOK_MULTIPLE * seconds
        self.outcome = Outcome()

    def limit(self, step: str) -> float:
        if step == START:
            return START_SECONDS
        return self.seconds * (1 if step in self.checks else STATEMENT_SHARE)

    def follow(self, process: psutil.Popen) -> tuple[str, Verdict] | None:
        """Read the journal. Return the step that must be left out, if one must."""
        step, since, pending = START, time.monotonic(), b""
        with (self.home / "journal").open("rb") as journal:
            while not cancelled.wait(0.05):
                alive, now = process.poll() is None, time.monotonic()
                *lines, pending = (pending + journal.read()).split(b"\n")
                for kind, *details in map(json.loads, lines):
                    if kind == "done":
                        return None
                    if kind == "step":
                        self.seconds_left -= (now - since) * (step != START)
                        step, since = details[0], now
                    elif kind == "verdict":
                        self.outcome.verdicts[details[0]] = Verdict(*details[1])
                    else:
                        self.outcome.outputs[details[0]] = tuple(details[1:])
                taken = now - since
                if not alive:
                    return step, Verdict(None, "ended Python", True)
                if taken > (limit := self.limit(step)):
                    self.seconds_left -= taken
                    return step, Verdict(False, f"did not finish in {limit:g} s", True)
                if step != START and taken > self.seconds_left:
                    self.seconds_left = 0
                    return None
                if taken > 0.5 and memory(family(process)) > MOST_MEMORY:
                    return step, Verdict(None, f"took {MOST_MEMORY / 1e9:g} GB", True)
        raise CancelledError

    def run_once(self, job: dict[str, Any]) -> tuple[str, Verdict] | None:
        passed = [name for name, v in self.outcome.verdicts.items() if v.passed]
        lifetime = START_SECONDS + 2 * NOTEBOOK_MULTIPLE * self.seconds
        job = job | {"passed": passed, "lifetime": lifetime}
        (self.home / "job").write_text(json.dumps(job), "utf-8")
        (self.home / "journal").write_bytes(b"")
        process = start_worker(self.home / "job")
        try:
            return self.follow(process)
        finally:
            for member in family(process):
                with suppress(psutil.Error):
                    member.kill()
            process.wait()

    def run(self, job: dict[str, Any]) -> Outcome:
        stopped: dict[str, Verdict] = {}
        reason = "the notebook was stopped too often"
        while len(stopped) < MOST_RESTARTS and self.seconds_left > 0:
            if not (stop := self.run_once(job | {"stopped": stopped})):
                break
            if stop[0] == START:
                said = (self.home / "errors").read_text("utf-8", "replace").split("\n")
                reason = f"Python did not start. {' '.join(said[-2:])}".strip()
                break
            stopped[stop[0]] = stop[1]
        if self.seconds_left <= 0:
            reason = f"the notebook took over {NOTEBOOK_MULTIPLE * self.seconds:g} s"
        for check in self.checks:
            unknown = Verdict(None, reason, True)
            self.outcome.verdicts.setdefault(check, stopped.get(check, unknown))
        return self.outcome


def run(
    cells: list[Code], files: dict[str, bytes], assignment: Assignment, seconds: float
) -> Outcome:
    """Run the cells beside the student's `files`, and judge every task."""
    with tempfile.TemporaryDirectory(ignore_cleanup_errors=True) as scratch:
        folder = Path(scratch, "run", "work").resolve()
        folder.mkdir(parents=True)
        for name, content in (files | assignment.files).items():
            with suppress(OSError):
                (folder / name).write_bytes(content)
        job = {"folder": str(folder), "cells": cells, "model": assignment.model}
        return Supervisor(Path(scratch).resolve(), assignment.checks, seconds).run(job)
