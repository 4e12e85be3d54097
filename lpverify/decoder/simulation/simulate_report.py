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

    name: NotRequired[str]  # of the code, where there are several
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


class Unfinished(NamedTuple):
    """A level that a stop cut short. Wrong words take longer, so these counts would give a biased rate."""

    labels: dict[str, str]
    words: int
    word_errors: int


def level_rates(
    labels: Mapping[str, str], experiment: Experiment, measurement: Measurement, checked: Checked
) -> LevelRates:
    settings = experiment.settings
    fields: dict[str, object] = dict(labels)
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
    """A list with a dict for each level of noise, so `pandas.DataFrame` takes it. `name` is the case's.

    If the run was cut short, `stopped` says so, and the list lacks the levels that are `unfinished`.
    """

    def __init__(
        self,
        levels: Iterable[LevelRates] = (),
        *,
        name: str = "",
        stopped: str = "",
        unfinished: Iterable[Unfinished] = (),
    ) -> None:
        super().__init__(levels)
        self.name, self.stopped, self.unfinished = name, stopped, list(unfinished)

    @property
    def title(self) -> str:
        if not self:
            return self.name
        name = f"{self.name} with puncturing" if self._has("punctured") else self.name
        return f"{name}, {self._channel}"

    @property
    def notes(self) -> list[str]:
        """What a reader must know before the table."""
        notes = [_puncturing_note(level) for level in self if "punctured" in level]
        if self and self._has_cuts:
            notes.append(f"The errors are those of the {_TIGHTENED}, where a heading names no other decoder.")
        if self.stopped:
            total = len(self) + len(self.unfinished)
            notes.append(f"The run was {self.stopped}, with {len(self)} of {total} levels finished.")
        for labels, words, errors in self.unfinished:
            if words:
                level = ", ".join(f"{key} {value}" for key, value in labels.items())
                notes.append(f"Unfinished ({level}): {errors:,} wrong of {words:,} words so far.")
        return list(dict.fromkeys(notes))

    @property
    def table(self) -> list[list[str]]:
        """The counts and the rates for people, under their headings."""
        if not self:
            return []
        labels = ["name", self._parameter] if self._has("name") else [self._parameter]
        shown = [name for name in _HEADINGS if self._has(f"{name}_errors")]
        rows = [[*labels, "words", "errors", "fractional", *(_HEADINGS[name] for name in shown)]]
        for level in self:
            counts = (level["words"], level["word_errors"], level["fractional_errors"])
            rates = ("{:.3g} [{:.3g}, {:.3g}]".format(*_rate(level, name)) for name in shown)
            rows.append([*(str(level.get(key)) for key in labels), *(f"{n:,}" for n in counts), *rates])
        return rows

    @property
    def columns_before_rates(self) -> int:
        return 5 if self._has("name") else 4

    @property
    def csv(self) -> str:
        if not self:
            return ""
        keys = max((list(level) for level in self), key=len)  # a punctured code has more than another
        lines = [csv_line(keys), *(csv_line(level.get(key, "") for key in keys) for level in self)]
        return "\n".join(lines) + "\n"

    def plot(self, path: str | PathLike[str]) -> None:
        """Draw the rates of every decoder with their intervals, as .svg, .png or .pdf.

        Of several codes, it draws only the word error rates.
        """
        names = {"plain_": "LP", "": _TIGHTENED if self._has_cuts else "LP", "ml_": "ML"}
        decoders = {prefix: name for prefix, name in names.items() if self._has(f"{prefix}word_errors")}
        curves = []
        if self._has("name"):
            title = f"word errors, {self._channel}"
            for code in dict.fromkeys(level["name"] for level in self):
                of_code = ErrorRates(level for level in self if level["name"] == code)
                curves += [of_code._curve(f"{name}, {code}", f"{key}word") for key, name in decoders.items()]
        else:
            title = self.title
            for key, name in decoders.items():
                curves += [self._curve(f"{name}, {unit}s", key + unit) for unit in ("word", "symbol")]
        plot_rates(Path(path), title, _AXES[self._parameter], curves)

    def _curve(self, label: str, name: str) -> Curve:
        points = sorted((self._abscissa(level), *_rate(level, name)) for level in self)
        estimates = [(x, estimate) for x, estimate, _, _ in points]
        return Curve(label, estimates, [(low, high) for _, _, low, high in points])

    def _abscissa(self, level: LevelRates) -> float:
        return 0.0 if self._parameter == "transitions" else float(Fraction(str(level.get(self._parameter))))

    def _repr_markdown_(self) -> str:
        blocks = [f"{markdown.escape(self.title)}: {SAMPLES}", *map(markdown.escape, self.notes)]
        if self:
            header, *rows = self.table
            if self._has("name"):
                rows = [[markdown.escape(name), *figures] for name, *figures in rows]
            blocks.append(markdown.table(header, rows, "r" * self.columns_before_rates))
        return markdown.document(blocks)

    @property
    def _channel(self) -> str:
        """There are two if `awgn` stands for another with each ring."""
        return " or ".join(dict.fromkeys(level["channel"] for level in self)) + " channel"

    def _has(self, key: str) -> bool:
        return all(key in level for level in self)

    @property
    def _has_cuts(self) -> bool:
        return self._has("plain_word_errors")

    @property
    def _parameter(self) -> str:
        return next(filter(self._has, _AXES))


def _puncturing_note(level: LevelRates) -> str:
    of_code = f" of {level['name']}" if "name" in level else ""
    note = f"Punctured columns{of_code}, which are not sent: {level['punctured']}."
    note += f" What is sent has the rate {level['code_rate']}."
    return f"{note} Eb/N0 is for that rate." if "ebn0" in level else note


def _rate(level: Mapping[str, object], name: str) -> list[float]:
    return [cast(float, level[f"{name}_error_rate{end}"]) for end in _ENDS]
