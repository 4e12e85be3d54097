"""Options that several commands share. Each imports only what it needs, so commands start quickly."""

import argparse
import os
from dataclasses import fields
from pathlib import Path

from lpverify.cli.commands import LIMITS_TITLE
from lpverify.errors import InputError
from lpverify.limits import Limits, option
from lpverify.runtime.arguments import whole_number


def positive_integer(text: str) -> int:
    """An argparse type. Commas and underscores may group the digits, and 1e6 is a million."""
    try:
        return whole_number(text.replace(",", ""), "it", least=1)
    except InputError:
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive whole number") from None


def output_file(text: str) -> Path:
    """An argparse type. A final slash names a folder, and `Path` would drop it in silence."""
    if text.endswith(("/", os.sep)):
        raise argparse.ArgumentTypeError(f"{text!r} names a folder, and a file is wanted here")
    return Path(text)


def add_limit_options(parser: argparse.ArgumentParser, *names: str, **defaults: int) -> None:
    """Offer the limits on reading a case, and those of `names`. `defaults` are the command's own."""
    group = parser.add_argument_group(LIMITS_TITLE)
    for limit in fields(Limits):
        if limit.name in ("ring_size", "length", *names):
            add_limit_option(group, limit.name, defaults.get(limit.name))


def add_limit_option(group: "argparse._ActionsContainer", name: str, default: int | None = None) -> None:
    [about] = [limit.metadata for limit in fields(Limits) if limit.name == name]
    meaning = f"{about['meaning']} (default {default or about['default']:,})"
    group.add_argument(option(name), type=positive_integer, metavar="N", help=meaning)


def limits_from(args: argparse.Namespace) -> Limits:
    return Limits(
        **{f.name: getattr(args, f"max_{f.name}") for f in fields(Limits) if f"max_{f.name}" in args}
    )


def add_solver_option(parser: argparse.ArgumentParser) -> None:
    from lpverify.polyhedra.lp.choice import SOLVERS

    parser.add_argument(
        "--solver",
        choices=SOLVERS,
        default="auto",
        help="who proposes LP solutions; every answer is checked in exact arithmetic (default auto)",
    )


def add_method_option(parser: argparse.ArgumentParser, job: str) -> None:
    from lpverify.decoder.small_codes.method_argument import METHODS

    parser.add_argument(
        "--method",
        choices=METHODS,
        default="auto",
        help=f"with {job}: branch and cut, every codeword, or every syndrome (default auto: by their costs)",
    )


def add_executor_options(parser: argparse.ArgumentParser) -> None:
    parser.add_argument(
        "--workers", type=positive_integer, metavar="N", help="processes (default: every core)"
    )
    parser.add_argument("--scheduler", metavar="ADDRESS", help="run on this Dask cluster instead")
