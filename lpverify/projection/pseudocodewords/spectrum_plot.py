"""The plot of a spectrum: a stem for each pseudodistance, as high as the logarithm of its count."""

from collections import Counter
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from math import ceil, floor, log10
from pathlib import Path
from typing import NamedTuple

from lpverify.errors import InputError
from lpverify.projection.pseudocodewords.spectrum import Pseudocodewords
from lpverify.reporting.plots import require_plot_path
from lpverify.reporting.sketch import Dots, Lines, Sketch, Words

BLUE, RED = "#1f77b4", "#d62728"

_GRID_COLOUR = "#e4e4e4"
_WIDTH, _HEIGHT = 720, 360
_LEFT, _RIGHT, _TOP, _BOTTOM = 80, 690, 50, 305
_MIDDLE = (_LEFT + _RIGHT) // 2
_MOST_TICKS = 8
_STEM_OF_ONE = 0.25  # in decades: the axis starts this far below 1, so that a single vertex has a stem


class Stems(NamedTuple):
    """How often each value occurs. A `label` goes into the legend."""

    counts: Mapping[float, int]
    colour: str = BLUE
    label: str = ""


class Marker(NamedTuple):
    """A dashed line at one value."""

    value: float
    label: str


class SpectrumPlot(NamedTuple):
    """The horizontal axis runs from about `start` to the greatest value."""

    title: str
    x_label: str
    y_label: str
    stems: Sequence[Stems]
    marker: Marker | None
    start: float = 0

    def sketch(self) -> Sketch:
        values = [value for stems in self.stems for value in stems.counts]
        values += [self.marker.value] if self.marker else []
        axes = _Axes(_ticks(self.start, max(values, default=1)))
        counts_by_pixel = [axes.by_pixel(stems.counts) for stems in self.stems]
        highest = max((count for counts in counts_by_pixel for count in counts.values()), default=1)
        axes.decades = max(1, ceil(log10(highest)))

        sketch = Sketch(_WIDTH, _HEIGHT)
        axes.draw(sketch, self)
        if self.marker:
            _draw_marker(sketch, axes.x(self.marker.value), self.marker.label)
        for number, (stems, counts) in enumerate(zip(self.stems, counts_by_pixel, strict=True), 1):
            tops = [(x, axes.y(count)) for x, count in sorted(counts.items())]
            sketch.lines.append(Lines([((x, y), (x, _BOTTOM)) for x, y in tops], stems.colour))
            sketch.dots.append(Dots(tops, stems.colour))
            if stems.label:
                sketch.words.append(Words((_RIGHT - 6, _TOP + 18 * number), stems.label, "end", stems.colour))
        return sketch


@dataclass
class _Axes:
    """From values and counts to pixels."""

    ticks: list[float]
    decades: int = 1

    def x(self, value: float) -> int:
        first, last = self.ticks[0], self.ticks[-1]
        return round(_LEFT + (_RIGHT - _LEFT) * (value - first) / (last - first))

    def y(self, count: int) -> int:
        height = (log10(count) + _STEM_OF_ONE) / (self.decades + _STEM_OF_ONE)
        return round(_BOTTOM - (_BOTTOM - _TOP) * height)

    def by_pixel(self, counts: Mapping[float, int]) -> Counter[int]:
        """Values that fall on one pixel are added up."""
        totals: Counter[int] = Counter()
        for value, count in counts.items():
            totals[self.x(value)] += count
        return totals

    def draw(self, sketch: Sketch, plot: SpectrumPlot) -> None:
        grid = []
        for tick in self.ticks:
            x = self.x(tick)
            grid.append(((x, _TOP), (x, _BOTTOM)))
            sketch.words.append(Words((x, _BOTTOM + 18), f"{tick:g}"))
        for count in (10**decade for decade in range(self.decades + 1)):
            y = self.y(count)
            grid.append(((_LEFT, y), (_RIGHT, y)))
            text = f"{count:,}" if count < 10**6 else f"{count:.0e}"
            sketch.words.append(Words((_LEFT - 6, y + 4), text, "end"))
        origin = (_LEFT, _BOTTOM)
        sketch.lines.append(Lines(grid, _GRID_COLOUR))
        sketch.lines.append(Lines([(origin, (_LEFT, _TOP)), (origin, (_RIGHT, _BOTTOM))], "black"))
        sketch.words += [
            Words((_MIDDLE, 22), plot.title, size=15),
            Words((_MIDDLE, _HEIGHT - 14), plot.x_label),
            Words((18, (_TOP + _BOTTOM) // 2), plot.y_label, angle=90),
        ]


def _draw_marker(sketch: Sketch, x: int, label: str) -> None:
    if x < _LEFT:
        sketch.words.append(Words((_LEFT, _TOP - 8), f"{label}, off to the left", "start", RED))
        return
    sketch.lines.append(Lines([((x, _TOP - 4), (x, _BOTTOM))], RED, is_dashed=True))
    sketch.words.append(Words((x, _TOP - 8), label, "end" if x > _MIDDLE else "start", RED))


def _ticks(least: float, greatest: float) -> list[float]:
    """Round numbers from `least`, or just below, to just beyond `greatest`."""
    width = max(greatest - least, greatest / 1000)
    unit = 10.0 ** floor(log10(width / _MOST_TICKS))
    step = next(unit * factor for factor in (1, 2, 5, 10) if width / (unit * factor) <= _MOST_TICKS)
    return [step * k for k in range(floor(least / step), floor(greatest / step) + 2)]


def plot_spectrum(path: Path, name: str, summary: Pseudocodewords) -> None:
    require_plot_path(path)
    if summary.spectrum is None:
        raise InputError("--plot: there are too many vertices to measure each; add --cone")
    _plot_of_list(name, summary).sketch().save(path)


def spectrum_svg(name: str, summary: Pseudocodewords) -> str | None:
    """None if there is nothing to draw."""
    return _plot_of_list(name, summary).sketch().svg() if summary.spectrum else None


def _plot_of_list(name: str, summary: Pseudocodewords) -> SpectrumPlot:
    counts: Counter[float] = Counter()
    for distance, count in (summary.spectrum or {}).items():
        counts[float(distance)] += count
    listed = "rays at the zero word" if summary.cone else "nonzero vertices"
    if summary.lines:
        listed += " on the columns in use"
    nearest = summary.minimum_distance
    return SpectrumPlot(
        title=f"{name}: {listed} ({counts.total():,})",
        x_label=f"pseudodistance from the zero word (squared, {summary.signals.title} of unit energy)",
        y_label="how many",
        stems=[Stems(counts)],
        marker=Marker(float(nearest.squared), "nearest codeword") if nearest else None,
    )
