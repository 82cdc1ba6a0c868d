"""Putting a report on disk: whole or not at all, and never over something that it was made from."""

from __future__ import annotations

import os
import re
from contextlib import suppress

from mdspec.report.formats import FIGURE_NAME, Output
from mdspec.report.formats.templating import company_files
from mdspec.report.options import Options, ReportError
from mdspec.results.record import FileResult
from mdspec.writing import replace_file


def inputs(result: FileResult, options: Options) -> list[str]:
    logo = [os.fspath(options.logo)] if options.logo else []
    return [result.path, *result.sources, *result.pictures, *logo, *company_files(options)]


def refuse_inputs(paths: list[str], inputs: list[str]) -> None:
    for path in paths:
        if _is_among(path, inputs):
            raise ReportError(f"`{path}` is one of the report's inputs, so it is not overwritten. Choose another name.")


def save(path: str, output: Output, inputs: list[str]) -> None:
    """Figures are named for their content, so the last report's stay valid until the new one has taken its place."""
    beside = os.path.join(os.path.dirname(path), output.folder or "")
    figures = {os.path.join(beside, name): content for name, content in output.figures.items()}
    refuse_inputs(list(figures), inputs)
    if os.path.exists(path) and not os.path.isfile(path):
        raise ReportError(f"`{path}` is not an ordinary file, so no report is written there.")
    added = [figure for figure in figures if not os.path.exists(figure)]
    try:
        for target, content in (*figures.items(), (path, output.content)):
            os.makedirs(os.path.dirname(os.path.realpath(target)), exist_ok=True)
            replace_file(os.path.realpath(target), content)
    except (OSError, ValueError) as error:
        _remove(added, beside if added else None)
        hint = " Is it open in another program?" if isinstance(error, PermissionError) and os.name == "nt" else ""
        raise ReportError(f"`{path}` cannot be written: {getattr(error, 'strerror', error)}.{hint}") from None
    if output.owns_folder and os.path.isdir(beside):
        ours = [os.path.join(beside, name) for name in os.listdir(beside) if re.fullmatch(FIGURE_NAME, name)]
        _remove([figure for figure in ours if figure not in figures and not _is_among(figure, inputs)], beside)


def _is_among(path: str, others: list[str]) -> bool:
    return os.path.exists(path) and any(os.path.exists(other) and os.path.samefile(path, other) for other in others)


def _remove(files: list[str], folder: str | None) -> None:
    """The folder goes too, if that leaves it empty."""
    for file in files:
        with suppress(OSError):
            os.remove(file)
    if folder:
        with suppress(OSError):
            os.rmdir(folder)
