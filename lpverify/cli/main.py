"""The `lpverify` command: runs a subcommand, and turns whatever stops it into a line and an exit status."""

import argparse
import errno
import gc
import io
import json
import os
import sys
import warnings
from collections.abc import Iterator, Sequence
from contextlib import contextmanager, nullcontext, suppress
from typing import Any, TextIO

from lpverify import __version__
from lpverify.cli.commands import build_parser
from lpverify.cli.output import printable
from lpverify.errors import (
    EXIT_BAD_INPUT,
    EXIT_INTERRUPTED,
    EXIT_OK,
    EXIT_UNDECIDED,
    InputWarning,
    LpverifyError,
)
from lpverify.runtime import progress, silence, stopping

EXIT_BROKEN_PIPE = 141
EXIT_TERMINATED = 143
_OUTPUT_FAILURES = (errno.ENOSPC, errno.EDQUOT, errno.EFBIG, errno.EBADF, errno.EIO)


def main(argv: Sequence[str] | None = None) -> int:
    arguments = list(sys.argv[1:] if argv is None else argv)
    if sys.stdout is None:
        return _fail("standard output is closed", EXIT_BAD_INPUT, [])
    for stream in (sys.stdout, sys.stderr):
        if isinstance(stream, io.TextIOWrapper):
            stream.reconfigure(errors="backslashreplace")
    try:
        try:
            return _run(arguments)
        finally:
            sys.stdout.flush()
    except LpverifyError as error:
        return _fail(str(error), error.exit_status, arguments)
    except MemoryError:
        return _fail("out of memory; nothing was decided", EXIT_UNDECIDED, arguments)
    except KeyboardInterrupt:
        return _fail("interrupted", EXIT_INTERRUPTED, arguments)
    except BrokenPipeError:
        return EXIT_BROKEN_PIPE
    except OSError as error:  # the readers and writers of files explain their own failures
        if sys.platform == "win32" and error.errno == errno.EINVAL:  # its word for a closed pipe
            return EXIT_BROKEN_PIPE
        if error.errno not in _OUTPUT_FAILURES:
            raise
        return _fail(f"cannot write the output: {error.strerror}", EXIT_BAD_INPUT, [])


def _run(arguments: list[str]) -> int:
    command = [word for word in arguments if not word.startswith("-")][:1]
    parser = build_parser(command, in_full="--help-all" in arguments)
    args = parser.parse_args(arguments)
    if args.version:
        from lpverify.polyhedra.lp.choice import describe_solvers

        print(f"lpverify {__version__}", *describe_solvers(), sep="\n")
        return EXIT_OK
    if args.command is None:
        parser.print_help(sys.stderr)
        return EXIT_BAD_INPUT
    with progress.shown(), _warnings_as_lines():
        return _run_until_stopped(args)


def _run_until_stopped(args: argparse.Namespace) -> int:
    """A command that is stopped prints what it has, and returns EXIT_INTERRUPTED whatever stopped it."""
    job = stopping.Job(getattr(args, "time_limit", None))
    # Within a host program, the signals are the host's.
    signals = stopping.signals_stop(job) if silence.is_own_process() else nullcontext()
    try:
        with stopping.watched(job), signals:
            status: int = args.run(args)
    except KeyboardInterrupt:
        message = f"cut short by {job.reason or stopping.CTRL_C}, with no result"
        return _fail(message, _status_after_stop(job), ["--json"] if args.json else [])
    return _status_after_stop(job) if status == EXIT_INTERRUPTED else status


def _status_after_stop(job: stopping.Job) -> int:
    if job.is_out_of_time:
        return EXIT_UNDECIDED
    return EXIT_TERMINATED if job.reason == stopping.SIGTERM else EXIT_INTERRUPTED


@contextmanager
def _warnings_as_lines() -> Iterator[None]:
    """Print each InputWarning once, whatever filters the environment sets."""
    said, show_other = set(), warnings.showwarning

    def show(message: Warning | str, category: type[Warning], *place: Any) -> None:
        if not issubclass(category, InputWarning):
            show_other(message, category, *place)
        elif str(message) not in said:
            said.add(str(message))
            _complain(f"warning: {message}")

    with warnings.catch_warnings():
        warnings.simplefilter("always", InputWarning)
        warnings.showwarning = show  # type: ignore[assignment]
        yield


def _complain(message: str) -> None:
    with suppress(OSError):
        progress.clear()
        print("lpverify:", "\n".join(map(printable, message.split("\n"))), file=sys.stderr)


def _fail(message: str, status: int, arguments: Sequence[str]) -> int:
    _complain(message)
    if "--json" in arguments:
        with suppress(OSError):
            print(json.dumps({"error": message}))
    return status


def process() -> int:
    """`main` in a process of its own, which may be tuned for it, and which never ends in a traceback."""
    silence.own_process()
    os.environ.setdefault("OPENBLAS_NUM_THREADS", "1")  # the products are small, and idle threads spin
    gc.set_threshold(200_000)  # the work makes millions of small objects and few cycles
    bytes(1 << 24)  # once glibc has freed a block this large, it stops mapping each temporary array afresh
    if sys.stderr is None:  # print would fall back on standard output
        sys.stderr = io.StringIO()
    try:
        return main()
    except Exception as error:  # Python would exit with 1, which is a verdict
        if os.environ.get("LPVERIFY_TRACEBACK"):
            sys.excepthook(type(error), error, error.__traceback__)
        cause = f"{type(error).__name__}: {error}".partition("\n")[0][:200]
        message = f"internal error, so nothing was decided ({cause}); LPVERIFY_TRACEBACK=1 shows where"
        return _fail(message, EXIT_UNDECIDED, sys.argv)
    finally:
        for stream in filter(None, (sys.stdout, sys.stderr)):
            _flush_or_drop(stream)
        gc.freeze()  # spares the last collection


def _flush_or_drop(stream: TextIO) -> None:
    """What cannot be written is dropped now, or the flush at exit would fail and change the status."""
    try:
        stream.flush()
    except OSError:
        os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
