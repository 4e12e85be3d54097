"""The options that describe a channel, shared by decode and simulate."""

import argparse
import re
from pathlib import Path
from typing import Any

from lpverify.cli.options import positive_integer
from lpverify.decoder.channels.channel_arguments import DEFAULT_DIGITS, PARAMETERS


def add_channel_options(parser: argparse.ArgumentParser, *, several: bool = False) -> None:
    """Offer a channel at one level of noise or, with `several`, at several."""
    parser._negative_number_matcher = re.compile(r"-\.?[0-9]")  # or -2:4:1 would be taken for an option
    values = "; several as A,B,C or FIRST:LAST:STEP" if several else ""
    group = parser.add_argument_group("channel")
    group.add_argument(
        "--channel",
        type=str.lower,
        choices=list(PARAMETERS),
        required=several,
        help="q-ary symmetric (bsc if binary), q-ary erasure (bec if binary), q-PSK or the bits of each "
        "symbol by BPSK over AWGN (awgn is bpsk where 1 + 1 = 0, and else psk), or a transition matrix",
    )
    group.add_argument(
        "--probability", metavar="P", help=f"of a wrong or erased symbol, for symmetric and erasure{values}"
    )
    group.add_argument(
        "--snr", metavar="DB", help=f"Es/N0 of one signal in decibels, for psk and bpsk{values}"
    )
    group.add_argument(
        "--ebn0", metavar="DB", help="instead of --snr: Eb/N0, by the true rate of what is sent"
    )
    group.add_argument(
        "--transitions", type=Path, metavar="FILE", help="q rows of output probabilities, for matrix"
    )
    group.add_argument(
        "--digits",
        type=positive_integer,
        metavar="N",
        help=f"decimal places to which logarithms are rounded (default {DEFAULT_DIGITS})",
    )


def channel_options(args: argparse.Namespace) -> dict[str, Any]:
    """The options of add_channel_options, as keyword arguments for the API."""
    names = ("channel", "probability", "snr", "ebn0", "transitions", "digits")
    return {name: getattr(args, name) for name in names}
