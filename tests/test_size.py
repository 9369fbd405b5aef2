"""The solver stays small enough to read."""

from pathlib import Path

import vhe_lite

AROUND_THE_SOLVER = {"demos", "explorer", "plots.py", "paper", "analysis"}


def test_the_solver_has_at_most_4700_lines():
    root = Path(vhe_lite.__file__).parent
    lines = sum(
        len(path.read_text("utf-8").splitlines())
        for path in root.rglob("*.py")
        if path.relative_to(root).parts[0] not in AROUND_THE_SOLVER
    )
    assert 0 < lines <= 4700
