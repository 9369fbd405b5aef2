"""Which files of the package a notebook's cached outputs depend on."""

import sys

from pages import ROOT

sys.path.append(str(ROOT / "book" / "_ext"))
from vhe_book.execution import dependencies  # noqa: E402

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
