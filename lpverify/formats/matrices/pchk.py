"""The binary files of Radford Neal's LDPC-codes.

They hold integers of four bytes, least significant first: a magic number, the rows, the columns, then for
each row that is not empty its number negated and its columns, all counted from 1, and at the end a 0.
"""

import struct

from lpverify.errors import InputError
from lpverify.formats.matrices.written import ONE, Declared, Value, WrittenMatrix, require_shape
from lpverify.limits import Limits


def read_pchk(data: bytes, limits: Limits) -> WrittenMatrix:
    numbers = struct.unpack_from(f"<{len(data) // 4}i", data)
    if len(data) % 4 or len(numbers) < 4 or numbers[-1] != 0:
        raise InputError("the .pchk file is cut short or damaged: it does not end with a 0")
    m, n = numbers[1:3]
    require_shape(m, n, limits)
    rows: dict[int, dict[int, Value]] = {}
    row = None
    for k, number in enumerate(numbers[3:-1], 3):
        if -m <= number < 0:
            row = rows.setdefault(-number - 1, {})
        elif row is not None and 1 <= number <= n:
            row[number - 1] = ONE
        else:
            raise InputError(f"byte {4 * k}: {number} is neither a row nor a column of the {m} by {n} matrix")
    empty: dict[int, Value] = {}
    checks = [rows.get(j, empty) for j in range(m)]
    return WrittenMatrix("a .pchk file of Neal's LDPC-codes", n, checks, Declared(ring="GF(2)"))
