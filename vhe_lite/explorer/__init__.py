"""Figures with sliders: live in Jupyter, precomputed on the website, still in print."""

from __future__ import annotations

import os
from collections.abc import Callable

from IPython.display import display
from matplotlib.figure import Figure

from ._frames import Frames, Slider
from ._live import live_bundle
from ._precomputed import precomputed_bundle

__all__ = ["Slider", "explore"]


def explore(
    draw: Callable[..., Figure], *, caption: str, alt: str, **sliders: Slider
) -> None:
    """Show a figure with a slider for each argument of the function that draws it.

    In Jupyter a frame is drawn when a slider reaches it. The book's build sets the
    environment variable ``VHE_EXPLORER=precompute``; then every combination of
    positions is drawn at once, and an exception in any of them stops the build.

    Parameters
    ----------
    draw
        Takes one keyword argument for each slider, and returns a figure made with
        :func:`vhe_lite.plots.figure`.
    caption
        The text under the figure. It may hold mathematics between dollar signs.
    alt
        What the figure shows, for a reader who cannot see it.
    **sliders
        A :class:`Slider` for each argument of `draw`.

    Examples
    --------
    >>> import numpy as np
    >>> from vhe_lite import plots
    >>> def draw(k):
    ...     fig, ax = plots.figure()
    ...     x = np.linspace(0, 1, 200)
    ...     ax.plot(x, np.sin(2 * np.pi * k * x))
    ...     return fig
    >>> waves = Slider([1, 2, 3], label="wave number k")
    >>> explore(draw, caption="Waves.", alt="A sine wave.", k=waves)  # doctest: +SKIP
    """
    for name, text in [("caption", caption), ("alt", alt)]:
        if not isinstance(text, str) or not text.strip():
            raise ValueError(f"{name} must be a string that is not empty")
    frames = Frames(draw, sliders)
    precompute = os.environ.get("VHE_EXPLORER") == "precompute"
    bundle = (precomputed_bundle if precompute else live_bundle)(frames, caption, alt)
    display(bundle, raw=True)
