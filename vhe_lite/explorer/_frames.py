"""Sliders, and the picture that belongs to each combination of their positions."""

from __future__ import annotations

import base64
import io
import itertools
import math
from collections.abc import Callable, Hashable, Iterable, Iterator, Mapping
from numbers import Integral, Real
from typing import Any

import matplotlib as mpl
import numpy as np
from matplotlib.axes import Axes
from matplotlib.backends.backend_agg import FigureCanvasAgg
from matplotlib.figure import Figure
from PIL import Image

from ..plots import _STYLE

DPI = 180  # a frame is shown at 100 dots an inch, so it is sharp on a dense screen
HINT = "Explorer: run this cell in Jupyter to use its sliders."

# A title at a fixed height saves measuring all that it might collide with.
FRAME_STYLE = {**_STYLE, "axes.titley": 1.0}

Position = tuple[int, ...]


class Slider:
    """A control that picks one of a list of values.

    Parameters
    ----------
    values
        The numbers or strings to choose from, in order.
    label
        The text beside the slider.
    value
        The starting value, which is also the one in print. The default is the first.
    format
        A format specification for showing numbers, such as ``".3f"``.
    play
        Whether to add a button that steps through the values, as for time.

    Examples
    --------
    >>> Slider([0, 0.02, 0.04], label="time t", value=0.04, format=".2f", play=True)
    Slider('time t': 0.00, 0.02, [0.04])
    """

    def __init__(
        self,
        values: Iterable[Any],
        *,
        label: str,
        value: float | str | None = None,
        format: str | None = None,
        play: bool = False,
    ) -> None:
        self._values = [v.item() if isinstance(v, np.generic) else v for v in values]
        if len(self._values) < 2:
            raise ValueError(f"slider {label!r} needs at least two values")
        if not all(isinstance(v, Real | str) for v in self._values):
            raise TypeError(
                f"the values of slider {label!r} must be numbers or strings"
            )
        self._texts = [_show(v, format) for v in self._values]
        if len(set(self._texts)) < len(self._texts):
            raise ValueError(
                f"two values of slider {label!r} look alike in {self._texts}: "
                "remove one, or give a format with more digits"
            )
        self._label = label
        self._play = play
        self._start = 0 if value is None else self._index(value)

    def _index(self, value: float | str) -> int:
        for i, candidate in enumerate(self._values):
            if isinstance(candidate, str) or isinstance(value, str):
                if candidate == value:
                    return i
            elif math.isclose(candidate, value):
                return i
        raise ValueError(
            f"value={value!r} is not among the values of slider {self._label!r}: "
            + ", ".join(self._texts)
        )

    def __repr__(self) -> str:
        texts = (f"[{t}]" if i == self._start else t for i, t in enumerate(self._texts))
        return f"Slider({self._label!r}: {', '.join(texts)})"


def _show(value: Any, spec: str | None) -> str:
    if isinstance(value, str):
        return value
    if spec is None:
        return str(value) if isinstance(value, Integral) else f"{value:.4g}"
    return format(value, spec)


class Frames:
    """Draws the picture for any position of the sliders."""

    def __init__(self, draw: Callable[..., Figure], sliders: Mapping[str, Slider]):
        if not sliders:
            raise ValueError("an explorer needs at least one Slider")
        for name, slider in sliders.items():
            if not isinstance(slider, Slider):
                raise TypeError(f"{name} must be a Slider, got {type(slider).__name__}")
        self._draw = draw
        self._names = list(sliders)
        self._layouts: dict[Hashable, list[Any]] = {}
        self._mathtext: Any = None
        self.sliders = list(sliders.values())
        self.start: Position = tuple(slider._start for slider in self.sliders)

    def positions(self) -> Iterator[Position]:
        """Every combination of positions, the last slider changing fastest."""
        return itertools.product(*(range(len(s._values)) for s in self.sliders))

    def render(self, position: Position) -> Image.Image:
        arguments = {
            name: slider._values[i]
            for name, slider, i in zip(self._names, self.sliders, position, strict=True)
        }
        try:
            with mpl.rc_context(FRAME_STYLE):
                return self._rasterise(self._draw(**arguments))
        except Exception as error:
            error.add_note(f"The explorer's sliders were at {arguments}.")
            raise

    def _rasterise(self, fig: Figure) -> Image.Image:
        if not isinstance(fig, Figure):
            raise TypeError(f"draw must return a Figure, got {type(fig).__name__}")
        if fig.canvas.manager is not None:
            raise ValueError("draw must make its figure with plots.figure, not pyplot")
        fig.set_dpi(DPI)
        canvas = FigureCanvasAgg(fig)
        renderer = canvas.get_renderer()
        # Matplotlib remembers typeset formulas for each parser, and makes a parser
        # for each figure. With one for all frames, a label is typeset once.
        # The attribute is not public, so do without it if it goes.
        if hasattr(renderer, "mathtext_parser"):
            self._mathtext = self._mathtext or renderer.mathtext_parser
            renderer.mathtext_parser = self._mathtext

        # Laying out costs as much as drawing. Frames with equal margins share one
        # layout, which also keeps the axes from jumping as a slider moves.
        key = _layout_key(fig)
        if key in self._layouts and not fig.subfigs:
            fig.set_layout_engine("none")
            for ax, box in zip(fig.axes, self._layouts[key], strict=True):
                ax.set_position(box)
        canvas.draw()
        self._layouts[key] = [ax.get_position(original=True) for ax in fig.axes]
        return Image.fromarray(np.asarray(canvas.buffer_rgba())).convert("RGB")


def _layout_key(fig: Figure) -> Hashable:
    """Summarise what decides the margins of a figure."""
    return (
        tuple(fig.get_size_inches()),
        tuple(_line_count(text.get_text()) for text in fig.texts),
        tuple(len(legend.get_texts()) for legend in fig.legends),
        tuple(_margin_key(ax) for ax in fig.axes),
    )


def _margin_key(ax: Axes) -> Hashable:
    low, high = sorted(ax.get_ylim())
    ticks = [y for y in ax.yaxis.get_majorticklocs() if low <= y <= high]
    formatter = ax.yaxis.get_major_formatter()
    widest = max(map(len, formatter.format_ticks(ticks)), default=0)
    titles = [ax.get_title(side) for side in ("left", "center", "right")]
    texts = [*titles, ax.get_xlabel(), ax.get_ylabel(), formatter.get_offset()]
    # A logarithmic axis labels its minor ticks when it spans under two decades.
    short_log = ax.get_yscale() == "log" and high < 100 * low
    return (ax.axison, widest, short_log, *map(_line_count, texts))


def _line_count(text: str) -> int:
    return len(text.splitlines())


def encode(image: Image.Image, format: str, **options: Any) -> str:
    """Return the image as a file in base 64."""
    file = io.BytesIO()
    image.save(file, format, **options)
    return base64.b64encode(file.getvalue()).decode("ascii")


def display_size(image: Image.Image) -> tuple[int, int]:
    """Return the width and height on the page, in CSS pixels."""
    return round(image.width * 100 / DPI), round(image.height * 100 / DPI)
