"""An explorer in Jupyter: ipywidgets that draw a frame when it is asked for."""

from __future__ import annotations

import functools
import html
from typing import Any

import ipywidgets as widgets

from ._frames import HINT, Frames, Position, Slider, display_size, encode

PLAY_INTERVAL_MS = 350
WIDGET_VIEW = "application/vnd.jupyter.widget-view+json"


def png_frame(frames: Frames, position: Position) -> tuple[str, tuple[int, int]]:
    image = frames.render(position)
    return encode(image, "png", compress_level=1), display_size(image)


def live_bundle(frames: Frames, caption: str, alt: str) -> dict[str, Any]:
    """Return the widget, and a still for viewers that cannot run widgets."""
    png = functools.lru_cache(maxsize=128)(functools.partial(png_frame, frames))

    def image_tag(position: Position) -> str:
        data, (width, height) = png(position)
        return (
            f'<img src="data:image/png;base64,{data}" alt="{html.escape(alt)}" '
            f'width="{width}" height="{height}" style="max-width:100%;height:auto">'
        )

    def update(_change: object) -> None:
        try:
            picture.value = image_tag(tuple(control.index for control in controls))
        except Exception as error:
            # Jupyter only logs an exception in a callback. Left alone, the old
            # picture would pass for the new one.
            message = html.escape(f"{type(error).__name__}: {error}")
            picture.value = f'<pre role="alert">{message}</pre>'
            raise

    picture = widgets.HTML(image_tag(frames.start))
    controls, rows = zip(*map(_control_row, frames.sliders), strict=True)
    for control in controls:
        control.observe(update, "index")
    text = widgets.HTMLMath(
        f'<p style="line-height:1.4;max-width:720px">{html.escape(caption)}</p>'
    )
    box = widgets.VBox([*rows, picture, text])
    box.add_class("vhe-explorer")
    # Colab has ipywidgets 7, whose widgets cannot give this view themselves.
    view = {"version_major": 2, "version_minor": 0, "model_id": box.model_id}
    return {WIDGET_VIEW: view, "image/png": png(frames.start)[0], "text/plain": HINT}


def _control_row(slider: Slider) -> tuple[widgets.SelectionSlider, widgets.HBox]:
    control = widgets.SelectionSlider(
        options=slider._texts,
        index=slider._start,
        description=slider._label,
        readout=False,  # the built-in readout cuts long values short
        style={"description_width": "11em"},
        layout={"width": "32em"},
    )
    readout = widgets.Label()
    widgets.dlink((control, "value"), (readout, "value"))
    row = [control, readout]
    if slider._play:
        play = widgets.Play(
            value=slider._start,
            max=len(slider._texts) - 1,
            interval=PLAY_INTERVAL_MS,
            show_repeat=False,
        )
        # In ipywidgets 7 this trait is private, and read-only.
        play.set_trait("repeat" if play.has_trait("repeat") else "_repeat", True)
        widgets.jslink((play, "value"), (control, "index"))
        row.insert(1, play)
    return control, widgets.HBox(row)
