"""Words, rows and constraints, written for a reader."""

from collections import Counter
from collections.abc import Mapping, Sequence
from typing import Any

_MOST_SYMBOLS = 16


def math(tex: str) -> str:
    """Inline mathematics. The backticks keep Markdown from reading underscores as emphasis."""
    return f"$`{tex}`$"


def elided(parts: Sequence[str], most: int, dots: str = "…") -> Sequence[str]:
    """All the parts, or the first few, the dots and the last."""
    return parts if len(parts) <= most else [*parts[: most - 2], dots, parts[-1]]


def word_text(word: Sequence[int]) -> str:
    return "(" + ", ".join(elided(list(map(str, word)), _MOST_SYMBOLS)) + ")"


def entries_text(entries: Sequence[int]) -> str:
    """The entries of a class of row."""
    if len(entries) > 8:
        return "(" + ", ".join(f"{count} × {entry}" for entry, count in Counter(entries).items()) + ")"
    return word_text(entries)


def constraint_text(terms: Mapping[str, Any], sense: str, rhs: Any) -> str:
    """A constraint in plain text. One whose terms are all negative is turned round.

    >>> constraint_text({"x": 1, "y": -2}, "<=", 3), constraint_text({"x": -1}, "<=", 0)
    ('x - 2 y <= 3', 'x >= 0')
    """
    sign = -1 if terms and all(c < 0 for c in terms.values()) else 1
    sense = sense if sign > 0 else {"<=": ">=", ">=": "<=", "=": "="}[sense]
    pieces = (
        f"{'-' if sign * c < 0 else '+'} {'' if c in (1, -1) else f'{abs(c)} '}{name}"
        for name, c in terms.items()
    )
    return f"{' '.join(pieces).removeprefix('+ ') or 0} {sense} {sign * rhs}"


def block_text(k: Sequence[tuple[int, int]]) -> str:
    """A block of U, named by the nonzero products that its words have.

    >>> block_text([(1, 2), (3, 1)]), block_text([(1, 40)]), block_text([])
    ('{1, 1, 3}', '{40 × 1}', '{}')
    """
    parts = [", ".join([str(alpha)] * count) if count < 5 else f"{count} × {alpha}" for alpha, count in k]
    return "{" + ", ".join(elided(parts, _MOST_SYMBOLS)) + "}"
