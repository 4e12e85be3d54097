"""Measured error rates as records, and those as a table, CSV and a plot."""

from collections.abc import Iterable, Mapping
from fractions import Fraction
from math import log2, prod
from os import PathLike
from pathlib import Path
from typing import NamedTuple, NotRequired, TypedDict, cast

from lpverify.decoder.simulation.experiment import Experiment
from lpverify.decoder.simulation.measurement import Measurement
from lpverify.decoder.simulation.rates import Rate
from lpverify.formats.cases.puncturing import columns_as_text
from lpverify.formats.spreadsheets import csv_line
from lpverify.reporting import markdown
from lpverify.reporting.plots import Curve, plot_rates

_HEADINGS = {
    "word": "word error rate",
    "symbol": "symbol error rate",
    "plain_word": "plain LP word error rate",
    "ml_word": "ML word error rate",
}
SAMPLES = "samples, with 95% confidence intervals (approximate for symbols)"
_TIGHTENED = "LP with redundant checks"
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
    punctured: NotRequired[str]  # the columns that were not sent, counted from 1
    code_rate: NotRequired[str]  # then also the rate of what was sent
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
    plain_word_errors: NotRequired[int]  # with `cuts`: of the LP without them
    plain_word_error_rate: NotRequired[float]
    plain_word_error_rate_low: NotRequired[float]
    plain_word_error_rate_high: NotRequired[float]
    plain_symbol_errors: NotRequired[int]
    plain_symbol_error_rate: NotRequired[float]
    plain_symbol_error_rate_low: NotRequired[float]
    plain_symbol_error_rate_high: NotRequired[float]
    checked_words: int  # of the right words, those that also went through the checker
    checked_errors: int  # and of the wrong words


class Checked(NamedTuple):
    """The words of a level that went through the checker."""

    right: int
    wrong: int


def level_rates(
    channel: str,
    labels: Mapping[str, str],
    experiment: Experiment,
    measurement: Measurement,
    checked: Checked,
) -> LevelRates:
    settings = experiment.settings
    fields: dict[str, object] = {"channel": channel, **labels}
    if settings.puncturing.punctured:
        fields["punctured"] = columns_as_text(settings.puncturing.punctured)
        fields["code_rate"] = _code_rate(experiment)
    fields |= {"seed": settings.seed, "words": measurement.words, "fractional_errors": measurement.fractional}
    by_prefix = {"": measurement.rates, "ml_": measurement.ml_rates, "plain_": measurement.plain_rates}
    for prefix, rates in by_prefix.items():
        if rates:
            fields |= _rate_fields(f"{prefix}word", rates.word) | _rate_fields(
                f"{prefix}symbol", rates.symbol
            )
    fields |= {"checked_words": checked.right, "checked_errors": checked.wrong}
    return cast(LevelRates, fields)


def _rate_fields(name: str, rate: Rate) -> dict[str, object]:
    fields: dict[str, object] = {f"{name}_errors": rate.errors}
    for end, value in zip(_ENDS, (rate.estimate, rate.low, rate.high), strict=True):
        fields[f"{name}_error_rate{end}"] = float(f"{value:.6g}")
    return fields


def _code_rate(experiment: Experiment) -> str:
    """Symbols of information for each symbol sent. It is a fraction if the code has q^k words."""
    q, sent = experiment.settings.code.ring.size, experiment.settings.puncturing.sent_length
    dimension = experiment.encoder.bits / log2(q)
    steps = experiment.encoder.steps
    if q ** round(dimension) == prod(step ** steps.count(step) for step in set(steps)):
        return str(Fraction(round(dimension), sent))
    return f"{dimension / sent:.6g}"


class ErrorRates(list[LevelRates]):
    """A list with a dict for each level of noise, so `pandas.DataFrame` takes it. `name` is the case's."""

    def __init__(self, levels: Iterable[LevelRates] = (), *, name: str = "") -> None:
        super().__init__(levels)
        self.name = name

    @property
    def title(self) -> str:
        if not self:
            return self.name
        name = f"{self.name} with puncturing" if self._has("punctured") else self.name
        return f"{name}, {self[0]['channel']} channel"

    @property
    def notes(self) -> list[str]:
        """What a reader must know before the table."""
        notes = []
        if self and self._has("punctured"):
            columns, rate = self[0]["punctured"], self[0]["code_rate"]
            notes.append(
                f"Punctured columns, which are not sent: {columns}. What is sent has the rate {rate}."
            )
            if self._has("ebn0"):
                notes[-1] += " Eb/N0 is for that rate."
        if self and self._has_cuts:
            notes.append(f"The errors are those of the {_TIGHTENED}, where a heading names no other decoder.")
        return notes

    @property
    def table(self) -> list[list[str]]:
        """The counts and the rates for people, under their headings. Four columns come before the rates."""
        shown = [name for name in _HEADINGS if self._has(f"{name}_errors")]
        rows = [[self._parameter, "words", "errors", "fractional", *(_HEADINGS[name] for name in shown)]]
        for level in self:
            counts = (level["words"], level["word_errors"], level["fractional_errors"])
            rates = ("{:.3g} [{:.3g}, {:.3g}]".format(*_rate(level, name)) for name in shown)
            rows.append([str(level.get(self._parameter)), *(f"{count:,}" for count in counts), *rates])
        return rows

    @property
    def csv(self) -> str:
        if not self:
            return ""
        lines = [csv_line(self[0].keys()), *(csv_line(level.values()) for level in self)]
        return "\n".join(lines) + "\n"

    def plot(self, path: str | PathLike[str]) -> None:
        """Draw the rates of every decoder with their intervals, as .svg, .png or .pdf."""
        decoders = {"plain_": "LP", "": _TIGHTENED if self._has_cuts else "LP", "ml_": "ML"}
        curves = [
            self._curve(f"{decoder}, {unit}s", prefix + unit)
            for prefix, decoder in decoders.items()
            for unit in ("word", "symbol")
            if self._has(f"{prefix}{unit}_errors")
        ]
        plot_rates(Path(path), self.title, _AXES[self._parameter], curves)

    def _curve(self, label: str, name: str) -> Curve:
        points = sorted((self._abscissa(level), *_rate(level, name)) for level in self)
        estimates = [(x, estimate) for x, estimate, _, _ in points]
        return Curve(label, estimates, [(low, high) for _, _, low, high in points])

    def _abscissa(self, level: LevelRates) -> float:
        return 0.0 if self._parameter == "transitions" else float(Fraction(str(level.get(self._parameter))))

    def _repr_markdown_(self) -> str:
        header, *rows = self.table
        heading = f"{markdown.escape(self.title)}: {SAMPLES}"
        return markdown.document([heading, *self.notes, markdown.table(header, rows, "rrrr")])

    def _has(self, key: str) -> bool:
        return all(key in level for level in self)

    @property
    def _has_cuts(self) -> bool:
        return self._has("plain_word_errors")

    @property
    def _parameter(self) -> str:
        return next(filter(self._has, _AXES))


def _rate(level: Mapping[str, object], name: str) -> list[float]:
    return [cast(float, level[f"{name}_error_rate{end}"]) for end in _ENDS]
