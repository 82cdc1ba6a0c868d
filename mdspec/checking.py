"""The whole way through: from a file to the record of its results."""

from __future__ import annotations

import sys
from collections.abc import Callable, Collection, Mapping
from typing import NamedTuple, TypeVar

from mdspec.analysis.namespace import Namespace
from mdspec.analysis.program import Program
from mdspec.analysis.spec import Loaded, analyse
from mdspec.diagnostics import Diagnostic
from mdspec.evaluation.collecting import evaluate
from mdspec.evaluation.world import Run
from mdspec.loading.library import library
from mdspec.loading.loader import Reader, load, read_disk
from mdspec.results.record import FileResult
from mdspec.sources import Source, Span
from mdspec.syntax import tree
from mdspec.syntax.parser import parse_expression

T = TypeVar("T")

OVERRIDES = "<overrides>"
_DEEP_STACK, _DEEP_CALLS = 512 * 2**20, 400_000


class Checked(NamedTuple):
    """The result, with the stages behind it for the tools that need them."""

    result: FileResult
    loaded: Loaded
    names: Namespace | None = None
    program: Program | None = None
    run: Run | None = None


def check_file(path: str, read: Reader = read_disk, overrides: Mapping[str, str] | None = None) -> Checked:
    """`overrides` replace fields or `let`s by path, each with a value as a spec would write it."""
    try:
        loaded = deeply(lambda: load(path, read))
        return deeply(lambda: _check(library().claim(path, loaded), overrides or {}))
    except (RecursionError, MemoryError) as error:
        why = "is nested too deeply" if isinstance(error, RecursionError) else "needs more memory than there is"
        fault = Diagnostic("too-large", f"This spec {why}.", Span(path, 0, 0))
        loaded = Loaded(path, (), {path: Source(path, "")}, (fault,))
        return Checked(FileResult(path, "error", (fault,), loaded.sources), loaded)


def deeply(work: Callable[[], T]) -> T:
    """A long chain of names needs a deeper stack than Python starts with, so it gets a second try in a thread."""
    try:
        return work()
    except RecursionError:
        library.cache_clear()
    import threading
    from concurrent.futures import Future

    future: Future[T] = Future()

    def run() -> None:
        try:
            future.set_result(work())
        except BaseException as error:
            future.set_exception(error.with_traceback(None) if isinstance(error, RecursionError) else error)

    limit, size = sys.getrecursionlimit(), threading.stack_size(_DEEP_STACK if sys.platform != "win32" else 255 * 2**20)
    sys.setrecursionlimit(_DEEP_CALLS)
    try:
        threading.Thread(target=run, daemon=True).start()
        return future.result()
    finally:
        threading.stack_size(size)
        sys.setrecursionlimit(limit)


def _check(loaded: Loaded, overrides: Mapping[str, str]) -> Checked:
    source, fields, faults = _overrides(overrides)
    sources = {**loaded.sources, OVERRIDES: source} if overrides else dict(loaded.sources)
    program, names = analyse(loaded._replace(sources=sources), library(), fields)
    run = Run(program)
    static = (*loaded.diagnostics, *faults, *names.diagnostics, *library().diagnostics)
    result = evaluate(program, FileResult(loaded.path, "error", static, sources, pictures=loaded.pictures), run)
    diagnostics = dict.fromkeys((*result.diagnostics, *library().diagnostics))
    for diagnostic in diagnostics:
        for span in (diagnostic.span, *(label.span for label in diagnostic.labels)):
            if span.in_library and diagnostic.span.in_library:
                sources[span.path] = library().sources[span.path]
    files = {path: index for index, path in enumerate(sources)}
    ordered = sorted(worth_showing(diagnostics), key=lambda d: (files.get(d.span.path, 0), d.span.start))
    result = result._replace(
        status="error" if library().diagnostics else result.status,
        diagnostics=tuple(
            d._replace(labels=tuple(label for label in d.labels if label.span.path in sources)) for d in ordered
        ),
        rules=lambda: library().sources_behind(names, run.program.items),
    )
    return Checked(result, loaded, names, program, run)


def worth_showing(diagnostics: Collection[Diagnostic]) -> list[Diagnostic]:
    """A doubt about a unit adds nothing where an error says the same."""
    faulty = [d.span for d in diagnostics if d.severity == "error"]
    return [
        d
        for d in diagnostics
        if d.code != "unit-or-name"
        or not any(s.path == d.span.path and s.start <= d.span.start < s.end for s in faulty)
    ]


def _overrides(overrides: Mapping[str, str]) -> tuple[Source, list[tree.Field], list[Diagnostic]]:
    """As fields of a source of their own, so that errors can point into it."""
    text, fields, faults = "", [], []
    for path, value in overrides.items():
        names, start = [], len(text)
        for word in path.split("."):
            names.append(tree.Name(word, Span(OVERRIDES, start, start + len(word))))
            start += len(word) + 1
        span = Span(OVERRIDES, start, start + len(value))
        parsed = parse_expression(value, span)
        if parsed is None or parsed.shown:
            faults.append(
                Diagnostic(
                    "syntax", f"This is not a value for `{path}`.", span, "Write it as in a spec, such as `600 N*m`."
                )
            )
        else:
            fields.append(tree.Field(tuple(names), parsed.value, names[0].span.to(span), parsed.tolerance))
        text += f"{path} {value}\n"
    return Source(OVERRIDES, text), fields, faults
