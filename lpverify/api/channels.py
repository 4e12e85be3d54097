"""A channel, as `decode` and `simulate` are told of it."""

from collections.abc import Callable, Mapping
from os import PathLike
from typing import Literal, NamedTuple

from flint import fmpq

from lpverify.algebra.code import Code
from lpverify.api.model import Coefficient, exact
from lpverify.decoding import channels
from lpverify.decoding.bits import bits_per_symbol
from lpverify.decoding.channels import DEFAULT_DIGITS as DEFAULT_DIGITS
from lpverify.decoding.channels import BpskChannel, Channel, DiscreteChannel, PskChannel, number_text
from lpverify.decoding.costs import SymbolCosts
from lpverify.errors import InputError, located
from lpverify.formats.channels import received as readers
from lpverify.formats.channels.costs import read_bit_values
from lpverify.formats.channels.numbers import Given as Given
from lpverify.formats.channels.numbers import cells_of
from lpverify.formats.documents import reject_unknown_keys
from lpverify.formats.text import parse_rational, quoted

ChannelName = Literal["symmetric", "erasure", "psk", "bpsk", "matrix"]
BitOrder = Literal["lsb", "msb"]
Level = Coefficient | float

MAX_LEVELS = 1000
PARAMETERS = {
    "symmetric": ("probability",),
    "erasure": ("probability",),
    "psk": ("snr", "ebn0"),
    "bpsk": ("snr", "ebn0"),
    "matrix": ("transitions",),
}
"""Each channel needs one of these."""


class Noise(NamedTuple):
    """A channel at one level of noise. `labels` has that level by parameter, the one that was given first."""

    labels: dict[str, str]
    channel: Channel


def noise_levels(text: str) -> list[fmpq]:
    """Numbers and ranges FIRST:LAST:STEP, separated by commas.

    >>> noise_levels("-1,0:1:0.5")
    [-1, 0, 1/2, 1]
    """
    levels: list[fmpq] = []
    for part in text.split(","):
        try:
            first, *rest = map(parse_rational, part.split(":"))
        except ValueError as error:
            raise InputError(str(error)) from None
        if not rest:
            levels.append(first)
            continue
        if len(rest) != 2 or not rest[1] or (steps := (rest[0] - first) / rest[1]) < 0 or steps.q != 1:
            raise InputError(
                f"{quoted(part)} is not a range FIRST:LAST:STEP whose steps lead from FIRST to LAST"
            )
        levels += [first + k * rest[1] for k in range(min(int(steps.p), MAX_LEVELS) + 1)]
    if len(levels) > MAX_LEVELS:
        raise InputError(f"more than {MAX_LEVELS:,} values")
    return list(dict.fromkeys(levels))


def noises(
    name: str,
    options: Mapping[str, Given | Level | None],
    digits: int | None,
    q: int,
    rate: Callable[[], float],
) -> list[Noise]:
    """`options` holds every parameter, or None for it. `rate` gives the bits of information in a symbol."""
    reject_unknown_keys([name], PARAMETERS, "unknown channel")
    wanted, digits = (
        " or ".join(f"--{p}" for p in PARAMETERS[name]),
        DEFAULT_DIGITS if digits is None else digits,
    )
    given = {parameter: value for parameter, value in options.items() if value is not None}
    for parameter in given.keys() - PARAMETERS[name]:
        raise InputError(f"--channel {name} takes {wanted}, not --{parameter}")
    if len(given) != 1:
        raise InputError(f"give {wanted}, not both" if given else f"--channel {name} needs {wanted}")
    [(parameter, value)] = given.items()
    if name == "matrix":
        transitions = readers.read_transitions(
            value if isinstance(value, str | PathLike) else cells_of(value), q
        )
        description = f"channel with {q} inputs and {len(transitions[0])} outputs"
        return [Noise({parameter: "given"}, DiscreteChannel(description, transitions, digits))]
    if isinstance(value, str):
        with located(f"--{parameter}"):
            levels = noise_levels(value)
    else:
        levels = [exact(str(level), "levels") for level in cells_of(value)]
    signals = bits_per_symbol(q, "--channel bpsk") if name == "bpsk" else 1
    if parameter != "ebn0":
        return [Noise({parameter: number_text(x)}, channels.BY_NAME[name](q, x, digits)) for x in levels]
    shift = channels.decibels_of_rate(rate() / signals)
    labels = [{"ebn0": number_text(x), "snr": number_text(x + shift)} for x in levels]
    return [
        Noise(label, channels.BY_NAME[name](q, x + shift, digits))
        for label, x in zip(labels, levels, strict=True)
    ]


def received_costs(
    received: Given, name: str, channel: Channel, code: Code, order: BitOrder
) -> list[SymbolCosts]:
    """The costs of what came out of the channel `name`."""
    n, place = code.length, received if isinstance(received, str | PathLike) else "received"
    word: channels.Received
    if isinstance(channel, PskChannel):
        word = readers.read_samples(received, n, real=channel.inputs == 2)
    elif isinstance(channel, BpskChannel):
        values = read_bit_values(received, "received", n, channel.bits, order)
        word = [value if isinstance(value, fmpq) else fmpq(channels.MAX_AMPLITUDE + 1) for value in values]
    elif name == "matrix":
        word = readers.read_outputs(received, len(channel.transitions[0]), n)
    else:
        word = readers.read_symbols(received, code.ring, n, erasures=name == "erasure")
    with located(place):
        return channel.costs(word)  # type: ignore[arg-type]
