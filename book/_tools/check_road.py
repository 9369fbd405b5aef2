"""Check the stars and citations in the sources, and list the steps of the main proof.

The build makes the same checks. This takes a second, and executes nothing.
"""

import sys

from manuscript.citations import Citations, cited
from manuscript.main_proof import steps
from manuscript.numbering import read_pages


def main() -> str | None:
    try:
        citations = Citations(read_pages())
    except ValueError as error:
        return str(error)
    rows = steps(citations)
    for step in rows:
        sources = ", ".join(rows[row].name for row in step.sources)
        needs = " ".join(citations.hypotheses_of(step.label))
        print(f"{step.name:16} {step.title:30} {needs:24} {sources}")
    unknown = [
        f"{page.name} cites {label}, which no page has"
        for page in citations.pages.values()
        for block in page.blocks()
        for label in cited(block)
        if label not in citations.labelled
    ]
    return "\n".join(citations.faults() + unknown) or None


if __name__ == "__main__":
    sys.exit(main())
