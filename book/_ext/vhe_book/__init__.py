"""What this book adds to Jupyter Book. Each module does one job."""

import sys
from pathlib import Path
from typing import Any

from sphinx.application import Sphinx

# The build shares the list of pages and the student edition with the scripts.
sys.path.append(str(Path(__file__).resolve().parents[2] / "_tools"))

from . import (
    cells,
    chapter_numbers,
    downloads,
    execution,
    explorer,
    lab,
    launch,
    leave_out,
    lectures,
    old_anchors,
    plumbing,
    printed,
    road,
    titles,
    website,
)


def setup(app: Sphinx) -> dict[str, Any]:
    for module in (
        execution,
        chapter_numbers,
        plumbing,
        cells,
        explorer,
        lab,
        launch,
        leave_out,
        lectures,
        road,
        titles,
        old_anchors,
        website,
        downloads,
        printed,
    ):
        module.setup(app)
    return {
        # With another version, Sphinx reads all pages again. Outputs stay cached.
        "env_version": execution.build_version(execution.ROOT / "book"),
        "parallel_read_safe": True,
        "parallel_write_safe": True,
    }
