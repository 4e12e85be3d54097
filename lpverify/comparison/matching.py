"""Which variables of each input are kept, and in what order they are matched."""

import re
from collections.abc import Sequence
from fnmatch import fnmatchcase
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.comparison.code_side import CodeSide
from lpverify.comparison.sides import Side
from lpverify.comparison.system_side import SystemSide
from lpverify.errors import InputError
from lpverify.formats.programs.draft import some_names
from lpverify.formats.text import quoted
from lpverify.limits import Limits
from lpverify.paper.formulations import build
from lpverify.paper.formulations.base import f_names
from lpverify.polyhedra.system import System

Keep = int | Sequence[str] | None
"""The first so many variables, or names and patterns with *, or the default."""

_F_NAME = re.compile(r"f_[1-9][0-9]{0,17}_[1-9][0-9]{0,17}")


class Input(NamedTuple):
    """`projected` lists the variables that an .ine file itself says to keep."""

    label: str
    content: Code | System
    projected: list[int] | None = None

    @property
    def names(self) -> list[str]:
        return f_names(self.content) if isinstance(self.content, Code) else self.content.names


def match(a: Input, b: Input, keep_a: Keep, keep_b: Keep, limits: Limits) -> tuple[Side, Side]:
    for given in (a, b):
        if isinstance(given.content, Code):
            limits.require("variables", given.content.length * (given.content.ring.size - 1), "variables f")
    kept = _defaults(a, b) if keep_a is None and keep_b is None else _chosen(a, b, keep_a, keep_b)
    if len(kept[0]) != len(kept[1]):
        raise InputError(
            f"{a.label} keeps {len(kept[0]):,} variables and {b.label} keeps {len(kept[1]):,}; "
            "choose as many on each side with --keep"
        )
    return _side(a, kept[0], limits), _side(b, kept[1], limits)


def _natural(name: str) -> list[tuple[int, str]]:
    return [(len(p), p) if p.isdigit() else (0, p) for p in re.split(r"([0-9]+)", name)]


def _defaults(a: Input, b: Input) -> tuple[list[str], list[str]]:
    """The variables f_I_A. An input without any keeps what it says to project on, or else everything."""
    f_a, f_b = (sorted(filter(_F_NAME.fullmatch, given.names), key=_natural) for given in (a, b))
    if f_a and f_b:
        for one, other, extra in ((a, b, set(f_a) - set(f_b)), (b, a, set(f_b) - set(f_a))):
            if extra:
                raise InputError(
                    f"{one.label} has {some_names(sorted(extra, key=_natural))}, which {other.label} lacks; "
                    "the lengths and rings must agree, or --keep must say what to compare"
                )
        return f_a, f_b
    kept_a, kept_b = (
        f or (given.names if given.projected is None else [given.names[v] for v in given.projected])
        for given, f in ((a, f_a), (b, f_b))
    )
    if set(kept_a) == set(kept_b) and a.projected is None and b.projected is None:
        return kept_a, kept_a
    for given, f in ((a, f_a), (b, f_b)):
        is_positional = given.names == [f"x{number}" for number in range(1, len(given.names) + 1)]
        if not f and not is_positional and given.projected is None:
            raise InputError(f"{given.label} has no variables f_I_A; say which to compare with --keep")
    return kept_a, kept_b


def _chosen(a: Input, b: Input, keep_a: Keep, keep_b: Keep) -> tuple[list[str], list[str]]:
    def kept(given: Input, keep: Keep, other: Input) -> list[str]:
        is_alone = isinstance(given.content, Code) and not isinstance(other.content, Code)
        if keep is None or (is_alone and not isinstance(keep, int) and not any(k[:2] == "f_" for k in keep)):
            return [name for name in given.names if _F_NAME.fullmatch(name)]  # the names are the other's
        return _select(given, keep)

    return kept(a, keep_a, b), kept(b, keep_b, a)


def _select(given: Input, keep: int | Sequence[str]) -> list[str]:
    names = given.names
    if isinstance(keep, int):
        if not 1 <= keep <= len(names):
            raise InputError(f"{given.label}: cannot keep {keep:,} variables of {len(names):,}")
        return names[:keep]
    chosen: list[str] = []
    known = set(names)
    for word in keep:
        pattern = word.replace("[", "[[]")
        found = (
            [word] if word in known else sorted((n for n in names if fnmatchcase(n, pattern)), key=_natural)
        )
        if not found:
            raise InputError(f"{given.label} has no variable {quoted(word)}; it has {some_names(names)}")
        chosen += found
    if len(set(chosen)) < len(chosen) or not chosen:
        raise InputError(f"{given.label}: --keep must name some variables, and none twice")
    return chosen


def _side(given: Input, kept: list[str], limits: Limits) -> Side:
    label, system = given.label, given.content
    if isinstance(system, Code):
        if kept == given.names:
            return CodeSide(label, system, limits)
        label, system = f"S of {label}", build("S", system, limits).system
    index = {name: v for v, name in enumerate(system.names)}
    return SystemSide(label, system, [index[name] for name in kept])
