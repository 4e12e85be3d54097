"""Time the encoder against the last release: building it, and encoding one word."""

import json
import sys
import tempfile
from pathlib import Path
from random import Random

from harness import SECOND_RELEASE, Run, print_table, released_checkout, timed
from inputs import write_5g_shape, write_ldpc

_SECONDS_ALLOWED = 15

# It prints the seconds of CPU, the reading of the file aside, and a checksum of the word.
_PROGRAM = """
import json, sys, time, zlib
import numpy as np
from lpverify import load_case
from lpverify.algebra.codewords import Encoder

code = load_case(sys.argv[1], **json.loads(sys.argv[2])).code
start = time.process_time()
encoder = Encoder(code)
multiples = np.random.default_rng(0).integers(np.array(encoder.steps)[:, None])
word = encoder.encode(multiples)[:, 0].tolist()
seconds = time.process_time() - start
assert code.contains(word)
print(seconds, zlib.crc32(bytes(word)))
"""


def write_staircase(folder: Path, length: int) -> Path:
    """A repeat-accumulate code of rate 1/2 with the weights of DVB-S2, as lists of indices."""
    random, half = Random(1), length // 2
    rows = [{half + max(0, row - 1), half + row} for row in range(half)]
    for column in range(half):
        weight = 8 if 5 * column < 2 * half else 3
        for row in random.sample(rows, weight):
            row.add(column)
    path = folder / f"staircase_{length}.txt"
    path.write_text("".join(" ".join(map(str, sorted(row))) + "\n" for row in rows))
    return path


def write_dense_binary(folder: Path, rows: int, columns: int) -> Path:
    random = Random(1)
    path = folder / "dense.txt"
    path.write_text("".join(f"{random.getrandbits(columns):0{columns}b}\n" for _ in range(rows)))
    return path


def codes(folder: Path) -> list[tuple[str, Path, dict]]:
    """A label, a file, and the options that read it."""
    shifts, indices = write_5g_shape(folder), {"layout": "indices"}
    return [
        ("staircase, n = 16,200", write_staircase(folder, 16_200), indices),
        ("staircase, n = 64,800", write_staircase(folder, 64_800), indices),
        ("staircase, n = 129,600", write_staircase(folder, 129_600), indices),
        ("staircase over Z4, n = 64,800", write_staircase(folder, 64_800), {**indices, "ring": "Z4"}),
        ("the shape of 5G's base graph 1, n = 26,112", shifts, {"lift": 384}),
        ("random (3,6), n = 64,800", write_ldpc(folder, "GF(2)", 64_800, 6), {}),
        ("random (3,6) over GF(4), n = 30,000", write_ldpc(folder, "GF(4)", 30_000, 6), {}),
        ("dense, 2,000 × 4,000", write_dense_binary(folder, 2000, 4000), {"ring": "GF(2)"}),
    ]


def seconds_text(run: Run) -> str:
    if run.status is None:
        return f"over {_SECONDS_ALLOWED}"
    return (
        "out of memory"
        if "MemoryError" in run.errors
        else f"{float(run.require_success().output.split()[0]):.2g}"
    )


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder, released_checkout(SECOND_RELEASE) as released:
        for label, path, options in codes(Path(folder)):
            arguments = ["-c", _PROGRAM, path, json.dumps(options)]
            now = timed([sys.executable, *arguments]).require_success()
            limited = ["prlimit", f"--as={4 << 30}", *released]
            before = timed([*limited, *arguments], _SECONDS_ALLOWED)
            is_same = "yes" if before.output.split()[1:] == now.output.split()[1:] else "no"
            rows.append([label, seconds_text(now), f"{now.megabytes:.0f}", seconds_text(before)])
            rows[-1].append(is_same if before.status == 0 else "")
    print_table(["code", "seconds", "MB", f"seconds at {SECOND_RELEASE}", "the same word"], rows)


if __name__ == "__main__":
    main()
