"""Settings for nbgrader, which reads this file from the directory it is run in."""

from functools import partial
from pathlib import Path
from unittest.mock import patch

from nbgrader import preprocessors
from nbgrader.plugins import export

c = get_config()  # noqa: F821

c.CourseDirectory.course_id = "vhe"
c.CourseDirectory.root = str(Path(__file__).resolve().parent)

# Seconds for one cell: ample for a correct answer written with Python loops.
c.Execute.timeout = 120

# Otherwise a page of feedback would keep its old marks after you have changed one.
c.GenerateFeedback.force = True


class DeduplicateIds(preprocessors.DeduplicateIds):
    """Treat a cell that a student has copied as an ordinary cell.

    nbgrader 0.9.6 empties its metadata and then rejects that as outdated, which stops
    the marking of the whole class.
    """

    def preprocess_cell(self, cell, resources, cell_index):
        cell, resources = super().preprocess_cell(cell, resources, cell_index)
        if cell.metadata.get("nbgrader") == {}:
            del cell.metadata["nbgrader"]
        return cell, resources


c.Autograde.sanitize_preprocessors = [
    preprocessors.ClearOutput,
    DeduplicateIds,
    preprocessors.OverwriteKernelspec,
    preprocessors.OverwriteCells,
    preprocessors.CheckCellMetadata,
]


class CsvExportPlugin(export.CsvExportPlugin):
    """Export in UTF-8. nbgrader would fail on letters outside the code page."""

    def export(self, gradebook):
        with patch.object(export, "open", partial(open, encoding="utf-8"), create=True):
            super().export(gradebook)


c.ExportApp.plugin_class = CsvExportPlugin
