"""The calculation report: a result becomes one document, and the document HTML, PDF, Word or Markdown."""

from __future__ import annotations

import gc
import os
from importlib import import_module
from typing import TYPE_CHECKING

from mdspec.report.options import FORMATS, Options, ReportError

if TYPE_CHECKING:
    from mdspec.report.formats import Output
    from mdspec.results.record import FileResult

__all__ = ["FORMATS", "Options", "ReportError", "render", "write"]

_MODULES = {"html": "html", "pdf": "pdf", "docx": "word", "md": "markdown"}
_ALIASES = {"htm": "html", "markdown": "md"}


def render(result: FileResult, format: str = "html", options: Options | None = None) -> bytes:
    """The report as one file. Markdown then holds its figures within it."""
    return _built(result, _format(format, f"`{format}` is not a format of report"), options or Options(), None).content


def write(result: FileResult, out: str | os.PathLike[str], options: Options | None = None) -> list[str]:
    """Writes the report, whole or not at all, in the format that `out` ends in. Gives the warnings."""
    from mdspec.report import saving

    path, options = os.fspath(out), options or Options()
    stem, ending = os.path.splitext(os.path.basename(path))
    format = _format(ending, f"The ending of `{path}` does not say which format to write")
    inputs = saving.inputs(result, options)
    saving.refuse_inputs([path], inputs)
    output = _built(result, format, options, f"{stem}-figures")
    saving.save(path, output, inputs)
    return output.warnings


def _format(name: str, complaint: str) -> str:
    name = name.lower().removeprefix(".")
    if (name := _ALIASES.get(name, name)) not in FORMATS:
        raise ReportError(f"{complaint}. Use .html, .pdf, .docx or .md.")
    return name


def _built(result: FileResult, format: str, options: Options, folder: str | None) -> Output:
    from mdspec.checking import deeply
    from mdspec.report.compose import compose
    from mdspec.report.formats import Output

    def build() -> Output:
        output = Output(folder)
        document = compose(result, options, output.warnings)
        output.content = import_module(f"mdspec.report.formats.{_MODULES[format]}").render(document, options, output)
        return output

    # Nearly all that is made stays in use, and looking through it for garbage would take a third of the time.
    collecting = gc.isenabled()
    gc.disable()
    try:
        return deeply(build)
    except RecursionError:
        raise ReportError("A formula is nested too deeply to be printed. Split it with `let`.") from None
    finally:
        if collecting:
            gc.enable()
