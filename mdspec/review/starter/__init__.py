"""The files that a new project starts with."""

from __future__ import annotations

import json
import re
from importlib import metadata, resources
from urllib.parse import urlsplit

SPEC, WORKFLOW = "design.mds", ".github/workflows/mdspec.yml"
UNKNOWN_SOURCE = "FILL-THIS-IN"

_ATTRIBUTES = "# The plain form has LF line ends, on Windows too.\n*.mds text eol=lf\n*.mds.lock text eol=lf\n"
_SOURCE = re.compile(r"(git\+(https|ssh|file)://|\.{0,2}/)[\w@%+=:,./~#& -]+")


def files(source: str | None) -> dict[str, str]:
    """By path. With no source, the workflow fails until one is filled in."""
    folder = resources.files(__name__)
    workflow = (folder / "workflow.txt").read_text("utf-8").replace("@SOURCE@", source or UNKNOWN_SOURCE)
    return {SPEC: (folder / "spec.txt").read_text("utf-8"), WORKFLOW: workflow, ".gitattributes": _ATTRIBUTES}


def is_source(text: str) -> bool:
    """A git URL or a path, which is safe in the workflow's quotes and holds no password or token."""
    if not _SOURCE.fullmatch(text):
        return False
    url = urlsplit(text)
    return "@" not in url.netloc or (url.scheme == "git+ssh" and url.password is None)


def installed_source() -> str | None:
    """The git URL and commit that this copy was installed from. A folder of this machine is of no use to CI."""
    try:
        record = json.loads(metadata.distribution("mdspec").read_text("direct_url.json") or "")
        url, about = record["url"], record["vcs_info"]
        part = f"#subdirectory={record['subdirectory']}" if "subdirectory" in record else ""
        source = f"{about['vcs']}+{url}@{about['commit_id']}{part}"
    except (metadata.PackageNotFoundError, ValueError, KeyError, TypeError):
        return None
    return source if is_source(source) and not source.startswith("git+file:") else None
