"""Progress on standard error, shown only by the command line.

On a terminal it is one line that is kept up to date. Elsewhere, as in a batch job's log, a line is added now
and then, so a job of a few seconds writes none.
"""

import shutil
import sys
import time
from collections.abc import Iterator
from contextlib import contextmanager, suppress

_SECONDS_ON_A_TERMINAL = 0.2
FIRST_SECONDS_IN_A_LOG = 10.0
_MOST_SECONDS_IN_A_LOG = 300.0
_ERASE_LINE = "\r\x1b[K"

_next_update: float | None = None  # None while progress is off
_started = 0.0
_is_terminal = False
_heading = ""
_message = ""


@contextmanager
def shown() -> Iterator[None]:
    """Turn progress on within the block."""
    global _next_update, _started, _is_terminal, _message
    _message = "working"
    _started = time.monotonic()
    _is_terminal = sys.stderr.isatty()
    _next_update = _started + (_SECONDS_ON_A_TERMINAL if _is_terminal else FIRST_SECONDS_IN_A_LOG)
    try:
        yield
    finally:
        clear()
        _next_update = None


def update(message: str) -> None:
    """Say how far the job is. Cheap enough to call thousands of times a second."""
    global _message
    _message = message
    _show_if_due()


def repeat() -> None:
    """Keep a log alive while one step of the job is long. This is called from another thread."""
    if not _is_terminal:
        _show_if_due()


def _show_if_due() -> None:
    global _next_update
    due, now = _next_update, time.monotonic()
    if due is None or now < due:
        return
    message = "; ".join(filter(None, (_heading, _message)))
    if _is_terminal:
        _next_update = now + _SECONDS_ON_A_TERMINAL
        _write(_ERASE_LINE + message[: shutil.get_terminal_size().columns - 1])
    else:
        elapsed = now - _started
        _next_update = now + min(max(FIRST_SECONDS_IN_A_LOG, elapsed / 4), _MOST_SECONDS_IN_A_LOG)
        _write(f"lpverify: after {elapsed:.0f} s: {message}\n")


@contextmanager
def headed(share_done: str) -> Iterator[None]:
    """Within the block, put `share_done` in front of what a part of the job says of itself."""
    global _heading
    before, _heading = _heading, share_done
    try:
        update("")
        yield
    finally:
        _heading = before


def notice(message: str) -> None:
    """A line that stays, such as the reason for a wait."""
    if _next_update is not None:
        clear()
        _write(f"lpverify: {message}\n")


def clear() -> None:
    """Erase the progress line, before printing something that should stay."""
    if _next_update is not None and _is_terminal:
        _write(_ERASE_LINE)


@contextmanager
def hidden() -> Iterator[None]:
    """Turn progress off within the block."""
    global _next_update
    clear()
    before, _next_update = _next_update, None
    try:
        yield
    finally:
        _next_update = before


def _write(text: str) -> None:
    with suppress(OSError):  # a full log is no reason to lose the job
        sys.stderr.write(text)
        sys.stderr.flush()
