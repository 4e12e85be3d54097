"""The options that describe a channel, shared by decode and simulate."""

import argparse
import re
from pathlib import Path
from typing import Any

from flint import fmpq

from lpverify.algebra.code import Code
from lpverify.cli.options import positive_integer
from lpverify.decoding import channels
from lpverify.decoding.channels import Channel, DiscreteChannel, PskChannel
from lpverify.decoding.costs import SymbolCosts
from lpverify.errors import InputError
from lpverify.formats.channels import received as channel_files
from lpverify.formats.text import parse_rational, quoted

MAX_LEVELS = 1000

PARAMETERS = {"symmetric": "probability", "erasure": "probability", "psk": "snr", "matrix": "transitions"}
"""The option that each channel needs."""


def noise_levels(text: str) -> list[fmpq]:
    """An argparse type: numbers and ranges FIRST:LAST:STEP, separated by commas.

    >>> noise_levels("-1,0:1:0.5")
    [-1, 0, 1/2, 1]
    """
    levels: list[fmpq] = []
    for part in text.split(","):
        try:
            first, *rest = map(parse_rational, part.split(":"))
        except ValueError as error:
            raise argparse.ArgumentTypeError(str(error)) from None
        if not rest:
            levels.append(first)
            continue
        if len(rest) != 2 or not rest[1] or (steps := (rest[0] - first) / rest[1]) < 0 or steps.q != 1:
            raise argparse.ArgumentTypeError(
                f"{quoted(part)} is not a range FIRST:LAST:STEP whose steps lead from FIRST to LAST"
            )
        levels += [first + k * rest[1] for k in range(min(int(steps.p), MAX_LEVELS) + 1)]
    if len(levels) > MAX_LEVELS:
        raise argparse.ArgumentTypeError(f"more than {MAX_LEVELS:,} values")
    return list(dict.fromkeys(levels))


def add_channel_options(parser: argparse.ArgumentParser, *, several: bool = False) -> None:
    """Offer a channel and a received word, or with `several`, a channel at several levels of noise."""
    parser._negative_number_matcher = re.compile(r"-\.?[0-9]")  # or -2:4:1 would be taken for an option
    values = "; several as A,B,C or FIRST:LAST:STEP" if several else ""
    group = parser.add_argument_group("channel")
    if not several:
        group.add_argument(
            "--received",
            type=Path,
            metavar="FILE",
            help="the channel's output: n symbols (? for an erasure), or for psk n lines 'real imaginary'",
        )
    group.add_argument(
        "--channel",
        choices=list(PARAMETERS),
        required=several,
        help="q-ary symmetric, q-ary erasure, q-PSK over AWGN, or a transition matrix",
    )
    group.add_argument(
        "--probability",
        type=noise_levels,
        metavar="P",
        help=f"of a wrong or erased symbol, for symmetric and erasure{values}",
    )
    group.add_argument("--snr", type=noise_levels, metavar="DB", help=f"Es/N0 in decibels, for psk{values}")
    group.add_argument(
        "--transitions", type=Path, metavar="FILE", help="q rows of output probabilities, for matrix"
    )
    group.add_argument(
        "--digits",
        type=positive_integer,
        metavar="N",
        help=f"decimal places to which logarithms are rounded (default {channels.DEFAULT_DIGITS})",
    )


def channels_from(args: argparse.Namespace, q: int) -> list[tuple[fmpq | None, Channel]]:
    """Each level of noise with its channel. A transition matrix has no level."""
    needed = PARAMETERS[args.channel]
    for name in dict.fromkeys(PARAMETERS.values()):
        if name != needed and getattr(args, name) is not None:
            raise InputError(f"--channel {args.channel} takes --{needed}, not --{name}")
    if getattr(args, needed) is None:
        raise InputError(f"--channel {args.channel} needs --{needed}")
    digits = args.digits or channels.DEFAULT_DIGITS
    if args.channel == "matrix":
        transitions = channel_files.read_transitions(args.transitions, q)
        description = f"channel with {q} inputs and {len(transitions[0])} outputs"
        return [(None, DiscreteChannel(description, transitions, digits))]
    return [(level, channels.BY_NAME[args.channel](q, level, digits)) for level in getattr(args, needed)]


def received_costs(args: argparse.Namespace, code: Code) -> tuple[list[SymbolCosts], str] | None:
    """The costs of --received, and a phrase on where they come from. None if no channel option is given."""
    given = [name for name in ("received", "channel", *PARAMETERS.values(), "digits") if getattr(args, name)]
    if not given:
        return None
    for name in ("received", "channel"):
        if name not in given:
            raise InputError(f"--{given[0]} needs --{name}")
    (_, channel), *others = channels_from(args, code.ring.size)
    if others:
        raise InputError(f"one received word takes one value of --{PARAMETERS[args.channel]}")
    path, n = args.received, code.length
    received: Any
    if isinstance(channel, PskChannel):
        received = channel_files.read_samples(path, n, real=channel.inputs == 2)
    elif args.channel == "matrix":
        received = channel_files.read_outputs(path, len(channel.transitions[0]), n)
    else:
        received = channel_files.read_symbols(path, code.ring, n, erasures=args.channel == "erasure")
    try:
        costs = channel.costs(received)
    except InputError as error:
        raise InputError(f"{path}: {error}") from None
    return costs, f"{channel.description}, logarithms rounded to {channel.digits} decimal places"
