"""How fast the laboratory answers a dragged slider, against the same in Jupyter.

In the built chapter, a slider moves at every frame of the display. An input's time ends
when the first picture that includes it has been painted, so it counts the wait for the
run before. In Jupyter we count only the kernel's share: solving, drawing and encoding.
After the drag, which ends on its last stop, we time the wait for the refined run.
"""

import sys
import time
from pathlib import Path
from statistics import median, quantiles
from typing import Any

from measure import rounded, table

from vhe_lite import paper, plots
from vhe_lite.demos import playground
from vhe_lite.explorer._frames import Frames, Slider
from vhe_lite.explorer._live import png_frame

ROOT = Path(__file__).resolve().parents[1]
sys.path.append(str(ROOT / "book" / "_tools"))
from browser import chromium, wait_for_mathematics  # noqa: E402
from preview import build  # noqa: E402

CHAPTER = ROOT / "_build" / "html" / "book" / "chapters" / "14-playground.html"
DRAGGER = Path(__file__).resolve().with_suffix(".js")
HEADER = ["Scheme", "Slider", "Median (ms)", "90 % (ms)", "Jupyter (ms)", "Ratio"]
HEADER += ["Refined (s)"]
# The scheme, the words for a slider, its name, and its first and last stop.
DRAGS = [
    ("w", "$N$ from 3 to 400", "n", 0, 397),
    ("w", "$N$ from 300 to 399", "n", 297, 396),
    ("w", "offset", "offset", 0, 33),
    ("w", "$k_1$", "k1", 0, 15),
    ("w", "$k_2$", "k2", 1, 15),
    ("w", "end time", "t_end", 0, 18),
    ("v", "offset", "offset", 1, 33),
    ("conservative", "$N$ from 3 to 400", "n", 0, 397),
    ("conservative", "offset", "offset", 0, 33),
    ("conservative", "$k_1$", "k1", 0, 15),
]
ROUNDS = 2
INPUTS = 200
JUPYTER_FRAMES = 7


def in_browser(
    browser: Any, scheme: str, name: str, first: int, last: int
) -> dict[str, Any]:
    """Drag there and back in a new tab; return the inputs, and the wait at rest."""
    sweep = [first + round(i * (last - first) / 50) for i in range(51)]
    sweep = list(dict.fromkeys(sweep))
    stops = ((sweep + sweep[-2:0:-1]) * INPUTS)[: INPUTS - 1] + [last]
    with browser.new_page() as tab:
        tab.add_init_script(path=DRAGGER)
        tab.goto(f"{CHAPTER.as_uri()}#v=2&scheme={scheme}")
        wait_for_mathematics(tab)
        tab.wait_for_selector('.vhe-lab[aria-busy="false"]')
        tab.click(".vhe-lab summary")
        return tab.evaluate("([name, stops]) => drag(name, stops)", [name, stops])


def in_jupyter(settings: list[dict[str, Any]]) -> list[float]:
    """Return the milliseconds that each frame takes when it has not been seen."""

    def draw(index: int) -> Any:
        keys = ("k1", "k2", "n", "offset", "theta", "scheme")
        setting = settings[index]
        # Jupyter has no slider for the end time, so keep the number of steps.
        dt = setting["dt"] * paper.T_END / setting["t_end"]
        return playground.draw(dt=dt, **{key: setting[key] for key in keys})

    frames = Frames(draw, {"index": Slider(range(len(settings)), label="index")})
    times = []
    for position in frames.positions():
        playground.run.cache_clear()
        start = time.perf_counter()
        png_frame(frames, position)
        times.append(1000 * (time.perf_counter() - start))
    return times


def report() -> str:
    # The page around the laboratory has its share in every repaint.
    build(ROOT)
    plots.use_style()
    delays: list[list[float]] = [[] for _ in DRAGS]
    frames: list[list[float]] = [[] for _ in DRAGS]
    rests: list[list[float]] = [[] for _ in DRAGS]
    with chromium() as browser:
        # The two take turns, so that a slow spell of the machine slows both.
        for i, drag in list(enumerate(DRAGS)) * ROUNDS:
            result = in_browser(browser, drag[0], *drag[2:])
            inputs = result["inputs"]
            rests[i].append(result["rest"] / 1000)
            delays[i] += [one["delay"] for one in inputs]
            sample = inputs[:: INPUTS // JUPYTER_FRAMES][:JUPYTER_FRAMES]
            frames[i] += in_jupyter([one["setting"] for one in sample])

    rows = []
    for drag, delay, frame, rest in zip(DRAGS, delays, frames, rests, strict=True):
        typical, jupyter = median(delay), median(frame)
        figures = typical, quantiles(delay, n=10)[-1], jupyter, jupyter / typical
        rows.append([*drag[:2], *map(rounded, (*figures, max(rest)))])
    return table(HEADER, rows)
