"""The errors that reach users. Each has a one-line message and an exit status."""

import sys
import warnings
from collections.abc import Iterator
from contextlib import contextmanager
from typing import Any

EXIT_OK = 0
EXIT_UNEXPECTED = 1
EXIT_BAD_INPUT = 2
EXIT_UNDECIDED = 3
EXIT_INTERRUPTED = 130


class LpverifyError(Exception):
    """Base of every error that lpverify raises on purpose. None of them is a verdict."""

    exit_status = EXIT_UNDECIDED


class InputError(LpverifyError):
    """Bad input or usage. The message names the file, the place and the cause."""

    exit_status = EXIT_BAD_INPUT


class UnknownArgument(InputError, TypeError):
    """A public function got a keyword that it does not take."""


class InputWarning(UserWarning):
    """An input was read, but perhaps not as its author meant."""


def warn(message: str) -> None:
    """Issue an InputWarning, at the line of the user's program that called lpverify."""
    frame, level = sys._getframe(), 1
    while frame.f_back is not None and frame.f_globals.get("__name__", "").startswith("lpverify."):
        frame, level = frame.f_back, level + 1
    warnings.warn(message, InputWarning, stacklevel=level)


@contextmanager
def located(place: object) -> Iterator[None]:
    """Say where an InputError within the block happened."""
    try:
        yield
    except InputError as error:
        raise InputError(f"{place}: {error}") from None


class ProofError(LpverifyError):
    """A construction failed or the checker rejected a certificate, so no verdict is given."""


class LimitExceeded(LpverifyError):
    """Work was refused or abandoned because `what`, of `size`, is over `limit`, which `option` raises.

    `option` is empty for a limit that is fixed.
    """

    def __init__(self, what: str, size: int, limit: int, option: str) -> None:
        super().__init__(what, size, limit, option)
        self.what, self.size, self.limit, self.option = what, size, limit, option

    def __str__(self) -> str:
        remedy = f"raise it with {self.option}" if self.option else "it cannot be raised"
        size, limit = format_count(self.size), format_count(self.limit)
        return f"{self.what}: {size} is over the limit of {limit}; {remedy}"


class OutOfTime(LimitExceeded):
    """The time limit ended a job that had no part of a result to give."""

    def __init__(self, seconds: float) -> None:
        super().__init__("seconds", round(seconds), round(seconds), "--time-limit")
        self.args = (seconds,)

    def __str__(self) -> str:
        return f"cut short by the time limit of {self.args[0]:g} s, before anything was decided"


class Interrupted(KeyboardInterrupt):
    """A job was stopped, as by Ctrl-C. `result` is what it had found, certified as far as it goes."""

    raised_by: str | None = None  # the public function whose result it is

    def __init__(self, result: Any) -> None:
        super().__init__(result)
        self.result = result


def format_count(count: int) -> str:
    """Write a count in full, or by its order of magnitude when nobody would read the digits.

    >>> format_count(6784), format_count(3 * 10**40)
    ('6,784', 'about 3.0e40')
    """
    if abs(count) < 10**15:
        return f"{count:,}"
    from decimal import MAX_EMAX, Context

    context, shift = Context(prec=30, Emax=MAX_EMAX), max(0, count.bit_length() - 128)
    size = context.multiply(count >> shift, context.power(2, shift))  # Decimal(count) takes quadratic time
    return f"about {size:.1e}".replace("+", "")
