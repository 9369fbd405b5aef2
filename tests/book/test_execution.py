"""Which files a notebook's cached outputs, and the cached pages, depend on."""

import sys

from pages import ROOT

sys.path.append(str(ROOT / "book" / "_ext"))
from vhe_book.execution import build_version, dependencies  # noqa: E402

FILES = {
    "solver.py": "",
    "demos/__init__.py": "",
    "demos/heat.py": "# the weak form",
    "demos/stiff.py": "",
    "demos/unused.py": "",
    "demos/exercises/__init__.py": "",
    "demos/exercises/_harten.py": "from .. import stiff\nfrom ._shared import close",
    "demos/exercises/_shared.py": "",
    "demos/exercises/_weak.py": "",
}


def test_a_notebook_depends_on_the_demos_and_checks_that_it_names(tmp_path):
    for name, text in FILES.items():
        (tmp_path / name).parent.mkdir(exist_ok=True)
        (tmp_path / name).write_text(text, "utf-8")
    found = dependencies("heat.plot()\ncheck('ex-harten-sum', 1)", tmp_path)
    left_out = set(FILES) - {path.relative_to(tmp_path).as_posix() for path in found}
    assert left_out == {"demos/unused.py", "demos/exercises/_weak.py"}


def test_pages_depend_on_the_code_that_builds_them(tmp_path):
    versions = []
    for name in ["_ext/road/maps.py", "_tools/pages.py", "chapters/one.ipynb"]:
        (tmp_path / name).parent.mkdir(parents=True)
        for text in ["old", "new"]:
            (tmp_path / name).write_text(text, "utf-8")
            versions.append(build_version(tmp_path))
    assert len(set(versions[:4])) == 4
    assert len(set(versions[3:])) == 1
