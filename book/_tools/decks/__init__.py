"""Make a deck of slides from a lecture's outline, its plan and the built pages.

``plans`` and ``outlines`` read what the author wrote, and ``built`` finds what an
outline asks for on a page. ``compose`` makes the slides, and ``folder`` writes them.
Only a browser knows how tall a formula is, so ``assets/layout.js`` sizes the type,
and ``handouts`` needs one to print the PDFs.
"""


class OutlineError(ValueError):
    """An outline asks for something that is not there, or departs from its plan."""
