"""The public Python interface: small, and independent of the records behind it."""

from __future__ import annotations

import numbers
import os
from collections.abc import Mapping
from dataclasses import dataclass
from functools import cached_property
from types import MappingProxyType
from typing import TYPE_CHECKING, Any

from mdspec import checking
from mdspec.diagnostics import nearest
from mdspec.loading.loader import read_disk
from mdspec.output import as_json, terminal
from mdspec.output.console import Console
from mdspec.units.measure import Measure, display_unit
from mdspec.units.registry import pint_registry

if TYPE_CHECKING:
    from mdspec.report import Options


@dataclass(frozen=True, kw_only=True)
class Check:
    """A check or a requirement, in its governing load case."""

    status: str
    utilisation: float | None
    case: str | None
    description: str
    reason: str


@dataclass(frozen=True, kw_only=True)
class Diagnostic:
    severity: str
    code: str
    message: str
    path: str
    line: int
    column: int


class SpecError(Exception):
    """The spec is in error. The message is what `mdspec check` prints."""

    def __init__(self, message: str, diagnostics: tuple[Diagnostic, ...] = ()) -> None:
        super().__init__(message)
        self.diagnostics = diagnostics


class Result:
    """The results of a spec that is free of errors. `result["S1.diameter"]` is a value of the base design."""

    def __init__(self, checked: checking.Checked) -> None:
        self._checked = checked
        self._record = record = checked.result
        self.diagnostics = tuple(Diagnostic(**as_json.diagnostic_data(d, record)) for d in record.diagnostics)
        if record.status == "error":
            raise SpecError(str(self), self.diagnostics)

    @property
    def passed(self) -> bool:
        """No check, requirement or expectation fails."""
        return self._record.status == "pass"

    def __bool__(self) -> bool:
        return self.passed

    @cached_property
    def checks(self) -> Mapping[str, Check]:
        return MappingProxyType(
            {
                path: Check(
                    status=c.status, utilisation=c.utilisation, case=c.case, description=c.description, reason=c.reason
                )
                for path, c in self._record.checks.items()
            }
        )

    @cached_property
    def values(self) -> Mapping[str, Any]:
        return MappingProxyType({path: self[path] for path in self._record.values})

    def __contains__(self, path: str) -> bool:
        return path in self._record.values

    def __getitem__(self, path: str) -> Any:
        if path not in self:
            raise KeyError(
                f"{path} has no value"
                + "".join(f"; did you mean {near}?" for near in nearest(path, self._record.values))
            )
        value = self._record.values[path]
        return self._quantity(value.value, value.measure)

    def _quantity(self, value: Any, measure: Measure | None) -> Any:
        if isinstance(value, tuple):
            return [self._quantity(item, measure) for item in value]
        if measure is None or not isinstance(value, float):
            return value
        if not any(measure.dimension):
            return pint_registry().Quantity(value)
        shown = display_unit(measure, self._record.project.units)
        # 0.043 m is 43 mm, not 42.99999999999999.
        return pint_registry().Quantity(float(f"{shown.from_si(value):.15g}"), shown.text.replace("^", "**"))

    def to_json(self) -> dict[str, Any]:
        """What `mdspec check --format json` prints."""
        return as_json.document([as_json.file_data(self._record)])

    def _options(self, chosen: Mapping[str, Any]) -> Options:
        from mdspec.report import Options

        if not (self._checked.program and self._checked.program.studies):
            return Options(**chosen)
        from mdspec.studies.output.section import with_studies

        return with_studies(self._checked, Options(**chosen))

    def render_report(self, format: str = "html", **options: Any) -> bytes:
        from mdspec import report

        return report.render(self._record, format, self._options(options))

    def write_report(self, path: str | os.PathLike[str], **options: Any) -> None:
        """In the format that the path's ending names."""
        import warnings

        from mdspec import report

        for warning in report.write(self._record, path, self._options(options)):
            warnings.warn(warning, stacklevel=2)

    def __str__(self) -> str:
        return terminal.summary(self._record, Console())

    def __repr__(self) -> str:
        return f"<mdspec.Result {terminal.verdict_line(self._record, Console()).strip()}>"


def _written(value: object) -> str:
    """An override, as a spec would write it."""
    if isinstance(value, str):
        return value
    if isinstance(value, bool):
        return "yes" if value else "no"
    if isinstance(value, numbers.Real):
        return repr(value if isinstance(value, int) else float(value))
    if isinstance(value, list | tuple):
        return f"[{', '.join(map(_written, value))}]"
    if hasattr(value, "unit_items") and hasattr(value, "magnitude"):
        # By the names of its units, since another registry may count a turn as a plain number.
        unit = "*".join(name if power == 1 else f"{name}^{float(power):.12g}" for name, power in value.unit_items())
        return f"{float(value.magnitude)!r} {unit}".strip()
    raise TypeError(f"an override is text, a number, a bool, a list or a Pint quantity, not {type(value).__name__}")


def _texts(overrides: Mapping[str, object] | None) -> dict[str, str]:
    return {path: _written(value) for path, value in (overrides or {}).items()}


def check_file(path: str | os.PathLike[str], *, overrides: Mapping[str, object] | None = None) -> Result:
    """Checks a spec. `overrides` replace fields and `let`s by path. Raises `SpecError`."""
    return Result(checking.check_file(os.fspath(path), overrides=_texts(overrides)))


def check_text(
    text: str, *, path: str | os.PathLike[str] = "spec.mds", overrides: Mapping[str, object] | None = None
) -> Result:
    """Checks a text as if it were saved at `path`, which is where its `use`s start from. Raises `SpecError`."""
    name = os.fspath(path)

    def read(wanted: str) -> bytes:
        return text.encode("utf-8", "replace") if wanted == name else read_disk(wanted)

    return Result(checking.check_file(name, read, _texts(overrides)))
