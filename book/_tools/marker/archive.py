"""Sort the files of Moodle's or Canvas's archive, or of a folder, by student.

Nothing is unpacked under a name that the archive chose.
"""

import io
import re
import stat
import zipfile
import zlib
from collections.abc import Collection
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path, PurePosixPath

from marker import Refusal

MOST_BYTES = 500_000_000  # unpacked
MOST_FILES = 10_000
MOODLE = re.compile(
    r"(?:.*?/)??(?P<prefix>(?P<name>[^/]*)_(?P<id>\d+)_assignsubmission_[a-z]+(_?/|_))"
    r"(?P<file>.+)"
)
CANVAS = re.compile(
    r"(?P<prefix>(?P<name>[^/]*?)_(?P<late>LATE_|late_)?(?P<id>\d+)_(\d+_|(?=text|link)))"
    r"(?P<file>[^/]+)"
)
LITTER = re.compile(
    r"(^|/)(\.|(__MACOSX|__pycache__)/|"
    r"(Thumbs\.db|desktop\.ini|timestamp\.txt|submission_secret\.txt)$)"
)
NOT_WORK = re.compile(r"[^/]*\.(csv|xlsx|txt|md)|checks\.py")  # if it lies at the top
DAMAGE = (OSError, EOFError, RuntimeError, ValueError, zipfile.BadZipFile, zlib.error)

Files = dict[str, bytes | None]  # None for a file that cannot be read


@dataclass
class Submission:
    platform: str
    id: str
    name: str
    prefix: str  # what the platform needs before the name of a feedback file
    files: dict[str, bytes] = field(default_factory=dict)
    notes: list[str] = field(default_factory=list)

    def add(self, name: str, content: bytes | None) -> None:
        if content is None:
            self.notes.append(f"{name} is damaged or encrypted")
        elif name.lower().endswith(".zip"):
            try:
                inner = read_zip(io.BytesIO(content), name, MOST_BYTES // 10)
            except Refusal as refusal:
                self.notes.append(str(refusal))
            else:
                self.files |= {f"{name}/{k}": v for k, v in inner.items() if v}
        else:
            self.files[name] = content


def check_size(title: str, sizes: list[int], most_bytes: int) -> None:
    if sum(sizes) > most_bytes or len(sizes) > MOST_FILES:
        raise Refusal(
            f"{title} is too large: it holds {sum(sizes) / 1e6:.0f} MB in {len(sizes)} "
            f"files, and the limits are {most_bytes / 1e6:.0f} MB and {MOST_FILES}"
        )


def member_name(member: zipfile.ZipInfo) -> str:
    name = member.filename
    if not member.flag_bits & 0x800:  # many programs write UTF-8 without saying so
        with suppress(UnicodeError):
            name = name.encode("cp437").decode("utf-8")
    return name.replace("\\", "/").removeprefix("./")


def read_zip(source: Path | io.BytesIO, title: str, most_bytes: int) -> Files:
    try:
        bundle = zipfile.ZipFile(source)
    except DAMAGE:
        raise Refusal(f"{title} is not a zip archive, or is incomplete") from None
    with bundle:
        members = [(member_name(member), member) for member in bundle.infolist()]
        check_size(title, [member.file_size for _, member in members], most_bytes)
        for name, member in members:
            is_link = stat.S_ISLNK(member.external_attr >> 16)
            if is_link or re.search(r"^/|^[A-Za-z]:|(^|/)\.\.(/|$)", name):
                raise Refusal(f"{title} has a path that leads outside it: {name!r}")
        files: Files = {}
        for name, member in members:
            if name and not name.endswith("/") and not LITTER.search(name):
                while name in files:
                    name = re.sub(r"(\.\w*)?$", r" (again)\1", name, count=1)
                files[name] = None
                with suppress(*DAMAGE), bundle.open(member) as file:
                    files[name] = file.read(member.file_size)
        return files


def read_folder(folder: Path) -> Files:
    found = {path.relative_to(folder).as_posix(): path for path in folder.rglob("*")}
    paths = {name: path for name, path in found.items() if not LITTER.search(name)}
    for name, path in paths.items():
        if not path.resolve().is_relative_to(folder.resolve()):
            raise Refusal(f"{folder} has a link that leads outside it: {name!r}")
    paths = {name: path for name, path in paths.items() if path.is_file()}
    check_size(str(folder), [p.stat().st_size for p in paths.values()], MOST_BYTES)
    files: Files = dict.fromkeys(paths)
    for name, path in paths.items():
        with suppress(OSError):
            files[name] = path.read_bytes()
    return files


def without_wrapper(files: Files, assignment: str) -> Files:
    """Drop the one folder round everything, which zipping a folder adds."""
    tops, _, rests = zip(*(name.partition("/") for name in files), strict=True)
    is_student = any(rest.startswith(assignment) for rest in rests)
    if len(set(tops)) > 1 or not all(rests) or is_student or "_assignsub" in tops[0]:
        return files
    return dict(zip(rests, files.values(), strict=True))


def platform_of(names: Collection[str]) -> tuple[str, re.Pattern[str] | None]:
    if any(map(MOODLE.fullmatch, names)):
        return "Moodle", MOODLE
    found = [match for match in map(CANVAS.fullmatch, names) if match]
    people = {(match["id"], match["name"]) for match in found}
    # In smith_2025_1_work.ipynb the number is no ID, and others will share it.
    if 2 * len(found) >= len(names) and len(people) == len(dict(people)):
        return "Canvas", CANVAS
    return "folder", None


def read_submissions(
    path: Path, assignment: str, others: Collection[str] = ()
) -> list[Submission]:
    """Return each student's files. `others` are the course's other assignments."""
    if not path.exists():
        raise Refusal(f"{path} does not exist")
    if path.is_dir():
        files = read_folder(path)
    elif files := read_zip(path, str(path), MOST_BYTES):
        files = without_wrapper(files, assignment)
    names = sorted(name for name in files if not NOT_WORK.fullmatch(name))
    platform, pattern = platform_of(names)

    students: dict[str, Submission] = {}
    for name in sorted(files):
        if match := pattern and pattern.fullmatch(name):
            new = Submission(platform, match["id"], match["name"], match["prefix"])
            file = match["file"]
            if match.groupdict().get("late"):
                new.notes.append("handed in late")
        else:
            who, _, file = name.partition("/")
            if name not in names or file.partition("/")[0] in others:
                continue
            if not file:
                who, file = PurePosixPath(name).stem, name
            new = Submission(platform, who, who, f"{who}/")
            if pattern:
                new.notes.append(f"not named as {platform} names its files")
        students.setdefault(new.id, new).add(file, files[name])
    if not students:
        raise Refusal(f"{path} holds no work on {assignment}")
    return list(students.values())
