"""On Colab's packages, the first cell installs, and the students' notebooks run."""

import json
import subprocess
import sys
import zipfile
from pathlib import Path

import pytest
from edition.first_cell import first_cell
from edition.links import Addresses
from edition.notebook import student_notebooks
from kernels import run_notebook
from nbformat.v4 import new_code_cell, new_notebook
from pages import ROOT

pytestmark = [
    pytest.mark.slow,
    pytest.mark.skipif(sys.version_info >= (3, 14), reason="Colab's NumPy is older"),
]

ADDRESSES = Addresses("", "https://github.com/owner/name")
PACKAGES = Path(__file__).with_name("colab-packages.txt")
WIDGET = "application/vnd.jupyter.widget-view+json"
# Move the first slider of the notebook, if it has one, and clear up for the next.
AFTER_EACH = """
import ipywidgets
alive = list(ipywidgets.Widget.widgets.values())
for box in [one for one in alive if isinstance(one, ipywidgets.VBox)][:1]:
    slider, picture = box.children[0].children[0], box.children[-2]
    before = picture.value
    slider.index = 0 if slider.index else 1
    assert picture.value.startswith("<img") and picture.value != before
    print("A slider moved.")
for one in alive:
    one.close()
%reset -f"""


def uv(*arguments):
    return subprocess.check_output([sys.executable, "-m", "uv", *arguments], text=True)


@pytest.fixture(scope="module")
def colab(tmp_path_factory):
    """Return a new environment's folder, and its packages before the first cell."""
    folder = tmp_path_factory.mktemp("colab")
    python = folder / "env/bin/python"
    uv("venv", "--python", sys.executable, folder / "env")
    uv("pip", "install", "--python", python, "pip", "-r", PACKAGES)
    before = uv("pip", "freeze", "--python", python).splitlines()

    with zipfile.ZipFile(folder / "main.zip", "w") as archive:  # as GitHub lays it out
        files = [ROOT / name for name in ("pyproject.toml", "README.md", "LICENSE")]
        for path in [*files, *(ROOT / "vhe_lite").rglob("*")]:
            archive.write(path, "name-main" / path.relative_to(ROOT))
    code = first_cell(ADDRESSES).source
    code = code.replace(f"{ADDRESSES.repository}/archive", folder.as_uri())
    assert ADDRESSES.repository not in code
    on_colab = "import sys; sys.modules['google.colab'] = sys"
    with pytest.MonkeyPatch.context() as patch:
        patch.delenv("PYTHONPATH", raising=False)
        patch.setenv("PATH", str(python.parent))  # which holds no git
        program = f"{on_colab}\n{code}\nimport vhe_lite"
        subprocess.run([python, "-c", program], cwd=folder, check=True)
    return folder, before


def test_the_first_cell_adds_one_package_and_changes_none(colab):
    folder, before = colab
    after = uv("pip", "freeze", "--python", folder / "env/bin/python").splitlines()
    assert [line.split()[0] for line in set(before) ^ set(after)] == ["vhe-lite"]


def test_every_notebook_runs_with_live_sliders(colab, monkeypatch):
    folder, _ = colab
    start = [
        str(folder / "env/bin/python"),
        "-m",
        "ipykernel",
        "-f",
        "{connection_file}",
    ]
    (folder / "kernels/colab").mkdir(parents=True)
    spec = {"argv": start, "display_name": "Colab", "language": "python"}
    (folder / "kernels/colab/kernel.json").write_text(json.dumps(spec), "utf-8")
    monkeypatch.setenv("JUPYTER_PATH", str(folder))
    for name in ("PYTHONPATH", "VHE_EXPLORER"):
        monkeypatch.delenv(name, raising=False)

    # One kernel serves all, which saves a third of the time.
    cells = {
        name: [
            new_code_cell(source)
            for source in [
                *(cell.source for cell in notebook.cells if cell.cell_type == "code"),
                AFTER_EACH,
            ]
        ]
        for name, notebook in student_notebooks(ADDRESSES, together=False).items()
    }
    book = new_notebook(cells=[cell for some in cells.values() for cell in some])
    owners = [name for name, some in cells.items() for _ in some]
    run_notebook(book, folder, kernel_name="colab", store_widget_state=False)

    outputs = [
        (name, output)
        for name, cell in zip(owners, book.cells, strict=True)
        for output in cell.outputs
    ]
    assert [
        (name, out.text) for name, out in outputs if out.get("name") == "stderr"
    ] == []
    with_sliders = {name for name, out in outputs if WIDGET in out.get("data", {})}
    moved = {name for name, out in outputs if "A slider moved" in out.get("text", "")}
    assert "book/index" in moved and moved == with_sliders
