"""Put a font inside a style sheet, so that it is there at the first paint."""

import base64
import io
import logging
from collections.abc import Iterable

from fontTools import subset
from fontTools.ttLib import TTFont

logging.getLogger("fontTools").setLevel(logging.WARNING)  # or it lists every table


def embedded(font: TTFont, codes: Iterable[int]) -> str:
    """Cut the font down to these characters, and return it as a CSS ``url()``."""
    # Of its names, keep the copyright and the licence, which reserves the others.
    options = subset.Options(name_IDs=[0, 13, 14], layout_features=[])
    options.drop_tables.append("FFTM")  # a font editor's timestamp
    cutter = subset.Subsetter(options)
    cutter.populate(unicodes=codes)
    cutter.subset(font)
    font.flavor, font.recalcTimestamp = "woff", False
    font.save(small := io.BytesIO())
    return f"url(data:font/woff;base64,{base64.b64encode(small.getvalue()).decode()})"
