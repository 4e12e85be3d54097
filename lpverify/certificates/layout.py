"""A certificate as text."""

import json
from collections.abc import Mapping

_LINE_WIDTH = 200
_DEEPEST_INDENT = 7
_CONTAINERS = (dict, list, tuple)
_compact = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def certificate_text(document: Mapping[str, object]) -> str:
    """JSON that diffs well and stays small: whatever is short or flat takes one line."""
    return _layout(document, 0) + "\n"


def _layout(value: object, depth: int) -> str:
    if depth == _DEEPEST_INDENT or not isinstance(value, _CONTAINERS):
        return _compact(value)
    if not _is_surely_long(value) and len(compact := _compact(value)) <= _LINE_WIDTH:
        return compact
    children = value.values() if isinstance(value, dict) else value
    if not any(isinstance(child, _CONTAINERS) for child in children):
        return _compact(value)
    inner, outer = "\n" + " " * (depth + 1), "\n" + " " * depth
    if isinstance(value, dict):
        entries = (f"{_compact(key)}: {_layout(child, depth + 1)}" for key, child in value.items())
        return "{" + inner + ("," + inner).join(entries) + outer + "}"
    return "[" + inner + ("," + inner).join(_layout(child, depth + 1) for child in value) + outer + "]"


def _is_surely_long(value: object) -> bool:
    """This spares encoding a large part once for each level above it."""
    if isinstance(value, _CONTAINERS) and len(value) > _LINE_WIDTH:
        return True
    return isinstance(value, dict) and any(map(_is_surely_long, value.values()))
