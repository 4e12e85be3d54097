"""`lpverify verify --coq` beside `lpverify verify`, on example cases and on codes of real length."""

import argparse
import os
import tempfile
from pathlib import Path
from typing import NamedTuple

from harness import LPVERIFY, ROOT, print_table, require_tools, timed
from inputs import noisy_costs, write_costs

TANNER = ROOT / "cases/tanner.json"
GF4 = ROOT / "cases/gf4_ldpc.json"
GF256 = ROOT / "cases/gf256_ldpc.json"
EXAMPLES = ["gf256_ldpc", "hamming_15_11", "tanner", "z4_unbounded"]
BEIDOU_OPTIONS = ["--entries", "bits", "--modulus", "x^6+x+1"]
TREE = ["--method", "tree"]  # the proof that Coq checks
HEADER = ["certificate", "kB", "Python, s", "Coq, s", "Coq, MB"]
LONGEST_RUN = 3600


class Job(NamedTuple):
    """A command of lpverify that writes a certificate."""

    label: str
    name: str
    arguments: list[str | Path]


def replays(label: str, certificate: Path) -> list[str]:
    """Both checkers on one certificate. Times are of the CPU, with that of coqc."""
    python = timed([*LPVERIFY, "verify", certificate], LONGEST_RUN).require_success()
    coq = timed([*LPVERIFY, "verify", "--coq", certificate], LONGEST_RUN).require_success()
    size = certificate.stat().st_size / 1000
    return [
        label,
        f"{size:,.0f}",
        f"{python.cpu_seconds:.1f}",
        f"{coq.cpu_seconds:.1f}",
        f"{coq.megabytes:,.0f}",
    ]


def first_use(folder: Path) -> None:
    """The same small certificate, with an empty cache and then with a full one."""
    os.environ["XDG_CACHE_HOME"] = str(folder / "cache")
    command = [*LPVERIFY, "verify", "--coq", ROOT / "reports/z4_unbounded.cert.json"]
    runs = {label: timed(command).require_success() for label in ("the first", "a later one")}
    rows = [[label, f"{run.seconds:.1f}", f"{run.cpu_seconds:.1f}"] for label, run in runs.items()]
    print_table(["run", "s", "s of CPU"], rows)


def examples() -> None:
    print_table(HEADER, [replays(name, ROOT / f"reports/{name}.cert.json") for name in EXAMPLES])


def decoding(label: str, name: str, case: Path, costs: list[list[str]], folder: Path, *options: str) -> Job:
    return Job(label, name, ["decode", case, "--costs", write_costs(folder / f"{name}.txt", costs), *options])


def long_codes(folder: Path, matrices: Path | None) -> list[Job]:
    hard_word = noisy_costs(2, 155, -3, seed=1)
    jobs = [
        Job("Tanner, the guarantee", "tanner_guarantee", ["distance", TANNER, "--guarantee-only"]),
        Job("GF(256), the guarantee", "gf256_guarantee", ["distance", GF256, "--guarantee-only"]),
        decoding("Tanner, an LP decoding", "tanner_lp", TANNER, hard_word, folder),
        decoding("Tanner, an ML decoding", "tanner_ml", TANNER, hard_word, folder, "--ml", *TREE),
        decoding("GF(4), n = 78, an LP decoding", "gf4_lp", GF4, noisy_costs(4, 78, 2, seed=1), folder),
        Job("GF(4), n = 78, distance 8", "gf4_hamming", ["distance", GF4, "--hamming", *TREE]),
    ]
    if matrices is None:
        return jobs
    wifi, beidou = matrices / "N648_R12.qc", matrices / "gf64_beidou_96_48_davey.alist"
    return [
        *jobs,
        Job("802.11n, n = 648, the five theorems", "N648_R12", ["check", wifi]),
        Job("802.11n, the guarantee", "wifi_guarantee", ["distance", wifi, "--guarantee-only"]),
        Job(
            "BeiDou, GF(64), distance 7",
            "beidou_hamming",
            ["distance", beidou, "--hamming", *TREE, *BEIDOU_OPTIONS],
        ),
        Job(
            "CCSDS, distance 14",
            "ccsds_hamming",
            ["distance", matrices / "ccsds_128_64.alist", "--hamming", *TREE],
        ),
    ]


def certificate_of(job: Job, folder: Path) -> Path:
    path = folder / f"{job.name}.cert.json"
    if not path.exists():
        target = ["--out", folder] if job.arguments[0] == "check" else ["--certificate", path]
        timed([*LPVERIFY, *job.arguments, *target], LONGEST_RUN).require_success()
    return path


def main() -> None:
    parts = ["build", "examples", "long", "tanner"]
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", nargs="+", choices=parts, default=parts, help="the tables to print")
    parser.add_argument("--matrices", type=Path, help="a folder with the public matrices")
    parser.add_argument(
        "--certificates", type=Path, help="a folder in which to keep and to find certificates"
    )
    args = parser.parse_args()
    require_tools("coqc")
    with tempfile.TemporaryDirectory() as scratch:
        folder = args.certificates or Path(scratch)
        if "build" in args.only:
            first_use(Path(scratch))
        if "examples" in args.only:
            examples()
        jobs = long_codes(folder, args.matrices) if "long" in args.only else []
        if "tanner" in args.only:
            jobs.append(
                Job("Tanner, distance 20", "tanner_hamming", ["distance", TANNER, "--hamming", *TREE])
            )
        if jobs:
            print_table(HEADER, [replays(job.label, certificate_of(job, folder)) for job in jobs])


if __name__ == "__main__":
    main()
