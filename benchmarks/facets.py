"""The facets of one check beside Normaliz, cdd and lrs, which get the local codewords for free.

Each time is the CPU time of a whole process on one core. Ours includes the replay of the certificate.
"""

import argparse
import json
import re
import tempfile
from math import ceil
from pathlib import Path

from harness import (
    LPVERIFY,
    SECOND_RELEASE,
    Run,
    best_of,
    print_table,
    released_checkout,
    require_tools,
    timed,
)

import lpverify
from lpverify.rows.local_codes import local_words

# The ring, the weight, and after how many times our own time a peer is stopped.
BESIDE_PEERS = [
    ("Z4", 5, 20),
    ("GF(5)", 4, 20),
    ("GF(7)", 3, 20),
    ("GF(8)", 3, 20),
    ("GF(5)", 5, 110),
    ("GF(7)", 4, 110),
]
ALONE = [("GF(2)", 100), ("GF(5)", 7), ("GF(7)", 5), ("GF(8)", 4), ("GF(9)", 4), ("GF(11)", 3)]
_WALL_SECONDS = 3600
_RELEASE_SECONDS = 20


def ours(ring: str, weight: int, *options: str) -> list[str | Path]:
    return [
        *LPVERIFY,
        "facets",
        "--ring",
        ring,
        "--weight",
        str(weight),
        "--workers",
        "1",
        "--json",
        *options,
    ]


def counts(run: Run) -> tuple[int, int]:
    [row] = json.loads(run.require_success().output)["classes"]
    return row["facets"], row["orbits"]


def write_words(ring_name: str, weight: int, folder: Path) -> None:
    """The indicator vectors of the local code, for cdd and lrs, and for Normaliz."""
    ring = lpverify.make_case(ring_name, [[1]]).code.ring
    points = [
        " ".join(str(int(symbol == alpha)) for symbol in word for alpha in ring.nonzero)
        for word in local_words(ring, [ring.one] * weight)
    ]
    width = 1 + weight * (ring.size - 1)
    rows = [f"1 {point}" for point in points]
    ext = ["words", "V-representation", "begin", f"{len(rows)} {width} rational", *rows, "end"]
    (folder / "words.ext").write_text("\n".join(ext) + "\n")
    normaliz = [f"amb_space {width}", f"polytope {len(points)}", *points, "SupportHyperplanes"]
    (folder / "words.in").write_text("\n".join(normaliz) + "\n")


def peer_seconds(peer: str, cpu_limit: int, folder: Path, expected: int) -> float | None:
    """None if the peer was stopped. One that finishes must find as many facets as we do."""
    command, result_file, count_pattern = {
        "Normaliz": (["normaliz", "-x=1", "words.in"], "words.out", r"(\d+) support hyperplanes"),
        "cdd": (["scdd_gmp", "words.ext"], "words.ine", r"begin\s+(\d+)"),
        "lrs": (["lrs", "words.ext", "words.lrs"], "words.lrs", r"facets=(\d+)"),
    }[peer]
    run = timed(["prlimit", f"--cpu={cpu_limit}", "--core=0", *command], _WALL_SECONDS, folder)
    if run.status != 0 and run.cpu_seconds >= cpu_limit - 1:
        return None
    run.require_success()
    found = re.search(count_pattern, (folder / result_file).read_text())
    if not found or int(found[1]) != expected:
        raise SystemExit(f"{peer} does not find {expected} facets")
    return run.cpu_seconds


def beside_the_peers(folder: Path) -> None:
    require_tools("normaliz", "scdd_gmp", "lrs", "prlimit")
    rows = []
    for ring, weight, patience in BESIDE_PEERS:
        run = best_of(ours(ring, weight, "--certificate", "c.json"), cwd=folder)
        count, cpu_limit = counts(run)[0], ceil(patience * run.cpu_seconds)
        write_words(ring, weight, folder)
        times = [peer_seconds(peer, cpu_limit, folder, count) for peer in ("Normaliz", "cdd", "lrs")]
        finished = [seconds for seconds in times if seconds is not None]
        ratio = f"{'' if finished else 'over '}{min(finished, default=cpu_limit) / run.cpu_seconds:.3g}"
        texts = [f"over {cpu_limit}" if seconds is None else f"{seconds:.3g}" for seconds in times]
        rows.append([f"{ring}, {weight}", f"{count:,}", f"{run.cpu_seconds:.3g}", *texts, ratio])
    header = ["ring, weight", "facets", "lpverify s", "Normaliz s", "cdd s", "lrs s", "best peer / ours"]
    print_table(header, rows)


def long_lists(folder: Path) -> None:
    rows = []
    for ring, weight in ALONE:
        run = timed(ours(ring, weight), _WALL_SECONDS, folder)
        count, orbits = counts(run)
        figures = [f"{count:,}", f"{orbits:,}", f"{run.cpu_seconds:.3g}", f"{run.megabytes:.0f}"]
        rows.append([f"{ring}, {weight}", *figures])
    print_table(["ring, weight", "facets", "orbits", "listed in, s", "MB"], rows)


def other_commands(folder: Path) -> None:
    """What the rest of lpverify gains, beside the last release."""
    (folder / "row.json").write_text(json.dumps({"ring": "GF(5)", "H": [[1, 2, 3, 4, 1]]}))
    jobs = {
        "export --formulation projection": [
            "export",
            "row.json",
            "--formulation",
            "projection",
            "--out",
            "p.lp",
        ],
        "vertices": ["vertices", "row.json", "--workers", "1"],
        "compare, with that file": ["compare", "p.lp", "row.json"],
    }
    rows = []
    with released_checkout(SECOND_RELEASE) as python:
        for label, arguments in jobs.items():
            now = timed([*LPVERIFY, *arguments], _WALL_SECONDS, folder).require_success()
            limited = ["prlimit", f"--cpu={_RELEASE_SECONDS}", "--core=0", *python, "-m", "lpverify"]
            before = timed([*limited, *arguments], _WALL_SECONDS, folder)
            endings = {0: f"{before.cpu_seconds:.3g}", 3: f"at a limit after {before.cpu_seconds:.3g}"}
            rows.append(
                [label, f"{now.cpu_seconds:.3g}", endings.get(before.status, f"over {_RELEASE_SECONDS}")]
            )
    print_table(["one check of weight 5 over GF(5)", "s", f"release {SECOND_RELEASE}, s"], rows)


TABLES = {"peers": beside_the_peers, "long": long_lists, "commands": other_commands}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=TABLES, help="one of the tables")
    only = parser.parse_args().only
    with tempfile.TemporaryDirectory() as scratch:
        for name in [only] if only else TABLES:
            TABLES[name](Path(scratch))


if __name__ == "__main__":
    main()
