"""Which variables of each source are kept, and in what order they are paired."""

import re
from collections.abc import Iterator, Sequence
from fnmatch import fnmatchcase

from lpverify.algebra.code import Code
from lpverify.errors import InputError
from lpverify.formats.programs.polyhedron import Generators, numbered_names
from lpverify.formats.programs.program_source import Source
from lpverify.formats.programs.program_text import some_names
from lpverify.formats.text import quoted
from lpverify.limits import Limits
from lpverify.paper.building import build
from lpverify.paper.formulation import f_names
from lpverify.projection.comparison.code_side import CodeSide
from lpverify.projection.comparison.sides import Side
from lpverify.projection.comparison.system_side import SystemSide
from lpverify.rows.indicators import f_count

Keep = int | Sequence[str] | None
"""The first so many variables, or names and patterns with *, or the default."""

_F_NAME = re.compile(r"f_[1-9][0-9]{0,17}_[1-9][0-9]{0,17}")


class _Variables:
    """The variables of a source: all of them, the f_I_A, and those that its file projects on."""

    def __init__(self, source: Source, limits: Limits) -> None:
        content, self.label = source.content, source.label
        self.is_code = isinstance(content, Code)
        if isinstance(content, Code):
            limits.require("variables", f_count(content.ring.size, content.length), "variables f")
        self.names = f_names(content) if isinstance(content, Code) else content.names
        self.f = sorted(filter(_F_NAME.fullmatch, self.names), key=_natural)
        self.projected = None if source.kept is None else [self.names[v] for v in source.kept]
        self.default = self.f or (self.names if self.projected is None else self.projected)
        self.is_numbered = self.names == numbered_names(len(self.names))
        self.known = set(self.names)

    def matching(self, word: str) -> list[str]:
        """The variable of this name, or those that fit it as a pattern."""
        if word in self.known:
            return [word]
        pattern = word.replace("[", "[[]")  # a bracket is part of a name, as in x[1]
        return sorted((name for name in self.names if fnmatchcase(name, pattern)), key=_natural)


def match(a: Source, b: Source, keep_a: Keep, keep_b: Keep, limits: Limits) -> tuple[Side, Side, list[str]]:
    """The two sides, whose kept variables are paired in order, and what is doubtful about the pairing."""
    first, second = _Variables(a, limits), _Variables(b, limits)
    by_default = keep_a is None and keep_b is None
    kept_a, kept_b = _defaults(first, second) if by_default else _requested(first, keep_a, second, keep_b)
    if len(kept_a) != len(kept_b):
        raise InputError(
            f"{a.label} keeps {len(kept_a):,} variables and {b.label} keeps {len(kept_b):,}; "
            "choose as many on each side with --keep"
        )

    doubts = [*_overruled(first, kept_a), *_overruled(second, kept_b)]
    numbered_afresh = by_default and first.is_numbered and second.is_numbered  # as cdd does to a projection
    crossed = [] if numbered_afresh else list(_crossed(first, kept_a, second, kept_b))
    doubts += crossed
    for variables, keep in ((first, keep_a), (second, keep_b)):
        if isinstance(keep, int) and kept_a != kept_b and not crossed:
            doubts += _out_of_order(variables, keep)
    return _side(a, first, kept_a, limits), _side(b, second, kept_b, limits), doubts


def _requested(a: _Variables, keep_a: Keep, b: _Variables, keep_b: Keep) -> tuple[list[str], list[str]]:
    if _is_for_other(keep_a, a, b):
        keep_a = None
    elif _is_for_other(keep_b, b, a):
        keep_b = None
    return _chosen(a, keep_a), _chosen(b, keep_b)


def _natural(name: str) -> list[tuple[int, str]]:
    """A key by which x2 precedes x10."""
    return [(len(p), p) if p.isdigit() else (0, p) for p in re.split(r"([0-9]+)", name)]


def _defaults(a: _Variables, b: _Variables) -> tuple[list[str], list[str]]:
    """The variables f_I_A. A source without any keeps what it says to project on, or else everything."""
    if a.f and b.f:
        for one, other in ((a, b), (b, a)):
            if extra := sorted(set(one.f) - set(other.f), key=_natural):
                raise InputError(
                    f"{one.label} has {some_names(extra)}, which {other.label} lacks; "
                    "the lengths and rings must agree, or --keep must say what to compare"
                )
        return a.f, b.f
    kept_a, kept_b = a.default, b.default
    if set(kept_a) == set(kept_b) and a.projected is None and b.projected is None:
        return kept_a, kept_a
    for variables in (a, b):
        if not variables.f and not variables.is_numbered and variables.projected is None:
            raise InputError(
                f"{variables.label} has no variables f_I_A; say which to compare with --keep, "
                f"by a count or by names: it has {some_names(variables.names) or 'none'}"
            )
    return kept_a, kept_b


def _is_for_other(keep: Keep, variables: _Variables, other: _Variables) -> bool:
    """Whether names are meant for the other side alone, as this one has no names of the user's choosing."""
    if keep is None or isinstance(keep, int) or other.is_code:
        return False
    if variables.is_code:
        return not any(word.startswith("f_") for word in keep)
    return variables.is_numbered and not any(map(variables.matching, keep)) and any(map(other.matching, keep))


def _chosen(variables: _Variables, keep: Keep) -> list[str]:
    names, label = variables.names, variables.label
    if keep is None:
        return variables.default
    if isinstance(keep, int):
        if not 1 <= keep <= len(names):
            raise InputError(f"{label}: cannot keep {keep:,} variables of {len(names):,}")
        return names[:keep]
    chosen: list[str] = []
    for word in keep:
        found = variables.matching(word)
        if not found:
            raise InputError(f"{label} has no variable {quoted(word)}; it has {some_names(names)}")
        chosen += found
    if len(set(chosen)) < len(chosen) or not chosen:
        raise InputError(f"{label}: --keep must name some variables, and none twice")
    return chosen


def _overruled(variables: _Variables, kept: list[str]) -> Iterator[str]:
    if variables.projected is not None and set(variables.projected) != set(kept):
        yield (
            f"{variables.label} says to project on {some_names(variables.projected) or 'no variable'}, "
            f"but it is compared on {some_names(kept)}"
        )


def _crossed(a: _Variables, kept_a: list[str], b: _Variables, kept_b: list[str]) -> Iterator[str]:
    """A warning if a variable is paired with another, although both sides have its name."""
    shared = a.known & b.known
    crossed = [(x, y) for x, y in zip(kept_a, kept_b, strict=True) if x != y and (x in shared or y in shared)]
    if crossed:
        x, y = crossed[0]
        others = f" ({len(crossed) - 1:,} more like it)" if len(crossed) > 1 else ""
        yield (
            f"{quoted(x)} of {a.label} is paired with {quoted(y)} of {b.label}, though both have a variable "
            f"{quoted(x if x in shared else y)}; to pair equal names, give them to one --keep{others}"
        )


def _out_of_order(variables: _Variables, count: int) -> Iterator[str]:
    """A warning if the first variables to appear are not those that their names put first, in that order.

    Only names of the same kind as a kept one count: x3 may come before a1, but not before x2.
    """
    kept = variables.names[:count]
    kinds = set(map(_without_numbers, kept))
    of_those_kinds = sorted((n for n in variables.names if _without_numbers(n) in kinds), key=_natural)
    for name, expected in zip(kept, of_those_kinds, strict=False):
        if name != expected:
            yield (
                f"{variables.label}: --keep {count} takes the variables in the order in which they first "
                f"appear, and there {quoted(name)} comes before {quoted(expected)}; to choose the order, "
                "give --keep their names, or a pattern such as 'x*'"
            )
            return


def _without_numbers(name: str) -> str:
    return re.sub(r"[0-9]+", "#", name)


def _side(source: Source, variables: _Variables, kept: list[str], limits: Limits) -> Side:
    label, content = source.label, source.content
    if isinstance(content, Code):
        description = "the decoding polytope" + (f" of a code: {source.case.summary}" if source.case else "")
        if kept == variables.names:
            return CodeSide(label, description, content, limits)
        label, system = f"S of {label}", build("S", content, limits).system
    elif isinstance(content, Generators):
        counts = (f"{kind} {len(getattr(content, kind)):,}" for kind in ("points", "rays", "lines"))
        description, system = f"a V-representation: {', '.join(counts)}", content.lifted()
    else:
        system = content
        description = (
            f"a system: variables {len(system.names):,}, constraints and bounds {len(system.rows):,}"
        )
    index = {name: v for v, name in enumerate(system.names)}
    return SystemSide(label, description, system, [index[name] for name in kept])
