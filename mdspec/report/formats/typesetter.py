"""Runs Typst in a folder of its own, with the same fonts on every machine."""

from __future__ import annotations

import os
import shutil
import tempfile
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from importlib.util import find_spec
from typing import Any, Literal

from mdspec.report.options import ReportError

_FONTS = ("DejaVuSans.ttf", "DejaVuSans-Bold.ttf", "DejaVuSans-Oblique.ttf")
_MOST_NAMED = 12


def typeset(
    files: Mapping[str, bytes], format: Literal["pdf", "png"], warnings: list[str], ppi: float | None = None
) -> list[bytes]:
    """Compiles `report.typ`, which can read these files and no others. A PNG is a file a page."""
    import typst

    sources = [content.decode() for name, content in files.items() if name.endswith((".typ", ".svg"))]
    unusual = _lacking(set("".join(sources)), [os.path.join(_font_folder(), _FONTS[0])])
    if unusual:
        installed = sorted({font.path for font in typst.Fonts(include_embedded_fonts=False).fonts() if font.path})
        if missing := sorted(_lacking(unusual, installed)):
            named = ", ".join(f"{c} (U+{ord(c):04X})" for c in missing[:_MOST_NAMED])
            more = f" and {len(missing) - _MOST_NAMED} more" if len(missing) > _MOST_NAMED else ""
            warnings.append(f"No font on this machine has {named}{more}: a box is printed. Install a font that does.")
    with _folder(files) as root:
        try:
            pages: Any = typst.compile(
                os.path.join(root, "report.typ"),
                root=root,
                font_paths=[root],
                ignore_system_fonts=not unusual,
                format=format,
                ppi=ppi,
            )
        except typst.TypstError as error:
            raise ReportError(f"Typst cannot set the report: {error.message.replace(root, '')}") from None
    return pages if isinstance(pages, list) else [pages]


def _font_folder() -> str:
    """Matplotlib's, found without importing it."""
    package = find_spec("matplotlib")
    return os.path.join(os.path.dirname(package.origin or "") if package else "", "mpl-data", "fonts", "ttf")


@contextmanager
def _folder(files: Mapping[str, bytes]) -> Iterator[str]:
    try:
        with tempfile.TemporaryDirectory(prefix="mdspec-", ignore_cleanup_errors=True) as root:
            for font in _FONTS:
                shutil.copy(os.path.join(_font_folder(), font), root)
            for name, content in files.items():
                with open(os.path.join(root, name), "wb") as file:
                    file.write(content)
            yield root
    except OSError as error:
        raise ReportError(f"The report cannot be set in a temporary folder: {error.strerror}.") from None


def _lacking(characters: set[str], fonts: list[str]) -> set[str]:
    """Those that none of these font files has."""
    wanted = {c for c in characters if c >= "\u0180" and c.isprintable()}
    if not wanted:
        return wanted
    from fontTools.ttLib import TTFont, TTLibError  # type: ignore[import-untyped]

    for path in fonts:
        try:
            with TTFont(path, fontNumber=0, lazy=True) as font:
                covered = font.getBestCmap() or {}
        except (OSError, TTLibError, KeyError):
            continue
        wanted = {c for c in wanted if ord(c) not in covered}
        if not wanted:
            break
    return wanted
