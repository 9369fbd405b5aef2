"""Install the project in new environments, as its readers do, and use it there."""

import json
import os
import re
import secrets
import shutil
import subprocess
import sys
import time
from contextlib import contextmanager
from importlib.resources import files
from pathlib import Path

import nbformat
import pytest
from pages import ROOT, labels, page_names, page_path
from playwright.sync_api import expect
from student_notebooks import write_edition

pytestmark = pytest.mark.slow

NOTEBOOKS = [f"{name}.ipynb" for name in page_names()]
NOTEBOOKS = [name for name in NOTEBOOKS if (ROOT / name).exists()]
PLAIN, MYST = ".jp-MarkdownCell .jp-RenderedMarkdown", ".jp-MarkdownCell .myst"
MYST_ON = {"disabledExtensions": {"jupyterlab-myst": False}}  # if it is installed
RAW = r":::|:label:|\{prf:|\{eq\}|\$|\\frac|\*\*"
# How MyST marks a lost reference, bad mathematics and an unknown directive.
ERROR_MARKS = '.text-yellow-600, .text-red-500, .myst-exercise[class*="border-red"]'
# Draw all cells at once, and ask no questions.
LAB_SETTINGS = {
    "notebook-extension/tracker": {"windowingMode": "none"},
    "apputils-extension/notification": {"fetchNews": "false"},
}


def run(*command, **options):
    result = subprocess.run(command, capture_output=True, text=True, **options)
    assert result.returncode == 0, result.stdout + result.stderr
    return result.stdout


class Environment:
    """A new virtual environment, which sees nothing of the one running the tests."""

    def __init__(self, folder, *requirements, cwd=None):
        run(sys.executable, "-m", "venv", folder)
        self.python = folder / "bin" / "python"
        self.variables = {
            **{k: v for k, v in os.environ.items() if not k.startswith("PYTHON")},
            "PATH": f"{folder / 'bin'}{os.pathsep}{os.defpath}",
            "JUPYTER_CONFIG_DIR": str(folder / "config"),
            "JUPYTER_DATA_DIR": str(folder / "data"),
        }
        self.install(*requirements, cwd=cwd or folder)

    def install(self, *requirements, cwd):
        self.run("-m", "pip", "install", "--no-compile", *requirements, cwd=cwd)

    def run(self, *arguments, cwd):
        return run(self.python, *arguments, cwd=cwd, env=self.variables)


@pytest.fixture(scope="module")
def repository(tmp_path_factory):
    """The files that git does not ignore, committed to a new repository."""
    folder = tmp_path_factory.mktemp("repository")
    listing = run("git", "ls-files", "-zco", "--exclude-standard", cwd=ROOT)
    for name in listing.split("\0"):
        if (ROOT / name).is_file():
            (folder / name).parent.mkdir(parents=True, exist_ok=True)
            shutil.copy(ROOT / name, folder / name)
    identity = ["-c", "user.name=Test", "-c", "user.email=test@example.invalid"]
    for command in (["init"], ["add", "."], [*identity, "commit", "-m", "Copy"]):
        run("git", *command, cwd=folder)
    return folder


def test_the_wheel_solves_and_holds_the_reference_data(repository, tmp_path):
    run(sys.executable, "-m", "build", "--outdir", tmp_path, repository)
    (wheel,) = tmp_path.glob("*.whl")
    environment = Environment(tmp_path / "env", "-c", ROOT / "requirements.txt", wheel)
    program = """
import numpy as np, vhe_lite as vhe
grid = vhe.Grid(64)
heat = vhe.solve_w(lambda w: 1 + 0 * w, np.sin(2 * np.pi * grid.x), grid, t_end=0.01)
assert abs(heat.w[-1].max() - np.exp(-4 * np.pi**2 * 0.01)) < 1e-3
print(vhe.__file__)"""
    package = Path(environment.run("-c", program, cwd=tmp_path).strip()).parent
    assert package.is_relative_to(tmp_path / "env")
    data = list((repository / "vhe_lite" / "data").iterdir())
    assert data
    for file in data:
        assert (package / "data" / file.name).read_bytes() == file.read_bytes()


@pytest.mark.chapter(11)
def test_a_downloaded_chapter_runs_after_one_install_from_git(repository, tmp_path):
    requirement = f"vhe-lite[student] @ git+file://localhost{repository}"
    pins = ROOT / "requirements.txt"
    environment = Environment(tmp_path / "env", "-c", pins, requirement)
    # This chapter also reads the reference data.
    write_edition(tmp_path / "edition")
    chapter = shutil.copy(tmp_path / "edition/11-second-solution.ipynb", tmp_path)
    environment.run("-m", "jupyter", "execute", "--inplace", chapter, cwd=tmp_path)
    outputs = [
        output
        for cell in nbformat.read(chapter, as_version=4).cells
        for output in cell.get("outputs", [])
    ]
    assert any("image/png" in output.get("data", {}) for output in outputs)


def test_repo2docker_accepts_the_repository(repository):
    options = ["--no-build", "--user-id", "1000", "--user-name", "jovyan"]
    command = [sys.executable, "-m", "repo2docker", *options, repository]
    log = subprocess.check_output(command, stderr=subprocess.STDOUT, text=True)
    assert ".binder/requirements.txt" in log
    assert ".binder/postBuild" in log
    assert "python=3.11" in log


def preinstalled_on_binder():
    """Return pins for the Jupyter packages that repo2docker puts in every image."""
    lock = "buildpacks/conda/environment.py-3.11-linux-64.lock"
    text = (files("repo2docker") / lock).read_text("utf-8")
    found = re.findall(r"/(jupyterlab|notebook|jupyter_server)-([\d.]+)-", text)
    assert len(found) == 3
    return [f"{name}=={version}" for name, version in found]


@pytest.fixture(scope="module")
def binder(repository, tmp_path_factory):
    """The environment that the Binder files make, on top of what Binder has."""
    folder = tmp_path_factory.mktemp("binder")
    environment = Environment(folder, *preinstalled_on_binder())
    environment.install("-r", ".binder/requirements.txt", cwd=repository)
    run(repository / ".binder/postBuild", cwd=repository, env=environment.variables)
    return environment


def test_the_packages_on_binder_fit_together(binder, repository):
    assert "No broken" in binder.run("-m", "pip", "check", cwd=repository)


@contextmanager
def jupyterlab(python, variables, folder, repository, new_page):
    """Start JupyterLab, and give a tab in which it is open."""
    for name, settings in LAB_SETTINGS.items():
        path = (
            folder / f"config/lab/user-settings/@jupyterlab/{name}.jupyterlab-settings"
        )
        path.parent.mkdir(parents=True, exist_ok=True)
        path.write_text(json.dumps(settings), "utf-8")
    (folder / "config/labconfig").mkdir()
    (folder / "config/labconfig/page_config.json").write_text(
        json.dumps(MYST_ON), "utf-8"
    )

    token = secrets.token_hex()
    options = [
        "--no-browser",
        "--allow-root",
        "--ip=127.0.0.1",
        "--port=0",
        "--expose-app-in-browser",
        "--LabApp.extension_manager=readonly",
        "--LabApp.check_for_updates_class=jupyterlab.NeverCheckForUpdate",
    ]
    own = {
        "JUPYTER_CONFIG_DIR": str(folder / "config"),
        "JUPYTER_DATA_DIR": str(folder / "data"),
        "JUPYTER_PREFER_ENV_PATH": "0",
        "JUPYTER_TOKEN": token,
    }
    with (folder / "log").open("w", encoding="utf-8") as log:
        server = subprocess.Popen(
            [python, "-m", "jupyterlab", *options],
            cwd=repository,
            env={**variables, **own},
            stderr=log,
        )
    try:
        deadline = time.monotonic() + 180
        while "Control-C" not in (folder / "log").read_text("utf-8"):
            running = server.poll() is None and time.monotonic() < deadline
            assert running, (folder / "log").read_text("utf-8")
            time.sleep(0.2)
        (info,) = (folder / "data" / "runtime").glob("jpserver-*.json")
        url = json.loads(info.read_text("utf-8"))["url"]
        with new_page() as tab:
            tab.goto(f"{url}lab?reset&token={token}")
            tab.wait_for_function("window.jupyterapp?.restored.then(() => true)")
            yield tab
    finally:
        server.terminate()
        server.wait()


@pytest.fixture(scope="module")
def student_lab(binder, repository, tmp_path_factory, new_page):
    folder = tmp_path_factory.mktemp("student")
    with jupyterlab(
        binder.python, binder.variables, folder, repository, new_page
    ) as lab:
        yield lab


@pytest.fixture(scope="module")
def author_lab(repository, tmp_path_factory, new_page):
    folder = tmp_path_factory.mktemp("author")
    with jupyterlab(sys.executable, os.environ, folder, repository, new_page) as lab:
        yield lab


def open_notebook(page, folder, name, rendered, *, with_kernel=False):
    """Open a notebook alone, wait until its text is drawn, and return the source."""
    cells = nbformat.read(folder / name, as_version=4).cells
    page.evaluate(
        """async ([path, shouldStart]) => {
        for (const old of [...jupyterapp.shell.widgets("main")]) old.dispose();
        const kernelPreference = { shouldStart, canStart: shouldStart };
        const { commands } = jupyterapp;
        await commands.execute("docmanager:open", { path, kernelPreference });
        }""",
        [name, with_kernel],
    )
    page.wait_for_function(
        """([selector, count]) => [...document.querySelectorAll(selector)]
        .filter(cell => cell.innerHTML).length == count""",
        arg=[rendered, sum(cell.cell_type == "markdown" for cell in cells)],
    )
    return "\n".join(cell.source for cell in cells if cell.cell_type == "markdown")


def words_outside_formulas(text):
    return text.evaluate_all(
        """cells => cells.map(cell => {
        const copy = cell.cloneNode(true);
        copy.querySelectorAll(".katex, mjx-container, pre, code")
            .forEach(node => node.remove());
        return copy.textContent }).join(" ")"""
    )


@pytest.mark.parametrize("name", NOTEBOOKS, ids=lambda name: Path(name).stem)
def test_a_student_notebook_reads_properly_with_no_extension(
    student_lab, repository, name
):
    name = f"notebooks/{Path(name).name}"
    source = open_notebook(student_lab, repository, name, PLAIN)
    text = student_lab.locator(PLAIN)
    displayed = text.locator("mjx-container[display]")
    expect(displayed).to_have_count(source.count("$$") // 2)
    expect(text.filter(has_text="$")).to_have_count(0)
    expect(text.locator("mjx-merror, details[open]")).to_have_count(0)
    assert text.locator("details").count() == source.count("<details>")
    assert not re.search(RAW, words_outside_formulas(text))


@pytest.mark.parametrize("name", NOTEBOOKS, ids=lambda name: Path(name).stem)
def test_a_source_reads_properly_with_myst(author_lab, repository, name):
    # The extension draws every cell again for each new one, so give it a single cell.
    notebook = nbformat.read(ROOT / name, as_version=4)
    texts = [cell.source for cell in notebook.cells if cell.cell_type == "markdown"]
    notebook.cells = [nbformat.v4.new_markdown_cell("\n\n".join(texts))]
    nbformat.write(notebook, repository / f"{name}.joined.ipynb")
    source = open_notebook(author_lab, repository, f"{name}.joined.ipynb", MYST)
    text = author_lab.locator(MYST)
    # The extension sees one notebook, so it shows another page's label as it is typed.
    others = {page_path(other) for other in page_names()} - {ROOT / name}
    elsewhere = "|".join(label for path in others for label in labels(path))
    errors = text.locator(ERROR_MARKS).filter(
        has_not_text=re.compile(f"^({elsewhere})$")
    )
    expect(errors).to_have_text([])
    words = words_outside_formulas(text)
    assert not re.search(RAW, words)
    assert words.count("Solution to") == source.count("{solution}")
    assert text.locator(".katex-display").count() == source.count("$$") // 2


@pytest.mark.chapter(1)
def test_run_all_gives_live_sliders_and_no_solution(student_lab, repository):
    page, name = student_lab, "notebooks/01-liquid-crystals.ipynb"
    open_notebook(page, repository, name, PLAIN, with_kernel=True)
    page.evaluate(
        """async () => {
        await jupyterapp.shell.currentWidget.sessionContext.ready;
        await jupyterapp.commands.execute("notebook:run-all-cells") }"""
    )
    explorer = page.locator(".vhe-explorer").first
    image = explorer.locator("img")
    before = image.get_attribute("src")
    handle = explorer.locator(".noUi-handle").first
    at_start = float(handle.get_attribute("aria-valuenow")) == 0
    handle.press("ArrowRight" if at_start else "ArrowLeft")
    expect(image).not_to_have_attribute("src", before)
    expect(page.locator('[data-mime-type$="jupyter.stderr"]')).to_have_count(0)
    expect(page.locator(f"{PLAIN} details[open]")).to_have_count(0)
