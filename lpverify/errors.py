"""The errors that reach users. Each has a one-line message and an exit status."""

from collections.abc import Iterator
from contextlib import contextmanager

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


class InputWarning(UserWarning):
    """An input was read, but perhaps not as its author meant."""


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
