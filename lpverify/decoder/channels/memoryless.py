"""Memoryless channels: what they do to a word, and the costs of equation (2) for what comes out.

For an output y, each symbol α gets log(p(y|best) / p(y|α)), where `best` is the likeliest symbol, rounded
to `digits` decimal places. Then the value of the symbol 0 is subtracted, which gives the paper's
λ^(α) = log(p(y|0) / p(y|α)) to within 10^-digits. Rounding first keeps equally likely symbols exactly tied.

`transmit` and `costs` define a channel, one position at a time. `tables` does both for many words at once,
and gives the same numbers: it works in doubles, and goes back to the definition wherever their errors could
change a rounded cost.
"""

import itertools
import math
from bisect import bisect_right
from collections.abc import Callable, Iterable, Sequence
from dataclasses import dataclass, replace
from decimal import Context, Decimal
from functools import cache, cached_property
from typing import Self

import numpy as np
from flint import fmpq
from numpy.typing import NDArray

from lpverify.algebra.arrays import Integers
from lpverify.decoder.channels.bits import costs_of_bits, tables_of_bits
from lpverify.decoder.channels.costs import BARRED, SymbolCosts, costs_of
from lpverify.decoder.channels.many_digits import cosine, logarithm, power_of_ten, sine
from lpverify.errors import InputError
from lpverify.polyhedra.integers import narrowed
from lpverify.rows.signals import SignalSet, angles, bits_per_symbol

DEFAULT_DIGITS = 6
MAX_DIGITS = 50
MAX_DECIBELS = 100
MAX_AMPLITUDE = 10**12
EBN0_DIGITS = 6
_FLOAT_ERROR = 2.0**-44
"""Bounds what doubles lose of a cost, relative to the greatest that it could be: hundreds of last places."""
_LONGEST_RADIUS = 6.1  # of the noise, in units of √N0: the generator's least number is 2^-53

Floats = NDArray[np.float64]

Sample = tuple[fmpq, fmpq]
"""The real and the imaginary part of a received signal."""


def _in_last_digits(value: fmpq, digits: int) -> int:
    return int((value * 10**digits + fmpq(1, 2)).floor())


def _require_digits(digits: int) -> None:
    if not 1 <= digits <= MAX_DIGITS:
        raise InputError(f"costs are rounded to between 1 and {MAX_DIGITS} decimal places, not {digits}")


@dataclass(frozen=True)
class DiscreteChannel:
    """`transitions[α][y]` is the probability of the output y when α is sent.

    >>> symmetric_channel(3, fmpq(1, 5), digits=3).costs([0, 2])
    [(0, 2079/1000, 2079/1000), (0, 0, -2079/1000)]
    """

    description: str
    transitions: tuple[tuple[fmpq, ...], ...]
    digits: int = DEFAULT_DIGITS

    def __post_init__(self) -> None:
        _require_digits(self.digits)

    @property
    def inputs(self) -> int:
        return len(self.transitions)

    def costs(self, received: Sequence[int]) -> list[SymbolCosts]:
        table = self._table_by_output.take(received, axis=1)
        is_impossible = (table == BARRED).all(axis=0)
        if is_impossible.any():
            position = int(is_impossible.argmax())
            raise InputError(
                f"position {position + 1}: the channel never gives the output {received[position]}"
            )
        return costs_of(table, 10**self.digits)

    def draws(self, length: int) -> int:
        """How many uniform numbers the transmission of a word uses."""
        return length

    def transmit(self, word: Sequence[int], uniforms: Sequence[float]) -> list[int]:
        return [bisect_right(self._thresholds[symbol], u) for symbol, u in zip(word, uniforms, strict=True)]

    def tables(self, words: Integers, uniforms: Floats) -> Integers:
        """By symbol, position and word, in units of the last digit. The arguments have the words last too."""
        outputs = np.empty(words.shape, np.intp)
        for symbol, thresholds in enumerate(self._thresholds):
            places = words == symbol
            outputs[places] = np.searchsorted(thresholds, uniforms[places], side="right")
        return self._table_by_output.take(outputs, axis=1)

    @cached_property
    def _table_by_output(self) -> Integers:
        """The cost of each symbol for each output, in units of the last digit."""

        @cache
        def cost(ratio: fmpq) -> int:
            return _in_last_digits(logarithm(ratio), self.digits)

        table = np.full((self.inputs, len(self.transitions[0])), BARRED, dtype=object)
        for output, probabilities in enumerate(zip(*self.transitions, strict=True)):
            best = max(probabilities)
            cost_of = {p: cost(best / p) if p else BARRED for p in set(probabilities)}
            table[:, output] = [cost_of[p] for p in probabilities]
        return narrowed(table)

    @cached_property
    def _thresholds(self) -> list[list[float]]:
        """Exact partial sums, so the last is 1 and an output of probability 0 is never drawn."""
        return [[int(s.p) / int(s.q) for s in itertools.accumulate(row)] for row in self.transitions]


@dataclass(frozen=True)
class _GaussianChannel:
    """Signals of unit energy in Gaussian noise, with Es/N0 = `decibels` dB."""

    inputs: int
    decibels: fmpq
    digits: int = DEFAULT_DIGITS

    def __post_init__(self) -> None:
        _require_digits(self.digits)
        if abs(self.decibels) > MAX_DECIBELS:
            raise InputError(f"the signal-to-noise ratio must lie within ±{MAX_DECIBELS} dB")

    @property
    def signals_per_symbol(self) -> int:
        return 1

    def at_rate(self, bits_per_symbol_sent: float) -> Self:
        """The channel whose Eb/N0 is this one's Es/N0, where each symbol sent carries so much information."""
        shift = decibels_of_rate(bits_per_symbol_sent / self.signals_per_symbol)
        return replace(self, decibels=self.decibels + shift)

    @cached_property
    def _noise_power(self) -> float:
        return math.pow(10, -float(self.decibels) / 10)

    def _noise(self, first: float, second: float) -> tuple[float, float]:
        """By the Box-Muller method, which is the same in every Python."""
        radius, angle = math.sqrt(-self._noise_power * math.log(1 - first)), math.tau * second
        return radius * math.cos(angle), radius * math.sin(angle)

    def _polar_noise(self, uniforms: Floats) -> tuple[Floats, Floats]:
        return np.sqrt(-self._noise_power * np.log(1 - uniforms[0::2])), math.tau * uniforms[1::2]

    def _rounded_or_doubtful(self, costs: Floats) -> tuple[Integers, Integers]:
        """Costs in units of the last digit, rounded; and where the errors of doubles could change that."""
        amplitude = 1 + _LONGEST_RADIUS * math.sqrt(self._noise_power)
        error = _FLOAT_ERROR * amplitude * 4 * 10**self.digits / self._noise_power
        if error >= 0.5:
            return np.zeros(costs.shape, object), np.ones(costs.shape, bool)
        rounded = np.rint(costs)
        costs -= rounded
        return rounded.astype(np.int64), np.abs(costs, out=costs) > 0.5 - error

    def _scaled_signals(self, count: int) -> list[Sample]:
        """Up to a constant, log p(y|s) = −|y − s|²/N0 is the inner product of y with 2·s/N0."""
        scale = 2 * power_of_ten(self.decibels / 10)
        turns = (fmpq(phase, count) for phase in range(count))
        return [(scale * cosine(turn), scale * sine(turn)) for turn in turns]


@dataclass(frozen=True)
class PskChannel(_GaussianChannel):
    """The symbol with integer code k is sent as exp(2πik/q)."""

    @property
    def description(self) -> str:
        return f"{self.inputs}-PSK over AWGN at Es/N0 = {number_text(self.decibels)} dB"

    def costs(self, received: Sequence[Sample]) -> list[SymbolCosts]:
        _require_amplitudes(max(map(abs, sample)) for sample in received)
        return costs_of(np.array(list(map(self._column, received)), dtype=object).T, 10**self.digits)

    def draws(self, length: int) -> int:
        return 2 * length

    def transmit(self, word: Sequence[int], uniforms: Sequence[float]) -> list[Sample]:
        samples = []
        for symbol, (x, y) in zip(word, map(self._noise, uniforms[0::2], uniforms[1::2]), strict=True):
            phase = math.tau * symbol / self.inputs
            samples.append((_exact(math.cos(phase) + x), _exact(math.sin(phase) + y)))
        return samples

    def tables(self, words: Integers, uniforms: Floats) -> Integers:
        radius, angle = self._polar_noise(uniforms)
        phases = angles(self.inputs)
        weights = np.array(self._signals, dtype=float)[..., None, None] * 10.0**self.digits
        scores = weights[:, 0] * (np.cos(phases).take(words) + radius * np.cos(angle))
        if self.inputs > 2:
            scores += weights[:, 1] * (np.sin(phases).take(words) + radius * np.sin(angle))
        tables, is_doubtful = self._rounded_or_doubtful(np.subtract(scores.max(axis=0), scores, out=scores))
        for position, word in np.argwhere(is_doubtful.any(axis=0)):
            pair = uniforms[2 * position : 2 * position + 2, word].tolist()
            [sample] = self.transmit([int(words[position, word])], pair)
            tables[:, position, word] = self._column(sample)
        return tables

    def _column(self, sample: Sample) -> list[int]:
        scores = [sample[0] * x + sample[1] * y for x, y in self._signals]
        best = max(scores)
        return [_in_last_digits(best - score, self.digits) for score in scores]

    @cached_property
    def _signals(self) -> list[Sample]:
        return self._scaled_signals(self.inputs)


@dataclass(frozen=True)
class BpskChannel(_GaussianChannel):
    """Each bit of a symbol's integer code is sent as +1 for 0 and −1 for 1, the lowest bit first.

    Es is the energy of one such signal. Each bit's log-likelihood ratio is rounded, and then they are added.
    """

    @cached_property
    def bits(self) -> int:
        return bits_per_symbol(self.inputs, "--channel bpsk")

    @property
    def signals_per_symbol(self) -> int:
        return self.bits

    @property
    def description(self) -> str:
        return f"BPSK of {self.bits}-bit symbols over AWGN at Es/N0 = {number_text(self.decibels)} dB"

    def costs(self, received: Sequence[fmpq]) -> list[SymbolCosts]:
        _require_amplitudes(map(abs, received))
        return costs_of_bits([fmpq(self._ratio(y), 10**self.digits) for y in received], self.bits)

    def draws(self, length: int) -> int:
        """Two uniform numbers make the noise of two bits."""
        return length * self.bits + length * self.bits % 2

    def transmit(self, word: Sequence[int], uniforms: Sequence[float]) -> list[fmpq]:
        noise = itertools.chain.from_iterable(map(self._noise, uniforms[0::2], uniforms[1::2]))
        signals = self._signals.T[list(word)].ravel().tolist()
        return [_exact(signal + next(noise)) for signal in signals]

    def tables(self, words: Integers, uniforms: Floats) -> Integers:
        radius, angle = self._polar_noise(uniforms)
        signals = self._signals.take(words, axis=1).swapaxes(0, 1).reshape(-1, words.shape[1])
        noise = np.empty_like(uniforms)
        noise[0::2], noise[1::2] = radius * np.cos(angle), radius * np.sin(angle)
        received = signals + noise[: len(signals)]
        ratios, is_doubtful = self._rounded_or_doubtful(received * (float(self._gain) * 10.0**self.digits))
        for bit, word in np.argwhere(is_doubtful):
            pair, place_in_pair = divmod(bit, 2)
            noise_of_pair = self._noise(*uniforms[2 * pair : 2 * pair + 2, word].tolist())
            ratios[bit, word] = self._ratio(_exact(signals[bit, word] + noise_of_pair[place_in_pair]))
        return tables_of_bits(ratios.reshape(len(words), self.bits, -1))

    def _ratio(self, sample: fmpq) -> int:
        """log(p(y|0) / p(y|1)), in units of the last digit. Its size is rounded, so the signs are alike."""
        return _in_last_digits(abs(sample) * self._gain, self.digits) * (-1 if sample < 0 else 1)

    @cached_property
    def _signals(self) -> Floats:
        """±1, by bit and symbol."""
        return 1 - 2.0 * SignalSet("bpsk", self.inputs).phases.T

    @cached_property
    def _gain(self) -> fmpq:
        return 2 * self._scaled_signals(1)[0][0]


Channel = DiscreteChannel | PskChannel | BpskChannel
Received = Sequence[int] | Sequence[Sample] | Sequence[fmpq]


def _exact(value: float) -> fmpq:
    return fmpq(*value.as_integer_ratio())


def _require_amplitudes(amplitudes: Iterable[fmpq]) -> None:
    for position, amplitude in enumerate(amplitudes):
        if amplitude > MAX_AMPLITUDE:
            raise InputError(f"position {position + 1}: the sample is beyond ±{MAX_AMPLITUDE:.0e}")


def decibels_of_rate(bits_per_signal: float) -> fmpq:
    """Es/N0 less Eb/N0, to six decimal places.

    >>> number_text(decibels_of_rate(1 / 2))
    '-3.0103'
    """
    if not bits_per_signal:
        raise InputError("--ebn0 has no meaning for a code with only the zero word; use --snr")
    return fmpq(round(10**EBN0_DIGITS * 10 * math.log10(bits_per_signal)), 10**EBN0_DIGITS)


def received_text(received: Received, erasure: int | None) -> str:
    """As `--received` reads it, a line for each output. The samples of `transmit` are written in full."""
    lines = []
    for output in received:
        numbers = output if isinstance(output, tuple) else [output]
        lines.append(" ".join("?" if x == erasure else f"{Decimal(float(x)):f}" for x in numbers) + "\n")
    return "".join(lines)


def symmetric_channel(q: int, probability: fmpq, digits: int = DEFAULT_DIGITS) -> DiscreteChannel:
    """With this probability, a symbol turns into one of the q − 1 others, each as likely."""
    _require_probability(probability)
    right, wrong = 1 - probability, probability / (q - 1)
    rows = tuple(tuple(right if y == alpha else wrong for y in range(q)) for alpha in range(q))
    return DiscreteChannel(f"{q}-ary symmetric channel, p = {number_text(probability)}", rows, digits)


def erasure_channel(q: int, probability: fmpq, digits: int = DEFAULT_DIGITS) -> DiscreteChannel:
    """With this probability, a symbol turns into the output q, which stands for an erasure."""
    _require_probability(probability)
    kept, zero = 1 - probability, fmpq(0)
    rows = tuple((*(kept if y == alpha else zero for y in range(q)), probability) for alpha in range(q))
    return DiscreteChannel(f"{q}-ary erasure channel, p = {number_text(probability)}", rows, digits)


BY_NAME: dict[str, Callable[..., Channel]] = {
    "symmetric": symmetric_channel,
    "erasure": erasure_channel,
    "psk": PskChannel,
    "bpsk": BpskChannel,
}
"""Each takes q, the level of noise, and perhaps the digits."""


def _require_probability(probability: fmpq) -> None:
    if not 0 <= probability <= 1:
        raise InputError(f"a probability lies between 0 and 1, and {number_text(probability)} does not")


def number_text(value: fmpq) -> str:
    """A short decimal if that is exact, and otherwise a fraction.

    >>> number_text(fmpq(-1, 40)), number_text(fmpq(20)), number_text(fmpq(1, 3))
    ('-0.025', '20', '1/3')
    """
    if 10**20 % value.q or abs(value) > 10**20:
        return str(value)
    return f"{Context(prec=50).divide(int(value.p), int(value.q)):f}"
