"""Templates, ours and a company's, in Jinja's sandbox. Whatever a template prints is escaped for its format."""

from __future__ import annotations

import os
import traceback
from collections.abc import Callable, Mapping
from typing import Any

from mdspec.report.document import Document, printable
from mdspec.report.options import Options, ReportError

_OURS = os.path.join(os.path.dirname(os.path.dirname(os.path.abspath(__file__))), "templates")
_NAMES = ("report.html", "report.typ", "report.md", "report.docx")


class Written(str):
    """Markup that is escaped already."""


def company_files(options: Options) -> list[str]:
    """The templates in the company's folder."""
    if options.templates is None:
        return []
    folder = os.fspath(options.templates)
    found = [path for name in _NAMES if os.path.isfile(path := os.path.join(folder, name))]
    if not found:
        raise ReportError(f"`{folder}` is not a folder with a template: {', '.join(_NAMES[:-1])} or {_NAMES[-1]}.")
    return found


def company_template(name: str, options: Options, warnings: list[str]) -> str | None:
    found = next((path for path in company_files(options) if os.path.basename(path) == name), None)
    if options.templates is not None and found is None:
        warnings.append(f"`{os.fspath(options.templates)}` has no {name}, so mdspec's own layout is used.")
    return found


def fill(
    name: str,
    document: Document,
    options: Options,
    warnings: list[str],
    escape: Callable[[str], str],
    filters: Mapping[str, Any],
    **values: object,
) -> bytes:
    """A company's template of this name goes before ours, which it can extend as `mdspec/NAME`."""
    from jinja2 import ChoiceLoader, FileSystemLoader, PrefixLoader, StrictUndefined
    from jinja2.sandbox import ImmutableSandboxedEnvironment

    company = company_template(name, options, warnings)
    ours = FileSystemLoader(_OURS)
    theirs = [FileSystemLoader(os.path.dirname(company), "utf-8-sig")] if company else []
    environment = ImmutableSandboxedEnvironment(
        loader=ChoiceLoader([PrefixLoader({"mdspec": ours}), *theirs, ours]),
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
        keep_trailing_newline=True,
        finalize=lambda value: value if isinstance(value, Written) else escape(str(value)),
        # `{#` is everyday Typst and CSS.
        comment_start_string="{##",
        comment_end_string="##}",
    )
    environment.filters.update({key: _written(function) for key, function in filters.items()})
    environment.context_class = _context_class()
    try:
        text = environment.get_template(name).render(document=document, paper=options.paper, **values)
    except Exception as error:
        folder = os.path.dirname(company or "")
        if not company:
            raise
        frames = [frame for frame in traceback.extract_tb(error.__traceback__) if _is_in(frame.filename, folder)]
        place = f"{frames[-1].filename}:{frames[-1].lineno}" if frames else company
        missing = "there is no template " if type(error).__name__ == "TemplateNotFound" else ""
        raise ReportError(f"The template is in error at {place}: {missing}{error}") from None
    return printable(text).encode()


def _is_in(path: str, folder: str) -> bool:
    return not path.endswith(".py") and os.path.abspath(path).startswith(os.path.abspath(folder) + os.sep)


def _written(function: Callable[..., str]) -> Callable[..., Written]:
    return lambda *arguments: Written(function(*arguments))


def _context_class() -> Any:
    from jinja2.runtime import BlockReference, Context, Macro

    class Trusting(Context):
        """What `super()` or a macro gives has been through the escape once."""

        def call(self, function: Any, /, *arguments: Any, **named: Any) -> Any:
            value = super().call(function, *arguments, **named)
            return Written(value) if isinstance(function, BlockReference | Macro) else value

    return Trusting
