"""Run the benchmarks, and print their tables in Markdown.

All parts together take about twenty minutes; `paper` and `laboratory` take five each.
"""

import argparse
import os
import platform
import re
from importlib.metadata import PackageNotFoundError, version
from pathlib import Path

# One core for every solver. These are read when NumPy and Numba are imported.
os.environ.update(OPENBLAS_NUM_THREADS="1", NUMBA_NUM_THREADS="1")

import barenblatt
import peers
import scaling
import stefan
import step_cost
import viscosity
from measure import table

APPENDIX = Path(__file__).parents[1] / "book" / "appendices" / "benchmarks.md"


def processor() -> str:
    """Return the processor's name."""
    info = Path("/proc/cpuinfo")
    found = re.search(
        r"model name\s*: (.*)", info.read_text("utf-8") if info.exists() else ""
    )
    return found[1] if found else platform.processor()


def machine() -> str:
    """Describe the hardware and the software."""
    system = f"{platform.system()} {platform.machine()}"
    rows = [
        ["Processor", f"{processor()}, one core of {os.cpu_count()}, {system}"],
        ["Python", platform.python_version()],
    ]
    for package in ("NumPy", "SciPy", "py-pde", "Numba", "FiPy"):
        try:
            rows.append([package, version(package)])
        except PackageNotFoundError:
            rows.append([package, "not installed"])
    return table(["Part", "Version"], rows)


def notebook_table() -> str:
    """Time the notebooks. Only this part needs Jupyter."""
    import notebooks

    return table(notebooks.HEADER, notebooks.rows())


def laboratory_table() -> str:
    """Time the laboratory's sliders. This needs a browser."""
    import laboratory

    return laboratory.report()


def pages_table() -> str:
    """Time the loading of two chapters, in a browser."""
    import page_loads

    return page_loads.report()


def marking_table() -> str:
    """Time the marking of a class. Only this part needs nbgrader."""
    import marking

    return marking.report()


PARTS = {
    "steps": step_cost.report,
    "scaling": scaling.report,
    "scipy": viscosity.against_scipy,
    "barenblatt": barenblatt.report,
    "stefan": stefan.report,
    "peers": peers.speed,
    "solutions": peers.solutions,
    "notebooks": notebook_table,
    "laboratory": laboratory_table,
    "pages": pages_table,
    "marking": marking_table,
    "paper": viscosity.against_paper,
}


def write(name: str, new: str) -> None:
    """Replace the table that follows the comment `% table: name` in the appendix."""
    text = APPENDIX.read_text(encoding="utf-8")
    text, count = re.subn(rf"(% table: {name}\n\n)(\|.*\n)+", rf"\g<1>{new}\n", text)
    if count != 1:
        raise SystemExit(f"{APPENDIX} needs one table after '% table: {name}'")
    APPENDIX.write_text(text, encoding="utf-8")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("parts", nargs="*", help=f"any of {', '.join(PARTS)}, or all")
    parser.add_argument("--write", action="store_true", help="update the appendix")
    options = parser.parse_args()
    names = list(PARTS) if options.parts in ([], ["all"]) else options.parts
    if unknown := set(names) - set(PARTS):
        parser.error(
            f"no part is called {min(unknown)}; choose from {', '.join(PARTS)}"
        )
    for name, part in [("machine", machine), *((name, PARTS[name]) for name in names)]:
        result = part()
        print(f"## {name}\n\n{result}\n", flush=True)
        # A partial run may lack the packages that the other tables were made with.
        if options.write and (name != "machine" or names == list(PARTS)):
            write(name, result)


if __name__ == "__main__":
    main()
