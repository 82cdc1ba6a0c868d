"""The files that ship with the program, and the user's cache of what is derived from them.

A cache that is missing, corrupt, unwritable or being written by another process changes nothing but the time.
"""

from __future__ import annotations

import os
import pickle
import sys
import zlib
from collections.abc import Callable
from contextlib import suppress
from typing import Any, TypeVar

from mdspec.version import __version__

T = TypeVar("T")

PACKAGE = os.path.dirname(os.path.abspath(__file__))
_KEPT_ENTRIES = 2000


def data_path(*parts: str) -> str:
    """A path under `grammar/`, `stdlib/` or `tests/cases/`: inside the wheel, or beside the package in a checkout."""
    packed = os.path.join(PACKAGE, "data")
    return os.path.join(packed if os.path.isdir(packed) else os.path.dirname(PACKAGE), *parts)


def read_data(*parts: str) -> str:
    with open(data_path(*parts), encoding="utf-8") as file:
        return file.read()


def read_all(folder: str, ending: str | tuple[str, ...]) -> dict[str, bytes]:
    """The files of one of the program's own folders, by relative path."""
    found = {}
    for root, folders, files in os.walk(folder):
        folders[:] = sorted(name for name in folders if name != "__pycache__")
        for name in sorted(files):
            if name.endswith(ending):
                with open(os.path.join(root, name), "rb") as file:
                    found[os.path.join(root, name)[len(folder) + 1 :].replace(os.sep, "/")] = file.read()
    return found


def stamps(folder: str) -> bytes:
    """What changes whenever a file below one of the program's own folders does, found without reading any."""
    found = []
    for entry in os.scandir(folder):
        if not entry.is_dir():
            status = entry.stat()
            found.append(
                f"{entry.path} {status.st_size} {status.st_mtime_ns} {status.st_ctime_ns}".encode(errors="replace")
            )
        elif entry.name != "__pycache__":
            found.append(stamps(entry.path))
    return b"\n".join(found)


def code_of(*stages: str) -> list[bytes]:
    """For the key of what these stages produce: an installation from git may change with no new version number."""
    return [code for stage in stages for code in read_all(os.path.join(PACKAGE, stage), ".py").values()]


def fingerprint(*contents: bytes) -> str:
    """A short key for these contents, under this version of the program and of Python."""
    from hashlib import blake2b

    digest = blake2b(f"{__version__} {sys.version_info[:2]}".encode(), digest_size=12)
    for content in contents:
        digest.update(b"%d:" % len(content))
        digest.update(content)
    return digest.hexdigest()


def cache_folder() -> str:
    """Never a relative path, so that no cache is read from a project's folder."""
    chosen = os.environ.get("MDSPEC_CACHE", "")
    if os.path.isabs(chosen):
        return chosen
    base = os.environ.get("LOCALAPPDATA" if sys.platform == "win32" else "XDG_CACHE_HOME", "")
    if not os.path.isabs(base):
        base = os.path.expanduser("~/Library/Caches" if sys.platform == "darwin" else "~/.cache")
    return os.path.join(base, "mdspec") if os.path.isabs(base) else ""


def recall(key: str) -> Any:
    """What `remember` stored under this key, or None."""
    folder = cache_folder()
    if not folder:
        return None
    try:
        with open(os.path.join(folder, key), "rb") as file:
            # Unpickling runs code, so only an entry that this user wrote is trusted.
            if hasattr(os, "getuid") and os.fstat(file.fileno()).st_uid != os.getuid():
                return None
            checksum, content = file.read(4), file.read()
        return pickle.loads(content) if checksum == zlib.crc32(content).to_bytes(4) else None
    except Exception:
        return None


def remember(key: str, value: object) -> None:
    folder = cache_folder()
    if not folder:
        return
    draft = os.path.join(folder, f"{key}.{os.getpid()}.tmp")
    try:
        content = pickle.dumps(value, pickle.HIGHEST_PROTOCOL)
        os.makedirs(folder, mode=0o700, exist_ok=True)
        with open(draft, "wb") as file:
            file.write(zlib.crc32(content).to_bytes(4) + content)
        os.replace(draft, os.path.join(folder, key))
    except (OSError, RecursionError):
        with suppress(OSError):
            os.remove(draft)


def cached(key: str, build: Callable[[], T]) -> T:
    value: T | None = recall(key)
    if value is None:
        value = build()
        remember(key, value)
    return value


def prune() -> None:
    """Removes the oldest entries, which earlier versions of the program left behind."""
    with suppress(OSError):
        entries = [entry for entry in os.scandir(cache_folder()) if entry.name.endswith((".cache", ".tmp"))]
        if len(entries) > _KEPT_ENTRIES:
            for entry in sorted(entries, key=lambda entry: entry.stat().st_mtime)[: -_KEPT_ENTRIES // 2]:
                os.remove(entry.path)
