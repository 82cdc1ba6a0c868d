"""Machine design as code. docs/python.md describes this interface; every submodule is internal."""

from __future__ import annotations

from typing import TYPE_CHECKING, Any

from mdspec.version import __version__

if TYPE_CHECKING:
    from mdspec.api import Check, Diagnostic, Result, SpecError, check_file, check_text

__all__ = ["Check", "Diagnostic", "Result", "SpecError", "__version__", "check_file", "check_text"]


def __getattr__(name: str) -> Any:
    """The command line starts faster for not importing the API."""
    if name in __all__:
        from mdspec import api

        return getattr(api, name)
    raise AttributeError(f"module 'mdspec' has no attribute {name!r}")
