"""The cell that opens each student's notebook, and sees that vhe_lite is there."""

from nbformat import NotebookNode
from nbformat.v4 import new_code_cell

from .links import Addresses

# This extra asks for nothing that Colab lacks, so pip upgrades nothing there.
EXTRA = "chapters"
FROM_ARCHIVE = """\
# This notebook needs the package vhe_lite. On Colab, this cell installs it.
# Elsewhere, if it is missing, run this line in a new cell and restart the kernel:
#     %pip install "{requirement}"
# If JupyterLab has the MyST extension, switch it off: it spoils folded formulas.
import importlib.util
import subprocess
import sys

if importlib.util.find_spec("vhe_lite") is None:
    if "google.colab" not in sys.modules:
        raise ModuleNotFoundError("Install vhe_lite first, as the comment above says.")
    package = "{requirement}"
    pip = [sys.executable, "-m", "pip", "install", "--quiet", package]
    result = subprocess.run(pip, capture_output=True, text=True)
    if result.returncode:
        raise RuntimeError("pip could not install vhe_lite:\\n" + result.stderr)
    importlib.invalidate_caches()"""
FROM_FOLDER = """\
# This notebook needs the package vhe_lite. If it is missing, download and unpack
# {repository}.
# Run this line with that folder's path in a new cell, then restart the kernel:
#     %pip install "path/to/the/folder[{extra}]"
# If JupyterLab has the MyST extension, switch it off: it spoils folded formulas.
import importlib.util

if importlib.util.find_spec("vhe_lite") is None:
    raise ModuleNotFoundError("Install vhe_lite first, as the comment above says.")"""


def first_cell(addresses: Addresses) -> NotebookNode:
    """Install from GitHub's ZIP archive if there is one, since that needs no git."""
    if addresses.on_github:
        archive = f"{addresses.repository}/archive/{addresses.branch}.zip"
        source = FROM_ARCHIVE.format(requirement=f"vhe-lite[{EXTRA}] @ {archive}")
    else:
        repository = addresses.repository or "a copy of the book's repository"
        source = FROM_FOLDER.format(repository=repository, extra=EXTRA)
    return new_code_cell(source)
