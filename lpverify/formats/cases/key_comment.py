"""The comment in which a matrix file holds keys of a case, for what its own format cannot say.

# lpverify: {"ring": "GF(64)", "modulus": "x^6+x+1", "entries": "bits", "puncture": "1-8"}
"""

import json
import re
from collections.abc import Mapping
from typing import Any

from lpverify.errors import InputError, located
from lpverify.formats.json_objects import parse_json, reject_unknown_keys
from lpverify.formats.matrices.read_options import Options

KEYS = (*Options._fields, "puncture")

_COMMENT = re.compile(r"^[ \t]*[#%]+[ \t]*lpverify:[ \t]*(\{.*)", re.MULTILINE)


def key_comment(mark: str, keys: Mapping[str, object]) -> str:
    """The line, as a comment that starts with `mark`."""
    return f"{mark} lpverify: {json.dumps(keys)}"


def split_key_comment(text: str) -> tuple[dict[str, Any], str]:
    """The keys in the comment, if the text has one, and the text with that line left blank."""
    comment = _COMMENT.search(text) if "lpverify:" in text else None
    if comment is None:
        return {}, text
    line = text.count("\n", 0, comment.start()) + 1
    with located(f"the comment on line {line}"):
        if _COMMENT.search(text, comment.end()):
            raise InputError("a second comment 'lpverify:' follows; keep one")
        keys = parse_json(comment[1])
        reject_unknown_keys(keys, KEYS, "unknown key")
    given = {key: value for key, value in keys.items() if value is not None}
    return given, text[: comment.start()] + text[comment.end() :]
