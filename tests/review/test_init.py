import json
import os
import re
import subprocess
import textwrap
from pathlib import Path
from types import SimpleNamespace

import pytest

from mdspec.review import starter

URL = "https://example.com/mdspec.git"


def installed_from(monkeypatch, record):
    distribution = SimpleNamespace(read_text=lambda name: record and json.dumps(record))
    monkeypatch.setattr(starter.metadata, "distribution", lambda name: distribution)


def install_step():
    """Runs the workflow's own lines, with a `python` that only prints its arguments."""
    workflow = Path(starter.WORKFLOW).read_text()
    source = re.search(r'MDSPEC_SOURCE: "(.*)"', workflow)[1]
    script = 'python() { echo "$@"; }\n' + textwrap.dedent(re.search(r" +case .*?esac", workflow, re.S)[0])
    done = subprocess.run(["bash", "-c", script], env={**os.environ, "MDSPEC_SOURCE": source}, capture_output=True)
    return done.returncode, done.stdout.decode().strip()


def test_a_new_project_passes_and_is_in_the_plain_form(project):
    assert project.run("init", "new", "--source", "./vendor/mdspec").status == 0
    assert project.run("check", "--strict", "new").status == 0
    assert project.run("fmt", "--check", "new").status == 0


def test_nothing_is_overwritten(project):
    project.write(starter.SPEC, "# Mine.")
    assert "Kept design.mds" in project.run("init").out
    assert Path(starter.SPEC).read_text() == "# Mine."
    assert project.run("init", starter.SPEC).status == 2


def test_ci_installs_the_commit_that_is_installed_here(project, monkeypatch):
    installed_from(monkeypatch, {"url": URL, "vcs_info": {"vcs": "git", "commit_id": "abc123"}})
    assert project.run("init").err == ""
    assert install_step() == (0, f"-m pip install git+{URL}@abc123")


@pytest.mark.parametrize(
    "record",
    [
        None,
        {"url": "file:///src/mdspec", "dir_info": {}},
        {"url": "file:///src/mdspec", "vcs_info": {"vcs": "git", "commit_id": "abc123"}},
        {"url": "https://token@example.com/a.git", "vcs_info": {"vcs": "git", "commit_id": "abc123"}},
    ],
)
def test_with_no_source_ci_fails_and_says_why(project, monkeypatch, record):
    installed_from(monkeypatch, record)
    assert "CI will fail" in project.run("init").err
    for _ in range(2):
        status, said = install_step()
        assert status == 1
        assert said.startswith("::error::Set MDSPEC_SOURCE")
        project.write(starter.WORKFLOW, Path(starter.WORKFLOW).read_text().replace(starter.UNKNOWN_SOURCE, "mdspec"))


@pytest.mark.parametrize("source", ["mdspec", "mdspec==1", "", './a"b', "./${{ a }}", "git+https://a:b@example.com/c"])
def test_a_source_is_a_git_url_or_a_path(project, source):
    assert project.run("init", "--source", source).status == 2
    assert not Path(starter.SPEC).exists()
