"""Mark a whole class, several notebooks at a time, and write the returns."""

import os
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from nbgrader.api import Gradebook
from sqlalchemy.exc import DatabaseError

from marker import SECONDS, runner
from marker.archive import Submission
from marker.assess import assess, check_model, not_marked
from marker.assignment import Assignment, load_assignment
from marker.records import Record, Records
from marker.returns import feedback_archive, marks_table, number, one_line
from marker.worksheet import Worksheet

MOST_WORKERS = 8


def workers() -> int:
    affinity = getattr(os, "sched_getaffinity", None)
    return min(MOST_WORKERS, len(affinity(0)) if affinity else os.cpu_count() or 1)


def mark_all(submissions: list[Submission], records: Records) -> None:
    assignment, seconds = records.assignment, records.seconds
    new = [work for work in submissions if not records.is_current(work)]
    print(f"{len(new)} to mark, {len(submissions) - len(new)} unchanged", flush=True)
    if not new:
        return
    runner.cancelled.clear()
    pool = ThreadPoolExecutor(workers())
    try:
        model = pool.submit(check_model, assignment, max(seconds, SECONDS))
        jobs = {pool.submit(assess, work, assignment, seconds): work for work in new}
        model.result()
        for count, job in enumerate(as_completed(jobs), 1):
            try:
                result = job.result()
            except Exception as error:  # no file may stop the others
                result = not_marked(assignment, [f"marking failed: {error!r:.200}"])
                result.marks = dict.fromkeys(assignment.checks)
            records.save(jobs[job], result)
            print(f"[{count}/{len(new)}] {one_line(jobs[job].name)}", flush=True)
    finally:
        runner.cancelled.set()
        pool.shutdown(cancel_futures=True)


def fill_in(sheet: Worksheet, students: list[Record], assignment: Assignment) -> bytes:
    """Return the filled worksheet, and note what it says about each student."""
    ids = {student.id for student in students}
    listed, names = sheet.listed(ids), sheet.names(ids)
    for student in students:
        student.name = names.get(student.id, student.name)
        if student.id not in listed:
            student.reminders.append("not in the worksheet")
    totals = {s.id: number(s.total) for s in students if s.total is not None}
    count, title = len(listed & set(totals)), one_line(sheet.titles[sheet.column])
    print(f'{count} of {len(students)} totals are filled in under "{title}"')
    most = sum(assignment.points.values())
    if (theirs := sheet.maximum()) not in (None, most):
        print(
            f"Warning: these marks are out of {most:g}, but the worksheet says "
            f"{theirs:g}. Change the maximum on the platform before you upload."
        )
    return sheet.filled(totals)


def report(students: list[Record]) -> None:
    if waiting := sum(student.written is None for student in students):
        print(
            f"\n{waiting} of {len(students)} have no written mark, and so no total. "
            "Mark them in Formgrader, then run this command again."
        )
    noted = [student for student in students if student.attention]
    print(f"\nTo look at: {len(noted) or 'nobody'}")
    for student in noted:
        who = student.name + f" ({student.id})" * (student.id != student.name)
        print(f"  {one_line(who)}: {one_line(student.attention)}")


def mark_class(
    course: Path,
    name: str,
    submissions: list[Submission],
    sheet: Worksheet | None,
    seconds: float,
) -> None:
    database = course.resolve() / "gradebook.db"
    try:
        with Gradebook(f"sqlite:///{database}", "vhe") as gradebook:
            assignment = load_assignment(course, name, gradebook)
            records = Records(course, assignment, gradebook, seconds)
            mark_all(submissions, records)
            students = records.read_all(submissions[0].platform)
    except DatabaseError as error:
        raise OSError(f"{database}: {error.orig}") from None

    files = {}
    if sheet:
        taken = sheet.path.name.lower() in ("marks.csv", "feedback.zip")
        target = "worksheet.csv" if taken else sheet.path.name
        files[target] = fill_in(sheet, students, assignment)
    files["marks.csv"] = marks_table(students)
    files["feedback.zip"] = feedback_archive(students, assignment)
    folder = course / "returns" / name
    folder.mkdir(parents=True, exist_ok=True)
    for file, content in files.items():
        (folder / file).write_bytes(content)
        print(f"Wrote {folder / file}")
    report(students)
