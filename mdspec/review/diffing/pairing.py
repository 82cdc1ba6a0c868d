"""Finds the specs of two revisions, and which of one is which of the other."""

from __future__ import annotations

import os
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import suppress

from mdspec.checking import Checked, check_file
from mdspec.loading.loader import Reader
from mdspec.review.diffing.comparing import compare
from mdspec.review.diffing.record import Difference
from mdspec.review.git import GitError, Revision, WorkingTree

_SKIPPED = ("node_modules", "site-packages", "__pycache__")
_RENAMED_FROM = 0.5
"""The share of its words that a file must have in common with one that is gone."""

Tree = Revision | WorkingTree


def differences(old: Revision, new: Tree, paths: Sequence[str]) -> Iterator[Difference]:
    """Of every spec at or under these paths, in either version."""
    repository = old.repository
    before, after = _specs(old), _specs(new)
    chosen: set[str] = set()
    for path in paths:
        top = repository.inside(path)
        if top is None:
            raise GitError(f"`{path}` is outside the repository at `{repository.root}`.")
        # A file that is named counts even if git does not list it: it is ignored, or lies behind a link.
        before.update([top] if _content(old, path) is not None else [])
        after.update([top] if _content(new, path) is not None else [])
        found = {name for name in before | after if name == top or _is_under(name, top)}
        if not found:
            raise GitError(f"There is no spec at `{path}` in either version.")
        chosen |= found

    gone, added = _shown(old, before - after), _shown(old, after - before)
    earlier = _renames(old, new, gone, added)
    later = {first: second for second, first in earlier.items()}
    for path in sorted({later.get(path, path) for path in _shown(old, chosen)}):
        if path in earlier:
            yield compare(check_file(earlier[path], old.read), check_file(path, new.read))._replace(renamed=True)
        elif path in gone:
            yield compare(check_file(path, old.read), None)
        elif path in added:
            yield compare(None, check_file(path, new.read))
        else:
            yield compare(*_both(path, old, new))


def earlier_version(old: Revision, path: str) -> Checked | None:
    """Of one file of the working tree, under the name that it had then."""
    if _content(old, path) is not None:
        return check_file(path, old.read)
    new = WorkingTree(old.repository)
    name = _renames(old, new, _shown(old, _specs(old) - _specs(new)), {path}).get(path)
    return check_file(name, old.read) if name else None


def _specs(tree: Tree) -> set[str]:
    return {name for name in tree.files() if name.lower().endswith(".mds")}


def _shown(tree: Tree, names: set[str]) -> set[str]:
    """From the current folder, where that is on the same drive."""
    paths = {os.path.join(tree.repository.root, name) for name in names}
    with suppress(ValueError):
        return {os.path.relpath(path).replace(os.sep, "/") for path in paths}
    return paths


def _is_under(name: str, top: str) -> bool:
    """As `check` finds specs in a folder."""
    if top and not name.startswith(f"{top}/"):
        return False
    return not any(part.startswith(".") or part in _SKIPPED for part in name[len(top) :].split("/"))


def _content(tree: Tree, path: str) -> bytes | None:
    try:
        return tree.read(path)
    except (OSError, ValueError):
        return None


def _both(path: str, old: Tree, new: Tree) -> tuple[Checked, Checked]:
    """A spec whose files are all as they were is checked once."""
    read: list[str] = []
    after = check_file(path, _noting(new.read, read))
    untouched = all(_content(old, name) == _content(new, name) for name in read)
    return after if untouched else check_file(path, old.read), after


def _noting(reader: Reader, read: list[str]) -> Reader:
    def noted(path: str) -> bytes:
        read.append(path)
        return reader(path)

    return noted


def _renames(old: Tree, new: Tree, gone: set[str], added: set[str]) -> dict[str, str]:
    """The old path, by the new. Git's own detection would miss a file that has not been added yet."""
    if not gone or not added:
        return {}
    before, after = (
        {path: Counter((_content(tree, path) or b"").split()) for path in paths}
        for tree, paths in ((old, gone), (new, added))
    )
    scores = [
        (-(a & b).total() / max(a.total(), b.total(), 1), os.path.basename(x) != os.path.basename(y), x, y)
        for x, a in before.items()
        for y, b in after.items()
    ]
    found: dict[str, str] = {}
    for _, _, first, second in sorted(score for score in scores if -score[0] >= _RENAMED_FROM):
        if second not in found and first not in found.values():
            found[second] = first
    return found
