"""The platforms' CSV files, as people save them, come back with only the marks new."""

import pytest
from marker import Refusal
from marker.worksheet import Worksheet

MARKS = {"657": "17.5", "658": "0"}
# Each @ is a place for a mark. Student 659 handed nothing in.
MOODLE = """\
Identifier,"Full name",Status,Group,Grade,"Maximum Grade","Grade can be changed",Notes
"Participant 659","Ann Lee","No submission",,,20.00,Yes,
"Participant 657","Zoë Müller",Submitted,,@,20.00,Yes,"a ""good"" start;
see 658, above"
"Participant 658","Sam O'Neil",Submitted,,@,20.00,Yes,
"""
FRENCH = """\
Identifiant;Nom complet;Numéro;Groupe;Note;Note maximale;Modifiable;Modifié
Participant657;Zoë Müller;658;;@;20,00;Oui;lundi, 10:37
Participant658;Sam O'Neil;123;;@;20,00;Oui;-"""
CANVAS = """\
Student,ID,SIS User ID,Section,Quiz 1 (7),Assignment 1 (8),Assignment 11 (9),Final Score
,,,,,Manual Posting,,
    Points Possible,,,,5.00,20.00,10.00,(read only)
"Müller, Zoë",657,s1,A,4.00,@,,80.00
"Lee, Ann",659,s3,A,3.00,12.00,,60.00
"O'Neil, Sam",658,s2,A,,@,,
"""
SHEETS = {
    "moodle": (MOODLE, "17.5"),
    "title above": ("Marks of week 1,,\n\n" + MOODLE + ",,,\n", "17.5"),
    "comma in both roles": (MOODLE.replace("20.00", '"20,00"'), '"17,5"'),
    "french": (FRENCH, "17,5"),
    "hint for Excel": ("sep=;\n" + FRENCH, "17,5"),
    "tabs": (FRENCH.replace(";", "\t"), "17,5"),
    "canvas": (CANVAS, "17.5"),
    "canvas, by subject": (CANVAS.replace("Assignment 1 ", "Differences "), "17.5"),
}


@pytest.fixture
def sheet(tmp_path):
    def read(content, column=None):
        path = tmp_path / "sheet.csv"
        path.write_bytes(content.encode() if isinstance(content, str) else content)
        return Worksheet(path, set(MARKS), "1-differences", column)

    return read


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16", "cp1252"])
@pytest.mark.parametrize("newline", ["\n", "\r\n"])
@pytest.mark.parametrize("kind", SHEETS)
def test_only_the_marks_change(sheet, kind, newline, encoding):
    text, mark = SHEETS[kind]
    text = text.replace("\n", newline)
    wanted = text.replace("@", mark, 1).replace("@", "0").encode(encoding)
    for before in ("", "3"):
        found = sheet(text.replace("@", before).encode(encoding))
        assert found.filled(MARKS) == wanted
        assert found.maximum() == 20
        assert found.filled({}) == found.path.read_bytes()


@pytest.mark.parametrize("title", ["Homework", "Assignment 2", "Differences 2"])
def test_a_doubtful_column_must_be_named(sheet, title):
    text = CANVAS.replace("Assignment 1 ", f"{title} ")
    with pytest.raises(Refusal, match=rf"--column.*'{title} \(8\)'"):
        sheet(text.replace("@", ""))
    filled = sheet(text.replace("@", ""), title).filled(dict.fromkeys(MARKS, "9"))
    assert filled == text.replace("@", "9").encode()


@pytest.mark.parametrize(
    "content, reason",
    [
        (b"", "no row for any student"),
        (MOODLE.replace("65", "75"), "no row for any student"),
        (b"PK\3\4", "save it as CSV"),
        (MOODLE.partition("\n")[2], "cannot tell which column|no row of titles"),
        (CANVAS.replace('"Müller, Zoë"', "Müller, Zoë"), "line 4 .* 9 fields"),
    ],
)
def test_a_file_that_cannot_be_filled_is_refused(sheet, content, reason):
    with pytest.raises(Refusal, match=reason):
        sheet(content)
