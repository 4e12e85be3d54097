"""The name of a case. It becomes the name of its reports, so it must be safe as a file name."""

import re
from pathlib import Path

from lpverify.errors import InputError
from lpverify.formats.json_objects import shown

MAX_NAME_BYTES = 200

_NOT_IN_NAMES = re.compile(r"[/\\:]|^[.\s]|\s$")
_RESERVED_NAMES = re.compile(r"readme|(con|prn|aux|nul|com[0-9]|lpt[0-9])(\..*)?", re.IGNORECASE)


def name_from_stem(path: Path) -> str:
    """The file's stem, with whatever a name may not hold replaced."""
    printable = "".join(character if character.isprintable() else "_" for character in path.stem)
    shortened = printable.encode()[: MAX_NAME_BYTES - 1].decode(errors="ignore")
    name = _NOT_IN_NAMES.sub("_", shortened)
    return f"_{name}" if _RESERVED_NAMES.fullmatch(name) else name


def checked_name(name: object) -> str:
    if not isinstance(name, str) or not name:
        raise InputError(f'"name" must be text that is not empty, not {shown(name)}')
    if not name.isprintable() or _NOT_IN_NAMES.search(name):
        cause = (
            "it may not hold / \\ : or control characters, begin with a dot, or have a space at either end"
        )
    elif len(name.encode()) > MAX_NAME_BYTES:
        cause = f"it may not be longer than {MAX_NAME_BYTES} bytes"
    elif _RESERVED_NAMES.fullmatch(name):
        cause = "it may not be README or the name of a device"
    else:
        return name
    raise InputError(f"the name {shown(name)} becomes a file name, so {cause}")
