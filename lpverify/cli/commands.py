"""The table of commands, and their parser."""

import argparse
import importlib
import textwrap
from collections.abc import Collection
from typing import NamedTuple

from lpverify.errors import InputError
from lpverify.runtime.arguments import seconds


class Command(NamedTuple):
    """The module of that name in this package has add_arguments(parser), and run(args) for the status."""

    summary: str
    examples: list[str]
    computes: bool = True


COMMANDS = {
    "check": Command(
        "decide the paper's claims for a code, and write certificates",
        ["cases/gf4_hamming.json --out out", "cases --out out --junit junit.xml"],
    ),
    "verify": Command(
        "replay certificates with the independent checker, or with Coq", ["out/gf4_hamming.cert.json"]
    ),
    "map": Command(
        "take a point of one formulation to another by the paper's maps, and show the steps",
        ["cases/tetracode.json --point f.txt --from projection --to U --out out"],
    ),
    "vertices": Command(
        "list the pseudocodewords, or the vertices of any polyhedron",
        ["cases/gf4_hamming.json", "cases/hamming_7_4.json --polytope S --format ext"],
    ),
    "facets": Command(
        "list the facets of the polytope of one check",
        ["cases/gf4_hamming.json", "--ring 'GF(5)' --weight 4 --out gf5.ine"],
    ),
    "distance": Command(
        "prove how many errors the decoder corrects, or the minimum distance",
        [
            "cases/hamming_7_4.json --out out",
            "cases/tanner.json --guarantee-only",
            "cases/hamming_7_4.json --hamming",
        ],
    ),
    "decode": Command(
        "decode by exact linear programming, or by maximum likelihood",
        ["cases/tetracode.json --received word.txt --channel symmetric --probability 0.1"],
    ),
    "simulate": Command(
        "measure the error rates of the decoder", ["cases/tetracode.json --channel psk --snr 0:4:2 --seed 1"]
    ),
    "export": Command(
        "write a formulation or the matrix to a file for other tools",
        ["cases/tetracode.json --formulation S --out s.lp", "cases/tetracode.json --format alist"],
    ),
    "compare": Command(
        "decide whether two formulations have the same projection", ["s.lp cases/tetracode.json --out out"]
    ),
    "sizes": Command("count the variables and constraints of each formulation", ["cases/octacode.json"]),
    "sweep": Command(
        "check the claims, or a changed formulation, on every matrix of a shape",
        ["--rings Z4 'GF(4)' --shapes 1x2", "--rings Z4 --shapes 1x2 --formulation U-repaired"],
    ),
    "examples": Command("copy out the example cases", ["my_cases"], computes=False),
    "checker": Command(
        "copy out the checker and the theorems, to be read and run by themselves", ["referee"], computes=False
    ),
    "completion": Command(
        "print a script that completes commands in a shell", ["bash > lpverify.bash"], computes=False
    ),
}

LIMITS_TITLE = "limits"
"""The group of options that only --help-all shows."""

_EPILOG = """\
start with:
  lpverify examples
  lpverify check cases/gf4_hamming.json --out out
  lpverify COMMAND --help

exit status: 0 as expected; 1 a verdict against expectation, a rejected
certificate or unequal projections; 2 bad input; 3 undecided or over a limit"""


def build_parser(loaded: Collection[str], *, in_full: bool = False) -> argparse.ArgumentParser:
    """Only the commands in `loaded` are imported and get their options. `in_full` puts limits in the help."""
    parser = argparse.ArgumentParser(
        prog="lpverify",
        description="Exact, replayable verification of LP decoding polytopes for codes over\nfinite rings.",
        epilog=_EPILOG,
        formatter_class=argparse.RawDescriptionHelpFormatter,
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version and the solvers present")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND", title="commands")
    for name, (summary, examples, _) in COMMANDS.items():
        lines = [f"  lpverify {name} {example}" for example in examples]
        subparser = commands.add_parser(
            name,
            help=summary,
            description="\n".join([textwrap.fill(summary, 78), "", "for example:", *lines]),
            formatter_class=argparse.RawDescriptionHelpFormatter,
            allow_abbrev=False,
        )
        if name in loaded:
            _load(name, subparser, in_full)
    return parser


def _seconds(text: str) -> float:
    try:
        return seconds(float(text), "it")
    except (ValueError, InputError):
        raise argparse.ArgumentTypeError(f"{text!r} is not a positive number of seconds") from None


def _load(name: str, parser: argparse.ArgumentParser, in_full: bool) -> None:
    module = importlib.import_module(f"lpverify.cli.{name}_command")
    module.add_arguments(parser)
    if COMMANDS[name].computes:
        parser.add_argument(
            "--time-limit", type=_seconds, metavar="SECONDS", help="stop then, and give what is known by then"
        )
    parser.add_argument("--json", action="store_true", help="print one JSON object and nothing else")
    parser.set_defaults(run=module.run)
    limits = [group for group in parser._action_groups if group.title == LIMITS_TITLE]
    shown = "show the limits on work too" if limits else argparse.SUPPRESS
    parser.add_argument("--help-all", action="help", help=shown)
    for action in (action for group in limits if not in_full for action in group._group_actions):
        action.help = argparse.SUPPRESS
    formatter = argparse.HelpFormatter(parser.prog)
    formatter.add_usage(None, [a for a in parser._actions if a.required or not a.option_strings], [], "")
    parser.usage = formatter.format_help().strip() + " [options]"
