"""The README's example prints what the README says, and its links lead somewhere."""

import re

import pytest
from pages import ROOT


def test_the_example_prints_what_is_shown(capsys):
    text = (ROOT / "README.md").read_text("utf-8")
    code, shown = re.search(
        r"```python\n(.*?)```\s+```text\n(.*?)```", text, re.S
    ).groups()
    exec(code, {})
    assert capsys.readouterr().out == shown


@pytest.mark.parametrize("name", ["README.md", "CONTRIBUTING.md"])
def test_every_local_link_has_a_file(name):
    links = re.findall(r"\]\((?!https:)([^)#]+)", (ROOT / name).read_text("utf-8"))
    assert links
    assert [link for link in links if not (ROOT / link).exists()] == []


def test_no_command_holds_a_placeholder():
    text = (ROOT / "README.md").read_text("utf-8")
    commands = re.sub(
        "#.*", "", "".join(re.findall(r"```console\n(.*?)```", text, re.S))
    )
    assert "pip install" in commands
    assert re.findall(r"\b[A-Z_]{4,}\b(?!=)|<\w+>|path/to", commands) == []
