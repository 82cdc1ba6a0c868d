import os
import subprocess
from pathlib import Path
from typing import NamedTuple

import pytest

from mdspec.cli import main


class Run(NamedTuple):
    status: int
    out: str
    err: str


class Project:
    """A git repository that is the current folder."""

    def __init__(self, capsys):
        self.capsys = capsys

    def git(self, *arguments):
        return subprocess.run(["git", *arguments], check=True, capture_output=True, text=True).stdout

    def write(self, name, text):
        Path(name).parent.mkdir(parents=True, exist_ok=True)
        Path(name).write_text(text, encoding="utf-8", newline="")

    def edit(self, name, old, new):
        text = Path(name).read_text(encoding="utf-8")
        assert old in text
        self.write(name, text.replace(old, new))

    def commit(self, **specs):
        for name, text in specs.items():
            self.write(f"{name}.mds", text)
        self.git("add", "-A")
        self.git("commit", "-qm", "Work")

    def run(self, *arguments):
        self.capsys.readouterr()
        return Run(main(arguments), *self.capsys.readouterr())


@pytest.fixture
def project(tmp_path, monkeypatch, capsys):
    for name in [name for name in os.environ if name.startswith(("GIT_", "GITHUB_"))]:
        monkeypatch.delenv(name)
    monkeypatch.setenv("GIT_CONFIG_GLOBAL", os.devnull)
    monkeypatch.setenv("GIT_CONFIG_NOSYSTEM", "1")
    monkeypatch.setenv("GIT_CEILING_DIRECTORIES", str(tmp_path))
    for role in ("AUTHOR", "COMMITTER"):
        monkeypatch.setenv(f"GIT_{role}_NAME", "test")
        monkeypatch.setenv(f"GIT_{role}_EMAIL", "test@example.com")
    (tmp_path / "project").mkdir()
    monkeypatch.chdir(tmp_path / "project")
    made = Project(capsys)
    made.git("init", "-q", "-b", "main")
    return made
