"""A channel, as `decode` and `simulate` are told of it, and the costs of what came out of one."""

from collections.abc import Callable, Mapping
from dataclasses import dataclass
from os import PathLike
from typing import Literal, NamedTuple

from flint import fmpq

from lpverify.algebra.codewords import information_bits
from lpverify.algebra.ring import Ring
from lpverify.decoder.channels import memoryless
from lpverify.decoder.channels.bits import costs_of_bits
from lpverify.decoder.channels.costs import SymbolCosts
from lpverify.decoder.channels.memoryless import (
    DEFAULT_DIGITS as DEFAULT_DIGITS,
    BpskChannel,
    Channel,
    DiscreteChannel,
    PskChannel,
    number_text,
)
from lpverify.decoder.channels.unsent_columns import Puncturing
from lpverify.errors import InputError, located
from lpverify.formats.cases.puncturing import columns_as_text
from lpverify.formats.channels import received as readers
from lpverify.formats.channels.cost_files import read_bit_values
from lpverify.formats.channels.levels import noise_levels
from lpverify.formats.channels.numbers import Given as Given, Length, cells_of
from lpverify.formats.json_objects import reject_unknown_keys
from lpverify.inputs.cases import Case
from lpverify.inputs.model import Coefficient, exact
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.rows.signals import bits_per_symbol
from lpverify.runtime.arguments import whole_number

ChannelName = Literal["symmetric", "erasure", "psk", "bpsk", "matrix", "awgn", "bsc", "bec"]
BitOrder = Literal["lsb", "msb"]
Level = Coefficient | float
NoiseOptions = Mapping[str, Given | Level | None]
"""`probability`, `snr`, `ebn0` and `transitions`, each with its value or None."""

PARAMETERS = {
    "symmetric": ("probability",),
    "erasure": ("probability",),
    "psk": ("snr", "ebn0"),
    "bpsk": ("snr", "ebn0"),
    "matrix": ("transitions",),
    "awgn": ("snr", "ebn0"),
    "bsc": ("probability",),
    "bec": ("probability",),
}
"""Each channel needs one of these."""

_BINARY_CHANNELS = {"bsc": "symmetric", "bec": "erasure"}
_BIT_ORDERS = {"lsb": "the lowest bit of each symbol first", "msb": "the highest bit of each symbol first"}


class Noise(NamedTuple):
    """A channel at one level of noise. `labels` has that level by parameter, the one that was given first."""

    labels: dict[str, str]
    channel: Channel


@dataclass(frozen=True)
class NoiseRequest:
    """A channel's options, all checked. Levels of Eb/N0 still lack the code's rate, which takes work."""

    name: str  # never awgn, bsc or bec, but what they stand for
    parameter: str
    as_given: list[Noise]  # here Eb/N0 is taken for Es/N0

    def noises(self, bits_per_sent_symbol: Callable[[], float]) -> list[Noise]:
        if self.parameter != "ebn0":
            return self.as_given
        bits = bits_per_sent_symbol()
        result = []
        for labels, channel in self.as_given:
            assert isinstance(channel, PskChannel | BpskChannel)
            at_rate = channel.at_rate(bits)
            result.append(Noise(labels | {"snr": number_text(at_rate.decibels)}, at_rate))
        return result


def noise_request(given_name: str, options: NoiseOptions, digits: int | None, ring: Ring) -> NoiseRequest:
    name, q = _proper_name(given_name, ring), ring.size
    parameter, value = _only_parameter(given_name, options)
    digits = DEFAULT_DIGITS if digits is None else whole_number(digits, "digits")
    if name == "matrix":
        rows = value if isinstance(value, str | PathLike) else cells_of(value)
        transitions = readers.read_transitions(rows, q)
        description = f"channel with {q} inputs and {len(transitions[0])} outputs"
        noise = Noise({parameter: "given"}, DiscreteChannel(description, transitions, digits))
        return NoiseRequest(name, parameter, [noise])
    if name == "bpsk":
        bits_per_symbol(q, "--channel bpsk")
    levels = _levels(parameter, value)
    as_given = [Noise({parameter: number_text(x)}, memoryless.BY_NAME[name](q, x, digits)) for x in levels]
    return NoiseRequest(name, parameter, as_given)


def _proper_name(name: str, ring: Ring) -> str:
    """Over AWGN the standards send the bits of GF(2^m) one by one. The paper sends other rings by PSK."""
    reject_unknown_keys([name], PARAMETERS, "unknown channel")
    if name == "awgn":
        has_characteristic_two = ring.add[ring.one][ring.one] == 0
        return "bpsk" if has_characteristic_two else "psk"
    if name in _BINARY_CHANNELS and ring.size != 2:
        raise InputError(
            f"--channel {name} is for binary codes, and this ring has {ring.size} elements; "
            f"its {ring.size}-ary form is --channel {_BINARY_CHANNELS[name]}"
        )
    return _BINARY_CHANNELS.get(name, name)


def _only_parameter(name: str, options: NoiseOptions) -> tuple[str, Given | Level]:
    wanted = " or ".join(f"--{parameter}" for parameter in PARAMETERS[name])
    given = [(parameter, value) for parameter, value in options.items() if value is not None]
    for parameter, _ in given:
        if parameter not in PARAMETERS[name]:
            raise InputError(f"--channel {name} takes {wanted}, not --{parameter}")
    if not given:
        raise InputError(f"--channel {name} needs {wanted}")
    if len(given) > 1:
        raise InputError(f"give {wanted}, not both")
    return given[0]


def _levels(parameter: str, value: Given | Level) -> list[fmpq]:
    if isinstance(value, str):
        with located(f"--{parameter}"):
            return noise_levels(value)
    return [exact(str(level), "levels") for row in cells_of(value) for level in cells_of(row)]


def puncturing_of(case: Case) -> Puncturing:
    return Puncturing(case.code.length, case.punctured)


def costs_of_received(
    case: Case,
    received: Given,
    channel_name: str,
    options: NoiseOptions,
    digits: int | None,
    order: BitOrder,
    limits: Limits = DEFAULT_LIMITS,
) -> tuple[list[SymbolCosts], str]:
    """The costs of all columns, and their origin. The channel's output lacks the punctured columns."""
    request, puncturing = noise_request(channel_name, options, digits, case.code.ring), puncturing_of(case)
    if len(request.as_given) != 1:
        raise InputError("one received word takes one level of noise")
    word = _read_received(case, received, request.name, request.as_given[0].channel, order)
    [(_, channel)] = request.noises(lambda: information_bits(case.code, limits) / puncturing.sent_length)
    with located(received if isinstance(received, str | PathLike) else "received"):
        costs = puncturing.filled_costs(channel.costs(word))  # type: ignore[arg-type]

    origin = [channel.description, f"logarithms rounded to {channel.digits} decimal places"]
    if isinstance(channel, BpskChannel) and channel.bits > 1:
        origin.append(_BIT_ORDERS[order])
    if case.punctured:
        origin.append(_not_sent(case))
    return costs, ", ".join(origin)


def costs_of_llr(case: Case, llr: Given, order: BitOrder) -> tuple[list[SymbolCosts], str]:
    """The costs from the ratios of the bits, with or without the punctured columns; and their origin."""
    bits = bits_per_symbol(case.code.ring.size, "--llr")
    costs = costs_of_bits(read_bit_values(llr, "llr", _length(case), bits, order), bits)
    source = f"read exactly from {llr}" if isinstance(llr, str | PathLike) else "as given"
    origin = [f"sums of the log-likelihood ratios {source}"]
    if bits > 1:
        origin.append(_BIT_ORDERS[order])
    if len(costs) < case.code.length:
        costs = puncturing_of(case).filled_costs(costs)
        origin.append(_not_sent(case))
    return costs, ", ".join(origin)


def _read_received(
    case: Case, received: Given, name: str, channel: Channel, order: BitOrder
) -> memoryless.Received:
    length = _length(case)
    if isinstance(channel, PskChannel):
        return readers.read_samples(received, length, real=channel.inputs == 2)
    if isinstance(channel, BpskChannel):
        values = read_bit_values(received, "received", length, channel.bits, order)
        too_large = fmpq(memoryless.MAX_AMPLITUDE + 1)  # stands for ±inf, which the channel then refuses
        return [value if isinstance(value, fmpq) else too_large for value in values]
    if name == "matrix":
        return readers.read_outputs(received, len(channel.transitions[0]), length)
    return readers.read_symbols(received, case.code.ring, length, erasures=name == "erasure")


def _length(case: Case) -> Length:
    return Length(case.code.length, len(case.punctured))


def _not_sent(case: Case) -> str:
    columns = "column" if len(case.punctured) == 1 else "columns"
    return f"and 0 at the punctured {columns} {columns_as_text(case.punctured)}"
