"""Short dense codes: the minimum distance and one ML decoding, beside the release that had only trees."""

import argparse
import json
import tempfile
from itertools import product
from pathlib import Path
from random import Random
from typing import NamedTuple

from harness import LPVERIFY, best_of, print_table, released_checkout, timed

TREES_ONLY = "68386df"


class Job(NamedTuple):
    label: str
    arguments: list[str | Path]
    distance: int | None = None  # from the literature


def cyclic_checks(p: int, length: int, generator: str) -> list[list[int]]:
    """Column i is x^i modulo the monic generator polynomial, whose digits come highest first."""
    lower_terms = [int(digit) for digit in reversed(generator[1:])]
    columns = [[1] + [0] * (len(lower_terms) - 1)]
    while len(columns) < length:
        *shifted, carry = [0, *columns[-1]]
        columns.append([(a - carry * b) % p for a, b in zip(shifted, lower_terms, strict=True)])
    return [list(row) for row in zip(*columns, strict=True)]


def jobs(folder: Path) -> list[Job]:
    def written(name: str, rows: list[list[int]], ring: str) -> list[str | Path]:
        (folder / name).write_text("\n".join(" ".join(map(str, row)) for row in rows))
        return [folder / name, "--ring", ring] if ring else [folder / name]

    points = [x for x in product(range(4), repeat=4) if next(filter(None, x), 0) == 1]
    simplex = written("simplex.txt", [list(row) for row in zip(*points, strict=True)], "GF(4)")
    residue_checks = [[*row, 0] for row in cyclic_checks(3, 23, "111220101002")]
    residues = written("residues.txt", [*residue_checks, [1] * 24], "GF(3)")
    bch = written("bch.txt", cyclic_checks(2, 63, f"{0o1701317:b}"), "GF(2)")

    powers = [[pow(2, i * j, 11) for i in range(10)] for j in range(1, 5)]
    reed_solomon = written("reed_solomon.txt", powers, "GF(11)")
    three_errors = written("received.txt", [[1, 4, 0, 0, 9, 0, 0, 0, 0, 0]], "")
    channel = ["--channel", "symmetric", "--probability", "0.1"]

    random = Random(1)
    z4 = written("z4.txt", [random.choices([1, 2, 3], k=6) for _ in range(5)], "Z4")
    costs = written("costs.txt", [random.choices(range(-99, 100), k=3) for _ in range(6)], "")
    return [
        Job("simplex [85,4] over GF(4), distance", ["distance", *simplex, "--layout", "generator"], 64),
        Job("quadratic residue [24,12] over GF(3), distance", ["distance", *residues], 9),
        Job("BCH [63,45], distance", ["distance", *bch], 7),
        Job(
            "Reed-Solomon [10,6] over GF(11), one word",
            ["decode", *reed_solomon, "--received", *three_errors, *channel],
        ),
        Job("5 × 6 over Z4, one word", ["decode", *z4, "--costs", *costs]),
    ]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--seconds", type=float, default=30, help="that the earlier release gets for one job")
    seconds = parser.parse_args().seconds
    rows = []
    with tempfile.TemporaryDirectory() as folder, released_checkout(TREES_ONLY) as python:
        for label, arguments, distance in jobs(Path(folder)):
            options = ["--hamming" if distance else "--ml", "--workers", "1", "--json"]
            run = best_of([*LPVERIFY, *arguments, *options]).require_success()
            result = json.loads(run.output)
            if distance and result["hamming"]["lower"] != distance:
                raise SystemExit(f"{label}: expected {distance}, but found {result['hamming']}")
            before = timed([*python, "-m", "lpverify", *arguments, *options], seconds)
            if before.status == 0 and not distance and json.loads(before.output)["f"] != result["f"]:
                raise SystemExit(f"{label}: the earlier release decodes to another word")
            ratio = f"{'over ' if before.status is None else ''}{before.seconds / run.seconds:.2g}"
            rows.append(
                [label, result["method"], run.time_text, f"{run.cpu_seconds:.2g}", before.time_text, ratio]
            )
    print_table(["job", "method", "s", "CPU s", f"{TREES_ONLY}, s", "ratio"], rows)


if __name__ == "__main__":
    main()
