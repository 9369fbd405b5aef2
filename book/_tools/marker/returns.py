"""Write what goes back: the table of marks, and a page of feedback for each student."""

import csv
import io
import re
import zipfile
from pathlib import Path

import jinja2

from marker.assignment import Assignment, cell_name, role
from marker.records import Record

COLUMNS = ["id", "name", "code", "written", "total", "attention"]


def number(mark: float | None) -> str:
    return "" if mark is None else f"{round(mark, 4):g}"


def one_line(text: str) -> str:
    """Drop what would break a line, steer a terminal or fail to be encoded."""
    return re.sub(r"[\x00-\x1f\x7f-\x9f\ud800-\udfff]+", " ", text).strip()


def as_field(text: str) -> str:
    """Keep a spreadsheet from taking text for a formula, even if it splits at ";"."""
    return re.sub(r"(^|; *)(?=[=+@-])", r"\1'", one_line(text))


def marks_table(records: list[Record]) -> bytes:
    table = io.StringIO()
    writer = csv.writer(table)
    writer.writerow(COLUMNS)
    for r in records:
        marks = map(number, (r.code, r.written, r.total))
        notes = as_field(r.attention)
        writer.writerow([as_field(r.id), as_field(r.name), *marks, notes])
    return table.getvalue().encode("utf-8-sig")  # or Excel assumes a code page


def feedback_archive(records: list[Record], assignment: Assignment) -> bytes:
    page = Path(__file__).with_name("feedback.html").read_text("utf-8")
    template = jinja2.Template(page, autoescape=True, trim_blocks=True)
    template.globals.update(role=role, cell_name=cell_name, number=number)
    archive = io.BytesIO()
    with zipfile.ZipFile(archive, "w", zipfile.ZIP_DEFLATED) as bundle:
        for record in records:
            html = template.render(record=record, assignment=assignment)
            name = f"{one_line(record.prefix)}{assignment.name}-feedback.html"
            bundle.writestr(name, html.encode("utf-8", "replace"))
    return archive.getvalue()
