"""Measure each notebook's run time and memory, and how fast its sliders answer.

A slider's time is that of drawing and encoding a frame that has not been seen
before, taken after the whole notebook has run: at every position, or at a random 200
if there are more. The browser's share is not included.
"""

import gc
import json
import os
import random
import sys
import time
from pathlib import Path

import nbformat
import numpy as np

BOOK = Path(__file__).resolve().parents[1] / "book"
sys.path.append(str(BOOK / "_tools"))
from kernels import run_notebook  # noqa: E402

MAX_FRAMES = 200
HEADER = [
    "Page",
    "Run (s)",
    "Memory (MB)",
    "Frames",
    "Median (s)",
    "90 % (s)",
    "Slowest (s)",
]


def measure_kernel() -> None:
    """Print the measurements of the kernel that this is called in."""
    import resource  # not on Windows

    from vhe_lite.explorer._frames import Frames
    from vhe_lite.explorer._live import png_frame

    seconds = []
    for frames in [item for item in gc.get_objects() if type(item) is Frames]:
        positions = list(frames.positions())
        if len(positions) > MAX_FRAMES:
            positions = random.Random(0).sample(positions, MAX_FRAMES)
        for position in positions:
            start = time.perf_counter()
            png_frame(frames, position)
            seconds.append(time.perf_counter() - start)
    unit = 1 if sys.platform == "darwin" else 1024
    memory = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * unit / 1e6
    print(json.dumps([memory, seconds]))


def measure(path: Path) -> tuple[float, float, list[float]]:
    """Return the run time, the memory and the time of each frame."""
    notebook = nbformat.read(path, as_version=4)
    script = str(Path(__file__).resolve())
    probe = f"import runpy; runpy.run_path({script!r})['measure_kernel']()"
    notebook.cells.append(nbformat.v4.new_code_cell(probe))
    cell_starts = []
    start = time.perf_counter()
    run_notebook(
        notebook,
        path.parent,
        on_cell_start=lambda **_: cell_starts.append(time.perf_counter()),
    )
    memory, seconds = json.loads(notebook.cells[-1].outputs[-1].text)
    return cell_starts[-1] - start, memory, seconds


def summary(seconds: list[float]) -> list[str]:
    quantiles = np.quantile(seconds, [0.5, 0.9, 1])
    return [str(len(seconds)), *(f"{value:.2f}" for value in quantiles)]


def rows() -> list[list[str]]:
    """Give a row to each notebook that has an explorer, and one to the whole book."""
    os.environ["VHE_PROGRESS"] = "0"
    found = sorted(BOOK.glob("**/[!.]*/*.ipynb"), key=lambda path: path.name)
    table, frames = [], []
    for path in (path for path in found if "Explorer:" in path.read_text("utf-8")):
        run, memory, seconds = measure(path)
        prefix = path.stem.partition("-")[0]
        name = f"Chapter {int(prefix)}" if prefix.isdigit() else f"`{path.stem}`"
        table.append([name, f"{run:.0f}", f"{memory:.0f}", *summary(seconds)])
        frames += seconds
    return [*table, ["All", "", "", *summary(frames)]]
