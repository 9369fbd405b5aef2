"""An explorer for the book's build: all frames, in an ``explorer`` directive.

The directive is defined in ``book/_ext/vhe_book/explorer.py``.
"""

from __future__ import annotations

import json
from typing import Any

from PIL import Image

from ._frames import HINT, Frames, display_size, encode


def figure_bundle(directive: str, still: Image.Image, **content: Any) -> dict[str, Any]:
    """Return a directive whose figure is `still` wherever it cannot be live."""
    content.update(size=display_size(still), still=encode(still, "png"))
    return {
        "text/markdown": f"```{{{directive}}}\n{json.dumps(content)}\n```",
        "text/plain": HINT,
    }


def precomputed_bundle(frames: Frames, caption: str, alt: str) -> dict[str, Any]:
    still = frames.render(frames.start)
    return figure_bundle(
        "explorer",
        still,
        caption=caption,
        alt=alt,
        sliders=[
            {"label": s._label, "texts": s._texts, "start": s._start, "play": s._play}
            for s in frames.sliders
        ],
        frames=[
            _compact(still if position == frames.start else frames.render(position))
            for position in frames.positions()
        ],
    )


def _compact(image: Image.Image) -> str:
    """Encode as lossless WebP after reducing to 256 colours."""
    reduced = image.quantize(256, Image.Quantize.FASTOCTREE)
    # The reduction averages the background with nearly white pixels: undo that.
    palette = reduced.getpalette() or []
    reduced.putpalette([255 if level >= 252 else level for level in palette])
    return encode(reduced, "webp", lossless=True, method=1, quality=30)
