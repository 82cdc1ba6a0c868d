"""The files that a spec names, and the specs of a workspace."""

from __future__ import annotations

import os
import posixpath
from collections.abc import Iterable, Iterator

from mdspec.syntax import tree


def used_path(file: tree.String) -> str:
    return posixpath.normpath(posixpath.join(posixpath.dirname(file.span.path), file.text.replace("\\", "/")))


def specs_under(folders: Iterable[str]) -> Iterator[str]:
    """Hidden folders and installed packages are passed over."""
    for top in folders:
        for root, inner, files in os.walk(top):
            inner[:] = sorted(n for n in inner if n[0] != "." and n not in ("node_modules", "site-packages"))
            for name in sorted(files):
                if name.lower().endswith(".mds"):
                    yield os.path.join(root, name).replace(os.sep, "/")
