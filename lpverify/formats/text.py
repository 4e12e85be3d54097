"""The one place that decodes users' files, and the numbers written in them."""

import codecs
import io
import json
import re
from pathlib import Path

from flint import fmpq, fmpz

from lpverify.errors import InputError, LimitExceeded, located

MAX_EXPONENT = 5000
"""Wide enough for any floating-point number. Without a bound, 1e999999999 would fill the memory."""
MAX_UNPACKED = 1 << 28
"""The bytes that a gzip file, or the arrays of an .npz file together, may unpack to: 256 MiB."""

_DECIMAL = re.compile(r"([+-]?)(?=\.?\d)(\d*)(?:\.(\d*))?(?:[eE]([+-]?)(\d+))?", re.ASCII)
_FRACTION = re.compile(r"([+-]?)(\d+)\s*/\s*(\d+)", re.ASCII)


def read_bytes(path: Path | str) -> bytes:
    """The content of a file, unpacked if it is gzipped."""
    try:
        with open(path, "rb") as file:
            data = file.read(4096)
            if len(data) == 4096 and not data.strip(b"\0"):  # a device such as /dev/zero never ends
                raise InputError(f"{path}: is not a text file")
            data += file.read()
    except IsADirectoryError:
        raise InputError(f"{path}: is a folder, not a file") from None
    except (OSError, ValueError) as error:
        raise InputError(f"{path}: cannot read: {getattr(error, 'strerror', None) or error}") from None
    return _gunzipped(data, path) if data.startswith(b"\x1f\x8b") else data


def _gunzipped(data: bytes, path: Path | str) -> bytes:
    import gzip
    import zlib

    archive, unpacked = gzip.GzipFile(fileobj=io.BytesIO(data)), io.BytesIO()
    try:
        while piece := archive.read(1 << 20):  # one read would set aside all that it may return
            require_unpacked_size(unpacked.tell() + len(piece), f"{path}: the gzip file")
            unpacked.write(piece)
    except (OSError, EOFError, zlib.error) as error:
        raise InputError(f"{path}: the gzip file is damaged or cut short: {error}") from None
    return unpacked.getvalue()


def require_unpacked_size(size: int, what: str) -> None:
    if size > MAX_UNPACKED:
        raise LimitExceeded(f"{what} unpacks to too many bytes", size, MAX_UNPACKED, "")


def read_text(path: Path | str, *, lenient: bool = False) -> str:
    """The text of a file, which may be gzipped. See `decoded`."""
    data = read_bytes(path)
    with located(path):
        return decoded(data, lenient=lenient)


def decoded(data: bytes, *, lenient: bool = False) -> str:
    """UTF-8, UTF-16 or UTF-32 as text, without byte-order mark and with lines ending in \\n.

    Other bytes are an error. With `lenient` they become U+FFFD, which suits formats whose data is ASCII
    and whose comments may be in any code page.
    """
    encoding = _encoding(data[:4096])
    try:
        text = data.decode(encoding, errors="replace" if lenient else "strict")
    except UnicodeDecodeError as error:
        line = data[: error.start].decode(encoding, errors="replace").count("\n") + 1
        raise InputError(
            f"line {line}: byte 0x{data[error.start]:02x} is not valid {encoding.upper()}; "
            "save the file as UTF-8"
        ) from None
    if "\0" in text:
        raise InputError("is not a text file")
    return text.lstrip("\ufeff").rstrip("\x1a").replace("\r\n", "\n").replace("\r", "\n")


def _encoding(head: bytes) -> str:
    if head.startswith((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE, codecs.BOM_UTF32_BE)):
        return json.detect_encoding(head)
    if 0 not in head:
        return "utf-8"
    # UTF-16 without a mark: in mostly ASCII text, every other byte is zero.
    even, odd = head[0::2].count(0), head[1::2].count(0)
    if max(even, odd) > len(head) // 4 and min(even, odd) <= len(head) // 20:
        return "utf-16-le" if odd > even else "utf-16-be"
    raise InputError("is not a text file")


def parse_rational(token: str) -> fmpq:
    """The exact value of an integer, a decimal or a fraction. Raises ValueError for anything else.

    >>> parse_rational("0.1"), parse_rational("-2.5e-3"), parse_rational("14/6")
    (1/10, -1/400, 7/3)
    """
    text = token.strip().replace("−", "-")
    if match := _FRACTION.fullmatch(text):
        sign, numerator, denominator = match.groups()
        if not denominator.strip("0"):
            raise ValueError(f"{quoted(token)} divides by zero")
        value = fmpq(fmpz(numerator), fmpz(denominator))
    elif match := _DECIMAL.fullmatch(text):
        sign, whole, decimals, exponent_sign, exponent = match.groups("")
        if exponent and fmpz(exponent) > MAX_EXPONENT:
            raise ValueError(f"the exponent of {quoted(token)} is beyond ±{MAX_EXPONENT}")
        shift = int(exponent_sign + (exponent.lstrip("0") or "0")) - len(decimals)
        value = fmpz(whole + decimals) * fmpq(10) ** shift
    else:
        raise ValueError(f"{quoted(token)} is not a number")
    return -value if sign == "-" else value


def quoted(text: str) -> str:
    """A user's text as a message shows it: quoted, on one line, and cut short."""
    return repr(text if len(text) <= 60 else text[:57] + "...")
