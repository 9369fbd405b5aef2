"""Check this Python, then install the book's pinned packages in a new environment.

Usage: python book/_tools/install.py [FOLDER], where the default folder is .venv.
The syntax is kept simple, so that an old Python 3 gets as far as the message.
"""

import os
import subprocess
import sys
from pathlib import Path

ROOT = Path(__file__).resolve().parents[2]
SCRIPTS = "Scripts" if os.name == "nt" else "bin"
OLDEST, NEWEST = (3, 11, 2), (3, 14)
NEEDED = """\
This book needs Python 3.11.2 to 3.14, but {python} is {version}.
Nothing has been installed. {cure}"""
OTHER_PYTHON = (
    "Name another Python, as in\n    make PYTHON=python3.13 book\n"
    "or, on Windows,\n    py -3.13 book/_tools/install.py"
)
FOR_STUDENTS = """

The pinned packages have no wheels for this Python. A student does not need them:
    {python} -m venv .venv
    {own} -m pip install ".[student]"
    {own} book/_tools/student_notebooks.py
    {own} -m jupyterlab notebooks/index.ipynb"""
NO_VENV = "This Python cannot make an environment, for the reason given above."
ON_DEBIAN = " On Debian or Ubuntu, first run\n    sudo apt install python3-venv"
TOO_DEEP = """\
Windows allows {limit} characters in a path, and the packages in
    {folder}
would need {needed}. Nothing has been installed.
Move the book to a folder with a shorter path, such as C:\\vhe."""
MYST_IS_ON = """\
The packages are installed, but JupyterLab's MyST extension could not be switched off:
{reason}
It spoils the formulas in folded solutions. To try again, run
    "{program}" disable jupyterlab-myst"""
WINDOWS_LIMIT = 259
LONGEST_INSIDE = 156  # the longest path that the pinned packages add to the folder's


def allows_long_paths() -> bool:
    if sys.platform != "win32":
        return True
    import winreg

    name = r"SYSTEM\CurrentControlSet\Control\FileSystem"
    try:
        with winreg.OpenKey(winreg.HKEY_LOCAL_MACHINE, name) as key:
            return bool(winreg.QueryValueEx(key, "LongPathsEnabled")[0])
    except OSError:
        return False


def check_path(folder: Path) -> None:
    whole = os.path.abspath(str(folder))
    needed = len(whole) + LONGEST_INSIDE
    if needed > WINDOWS_LIMIT and not allows_long_paths():
        sys.exit(TOO_DEEP.format(limit=WINDOWS_LIMIT, folder=whole, needed=needed))


def check_python(python: str, cure: str) -> None:
    program = "import sys; print('%d.%d.%d' % sys.version_info[:3])"
    text = subprocess.check_output([python, "-c", program]).decode().strip()
    version = tuple(map(int, text.split(".")))
    if version[:2] > NEWEST:
        own = os.path.join(".venv", SCRIPTS, "python")
        launcher = "py" if os.name == "nt" else "python3"
        cure += FOR_STUDENTS.format(python=launcher, own=own)
    if version < OLDEST or version[:2] > NEWEST:
        sys.exit(NEEDED.format(python=python, version=text, cure=cure))


def switch_off_myst(program: str) -> None:
    """Students are better off without it. Authors switch it on."""
    try:
        command = [program, "disable", "jupyterlab-myst"]
        subprocess.check_output(command, stderr=subprocess.STDOUT)
    except (OSError, subprocess.CalledProcessError) as error:
        output = getattr(error, "output", b"").decode("utf-8", "replace").strip()
        reason = output or str(error)
        print(MYST_IS_ON.format(reason=reason, program=program), file=sys.stderr)


def install(folder: Path) -> None:
    check_path(folder)
    scripts = folder / SCRIPTS
    python = str(scripts / "python")
    if any(scripts.glob("pip*")):
        check_python(python, "Delete the folder " + str(folder) + ", and try again.")
    else:
        check_python(sys.executable, OTHER_PYTHON)
        if subprocess.call([sys.executable, "-m", "venv", str(folder)]):
            sys.exit(NO_VENV + (ON_DEBIAN if sys.platform == "linux" else ""))
    print("Installing the packages in", folder, "(a minute or two)", flush=True)
    pip = [python, "-m", "pip", "install", "--quiet"]
    if subprocess.call([*pip, "-r", str(ROOT / "requirements.txt"), "-e", str(ROOT)]):
        sys.exit("The installation failed, for the reason that pip gives above.")
    switch_off_myst(str(scripts / "jupyter-labextension"))
    (folder / ".installed").touch()


if __name__ == "__main__":
    install(Path(sys.argv[1]) if len(sys.argv) > 1 else ROOT / ".venv")
