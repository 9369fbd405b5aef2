"""Read the whole book's citations once for each build, and refuse a broken road."""

from functools import cache

from docutils import nodes
from manuscript.citations import Citations
from manuscript.numbering import read_pages
from sphinx.addnodes import pending_xref
from sphinx.application import Sphinx
from sphinx.errors import SphinxError


class RoadError(SphinxError):
    category = "The main road is broken"


@cache
def citations() -> Citations:
    return Citations(read_pages())


def link(docname: str, label: str, words: str = "") -> pending_xref:
    """Return a reference to a statement, by its number, or to any other label."""
    return pending_xref(
        "",
        nodes.inline("", words or label),
        refdoc=docname,
        refdomain="prf" if label in citations().statements else "std",
        reftype="ref",
        reftarget=label,
        refexplicit=bool(words),
        refwarn=True,
    )


def check(app: Sphinx) -> None:
    citations.cache_clear()
    try:
        faults = citations().faults()
    except ValueError as error:
        faults = [str(error)]
    if faults:
        raise RoadError("\n".join(faults))


def setup(app: Sphinx) -> None:
    app.connect("builder-inited", check)
