"""The main road: starred parts, the map of the proof, and references that open."""

from sphinx.application import Sphinx

from . import additions, book, hypotheses, previews, stars


def setup(app: Sphinx) -> None:
    app.add_css_file("road.css", priority=900)
    app.add_js_file("road.js")  # not deferred, so folded parts never flash
    app.add_js_file("previews.js", loading_method="defer")
    for module in (book, stars, hypotheses, additions, previews):
        module.setup(app)
