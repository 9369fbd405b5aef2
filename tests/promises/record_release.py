"""Store what a release gave its users, for the tests beside this file.

Run it with the release's own Python, in a checkout of the release, after `make book`:

    .venv/bin/python path/to/record_release.py path/to/release-N.tar.xz
"""

import importlib
import inspect
import json
import pickle
import re
import shutil
import subprocess
import sys
import tarfile
import tempfile
from pathlib import Path

import numpy as np

MODULES = ["", ".analysis", ".paper", ".plots", ".explorer"]


def parameters(function):
    """Return the name, the kind and the default of each parameter."""

    def default(value):
        if value is inspect.Parameter.empty:
            return "required"
        return repr(value) if isinstance(value, int | float | str | None) else "some"

    try:
        found = inspect.signature(function).parameters.values()
    except (TypeError, ValueError):
        return []
    return [[p.name, p.kind.name, default(p.default)] for p in found]


def public_names():
    """Describe the public modules, and all that the demos define."""
    names = {}
    demos = [f".demos.{path.stem}" for path in Path("vhe_lite/demos").glob("[a-z]*.py")]
    for suffix in MODULES + sorted(demos):
        module = importlib.import_module(f"vhe_lite{suffix}")
        defined = [
            name
            for name, value in vars(module).items()
            if name[0] != "_" and getattr(value, "__module__", "") == module.__name__
        ]
        for name in getattr(module, "__all__", defined):
            value = getattr(module, name)
            made_by_the_solver = name in ("Solution", "State")
            path = f"{module.__name__}:{name}"
            names[path] = [] if made_by_the_solver else parameters(value)
            if inspect.isclass(value) and not issubclass(value, BaseException | tuple):
                for member, found in inspect.getmembers(value):
                    if member[0] != "_":
                        names[f"{path}.{member}"] = parameters(found)
    return names


def solutions():
    """Return pickled solutions, whose fields are not yet computed, and the fields."""
    import vhe_lite as vhe
    from vhe_lite import paper

    degenerate, smooth = vhe.OseenFrank(0, 1), vhe.OseenFrank(0.3, 2)
    u0 = 1 + np.sin(np.linspace(0, 3, 13)) / 2
    runs = {
        "pinned": (degenerate, paper.u0, vhe.Grid(16), "w"),
        "conservative": (degenerate, paper.u0, vhe.Grid(16), "conservative"),
        "v-neumann": (smooth, u0, vhe.Grid(12, (0, 2), "neumann"), "v"),
        "w-dirichlet": (smooth, u0, vhe.Grid(12, boundary="dirichlet"), "w"),
    }
    solved = {
        name: vhe.solve(*problem, 0.02, scheme=scheme, t_eval=[0, 0.01, 0.02])
        for name, (*problem, scheme) in runs.items()
    }
    solved["solve_w"] = vhe.solve_w(paper.B, paper.w0, vhe.Grid(16), 0.02)
    ends = vhe.Grid(12, boundary=("dirichlet", "neumann"))
    solved["solve_v"] = vhe.solve_v(np.square, u0, ends, 0.02, left=np.cos, right=0.5)
    stored = {}
    for name, solution in solved.items():
        pickled = pickle.dumps(solution)
        fields = ["x", "t", "w", "pinned", "steps", "linear_solves", "scheme", "dt"]
        fields += ["u", "v"] if solution.model else ["v"] if name == "solve_v" else []
        stored[name] = pickled, {key: getattr(solution, key) for key in fields}
    return stored


def make_course(course):
    """Make a course in which one student has been marked on the first assignment."""
    sys.path += ["book/_tools", "tests/course"]
    from submissions import NAMES, hand_in, marks, run, solved

    archive = course.with_suffix(".zip")
    run(
        [
            sys.executable,
            "book/_tools/course.py",
            "--out",
            course,
            "--archive",
            archive,
        ],
        ".",
    )
    archive.unlink()
    hand_in(course, "sample", NAMES[0], solved(course, NAMES[0]))
    run(["nbgrader", "autograde", NAMES[0]], course)
    return {NAMES[0]: marks(course, "sample", NAMES[0])}


def addresses():
    """Return the title of each page, and "" for the other published files."""
    from pages import lecture_plans, page_names

    html, found = Path("_build/html"), {}
    for name in page_names():
        page = (html / f"{name}.html").read_text("utf-8")
        title = re.search(r"<title>(?:\w+\. )?(.*?) &#8212;", page)[1]
        found[f"{name}.html"] = title
        if "/chapters/" in name:
            found[f"slides/{Path(name).name}.html"] = ""
    others = [*html.glob("*.html"), *html.glob("_sources/**/*.*")]
    others += html.glob("_modules/**/*.html")
    found |= {path.relative_to(html).as_posix(): "" for path in sorted(others)}
    extras = [f"slides/{plan.stem}.html" for plan in lecture_plans()]
    extras += ["slides/index.html", "downloads/book.pdf"]
    extras += ["downloads/assignments.zip", "downloads/notebooks.zip"]
    return found | dict.fromkeys(extras, "")


def sections():
    """Return the ids of the sections of each page of the book."""
    html = Path("_build/html")
    return {
        page.relative_to(html).as_posix(): re.findall(
            r'<section [^>]*id="([^"]+)">\s*(?:<span id[^>]*></span>)*<h[123]',
            page.read_text("utf-8"),
        )
        for page in sorted(html.glob("book/**/*.html"))
    }


def anchors():
    """Return the ids of each page's statements, equations, figures and exercises."""
    from pages import labels, page_names, page_path

    found = {}
    for name in page_names():
        html = Path(f"_build/html/{name}.html").read_text("utf-8")
        own = {label.lower() for label in labels(page_path(name))}
        ids = re.findall(r' id="([^"]+)"', html)
        found[f"{name}.html"] = [
            each for each in ids if each.lower().removeprefix("equation-") in own
        ]
    return found


def main(archive):
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        listing = subprocess.check_output(["git", "ls-files", "*.ipynb"], text=True)
        (folder / "notebooks").mkdir()
        for name in listing.split():
            if "/assignments/" not in name:  # those are in the course
                shutil.copy(name, folder / "notebooks")
        tool = [sys.executable, "book/_tools/student_notebooks.py"]
        subprocess.run([*tool, "--out", folder / "edition"], check=True)
        shutil.copy("README.md", folder)
        (folder / "solutions.pickle").write_bytes(pickle.dumps(solutions()))
        record = {
            "marks": make_course(folder / "course"),
            "addresses": addresses(),
            "sections": sections(),
            "anchors": anchors(),
            "names": public_names(),
        }
        (folder / "record.json").write_text(json.dumps(record, indent=1), "utf-8")
        with tarfile.open(archive, "w:xz") as bundle:
            for path in sorted(folder.iterdir()):
                bundle.add(path, path.name, filter=without_caches)


def without_caches(member):
    return None if "__pycache__" in member.name else member


if __name__ == "__main__":
    main(sys.argv[1])
