"""Logarithms, powers and cosines as rationals of 100 digits: far more than any cost is rounded to.

They use Python's decimals. FLINT's real numbers have one precision for all threads, the host's included.
"""

from decimal import Context, Decimal, localcontext

from flint import fmpq

from lpverify.rows.signals import rational_cosine

_DIGITS = 100
_PI = Decimal(
    "3.141592653589793238462643383279502884197169399375105820974944592307816406286208998628034825342117068"
)
_LAST_POWER = 82  # of the cosine's series: (π/2)^82 / 82! is below 10^−100


def logarithm(value: fmpq) -> fmpq:
    with localcontext(Context(prec=_DIGITS)):
        return fmpq(*_decimal(value).ln().as_integer_ratio())


def power_of_ten(exponent: fmpq) -> fmpq:
    """It is exact if the exponent is whole."""
    with localcontext(Context(prec=_DIGITS)):
        return fmpq(*(10 ** _decimal(exponent)).as_integer_ratio())


def cosine(turns: fmpq) -> fmpq:
    """cos(2π·turns). It is exact if it is rational, and mirrored angles give exactly mirrored values.

    >>> cosine(fmpq(1, 3)), cosine(fmpq(1, 8)) + cosine(fmpq(3, 8))
    (-1/2, 0)
    """
    exact = rational_cosine(int(turns.p), int(turns.q))
    if exact is not None:
        return fmpq(exact.numerator, exact.denominator)
    turns = abs(turns - (turns + fmpq(1, 2)).floor())
    if turns > fmpq(1, 4):
        return -cosine(fmpq(1, 2) - turns)
    with localcontext(Context(prec=_DIGITS)):
        square = (2 * _PI * _decimal(turns)) ** 2
        total = Decimal(1)
        for power in range(_LAST_POWER, 0, -2):
            total = 1 - total * square / (power * (power - 1))
    return fmpq(*total.as_integer_ratio())


def sine(turns: fmpq) -> fmpq:
    return cosine(turns - fmpq(1, 4))


def _decimal(value: fmpq) -> Decimal:
    return Decimal(int(value.p)) / Decimal(int(value.q))
