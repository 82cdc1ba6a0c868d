"""Runs the walk-through of docs/review.md. UPDATE_SNAPSHOTS=1 rewrites its output."""

import os
import re
import shlex
from pathlib import Path

PAGE = Path(__file__).parents[2] / "docs" / "review.md"


def session(project, block):
    lines, status = [], 0
    for command in re.findall(r"^\$ (.*)", block, re.M):
        program, *arguments = shlex.split(command)
        if program == "mdspec":
            status, output, errors = project.run(*arguments)
            output = errors + output
        else:
            output = project.git(*arguments) if program == "git" else {"echo $?": f"{status}\n"}[command]
        lines.append(f"$ {command}\n{output}")
    return "".join(lines)


def patch(project, block):
    name = re.match(r"--- (\S+)", block)[1]
    old, new = ("".join(re.findall(rf"^[ {sign}](.*\n)", block.partition("\n")[2], re.M)) for sign in "-+")
    project.edit(name, old, new)


def test_walkthrough(project):
    def played(match):
        language, block = match.groups()
        if language == "mds":
            project.write(re.match(r"# (\S+)", block)[1], block)
        elif language == "diff":
            patch(project, block)
        return f"```console\n{session(project, block)}```" if language == "console" else match[0]

    page = PAGE.read_text(encoding="utf-8")
    real = re.sub(r"^```(mds|diff|console)\n(.*?)^```", played, page, flags=re.M | re.S)
    if os.environ.get("UPDATE_SNAPSHOTS"):
        PAGE.write_text(page := real, encoding="utf-8")
    assert real == page
    assert "Now failing" in real
    assert project.run("check", "--locked", ".").status == 0
