"""Measured error rates as records, and those as a table, CSV and a plot."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from os import PathLike
from pathlib import Path
from typing import NotRequired, TypedDict, cast

from lpverify.decoding.simulation import Measurement
from lpverify.formats.spreadsheets import csv_line
from lpverify.reports import markdown
from lpverify.reports.plots import Curve, plot_rates

_CURVES = {"word": "LP, words", "symbol": "LP, symbols", "ml_word": "ML, words", "ml_symbol": "ML, symbols"}
_HEADINGS = {"word": "word error rate", "symbol": "symbol error rate", "ml_word": "ML word error rate"}
_ENDS = ("", "_low", "_high")
_AXES = {
    "ebn0": "Eb/N0 (dB)",
    "snr": "Es/N0 (dB)",
    "probability": "probability of a wrong or erased symbol",
    "transitions": "",
}


class LevelRates(TypedDict):
    """One level of noise. Each rate has the ends of its 95% confidence interval, to six digits."""

    channel: str
    probability: NotRequired[str]
    ebn0: NotRequired[str]
    snr: NotRequired[str]
    transitions: NotRequired[str]
    seed: int
    words: int
    fractional_errors: int
    word_errors: int
    word_error_rate: float
    word_error_rate_low: float
    word_error_rate_high: float
    symbol_errors: int
    symbol_error_rate: float
    symbol_error_rate_low: float
    symbol_error_rate_high: float
    ml_word_errors: NotRequired[int]
    ml_word_error_rate: NotRequired[float]
    ml_word_error_rate_low: NotRequired[float]
    ml_word_error_rate_high: NotRequired[float]
    ml_symbol_errors: NotRequired[int]
    ml_symbol_error_rate: NotRequired[float]
    ml_symbol_error_rate_low: NotRequired[float]
    ml_symbol_error_rate_high: NotRequired[float]
    checked_words: int  # of the right words, those that also went through the checker


def level_rates(
    channel: str, labels: Mapping[str, str], seed: int, measurement: Measurement, checked: int
) -> LevelRates:
    fields = {"channel": channel, **labels, "seed": seed, "words": measurement.words}
    fields["fractional_errors"] = measurement.fractional
    for name in _CURVES:
        if rate := getattr(measurement, name):
            fields[f"{name}_errors"] = rate.errors
            fields |= {
                f"{name}_error_rate{end}": float(f"{x:.6g}") for end, x in zip(_ENDS, rate[1:], strict=True)
            }
    return cast(LevelRates, fields | {"checked_words": checked})


class ErrorRates(list[LevelRates]):
    """A list with a dict for each level of noise, so `pandas.DataFrame` takes it. `name` is the case's."""

    def __init__(self, levels: Iterable[LevelRates] = (), *, name: str = "") -> None:
        super().__init__(levels)
        self.name = name

    @property
    def title(self) -> str:
        return f"{self.name}, {self[0]['channel']} channel" if self else self.name

    @property
    def table(self) -> list[list[str]]:
        """The counts and the rates for people, under their headings. Four columns come before the rates."""
        shown = [name for name in _HEADINGS if self._has(f"{name}_errors")]
        rows = [[self._parameter, "words", "errors", "fractional", *(_HEADINGS[name] for name in shown)]]
        for level in self:
            counts = (
                f"{count:,}" for count in (level["words"], level["word_errors"], level["fractional_errors"])
            )
            rates = ("{:.3g} [{:.3g}, {:.3g}]".format(*_rate(level, name)) for name in shown)
            rows.append([str(level.get(self._parameter)), *counts, *rates])
        return rows

    @property
    def csv(self) -> str:
        return "".join(csv_line(row) + "\n" for row in [*self[:1], *(level.values() for level in self)])

    def plot(self, path: str | PathLike[str]) -> None:
        """Draw the rates with their intervals, as .svg, .png or .pdf."""
        labels = (str(level.get(self._parameter)) for level in self)
        xs = [0.0 if label == "given" else float(Fraction(label)) for label in labels]
        curves = []
        for name in (name for name in _CURVES if self._has(f"{name}_errors")):
            points = sorted((x, *_rate(level, name)) for x, level in zip(xs, self, strict=True))
            curves.append(
                Curve(_CURVES[name], [(p[0], p[1]) for p in points], [(p[2], p[3]) for p in points])
            )
        plot_rates(Path(path), self.title, _AXES[self._parameter], curves)

    def _repr_markdown_(self) -> str:
        header, *rows = self.table
        heading = f"{markdown.escape(self.title)}: samples, with 95% confidence intervals"
        return markdown.document([heading, markdown.table(header, rows, "rrrr")])

    def _has(self, key: str) -> bool:
        return all(key in level for level in self)

    @property
    def _parameter(self) -> str:
        return next(filter(self._has, _AXES))


def _rate(level: Mapping[str, object], name: str) -> list[float]:
    return [cast(float, level[f"{name}_error_rate{end}"]) for end in _ENDS]
