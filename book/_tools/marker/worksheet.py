"""Fill in Moodle's grading worksheet or Canvas's gradebook, and change no other byte.

Columns are found by what they hold, because their titles are in the site's language.
"""

import codecs
import re
from collections.abc import Collection, Iterator, Mapping
from pathlib import Path
from typing import NamedTuple

from marker import Refusal

MOST_BYTES = 20_000_000
SEPARATORS = ",;\t|"
NUMBER = re.compile(r"-?\d+([.,]\d+)?")
CANVAS_TITLE = re.compile(r"(.*)\(\d+\)", re.DOTALL)
GRADE_TITLES = {"grade", "bewertung", "calificación", "valutazione"}


class Field(NamedTuple):
    value: str
    start: int
    end: int


Row = list[Field]


def encoding_of(content: bytes) -> str:
    """Return a codec that gives the same bytes back, the byte-order mark included."""
    if content.startswith(codecs.BOM_UTF16_LE) or content[1:2] == b"\0":
        return "utf-16-le"
    if content.startswith((codecs.BOM_UTF16_BE, b"\0")):
        return "utf-16-be"
    try:
        content.decode("utf-8")
    except UnicodeDecodeError:
        return "latin-1"  # for any code page
    return "utf-8"


def split(text: str, separator: str) -> Iterator[Row]:
    """Read CSV. Unlike the csv module, this says where in the text each field is."""
    mark = re.escape(separator)
    pattern = rf'\ufeff?( *"((?:[^"]|"")*+)" *|[^{mark}\r\n]*)({mark}|\r\n?|\n|\Z)'
    row = []
    for match in re.finditer(pattern, text):
        value = match[1] if match[2] is None else match[2].replace('""', '"')
        row.append(Field(value.strip(), *match.span(1)))
        if match[3] != separator:
            yield row
            row = []


def value(row: Row, column: int) -> str:
    return row[column].value if column < len(row) else ""


def id_in(text: str, ids: Collection[str]) -> str | None:
    """Read "956227" or "Participant 956227"."""
    match = re.fullmatch(r"\D*(\d+)([.,]0+)?", text)
    return text if text in ids else match[1] if match and match[1] in ids else None


def words(title: str) -> str:
    return " ".join(["", *re.findall(r"[^\W\d_]+|[1-9]\d*", title.casefold()), ""])


class Worksheet:
    def __init__(
        self, path: Path, ids: Collection[str], assignment: str, title: str | None
    ) -> None:
        """Find the rows of the students `ids`, and the column for their marks."""
        self.path = path
        if not path.is_file() or path.stat().st_size > MOST_BYTES:
            raise Refusal(f"{path} is not a file of at most {MOST_BYTES / 1e6:g} MB")
        content = path.read_bytes()
        if content.startswith((b"PK\3\4", b"\xd0\xcf")):
            raise Refusal(f"{path} is a workbook or an archive: save it as CSV")
        self.encoding = encoding_of(content)
        try:
            self.text = content.decode(self.encoding)
        except UnicodeDecodeError:
            raise Refusal(f"{path} is not a CSV file") from None

        def width(separator: str) -> int:
            rows = split(self.text, separator)
            found = (r for r in rows if any(id_in(f.value, ids) for f in r))
            return min(map(len, found), default=0)

        self.separator = max(SEPARATORS, key=width)
        if width(self.separator) < 2:
            raise Refusal(
                f"{path} has no row for any student in the archive, such as "
                f"{min(ids)}. Is it for the same assignment?"
            )
        rows = list(split(self.text, self.separator))
        self.id_column = max(
            range(max(map(len, rows))),
            key=lambda i: len({id_in(value(row, i), ids) for row in rows} - {None}),
        )
        first = next(i for i, row in enumerate(rows) if self.id_of(row, ids))
        filled = [sum(bool(field.value) for field in row) for row in rows[:first]]
        if max(filled, default=0) < 2:
            raise Refusal(f"{path} has no row of titles above the students")
        top = filled.index(max(filled))
        self.titles = [field.value for field in rows[top]]
        self.rows = rows[top + 1 :]
        self.students = [row for row in self.rows if self.id_of(row, ids)]
        self.is_canvas = any(map(CANVAS_TITLE.fullmatch, self.titles))
        self.column = self.find_column(assignment, title)
        self.check_widths(ids)

    def check_widths(self, ids: Collection[str]) -> None:
        """An unquoted separator would move a student's mark to another column."""
        most = max(len(self.titles), min(map(len, self.students)))
        for row in self.rows:
            extra = any(field.value for field in row[len(self.titles) :])
            spills = extra or len(row) > most
            if spills or (self.id_of(row, ids) and len(row) <= self.column):
                line = len(self.text[: row[0].start + 1].splitlines())
                raise Refusal(
                    f"line {line} of {self.path} has {len(row)} fields, "
                    f"but there are {len(self.titles)} titles"
                )

    def id_of(self, row: Row, ids: Collection[str]) -> str | None:
        return id_in(value(row, self.id_column), ids)

    def values(self, column: int) -> set[str]:
        return {value(row, column) for row in self.students}

    def holds_maximum(self, column: int) -> bool:
        """Moodle repeats the maximum in every row, and follows it by Yes or No."""
        found, following = self.values(column), self.values(column + 1)
        is_constant = len(found) == 1 and NUMBER.fullmatch(min(found))
        return bool(is_constant) and not any(map(NUMBER.fullmatch, following))

    def moodle_columns(self) -> list[int]:
        columns = [i for i in range(len(self.titles)) if i != self.id_column]
        return [i for i in columns if self.titles[i].casefold() in GRADE_TITLES] or [
            i
            for i in columns
            if self.holds_maximum(i + 1)
            and all(NUMBER.fullmatch(found) for found in self.values(i) - {"", "-"})
        ]

    def canvas_columns(self, assignment: str) -> list[int]:
        matches = enumerate(map(CANVAS_TITLE.fullmatch, self.titles))
        titles = {i: words(match[1]) for i, match in matches if match}
        number, _, subject = assignment.partition("-")
        fitting = {  # those that do not carry another number
            i: title
            for i, title in titles.items()
            if f" {number} " in title or not re.search(r"\d", title)
        }
        for wanted in map(words, (assignment, f"assignment {number}", subject)):
            if found := [i for i, title in fitting.items() if wanted in title]:
                return found
        return list(fitting) if len(titles) == 1 else []

    def find_column(self, assignment: str, title: str | None) -> int:
        if title:
            wanted = title.strip().casefold()
            found = [
                i
                for i, text in enumerate(map(str.casefold, self.titles))
                if wanted in (text, re.sub(r"\s*\(\d+\)$", "", text))
            ]
        elif self.is_canvas:
            found = self.canvas_columns(assignment)
        else:
            found = self.moodle_columns()
        if len(found) != 1:
            titles = ", ".join(map(repr, self.titles))
            raise Refusal(
                f"cannot tell which column of {self.path} takes the marks. Name one "
                f"with --column (for make, COLUMN=): {titles}"
            )
        return found[0]

    def maximum(self) -> float | None:
        """Return what the platform marks out of, if the file says."""
        if self.is_canvas:
            rows = (row for row in self.rows if not value(row, self.id_column))
            found = [value(row, self.column) for row in rows]
        else:
            named = (i for i, t in enumerate(self.titles) if "maxim" in t.casefold())
            column = next(named, self.column + 1)
            found = list(self.values(column)) if len(self.values(column)) == 1 else []
        numbers = [float(x.replace(",", ".")) for x in found if NUMBER.fullmatch(x)]
        return numbers[0] if numbers else None

    def names(self, ids: Collection[str]) -> dict[str, str]:
        """Return whole names, which Canvas runs together in its archive."""
        if not self.is_canvas or self.id_column != 1 or self.encoding == "latin-1":
            return {}
        return {key: row[0].value for row in self.rows if (key := self.id_of(row, ids))}

    def listed(self, ids: Collection[str]) -> set[str]:
        return {key for row in self.rows if (key := self.id_of(row, ids))}

    def decimal_sign(self) -> str:
        fields = (field.value for row in self.rows for field in row[self.column :])
        signs = [
            match[1][0] for match in map(NUMBER.fullmatch, fields) if match and match[1]
        ]
        return signs[0] if signs else "," if self.separator == ";" else "."

    def filled(self, marks: Mapping[str, str]) -> bytes:
        pieces, done, sign = [], 0, self.decimal_sign()
        for row in self.rows:
            if (key := self.id_of(row, marks)) and self.column < len(row):
                _, start, end = row[self.column]
                mark = marks[key].replace(".", sign)
                if self.separator in mark or '"' in self.text[start:end]:
                    mark = f'"{mark}"'
                pieces += [self.text[done:start], mark]
                done = end
        return "".join([*pieces, self.text[done:]]).encode(self.encoding)
