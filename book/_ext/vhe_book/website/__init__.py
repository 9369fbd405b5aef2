"""Make the website quick to open, fit for a phone, and easy to search."""

from sphinx.application import Sphinx

from . import icons, panels, search, theme, typesetting


def setup(app: Sphinx) -> None:
    for module in (theme, icons, panels, typesetting, search):
        module.setup(app)
