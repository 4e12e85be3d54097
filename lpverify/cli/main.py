"""The `lpverify` command: picks a subcommand, imports only that one, and turns errors into exit statuses."""

import argparse
import gc
import importlib
import io
import json
import os
import sys
from collections.abc import Sequence

from lpverify import __version__
from lpverify.errors import EXIT_BAD_INPUT, EXIT_OK, EXIT_UNDECIDED, LpverifyError
from lpverify.runtime import progress, silence

# Each is a module of this package with add_arguments(parser) and run(args) -> exit status.
COMMANDS = {
    "check": "decide the paper's claims for a code, and write certificates",
    "verify": "replay certificates with the independent checker",
    "checker": "copy out the checker, to be read and run with nothing installed",
    "examples": "copy out the example cases",
    "sizes": "count the variables and constraints of each formulation",
    "vertices": "list the pseudocodewords, or the vertices of any polyhedron",
    "decode": "decode by exact linear programming",
    "simulate": "measure the error rates of the decoder",
    "export": "write a formulation as an LP, MPS or .ine file",
    "compare": "decide whether two formulations have the same projection",
    "sweep": "check every matrix of a shape and list the smallest counterexamples",
}
EXIT_INTERRUPTED = 130
EXIT_BROKEN_PIPE = 141


def _parser(command: str | None) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(
        prog="lpverify",
        description="Exact, replayable verification of LP decoding polytopes for codes over finite rings.",
        epilog="Exit status: 0 as expected; 1 against expectation, rejected or unequal; "
        "2 bad input; 3 undecided or over a limit.",
        allow_abbrev=False,
    )
    parser.add_argument("--version", action="store_true", help="show the version and the solvers present")
    commands = parser.add_subparsers(dest="command", metavar="COMMAND")
    for name, summary in COMMANDS.items():
        subparser = commands.add_parser(name, help=summary, description=summary, allow_abbrev=False)
        if name == command:
            module = importlib.import_module(f"lpverify.cli.{name}")
            module.add_arguments(subparser)
            subparser.add_argument(
                "--json", action="store_true", help="print one JSON object and nothing else"
            )
            subparser.set_defaults(run=module.run)
    return parser


def _print_version() -> None:
    from lpverify.polyhedra.lp.choice import describe_solvers

    print(f"lpverify {__version__}")
    print("\n".join(describe_solvers()))


def _fail(message: str, status: int, arguments: Sequence[str]) -> int:
    print(f"lpverify: {message}", file=sys.stderr)
    if "--json" in arguments:
        print(json.dumps({"error": message}))
    return status


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        parser = _parser(next((word for word in arguments if not word.startswith("-")), None))
        args = parser.parse_args(arguments)
        if args.version:
            _print_version()
            return EXIT_OK
        if args.command is None:
            parser.print_help(sys.stderr)
            return EXIT_BAD_INPUT
        with progress.shown():
            status: int = args.run(args)
        sys.stdout.flush()
        return status
    except LpverifyError as error:
        return _fail(str(error), error.exit_status, arguments)
    except MemoryError:
        return _fail("out of memory; nothing was decided", EXIT_UNDECIDED, arguments)
    except KeyboardInterrupt:
        return _fail("interrupted", EXIT_INTERRUPTED, arguments)
    except BrokenPipeError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), sys.stdout.fileno())  # or the flush at exit fails again
        return EXIT_BROKEN_PIPE


def process() -> int:
    """`main` in a process of its own, which may be tuned for it."""
    silence.own_process()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the products are small, and idle threads spin
    gc.set_threshold(200_000)  # the work makes millions of small objects and few cycles
    bytes(1 << 24)  # once glibc has freed a block this large, it stops mapping each temporary array afresh
    try:
        return main()
    finally:
        gc.freeze()  # spares the last collection
