import json
from typing import NamedTuple

import pytest

from mdspec.cli import main


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def file(self):
        return json.loads(self.out)["files"][0]

    @property
    def study(self):
        return self.file["studies"][0]


@pytest.fixture
def mdspec(tmp_path, monkeypatch, capsys):
    """Runs a command on a spec that is given as text."""
    monkeypatch.chdir(tmp_path)

    def run(command, text, *flags):
        (tmp_path / "spec.mds").write_text(text, encoding="utf-8")
        status = main([command, "spec.mds", *flags])
        return Ran(status, *capsys.readouterr())

    return run
