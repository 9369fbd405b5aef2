"""Whose files are whose in an archive, and which archives are refused."""

import io
import stat
import zipfile

import pytest
from marker import Refusal, archive

NAME = "1-differences"


def zipped(files):
    content = io.BytesIO()
    with zipfile.ZipFile(content, "w", zipfile.ZIP_DEFLATED) as bundle:
        for name in files:
            bundle.writestr(name, files[name] if isinstance(files, dict) else "work")
    return content.getvalue()


@pytest.fixture
def read(tmp_path):
    def read_archive(files):
        (tmp_path / "a.zip").write_bytes(zipped(files))
        return archive.read_submissions(tmp_path / "a.zip", NAME, ["2-transforms"])

    return read_archive


@pytest.mark.parametrize("wrapper", ["", "Downloads/"])
@pytest.mark.parametrize(
    "prefix, who, name",
    [
        ("Łucja O'Neil_657_assignsubmission_file/", "657", "Łucja O'Neil"),
        ("李 伟_657_assignsubmission_file_/", "657", "李 伟"),
        ("Ann_2 Lee_657_assignsubmission_file_", "657", "Ann_2 Lee"),
        ("oneilsam_956_4679_", "956", "oneilsam"),
        ("oneilsam_LATE_956_4679_", "956", "oneilsam"),
        ("s001/", "s001", "s001"),
    ],
)
def test_each_layout_gives_the_student_and_the_way_back(
    read, wrapper, prefix, who, name
):
    files = [f"{NAME}_1_2_final.ipynb", "my_notes.pdf"]
    litter = [f"__MACOSX/{prefix}._a.ipynb", ".DS_Store"]
    (found,) = read([wrapper + prefix + file for file in files] + litter)
    assert (found.id, found.name, found.prefix) == (who, name, prefix)
    assert list(found.files) == files
    assert found.notes == ["handed in late"] * ("LATE" in prefix)


def test_namesakes_are_kept_apart_and_a_stray_file_is_noted(read):
    names = [f"Wei Li_{n}_assignsubmission_file/a.ipynb" for n in (1, 2)]
    found = read([*names, "by email.ipynb", "Grades.csv"])
    assert [(s.id, bool(s.notes)) for s in found] == [
        ("1", False),
        ("2", False),
        ("by email", True),
    ]


def test_a_year_in_a_name_is_not_taken_for_an_id(read):
    assert len(read(["lee_2025_1_work.ipynb", "ng_2025_1_work.ipynb"])) == 2


def test_nbgraders_folder_gives_this_assignment_only(tmp_path):
    for name in (f"a/{NAME}", "a/2-transforms", "b/2-transforms", "a/.checkpoints"):
        (tmp_path / name).mkdir(parents=True)
        (tmp_path / name / "x.ipynb").touch()
    (found,) = archive.read_submissions(tmp_path, NAME, ["2-transforms"])
    assert (found.id, list(found.files)) == ("a", [f"{NAME}/x.ipynb"])


def test_a_students_own_archive_is_opened_and_a_bad_one_stops_nobody(read):
    good, bad = read({"a/w.zip": zipped(["w/x.ipynb"]), "b/w.zip": zipped(["../x"])})
    assert list(good.files) == ["w.zip/w/x.ipynb"]
    assert not bad.files and "leads outside" in bad.notes[0]


@pytest.mark.parametrize("name", ["../x", "a/../../x", "/x", "C:x", "a\\..\\..\\x"])
def test_a_path_that_leads_outside_is_refused(read, name):
    with pytest.raises(Refusal, match="leads outside"):
        read(["a/a.ipynb", name])


def test_a_link_is_refused(read):
    link = zipfile.ZipInfo("a/a.ipynb")
    link.external_attr = stat.S_IFLNK << 16
    with pytest.raises(Refusal, match="leads outside"):
        read([link])


def test_the_size_that_counts_is_the_unpacked_one(read, monkeypatch):
    monkeypatch.setattr(archive, "MOST_BYTES", 1_000_000)
    with pytest.raises(Refusal, match="holds 2 MB .* limits are 1 MB"):
        read({"a/a.ipynb": bytes(2_000_000)})


@pytest.mark.parametrize(
    "content, reason",
    [(zipped([]), "no work"), (zipped(["a"])[:40], "not a zip")],
    ids=["empty", "cut"],  # not the bytes, which hold the time
)
def test_an_empty_or_cut_archive_is_refused(tmp_path, content, reason):
    (tmp_path / "a.zip").write_bytes(content)
    with pytest.raises(Refusal, match=reason):
        archive.read_submissions(tmp_path / "a.zip", NAME)
