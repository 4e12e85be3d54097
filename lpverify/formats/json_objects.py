"""JSON that people wrote: strict reading, and messages about its keys and values."""

import json
import re
from collections.abc import Collection, Iterable
from decimal import Decimal
from typing import Any

from lpverify.errors import InputError, format_count
from lpverify.formats.rings.expressions import MAX_DIGITS
from lpverify.formats.text import quoted

_COMMENT_LINE = re.compile(r"^[ \t]*(?:#|//|```).*", re.MULTILINE)


def parse_json(text: str) -> Any:
    """Like json.loads, but repeated keys are errors, decimals stay exact and comment lines are skipped."""
    try:
        return json.loads(without_comments(text), object_pairs_hook=_object, parse_float=Decimal)
    except json.JSONDecodeError as error:
        before, at = error.doc[: error.pos].rstrip()[-1:], error.doc[error.pos : error.pos + 1]
        cause = error.msg.removesuffix(" at").removesuffix(" starting")
        if before == "," and at in ("]", "}"):
            cause = f"a comma may not come before {at}"
        elif at and at in "'“”‘’":
            cause = 'text needs straight double quotes, as in "GF(4)"'
        raise InputError(
            f"line {error.lineno}, column {error.colno}: not valid JSON: {cause[0].lower()}{cause[1:]}"
        ) from None
    except RecursionError:
        raise InputError("the JSON is nested too deeply") from None
    except (ValueError, ArithmeticError):
        raise InputError(f"a number has more than {MAX_DIGITS:,} digits") from None


def without_comments(text: str) -> str:
    """Blank the lines that begin with #, // or Markdown's fence, keeping the line numbers."""
    return _COMMENT_LINE.sub("", text)


def _object(pairs: list[tuple[str, Any]]) -> dict[str, Any]:
    result: dict[str, Any] = {}
    for key, value in pairs:
        if key in result:
            raise InputError(f"the key {quoted(key)} is given twice")
        result[key] = value
    return result


def reject_unknown_keys(keys: Iterable[object], known: Collection[str], complaint: str) -> None:
    """Raise InputError for the first key that is not known, suggesting the nearest that is."""
    for key in keys:
        if not isinstance(key, str) or key not in known:
            import difflib

            by_lower_case = {name.lower(): name for name in known}
            nearest = difflib.get_close_matches(str(key)[:100].lower(), by_lower_case, n=1, cutoff=0.5)
            advice = f"did you mean {by_lower_case[nearest[0]]!r}?" if nearest else f"use {', '.join(known)}"
            raise InputError(f"{complaint} {shown(key)}; {advice}")


def shown(value: object) -> str:
    """A JSON value as a message shows it, however long or deep it is."""
    if isinstance(value, str):
        return quoted(value)
    if isinstance(value, list | tuple):
        return f"a list of {len(value):,}"
    if isinstance(value, dict):
        return "an object"
    if value is None or isinstance(value, bool):
        return json.dumps(value)
    return format_count(value) if isinstance(value, int) else str(value)[:60]
