"""What a study says, as sentences and tables in no format yet."""

from __future__ import annotations

import math
from collections.abc import Iterator, Sequence
from typing import NamedTuple

from mdspec.analysis.program import Study
from mdspec.results.record import Plain
from mdspec.studies.grid import Grid, Heading, Point, Verdict
from mdspec.studies.limits import End, Limit
from mdspec.studies.optimise import OptimiseResult
from mdspec.studies.running import StudyResult
from mdspec.studies.sweep import SweepResult
from mdspec.studies.tolerance import CheckSpread, Probability, ToleranceResult
from mdspec.units.measure import Measure, display_unit
from mdspec.units.numbers import figures, show, utilisation_text

TITLES = {"tolerance": "Tolerance study", "sweep": "Sweep", "optimise": "Design search"}
_WORDS = {"pass": "pass", "fail": "FAIL", "waived": "waived", "calculated": "calculated"}
_MOST_REASONS, _MOST_INFLUENCES, _WIDEST_MAP = 8, 4, 7


class Marked(NamedTuple):
    """A cell with a verdict, and perhaps a number after it."""

    status: str
    number: str = ""

    @property
    def word(self) -> str:
        return _WORDS.get(self.status, "INVALID")


class Table(NamedTuple):
    headings: Sequence[str]
    rows: Sequence[Sequence[str | Marked]]


class Sentence(NamedTuple):
    text: str
    style: str = "body"
    """Or `small`, or `warning`."""


Block = Sentence | Table


def title(study: Study) -> str:
    return " ".join(filter(None, (TITLES[study.kind], study.name))) + (f": {study.title}" if study.title else "")


class View(NamedTuple):
    system: str
    digits: int = 4
    decimal_comma: bool = False

    def blocks(self, result: StudyResult) -> list[Block]:
        if isinstance(result, ToleranceResult):
            return list(self._tolerance(result))
        blocks = list(self._sweep(result) if isinstance(result, SweepResult) else self._optimise(result))
        return blocks + [Sentence(text, "warning") for text in result.remarks]

    # Numbers

    def _decimal(self, text: str) -> str:
        return text.replace(".", ",") if self.decimal_comma else text

    def value(self, value: Plain | None, measure: Measure | None) -> str:
        text = "" if value is None else show(value, measure, self.system, self.digits)
        return self._decimal(text) if isinstance(value, float) else text

    def _values(self, values: Sequence[Plain], measure: Measure | None) -> dict[Plain, str]:
        """With enough figures to tell them apart."""
        for digits in range(self.digits, 13):
            texts = {value: self._replace(digits=digits).value(value, measure) for value in values}
            if len(set(texts.values())) == len(texts):
                break
        return texts

    def _usage(self, usage: float | None) -> str:
        return "" if usage is None else self._decimal(utilisation_text(usage))

    def _percent(self, share: float) -> str:
        digits = 2 if share < 0.001 else 3
        while share < 1 and float(figures(100 * share, digits)) == 100:
            digits += 1
        return self._decimal(figures(100 * share, digits)) + " %"

    def _probability(self, probability: Probability) -> str:
        low, high = map(self._percent, probability.interval)
        return f"{self._percent(probability.value)} ({low[:-2]} to {high})"

    # Tolerance

    def _tolerance(self, result: ToleranceResult) -> Iterator[Block]:
        samples = result.failure.samples
        why = " Each needs a solution of its own, so the default is low." * (result.slow and not result.study.samples)
        yield Sentence(f"{samples} samples, seed {result.study.seed}. Sizes are held at their nominal choice.{why}")
        inputs = []
        for path, given, nominal, tolerance, measure in result.inputs:
            difference = measure._replace(kind="temperature_difference") if measure.kind == "temperature" else measure
            spread = "uniform" if given.uniform else "normal, ±3σ"
            inputs.append((path, self.value(nominal, measure), f"± {self.value(tolerance, difference)}", spread))
        yield Table(("Input", "Nominal", "Tolerance", "Distribution"), inputs)
        if result.checks:
            headings = ("Check", "Nominal", "Worst case", "Probability of failure (95 % interval)", "Influence")
            yield Table(headings, [self._spread(check) for check in result.checks])
        else:
            yield Sentence("There is nothing to check.")
        for check in result.checks:
            if check.status in ("fail", "waived") and check.at:
                values = "; ".join(
                    f"{entry.path} {self._apart(x, entry.nominal, entry.measure)}" for entry, x in check.at
                )
                yield Sentence(f"{check.path} is at its worst with {values}.")
        if any(check.only_found for check in result.checks):
            yield Sentence("* Only the worst that was found: there may be a worse case within the ranges.", "small")
        if not all(check.only_found for check in result.checks):
            text = "A worst case with no * is the worst of all corners of the ranges; no other point tried was worse."
            yield Sentence(text, "small")
        if result.obstacles:
            lead = f"{result.invalid} of {samples} samples are outside a rule's validity. " * bool(result.invalid)
            yield Sentence(f"{lead}A sample that cannot be judged counts as a failure.", "warning")
            rows = [(str(count) if count else "none, but within the ranges", text) for text, count in result.obstacles]
            yield Table(("Samples", "Why they cannot be judged, for example"), rows)
        yield from (Sentence(f"In a worst case: {text}", "warning") for text in result.warnings)
        yield Sentence(f"Probability that anything fails: {self._probability(result.failure)}.")
        if result.holds:
            yield Sentence("No failure was found within the ranges" + ", but for waived checks" * any(
                check.status == "waived" for check in result.checks) + ".")  # fmt: skip
        else:
            yield Sentence("The design does NOT pass throughout the ranges.", "warning")

    def _apart(self, value: float, other: float, measure: Measure) -> str:
        return self._values([value, other], measure)[value]

    def _spread(self, check: CheckSpread) -> Sequence[str | Marked]:
        shares = [f"{path} {round(100 * share)} %" for path, share in check.influence if share >= 0.005]
        influence = "; ".join(shares[:_MOST_INFLUENCES]) + "; …" * (len(shares) > _MOST_INFLUENCES)
        worst = Marked(check.status, f"{self._usage(check.worst)}{'*' * check.only_found}")
        return check.path, self._usage(check.nominal), worst, self._probability(check.failure), influence or "none"

    # Sweeps and searches

    def _points(self, grid: Grid, points: Sequence[Point], ranked: bool = False) -> Table:
        texts = [self._values([p.inputs[i] for p in points], h.measure) for i, h in enumerate(grid.inputs)]
        further = [(place, h) for place, h in enumerate(grid.results) if h.text not in dict(grid.inputs)]
        rows: list[list[str | Marked]] = []
        for rank, (inputs, verdict, results) in enumerate(points, 1):
            cells = [text[value] for text, value in zip(texts, inputs, strict=True)]
            cells += [self.value(results[place], heading.measure) for place, heading in further]
            rows.append([*[str(rank)] * ranked, *cells, self._marked(verdict), verdict.reason or verdict.check])
        names = (heading.text for heading in (*grid.inputs, *dict(further).values()))
        return Table((*["Rank"] * ranked, *names, "Verdict", "Governed by"), rows)

    def _marked(self, verdict: Verdict) -> Marked:
        return Marked(verdict.status, self._usage(verdict.usage))

    def _map(self, grid: Grid) -> Iterator[Block]:
        """Two inputs: the one with fewer values runs across."""
        axes = [self._values([p.inputs[i] for p in grid.points], h.measure) for i, h in enumerate(grid.inputs)]
        across = int(len(axes[1]) <= len(axes[0]))
        cells = {(p.inputs[1 - across], p.inputs[across]): self._marked(p.verdict) for p in grid.points}
        yield Sentence(f"The governing utilisation, with {grid.inputs[across].text} across.")
        columns = list(axes[across])
        width = math.ceil(len(columns) / math.ceil(len(columns) / _WIDEST_MAP))
        for start in range(0, len(columns), width):
            part = columns[start : start + width]
            rows: list[list[str | Marked]] = [
                [text, *(cells[down, x] for x in part)] for down, text in axes[1 - across].items()
            ]
            yield Table([grid.inputs[1 - across].text, *(axes[across][x] for x in part)], rows)
        causes = dict.fromkeys(
            p.verdict.reason or f"{p.verdict.check} fails." for p in grid.points if not p.verdict.passes
        )
        if causes:
            yield Sentence(
                "In the way: " + " ".join(f"{c.rstrip('.')}." for c in list(causes)[:_MOST_REASONS]), "small"
            )

    def _sweep(self, result: SweepResult) -> Iterator[Block]:
        if grid := result.grid:
            held = result.study.sizes == "held"
            sizes = "Sizes are held at their nominal choice." if held else "Open sizes are chosen anew at each point."
            passing = sum(point.verdict.passes for point in grid.points)
            yield Sentence(f"{passing} of {len(grid.points)} points pass. {sizes}")
            if len(grid.inputs) == 2 and not grid.results:
                yield from self._map(grid)
            else:
                yield self._points(grid, grid.points)
        for limit in result.limits:
            yield from self._limit(limit)

    def _limit(self, limit: Limit) -> Iterator[Block]:
        nominal = f"{limit.path}, nominally {self.value(limit.nominal, limit.measure)}"
        yield Sentence(f"Limits of {nominal}. Sizes are held at their nominal choice.")
        if not limit.at_nominal.passes:
            rest = (
                "These are the ends of the nearest range that does."
                if limit.largest
                else "No value was found that does."
            )
            yield Sentence(f"The nominal value does not pass ({_cause(limit.at_nominal)}). {rest}", "warning")
        if limit.smallest and limit.largest:
            rows = [self._end("largest", limit.largest, limit, -1), self._end("smallest", limit.smallest, limit, 1)]
            yield Table(("Limit", limit.path, "Beyond it"), rows)

    def _end(self, name: str, end: End, limit: Limit, inward: int) -> Sequence[str]:
        if end.beyond is None:
            return name, "none found", f"everything passes as far as {self.value(end.value, limit.measure)}"
        assert limit.smallest and limit.largest
        # What is printed must itself pass, so it is rounded inward.
        unit = display_unit(limit.measure, self.system)
        low, number, high = (unit.from_si(each.value) for each in (limit.smallest, end, limit.largest))
        for digits in range(self.digits, 9):
            step = 10.0 ** (math.floor(math.log10(abs(number) or 1)) + 1 - digits)
            rounded = inward * math.ceil(inward * number / step - 2e-9 * abs(number / step)) * step
            if low - 2e-9 * abs(low) <= rounded <= high + 2e-9 * abs(high):
                break
        text = self._replace(digits=digits).value(end.value + (rounded - number) * unit.factor, limit.measure)
        return name, f"{'above' if inward > 0 else 'below'} {text}" if end.excluded else text, _cause(end.beyond)

    def _optimise(self, result: OptimiseResult) -> Iterator[Block]:
        goal: Heading = result.grid.results[0]
        order = f"The {'greatest' if result.study.maximise else 'least'} {goal.text} comes first. " * bool(result.best)
        tried = f"{result.passing} of {len(result.grid.points)} designs pass."
        yield Sentence(
            f"{tried} {order}Open sizes are chosen anew for each design.", "body" if result.best else "warning"
        )
        if result.best:
            yield self._points(result.grid, result.best, ranked=True)
        if result.rejections:
            rows = [(str(count), text) for text, count in result.rejections[:_MOST_REASONS]]
            if others := sum(count for _, count in result.rejections[_MOST_REASONS:]):
                rows.append((str(others), "other reasons"))
            yield Table(("Designs", "Ruled out because"), rows)


def _cause(verdict: Verdict) -> str:
    return verdict.reason.rstrip(".") or f"{verdict.check} fails"
