"""Arguments that many public functions take, each with its one meaning and its one check."""

import math
from decimal import Decimal, InvalidOperation
from numbers import Integral, Real
from os import PathLike
from pathlib import Path
from typing import TypeVar

from lpverify.errors import InputError

CertificateWish = bool | str | PathLike[str] | None
"""`certificate=`. True asks for one in the result, and a path has it written there too.

A function that needs a certificate for its answer gives one with False or None as well.
"""

Name = TypeVar("Name")

_MOST_DIGITS = 100


def certificate_file(certificate: CertificateWish) -> Path | None:
    """The file that `certificate=` names, if any."""
    if certificate is None or isinstance(certificate, bool) or certificate == "":
        return None
    if not isinstance(certificate, str | PathLike):
        raise InputError(f"certificate must be True, False or a path, not {_shown(certificate)}")
    return Path(certificate)


def chosen_polytope(formulation: Name | None, polytope: Name | None) -> Name | None:
    """What `formulation=` or `polytope=` names, if either does."""
    if formulation is not None and polytope is not None and formulation != polytope:
        raise InputError("formulation and polytope are two names for one choice: give one of them")
    return formulation or polytope


def whole_number(value: object, name: str, least: int | None = None) -> int:
    """An argument that must be a whole number, of whatever type.

    >>> whole_number(1e3, "max_words"), whole_number("-1", "seed")
    (1000, -1)
    """
    number = _as_integer(value)
    if number is None:
        raise InputError(f"{name} must be a whole number, not {_shown(value)}")
    if least is not None and number < least:
        raise InputError(f"{name} must be {'positive' if least == 1 else f'at least {least}'}, not {number}")
    return number


def seconds(value: object, name: str) -> float:
    """An argument that must be a positive time."""
    is_number = isinstance(value, Real | Decimal) and not isinstance(value, bool)
    time = float(value) if is_number else math.nan  # type: ignore[arg-type]
    if not time > 0:
        raise InputError(f"{name} must be a positive number of seconds, not {_shown(value)}")
    return time


def _as_integer(value: object) -> int | None:
    if isinstance(value, Integral) and not isinstance(value, bool):
        return int(value)
    try:
        number = Decimal(str(value))
    except (InvalidOperation, ValueError):
        return None
    is_whole = number.is_finite() and number.adjusted() < _MOST_DIGITS and number == int(number)
    return int(number) if is_whole else None


def _shown(value: object) -> str:
    return f"{value!r:.40}"
