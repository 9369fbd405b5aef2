"""Execute a notebook again only when it, or the code behind it, has changed.

The notebook cache looks at code cells alone. Here each notebook gets a cache of its
own, named after a digest of the package files that it depends on.
"""

import hashlib
import json
import os
import re
import time
from concurrent.futures import ThreadPoolExecutor, as_completed
from contextlib import suppress
from importlib.metadata import version
from pathlib import Path

import nbformat
from jupyter_cache import get_cache
from jupyter_cache.base import CacheBundleIn
from kernels import run_notebook
from nbclient.exceptions import CellExecutionError
from sphinx.application import Sphinx
from sphinx.environment import BuildEnvironment
from sphinx.errors import SphinxError
from sphinx.util import logging

from .plumbing import tag_cells

logger = logging.getLogger(__name__)

ROOT = Path(__file__).resolve().parents[3]
LIBRARIES = ("numpy", "scipy", "matplotlib", "sympy")
MAX_KERNELS = 4


class NotebookError(SphinxError):
    category = "A notebook failed"


def dependencies(source: str, package: Path) -> list[Path]:
    """Return the package's files, less the demos that the source cannot reach.

    A chapter's exercise checks, ``demos/exercises/_WORD.py``, are reached by the
    source's WORD, which begins the label of each exercise.
    """
    files = {
        path
        for path in package.rglob("*")
        if path.is_file() and "__pycache__" not in path.parts
    }
    optional = [*package.glob("demos/*.py"), *package.glob("demos/exercises/_*.py")]
    unused = {path for path in optional if path.stem != "__init__"}
    own_words = set(re.findall(r"\w+", source))
    checks = [
        path.stem
        for path in unused
        if path.parent.name == "exercises" and path.stem[1:] in own_words
    ]
    texts = [source, *checks]
    while texts:
        words = set(re.findall(r"\w+", texts.pop()))
        named = {path for path in unused if path.stem in words}
        unused -= named
        texts += [path.read_text("utf-8") for path in named]
    return sorted(files - unused)


def digest(files: list[Path]) -> str:
    parts = [version(library).encode() for library in LIBRARIES]
    parts += [path.name.encode() + path.read_bytes() for path in files]
    return hashlib.sha256(b"\0".join(parts)).hexdigest()[:16]


def build_version(book: Path) -> int:
    """Return a number that changes with the code that builds the pages."""
    files = [*book.glob("_ext/**/*.py"), *book.glob("_tools/**/*.py")]
    return int(digest(sorted(files)), 16)


def cache_folder(env: BuildEnvironment, docname: str) -> tuple[Path, list[Path]]:
    """Return the notebook's cache, and the files that its name depends on."""
    notebook = nbformat.read(env.doc2path(docname), as_version=4)
    code = "\n".join(cell.source for cell in notebook.cells if cell.cell_type == "code")
    files = dependencies(code, ROOT / "vhe_lite")
    return ROOT / "_build" / ".jupyter_cache" / docname / digest(files), files


def read_tagged(path: Path) -> nbformat.NotebookNode:
    """Read a notebook as Sphinx will see it. The cache tells tags apart."""
    notebook = nbformat.read(path, as_version=4)
    tag_cells(notebook.cells)
    return notebook


def is_run(notebook: nbformat.NotebookNode) -> bool:
    return notebook.metadata.get("mystnb", {}).get("execution_mode") != "off"


def execute(
    env: BuildEnvironment, docname: str, notebook: nbformat.NotebookNode
) -> None:
    """Put the notebook's outputs in its cache, unless they are there."""
    path = Path(env.doc2path(docname))
    if not is_run(notebook):
        return
    cache = get_cache(cache_folder(env, docname)[0])
    with suppress(KeyError):
        cache.match_cache_notebook(notebook)
        return
    logger.info(f"executing {docname}")
    try:
        run_notebook(notebook, path.parent, timeout=env.config.nb_execution_timeout)
    except CellExecutionError as error:
        raise NotebookError(f"{docname}: {error}") from None
    bundle = CacheBundleIn(notebook, str(path))
    cache.cache_notebook_bundle(bundle, check_validity=False, overwrite=True)


def is_notebook(env: BuildEnvironment, docname: str) -> bool:
    is_left_out = docname in env.config.left_out
    return str(env.doc2path(docname)).endswith(".ipynb") and not is_left_out


def execute_all(app: Sphinx, env: BuildEnvironment, docnames: list[str]) -> None:
    """Fill the caches several at a time, where Sphinx would take them in turn."""
    # Read in this thread: in Python 3.11, two threads cannot parse code at once.
    notebooks = {
        name: read_tagged(Path(env.doc2path(name)))
        for name in docnames
        if is_notebook(env, name)
    }
    start = time.monotonic()
    # One kernel more than there are cores, since each idles as it starts and stops.
    with ThreadPoolExecutor(min((os.cpu_count() or 1) + 1, MAX_KERNELS)) as pool:
        jobs = [pool.submit(execute, env, *item) for item in notebooks.items()]
        for done, job in enumerate(as_completed(jobs), start=1):
            if job.exception():
                pool.shutdown(cancel_futures=True)
            job.result()
            seconds = time.monotonic() - start
            logger.info(f"{done} of {len(jobs)} notebooks ready after {seconds:.0f} s")


def use_cache(app: Sphinx, docname: str, source: list[str]) -> None:
    if is_notebook(app.env, docname):
        cache, files = cache_folder(app.env, docname)
        for path in files:
            app.env.note_dependency(str(path))
        notebook = json.loads(source[0])
        notebook["metadata"].setdefault("mystnb", {})["execution_cache_path"] = str(
            cache
        )
        source[0] = json.dumps(notebook)


def setup(app: Sphinx) -> None:
    # The kernels inherit these.
    os.environ.update(VHE_EXPLORER="precompute", VHE_PROGRESS="0")
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")
    app.connect("env-before-read-docs", execute_all)
    app.connect("source-read", use_cache)
