"""In the book's build, put the laboratory that runs in a browser on the page.

The directive is defined in ``book/_ext/vhe_book/lab``.
"""

import os
from collections.abc import Callable

from IPython.display import display
from matplotlib.figure import Figure

from ..explorer._frames import Frames, Slider
from ..explorer._precomputed import figure_bundle


def building() -> bool:
    return os.environ.get("VHE_EXPLORER") == "precompute"


def show(
    view: str, still: Callable[[], Figure], *, name: str, caption: str, alt: str
) -> None:
    """Show a view of the laboratory, with a still for readers without JavaScript."""
    image = Frames(lambda _: still(), {"_": Slider([0, 1], label="still")}).render((0,))
    content = {"view": view, "name": name, "caption": caption, "alt": alt}
    display(figure_bundle("laboratory", image, **content), raw=True)
