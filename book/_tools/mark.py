"""Mark an assignment, from Moodle's or Canvas's archive or from a folder.

Writes marks.csv and feedback.zip to returns/ASSIGNMENT/ in the course. Run it again
after marking the written answers in Formgrader: only changed work is run again.
The students' code runs with your permissions. This is no sandbox.
"""

import argparse
import io
import os
import sys
from concurrent.futures import ThreadPoolExecutor, as_completed
from pathlib import Path

from marker import Refusal, runner
from marker.archive import Submission, read_submissions
from marker.assess import assess, check_model, not_marked
from marker.assignment import Assignment, load_assignment, released_names
from marker.records import Record, Records
from marker.returns import feedback_archive, marks_table, number, one_line
from marker.worksheet import Worksheet
from nbgrader.api import Gradebook
from pages import ROOT
from sqlalchemy.exc import DatabaseError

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
        model = pool.submit(check_model, assignment, max(seconds, runner.SECONDS))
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


def mark(options: argparse.Namespace) -> None:
    course, name = options.course, options.assignment
    if not (course / "gradebook.db").is_file():
        raise Refusal(f"{course} is not a course: run make course, or give --course")
    if name not in (names := released_names(course)):
        raise Refusal(f"no assignment {name}. The course has {', '.join(names)}")
    submissions = read_submissions(options.archive, name, set(names) - {name})
    sheet = None
    if options.worksheet:
        ids = {submission.id for submission in submissions}
        sheet = Worksheet(options.worksheet, ids, name, options.column)

    with Gradebook(f"sqlite:///{course.resolve() / 'gradebook.db'}", "vhe") as book:
        assignment = load_assignment(course, name, book)
        records = Records(course, assignment, book, options.seconds)
        mark_all(submissions, records)
        students = records.read_all(submissions[0].platform)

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


def main(arguments: list[str] | None = None) -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    add = parser.add_argument
    add("assignment", help="such as 1-differences")
    add("archive", type=Path, help="the zip file as downloaded, or a folder")
    add("--course", type=Path, default=ROOT / "course", help="default: %(default)s")
    add("--worksheet", type=Path, help="the platform's CSV, to be returned with marks")
    add("--column", help="the title of its column for marks, if that is not found")
    add(
        "--seconds",
        type=float,
        default=runner.SECONDS,
        help="the time allowed for a check (default: %(default)s); "
        f"a notebook has {runner.NOTEBOOK_MULTIPLE} times as long",
    )
    options = parser.parse_args(arguments)
    if not 0 < options.seconds <= 3600:
        parser.error("--seconds must be above 0 and at most 3600")
    if options.column and not options.worksheet:
        parser.error("--column needs --worksheet")
    if isinstance(sys.stdout, io.TextIOWrapper):
        sys.stdout.reconfigure(errors="backslashreplace")  # for a pipe on Windows
    try:
        mark(options)
    except Refusal as refusal:
        sys.exit(f"Nothing was marked: {refusal}")
    except (OSError, DatabaseError) as error:
        sys.exit(f"Stopped: {error}\nIf another program has the file open, close it.")
    except KeyboardInterrupt:
        sys.exit("Stopped. The same command goes on from here.")


if __name__ == "__main__":
    main()
