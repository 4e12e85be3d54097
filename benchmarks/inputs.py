"""Seeded inputs for the benchmarks, as the files that a user would bring."""

import json
from pathlib import Path
from random import Random

from flint import fmpq
from random_codes import regular_ldpc

from lpverify.decoder.channels.memoryless import PskChannel
from lpverify.formats.rings.ring_names import parse_ring


def write_ldpc(folder: Path, field: str, length: int, row_weight: int, column_weight: int = 3) -> Path:
    """A random regular code, as a Matrix Market file."""
    code = regular_ldpc(parse_ring(field), length, column_weight, row_weight, seed=1)
    cells = [f"{j} {i + 1} {h}" for j, row in enumerate(code.checks, 1) for i, h in zip(*row, strict=True)]
    head = ["%%MatrixMarket matrix coordinate integer general", f"% Field: {field} Format: VectorInt"]
    path = folder / f"ldpc_{code.ring.size}_{length}_{row_weight}.mtx"
    path.write_text("\n".join([*head, f"{len(code.checks)} {length} {len(cells)}", *cells, ""]))
    return path


def write_dense(folder: Path, ring: str, rows: int, columns: int, lacking: int = 0) -> Path:
    """Random nonzero entries. So many columns are `lacking` a unit, and the others are as they fall."""
    random, tables = Random(1), parse_ring(ring)
    divisors = [h for h in tables.nonzero if h not in tables.inverse]
    matrix = [
        [random.choice(divisors if i < lacking else tables.nonzero) for i in range(columns)]
        for _ in range(rows)
    ]
    path = folder / f"dense_{tables.size}_{rows}x{columns}.json"
    path.write_text(json.dumps({"ring": ring, "H": matrix}))
    return path


def write_5g_shape(folder: Path) -> Path:
    """Random shifts below 384 in a table of the shape and density of 5G's base graph 1: 46 × 68, 316 used."""
    random = Random(1)
    weights = [19] * 4 + [6] * 30 + [5] * 12
    table = [[-1] * 68 for _ in weights]
    for j, (row, weight) in enumerate(zip(table, weights, strict=True)):
        for i in [22 + j, *random.sample(range(22), weight - 1)]:
            row[i] = random.randrange(384)
    path = folder / "shifts_46x68.txt"
    path.write_text("".join(" ".join(map(str, row)) + "\n" for row in table))
    return path


def write_circulant(folder: Path, length: int, ones: tuple[int, ...], shifts: int) -> Path:
    rows = [[int((i - j) % length in ones) for i in range(length)] for j in range(shifts)]
    path = folder / f"circulant_{length}.json"
    path.write_text(json.dumps({"ring": "GF(2)", "H": rows}))
    return path


def write_golay_24(folder: Path) -> Path:
    """The extended Golay code is its own dual: H is 12 shifts of the generator polynomial, with parity."""
    powers = (0, 2, 4, 5, 6, 10, 11)
    rows = [[*(int(i - shift in powers) for i in range(23)), 1] for shift in range(12)]
    path = folder / "golay_24.json"
    path.write_text(json.dumps({"ring": "GF(2)", "H": rows}))
    return path


def noisy_costs(q: int, length: int, decibels: int, seed: int) -> list[list[str]]:
    """The costs of the zero word after q-PSK over AWGN."""
    channel = PskChannel(q, fmpq(decibels))
    random = Random(seed)
    received = channel.transmit([0] * length, [random.random() for _ in range(channel.draws(length))])
    return [list(map(str, position[1:])) for position in channel.costs(received)]


def write_costs(path: Path, costs: list[list]) -> Path:
    path.write_text("".join(" ".join(map(str, position)) + "\n" for position in costs))
    return path
