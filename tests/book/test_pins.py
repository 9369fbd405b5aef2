"""The pins install without a compiler, and an unsupported Python is turned away."""

import itertools
import os
import subprocess
import sys
from pathlib import Path

import install
import pytest
from pages import ROOT

PYTHONS = ["3.11.2", "3.12", "3.13", "3.14"]
SYSTEMS = ["manylinux_2_28", "pc-windows-msvc", "apple-darwin"]
PLATFORMS = [f"{chip}-{name}" for name in SYSTEMS for chip in ("x86_64", "aarch64")]
NEEDS_A_COMPILER = {("3.11.2", "aarch64-pc-windows-msvc")}  # as the README says


@pytest.mark.slow
@pytest.mark.parametrize("python, platform", [*itertools.product(PYTHONS, PLATFORMS)])
def test_the_pins_are_complete_and_resolve_to_wheels(python, platform):
    command = [sys.executable, "-m", "uv", "pip", "compile", "--only-binary=:all:"]
    target = [f"--python-version={python}", f"--python-platform={platform}"]
    result = subprocess.run(
        [*command, *target, "--no-header", "--no-annotate", "requirements.txt"],
        cwd=ROOT,
        env={**os.environ, "MACOSX_DEPLOYMENT_TARGET": "14.0"},
        capture_output=True,
        text=True,
    )
    if (python, platform) in NEEDS_A_COMPILER:
        assert "no usable wheels" in " ".join(result.stderr.split())
        return
    assert result.returncode == 0, result.stderr
    lines = (ROOT / "requirements.txt").read_text("utf-8").splitlines()
    unpinned = set(result.stdout.split()) - {line.split(";")[0] for line in lines}
    assert {pin.split("==")[0] for pin in unpinned} <= {"setuptools"}


@pytest.mark.parametrize("version", ["3.9.18", "3.11.1", "3.15.0"])
def test_an_unsupported_python_installs_nothing(version, tmp_path, monkeypatch):
    monkeypatch.setattr(subprocess, "check_output", lambda command: version.encode())
    with pytest.raises(SystemExit, match=f"3.11.2 to 3.14, but .* is {version}"):
        install.install(tmp_path / "env")
    assert not any(tmp_path.iterdir())


@pytest.mark.parametrize("version", ["3.11.2", "3.14.9"])
def test_the_oldest_and_the_newest_python_are_let_through(
    version, tmp_path, monkeypatch
):
    commands = []

    def answer(command, **_):
        commands.append(command)
        return version.encode()

    monkeypatch.setattr(subprocess, "check_output", answer)
    monkeypatch.setattr(subprocess, "call", lambda command: commands.append(command))
    install.install(tmp_path)
    assert [command[2] for command in commands[1:]] == [
        "venv",
        "pip",
        "jupyterlab-myst",
    ]
    assert (tmp_path / ".installed").exists()


def test_a_python_that_is_too_new_is_told_what_a_student_can_do(tmp_path, monkeypatch):
    monkeypatch.setattr(subprocess, "check_output", lambda command: b"3.15.0")
    with pytest.raises(SystemExit, match=r'pip install "\.\[student\]"'):
        install.install(tmp_path / "env")


def test_a_path_too_long_for_windows_installs_nothing(tmp_path, monkeypatch):
    monkeypatch.setattr(install, "allows_long_paths", lambda: False)
    top = Path(tmp_path.anchor)
    install.check_path(top / ("a" * (103 - len(str(top)))))
    with pytest.raises(SystemExit, match="would need 260"):
        install.check_path(top / ("a" * (104 - len(str(top)))))
    with pytest.raises(SystemExit, match="shorter path"):
        install.install(tmp_path / ("a" * 104))
    assert not any(tmp_path.iterdir())


def test_a_failure_to_switch_off_myst_is_reported(tmp_path, capsys):
    install.switch_off_myst(sys.executable)  # it has no script named "disable"
    assert "can't open file" in capsys.readouterr().err
    install.switch_off_myst(str(tmp_path / "missing"))
    assert "could not be switched off" in capsys.readouterr().err
