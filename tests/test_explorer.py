import base64
import io
import json
import re

import ipywidgets as widgets
import numpy as np
import pytest
from matplotlib import pyplot as plt
from PIL import Image

from vhe_lite import explorer, plots
from vhe_lite.explorer import Slider, explore

WIDGET = "application/vnd.jupyter.widget-view+json"


@pytest.fixture
def show(monkeypatch):
    """Return a function that runs an explorer and gives what it displays."""

    def run(draw, mode="live", **sliders):
        shown = []
        monkeypatch.setenv("VHE_EXPLORER", mode)
        monkeypatch.setattr(explorer, "display", lambda data, raw: shown.append(data))
        explore(draw, caption="A caption.", alt='A "swatch".', **sliders)
        (bundle,) = shown
        return bundle

    return run


def swatch(red, blue):
    fig, ax = plots.figure(figsize=(1, 1))
    ax.set_axis_off()
    fig.set_facecolor((red, 0, blue))
    return fig


def decode(data):
    return np.asarray(Image.open(io.BytesIO(base64.b64decode(data))).convert("RGB"))


def colour(data):
    return tuple(np.round(decode(data)[0, 0] / 255, 1))


def precomputed(bundle):
    return json.loads(bundle["text/markdown"].splitlines()[1])


def live_parts(bundle):
    box = widgets.widget_serialization["from_json"](
        f"IPY_MODEL_{bundle[WIDGET]['model_id']}", None
    )
    *rows, picture, _ = box.children
    return [row.children[0] for row in rows], picture


SLIDERS = {
    "red": Slider([0, 1], label="red"),
    "blue": Slider([0, 0.6, 1], label="blue", value=0.6, play=True),
}


def test_a_build_draws_every_combination_with_the_last_slider_fastest(show):
    data = precomputed(show(swatch, "precompute", **SLIDERS))
    expected = [(red, 0, blue) for red in (0, 1) for blue in (0, 0.6, 1)]
    assert [colour(frame) for frame in data["frames"]] == expected
    assert colour(data["still"]) == (0, 0, 0.6)


def test_jupyter_draws_a_frame_once_and_only_when_it_is_reached(show):
    calls = []

    def draw(red, blue):
        calls.append((red, blue))
        return swatch(red, blue)

    (red, _), picture = live_parts(show(draw, **SLIDERS))
    red.index = 1
    assert colour(re.search(r'base64,([^"]+)', picture.value)[1]) == (1, 0, 0.6)
    assert 'alt="A &quot;swatch&quot;."' in picture.value
    red.index = 0
    assert calls == [(0, 0.6), (1, 0.6)]


def divide(k):
    return swatch(1 / k, 0)


def test_an_exception_in_any_frame_stops_a_build_and_names_the_position(show):
    with pytest.raises(ZeroDivisionError) as caught:
        show(divide, "precompute", k=Slider([2, 1, 0], label="k"))
    assert "{'k': 0}" in caught.value.__notes__[0]


def test_an_exception_in_jupyter_replaces_the_stale_picture(show):
    (k,), picture = live_parts(show(divide, k=Slider([2, 0], label="k")))
    with pytest.raises(ZeroDivisionError):
        k.index = 1
    assert "ZeroDivisionError" in picture.value


def test_no_label_is_cut_off_when_frames_need_different_margins(show):
    def draw(top):
        fig, ax = plots.figure(figsize=(3, 2))
        ax.plot([0, top])
        ax.set(ylabel="height", title="two\nlines" if top == 2 else "one line")
        return fig

    tops = Slider([1, 2, -9000, 1.02], label="top")
    for frame in precomputed(show(draw, "precompute", top=tops))["frames"]:
        pixels = decode(frame)
        assert pixels[:3].min() == pixels[:, :3].min() == 255
        assert pixels.min() < 100


def test_a_slider_takes_arrays_strings_and_a_rounded_start():
    times = Slider(np.arange(4) * 0.1, label="t", value=0.3, format=".1f")
    assert repr(times) == "Slider('t': 0.0, 0.1, 0.2, [0.3])"
    mixed = Slider(["auto", 25600], label="N", value=25600, format="d")
    assert repr(mixed) == "Slider('N': auto, [25600])"


@pytest.mark.parametrize(
    "values, options, error, message",
    [
        ([1], {}, ValueError, "at least two"),
        ([1, None], {}, TypeError, "numbers or strings"),
        ([1, 2], {"value": 3}, ValueError, "not among"),
        ([0.11, 0.12], {"format": ".1f"}, ValueError, "look alike"),
    ],
)
def test_a_bad_slider_is_refused(values, options, error, message):
    with pytest.raises(error, match=message):
        Slider(values, label="k", **options)


def test_a_bad_explorer_is_refused(show):
    k = Slider([1, 2], label="k")
    with pytest.raises(ValueError, match="at least one Slider"):
        show(divide)
    with pytest.raises(TypeError, match="k must be a Slider"):
        show(divide, k=[1, 2])
    with pytest.raises(TypeError, match="must return a Figure"):
        show(lambda k: None, k=k)
    plt.switch_backend("agg")  # any other may open a window
    with pytest.raises(ValueError, match="not pyplot"):
        show(lambda k: plt.figure("stray"), k=k)
    plt.close("stray")
    with pytest.raises(ValueError, match="alt"):
        explore(divide, caption="A caption.", alt="", k=k)
