"""A progress bar that appears only once a run has proved to be long."""

import os
import sys
from time import monotonic

DELAY = 2.0  # seconds of silence
INTERVAL = 0.25  # seconds between redraws
WIDTH = 30


class ProgressBar:
    """Draw on standard error: always, never, or (None) after `DELAY` seconds."""

    def __init__(self, show: bool | None) -> None:
        if show is None and os.environ.get("VHE_PROGRESS") == "0":
            show = False
        self.start = monotonic()
        self.due = self.start + {True: 0, None: DELAY, False: float("inf")}[show]
        self.drawn = False

    def update(self, fraction: float) -> None:
        now = monotonic()
        if now >= self.due or (self.drawn and fraction == 1):
            bar = "#" * int(WIDTH * fraction)
            left = (now - self.start) * (1 - fraction) / max(fraction, 1e-9)
            line = f"\r[{bar:<{WIDTH}}] {fraction:4.0%}, {left:5.0f} s left"
            print(line, end="", file=sys.stderr, flush=True)
            self.due, self.drawn = now + INTERVAL, True

    def close(self) -> None:
        if self.drawn:
            print(file=sys.stderr)
