"""A certificate as text."""

import json
from typing import Any

from lpverify.certificates.documents import Document

_LINE_WIDTH = 200
_DEEPEST_INDENT = 7
_compact = json.JSONEncoder(separators=(",", ":"), check_circular=False).encode


def certificate_text(document: Document) -> str:
    """JSON that diffs well and stays small: whatever is short or flat takes one line."""
    return _layout(document, 0) + "\n"


def _layout(value: Any, depth: int) -> str:
    compact = _compact(value)
    if len(compact) <= _LINE_WIDTH or depth == _DEEPEST_INDENT or not isinstance(value, dict | list):
        return compact
    if not any(
        isinstance(child, dict | list) for child in (value.values() if isinstance(value, dict) else value)
    ):
        return compact
    inner, outer = "\n" + " " * (depth + 1), "\n" + " " * depth
    if isinstance(value, dict):
        entries = (f"{_compact(key)}: {_layout(child, depth + 1)}" for key, child in value.items())
        return "{" + inner + ("," + inner).join(entries) + outer + "}"
    return "[" + inner + ("," + inner).join(_layout(child, depth + 1) for child in value) + outer + "]"
