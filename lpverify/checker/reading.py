"""Strict reading of untrusted JSON, and what every replay shares: errors, a work budget, an outcome."""

import json
import re
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass
from fractions import Fraction
from functools import cache
from typing import Any, NamedTuple, NoReturn

Number = int | Fraction
Vector = dict[str, Number]  # by name; absent entries are zero
_RATIONAL = re.compile(r"(-?[0-9]{1,4000})(?:/([1-9][0-9]{0,3999}))?")


class Rejected(Exception):
    """The certificate does not prove what it states."""


class OverLimit(Exception):
    """The replay needs more steps than were allowed. Nothing is accepted."""


class Outcome(NamedTuple):
    lines: list[str]  # what was verified, for people
    result: dict[str, Any]  # the same, for programs
    decided: bool = True


@dataclass
class Budget:
    """Steps are paid for before they are taken, so no certificate can make the checker hang."""

    limit: int
    on_progress: Callable[[int], None] = lambda spent: None
    spent: int = 0

    def spend(self, steps: int) -> None:
        self.spent += steps
        if self.spent > self.limit:
            raise OverLimit(f"the replay needs over {self.limit:,} steps; raise that with --max-steps")
        self.on_progress(self.spent)


def require(condition: object, reason: str) -> None:
    if not condition:
        raise Rejected(reason)


@contextmanager
def step(place: str) -> Iterator[None]:
    """Say where a rejection within the block happened."""
    try:
        yield
    except Rejected as error:
        raise Rejected(f"{place}: {error}") from None


def show(value: object) -> str:
    """Untrusted data, made short and harmless for a terminal."""
    return json.dumps(value, default=str)[:80]


def parse(content: bytes) -> Any:
    """JSON with no floats and no repeated keys. Raises JSONDecodeError or UnicodeError if it is not JSON."""

    def no_float(token: str) -> NoReturn:
        raise Rejected(f"{token[:40]} is not an exact number")

    @cache
    def short_integer(token: str) -> int:
        require(len(token) <= 4000, "an integer has over 4,000 digits")
        return int(token)

    def no_repeats(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
        require(len(dict(pairs)) == len(pairs), "an object repeats a key")
        return dict(pairs)

    try:
        return json.loads(
            content, parse_float=no_float, parse_constant=no_float, parse_int=short_integer,
            object_pairs_hook=no_repeats,
        )  # fmt: skip
    except RecursionError:
        raise Rejected("the JSON is nested too deeply") from None


def mapping(value: Any) -> dict[str, Any]:
    if type(value) is not dict:
        raise Rejected("expected an object")
    return value


def fields(value: Any, *keys: str) -> list[Any]:
    """The values of an object that has exactly these keys."""
    require(mapping(value).keys() == set(keys), f"expected exactly the keys {', '.join(keys)}")
    return [value[key] for key in keys]


def listed(value: Any, length: int | None = None) -> list[Any]:
    if type(value) is not list or length not in (None, len(value)):
        raise Rejected("expected a list" if length is None else f"expected a list of {length}")
    return value


def text(value: Any) -> str:
    if type(value) is not str:
        raise Rejected("expected a string")
    return value


def integer(value: Any, low: int, high: int | None = None) -> int:
    """An integer in low..high. True and False are not integers."""
    if type(value) is not int or value < low or (high is not None and value > high):
        raise Rejected(f"expected an integer from {low}" + ("" if high is None else f" to {high}"))
    return value


def rational(value: Any) -> Number:
    """A rational, written as a string such as "-7/3"."""
    if not (match := _RATIONAL.fullmatch(text(value))):
        raise Rejected(f"{show(value)} is not a rational")
    return Fraction(int(match[1]), int(match[2])) if match[2] else int(value)


def vector(value: Any) -> Vector:
    """An object from names to rationals. Zeros are dropped."""
    return {name: number for name, entry in mapping(value).items() if (number := rational(entry))}
