"""Runs a study of any kind."""

from __future__ import annotations

from mdspec.analysis.program import Study
from mdspec.checking import Checked, deeply
from mdspec.studies import StudyError
from mdspec.studies.optimise import OptimiseResult, run_optimise
from mdspec.studies.progress import Progress
from mdspec.studies.sweep import SweepResult, run_sweep
from mdspec.studies.tolerance import ToleranceResult, run_tolerance

StudyResult = ToleranceResult | SweepResult | OptimiseResult


def run_study(checked: Checked, study: Study, progress: Progress | None = None) -> StudyResult:
    """Raises `StudyError`."""
    result, run, bar = checked.result, checked.run, progress or Progress()
    if run is None or result.status == "error":
        raise StudyError(f"`{result.path}` is in error.")

    def work() -> StudyResult:
        if study.kind == "tolerance":
            return run_tolerance(result, run, study, bar)
        return run_sweep(result, run, study, bar) if study.kind == "sweep" else run_optimise(result, run, study, bar)

    try:
        return deeply(work)
    except RecursionError:
        raise StudyError("This spec is nested too deeply to be studied.") from None
