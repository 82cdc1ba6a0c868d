"""The files of a git revision, read without touching the checkout."""

from __future__ import annotations

import errno
import os
import posixpath
import subprocess
from functools import cached_property

from mdspec.loading.loader import MAX_BYTES, read_disk

_LINK, _SUBMODULE = "120000", "160000"
_MOST_LINKS = 40


class GitError(Exception):
    """The message is for the user."""


def _git(folder: str, *arguments: str) -> bytes:
    try:
        done = subprocess.run(["git", "-C", folder, *arguments], capture_output=True, stdin=subprocess.DEVNULL)
    except FileNotFoundError:
        raise GitError("Git is not installed. Without it, compare two files: mdspec diff OLD.mds NEW.mds") from None
    except (OSError, ValueError) as error:
        raise GitError(f"Git cannot be run: {error}.") from None
    if done.returncode:
        raise GitError(f"git: {done.stderr.decode(errors='replace').strip().removeprefix('fatal: ')}")
    return done.stdout


def _line(output: bytes) -> str:
    return os.fsdecode(output).rstrip("\r\n")


class Repository:
    """The one that holds `path`, which need not exist any more."""

    def __init__(self, path: str) -> None:
        folder = os.path.abspath(path)
        while not os.path.isdir(folder) and folder != os.path.dirname(folder):
            folder = os.path.dirname(folder)
        self.root = os.path.realpath(_line(_git(folder, "rev-parse", "--show-toplevel")))

    def inside(self, path: str) -> str | None:
        """The path as git writes it; None if it leads out of the repository."""
        top = os.path.join(self.root, "")
        for full in (os.path.abspath(path), os.path.realpath(path)):
            if os.path.normcase(os.path.join(full, "")).startswith(os.path.normcase(top)):
                return full[len(top) :].replace(os.sep, "/")
        return None

    def commit(self, name: str) -> str:
        try:
            return _line(_git(self.root, "rev-parse", "--verify", "--end-of-options", f"{name}^{{commit}}"))
        except GitError:
            shallow = _line(_git(self.root, "rev-parse", "--is-shallow-repository")) == "true"
            hint = " The clone is shallow: fetch its history first." if shallow else ""
            raise GitError(f"There is no revision `{name}` in this repository.{hint}") from None

    def revision(self, name: str) -> Revision:
        return Revision(self, self.commit(name))

    def fork(self, first: str, second: str) -> Revision:
        """Where two lines of work parted."""
        commits = self.commit(first), self.commit(second)
        try:
            return Revision(self, _line(_git(self.root, "merge-base", *commits)))
        except GitError:
            raise GitError(f"`{first}` and `{second}` share no history in this clone.") from None


class WorkingTree:
    def __init__(self, repository: Repository) -> None:
        self.repository = repository

    def files(self) -> list[str]:
        """Tracked or not, but not ignored."""
        root = self.repository.root
        listed = _git(root, "ls-files", "-z", "--cached", "--others", "--exclude-standard")
        return [name for name in os.fsdecode(listed).split("\0") if name and os.path.lexists(os.path.join(root, name))]

    def read(self, path: str) -> bytes:
        return read_disk(path)


class Revision:
    def __init__(self, repository: Repository, commit: str) -> None:
        self.repository = repository
        self.commit = commit
        self._blobs: dict[str, bytes] = {}
        self._submodules: dict[str, Revision] = {}

    @cached_property
    def _entries(self) -> dict[str, tuple[str, str, str]]:
        """Mode, object and size, by path."""
        listed = os.fsdecode(_git(self.repository.root, "ls-tree", "-r", "-l", "-z", "--full-tree", self.commit))
        rows = ((about.split(), name) for about, _, name in (row.partition("\t") for row in listed.split("\0") if row))
        return {name: (about[0], about[2], about[3]) for about, name in rows}

    def files(self) -> list[str]:
        return [name for name, (mode, _, _) in self._entries.items() if mode != _SUBMODULE]

    def read(self, path: str) -> bytes:
        """A `Reader`. A file outside the repository has no history, so it is read as it is now."""
        name = self.repository.inside(path)
        try:
            return read_disk(path) if name is None else self._read(name, _MOST_LINKS)
        except GitError as error:
            raise OSError(0, str(error).rstrip(".")) from None

    def _read(self, name: str, links: int) -> bytes:
        parts = name.split("/")
        for depth in range(1, len(parts) + 1):
            head, rest = "/".join(parts[:depth]), parts[depth:]
            if head not in self._entries:
                continue
            mode, identity, size = self._entries[head]
            if mode == _SUBMODULE:
                return self._submodule(head, identity)._read("/".join(rest), links)
            if mode == _LINK:
                target = posixpath.join(posixpath.dirname(head), os.fsdecode(self._blob(identity)), *rest)
                return self._follow(name, posixpath.normpath(target), links)
            if not rest:
                return bytes(MAX_BYTES + 1) if size.isdigit() and int(size) > MAX_BYTES else self._blob(identity)
        raise FileNotFoundError(errno.ENOENT, "No such file", name)

    def _follow(self, name: str, target: str, links: int) -> bytes:
        if not links:
            raise OSError(0, "Its links go round in a circle")
        if posixpath.splitext(name)[1].lower() != posixpath.splitext(target)[1].lower():
            raise OSError(0, "It is a link to another kind of file")
        full = os.path.join(self.repository.root, target)
        inside = self.repository.inside(full)
        return read_disk(full) if inside is None else self._read(inside, links - 1)

    def _submodule(self, name: str, commit: str) -> Revision:
        if name not in self._submodules:
            repository = Repository(os.path.join(self.repository.root, name))
            if repository.root == self.repository.root:
                raise OSError(0, f"The submodule `{name}` is not checked out")
            self._submodules[name] = repository.revision(commit)
        return self._submodules[name]

    def _blob(self, identity: str) -> bytes:
        if identity not in self._blobs:
            self._blobs[identity] = _git(self.repository.root, "cat-file", "blob", identity)
        return self._blobs[identity]


def sides_of(text: str, repository: Repository) -> tuple[Revision, Revision | WorkingTree]:
    """For `REV`, `OLD..NEW` or `OLD...NEW`, as `git diff` reads them."""
    for dots in ("...", ".."):
        if dots in text:
            old, new = (name or "HEAD" for name in text.split(dots, 1))
            return repository.revision(old) if dots == ".." else repository.fork(old, new), repository.revision(new)
    return repository.revision(text), WorkingTree(repository)
