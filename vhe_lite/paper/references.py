"""The shipped data: two fine solutions, and values to check against."""

import json
from dataclasses import dataclass
from importlib.resources import files
from typing import Any

import numpy as np

from .. import checks as check
from .._arrays import Array
from ..grid import Grid
from .example import MODEL

DATA = files("vhe_lite") / "data"
CELLS = {"viscosity": 25599, "pinned": 25600}


@dataclass(frozen=True, eq=False)
class Reference:
    """A fine solution of the standard example at its final time.

    Attributes
    ----------
    grid : Grid
    w, u : ndarray
        Values at the nodes.
    parameters : dict
        How it was computed.
    """

    grid: Grid
    w: Array
    u: Array
    parameters: dict[str, Any]

    def __repr__(self) -> str:
        return f"Reference({self.parameters})"


def reference(name: str) -> Reference:
    """Load the ``"viscosity"`` (25599 cells) or ``"pinned"`` (25600 cells) solution.

    Both are computed as in the paper, by ``python -m vhe_lite.paper.regenerate``.
    """
    check.one_of("name", name, CELLS)
    with (DATA / f"{name}.npz").open("rb") as file, np.load(file) as stored:
        w, parameters = stored["w"], json.loads(str(stored["parameters"]))
    return Reference(Grid(parameters["n"]), w, MODEL.k_w_inverse(w), parameters)


def expected_values() -> dict[str, Any]:
    """Load the paper's printed tables, and values computed without this package.

    Each entry states its source, or its method and accuracy.

    Examples
    --------
    >>> expected_values()["viscosity_solution"]["w_at_x"]
    {'0.75': 0.6196637, '0.875': 0.4169542}
    """
    return json.loads((DATA / "expected_values.json").read_text(encoding="utf-8"))
