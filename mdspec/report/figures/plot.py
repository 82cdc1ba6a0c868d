"""A `plot` panel. Its words are set on the sheet and never given to Matplotlib, so that none is read as markup."""

from __future__ import annotations

import math

from mdspec.report.figures import fields
from mdspec.report.figures.chart import Chart, Layout, own_settings
from mdspec.report.figures.fields import number
from mdspec.report.figures.labels import Label, place
from mdspec.report.figures.sheet import INK, LINE_HEIGHT, LOAD, Area, Sheet, text_width, wrapped
from mdspec.report.notation.values import Style
from mdspec.results.working import Drawn
from mdspec.units.reading import pretty


def plotted(panel: Drawn, layout: Layout, style: Style) -> Sheet:
    with own_settings():
        plot = _Plot(panel, layout, style)
        legend = plot.drawn()
        plot.title_axes(plot.name_bars() if plot.bars else 13.0)
        left, top, right, bottom = layout.axes
        place(plot.sheet, plot.labels(), Area(left, top - 4, right + 8, bottom))
        plot.draw_legend(legend)
    return plot.sheet


class _Plot(Chart):
    def name_bars(self) -> float:
        """Gives the height that their names take."""
        left, _, right, bottom = self.layout.axes
        pitch, height = (right - left) / (len(self.bars) + 0.4), 0.0
        for position, item in enumerate(self.bars):
            lines = wrapped(fields.label(item, self.style), pitch - 4)
            x = left + pitch * (position + 0.7)
            crowded = max(map(text_width, lines)) > pitch
            top = bottom + 4 + (2 * LINE_HEIGHT if crowded and position % 2 else 0)
            self.sheet.text(Area(x - pitch / 2, top, x + pitch / 2, top + LINE_HEIGHT * len(lines)), lines)
            height = max(height, top - bottom + LINE_HEIGHT * len(lines))
        return height

    def title(self, axis: str) -> str:
        name, unit = fields.label(self.panel, self.style, f"{axis}_label"), pretty(self.units[axis].text)
        return f"{name} ({unit})" if name and unit else name or unit

    def title_axes(self, below: float) -> None:
        left, top, right, bottom = self.layout.axes
        if self.layout.x_axis and (title := self.title("x")):
            self.sheet.text(Area(left, bottom + below + 3, right, bottom + below + 3 + LINE_HEIGHT), [title])
        low, high = self.axes.get_ylim()
        widest = max([text_width(self.tick(y, 0)) for y in self.axes.get_yticks() if low <= y <= high], default=0)
        x = left - max(widest + 14, 36 if self.layout.x_range else 0)
        for count, line in enumerate(reversed(wrapped(self.title("y"), bottom - top + 8))):
            self.sheet.upright_text((x - count * LINE_HEIGHT, (top + bottom) / 2), line)

    def labels(self) -> list[Label]:
        left, top, right, bottom = self.layout.axes
        x_end, y_end = self.axes.get_xlim()[1], self.axes.get_ylim()[1]
        found = []
        if self.axes.get_ylim()[0] < 0 < y_end:
            self.sheet.occupy(self.on_sheet([(x, 0.0) for x in self.axes.get_xlim()]))
        limits = [self.shown("y", number(item, "y")) for item in self.of_kind("level")]
        for item in self.of_kind("curve"):
            self.sheet.occupy(self.on_sheet(self.data(item)))
        for position, item in enumerate(self.bars):
            base, end = self.span(item)
            corners = [(position - 0.25, base), (position - 0.25, end), (position + 0.25, end), (position + 0.25, base)]
            self.sheet.occupy(self.on_sheet(corners[1:3] if self.has("log_y") else corners))
            for value, other in [(end, base), (base, end)][: 1 + ("base" in item.fields)]:
                at = self.on_sheet([(position, value)])[0]
                style = max([self.style, *(self.style.apart(value, limit, None) for limit in limits)])
                found.append(Label(style.text(value, None), at, (0, -1 if value >= other else 1)))
        for item in self.of_kind("point"):
            for x, y in self.on_sheet(self.data(item)):
                self.sheet.texts.append(Area(x - 2, y - 2, x + 2, y + 2))
                found.append(Label(fields.label(item, self.style), (x, y), (0.7, -0.7), LOAD))
        for item in self.of_kind("level"):
            y = self.on_sheet([(x_end, self.shown("y", number(item, "y")))])[0][1]
            self.sheet.occupy([(left, y), (right, y)])
            along = tuple((left + (right - left) * share, y) for share in (0.75, 0.5, 0.25))
            found += [Label(fields.label(item, self.style), (right, y), (-0.7, -0.7), INK, along)] * (not self.bars)
        for item in self.of_kind("mark"):
            x = self.on_sheet([(self.shown("x", number(item, "x")), y_end)])[0][0]
            self.sheet.occupy([(x, top), (x, bottom)])
            along = tuple((x, top + (bottom - top) * share) for share in (0.3, 0.6, 0.9))
            found.append(Label(fields.label(item, self.style), (x, top + 5), (1, 0), INK, along))
        return [
            label for label in found if left - 1 <= label.at[0] <= right + 1 and top - 1 <= label.at[1] <= bottom + 1
        ]

    def draw_legend(self, legend: list[tuple[str, str, str]]) -> None:
        """Above the axes, where it hides nothing."""
        left, _, right, _ = self.layout.axes
        rows: list[list[tuple[float, str, str, str]]] = []
        x = math.inf
        for text, colour, style in legend:
            width = text_width(text) + 34
            if x + width > right + 24:
                rows.append([])
                x = left
            rows[-1].append((x, text, colour, style))
            x += width
        top = self.sheet.inked.top - (LINE_HEIGHT + 1) * len(rows)
        for count, entries in enumerate(rows):
            y = top + (LINE_HEIGHT + 1) * count
            for x, text, colour, style in entries:
                self.sheet.line([(x, y + 5), (x + 17, y + 5)], colour, 1.2, style)
                self.sheet.text(Area(x + 20, y, x + 22 + text_width(text), y + LINE_HEIGHT), [text], "start")
