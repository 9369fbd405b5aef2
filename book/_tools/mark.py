"""Mark an assignment, from Moodle's or Canvas's archive or from a folder.

Writes marks.csv and feedback.zip to returns/ASSIGNMENT/ in the course. Run it again
after marking the written answers in Formgrader: only changed work is run again.
The students' code runs with your permissions. This is no sandbox.
"""

import argparse
import io
import sys
from pathlib import Path

from marker import NOTEBOOK_MULTIPLE, SECONDS, Refusal, released_names
from marker.archive import read_submissions
from marker.worksheet import Worksheet
from pages import ROOT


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

    from marker.batch import mark_class  # slow to import, so refusals come first

    mark_class(course, name, submissions, sheet, options.seconds)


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
        default=SECONDS,
        help="the time allowed for a check (default: %(default)s); "
        f"a notebook has {NOTEBOOK_MULTIPLE} times as long",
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
    except PermissionError as error:
        sys.exit(f"Stopped: {error}\nIf another program has the file open, close it.")
    except OSError as error:
        sys.exit(f"Stopped: {error}")
    except KeyboardInterrupt:
        sys.exit("Stopped. The same command goes on from here.")


if __name__ == "__main__":
    main()
