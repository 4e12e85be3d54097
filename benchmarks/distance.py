"""`lpverify distance` on codes of real length, beside a plain LP loop, and on a code too long for its LP."""

import argparse
import json
import sys
import tempfile
from decimal import ROUND_FLOOR
from fractions import Fraction
from pathlib import Path

from harness import LPVERIFY, ROOT, best_of, print_table, timed
from inputs import write_ldpc

import lpverify
from lpverify.decoder.distances.distance_result import decimal_text

BEIDOU = "BeiDou, GF(64), n = 96"
LONGEST_5G, LONGEST_5G_LIFT = "NR_1_1_384.txt", "384"

# A label, the file's name in the folder of --matrices, and how to read it.
PUBLIC = [
    ("802.11n, n = 648", "N648_R12.qc", {}),
    (BEIDOU, "gf64_beidou_96_48_davey.alist", {"entries": "bits", "modulus": "x^6+x+1"}),
    ("MacKay 96.33.964", "96.33.964", {}),
]

# What one writes without lpverify: one model of the binary cone, with x_i = 1 for each column in turn.
PLAIN_LOOP = """
import json, sys, highspy
n, rows = json.load(open(sys.argv[1]))
lp, inf, least = highspy.Highs(), highspy.kHighsInf, float("inf")
lp.setOptionValue("output_flag", False)
lp.setOptionValue("threads", 1)
lp.addVars(n, [0] * n, [inf] * n)
lp.changeColsCost(n, range(n), [1] * n)
for row in rows:
    for i in row:
        lp.addRow(0, inf, len(row), row, [-1 if k == i else 1 for k in row])
for i in range(n):
    lp.changeColBounds(i, 1, 1)
    lp.run()
    if lp.getModelStatus() == highspy.HighsModelStatus.kOptimal:
        least = min(least, lp.getObjectiveValue())
    lp.changeColBounds(i, 0, inf)
print(least)
"""


def _command(path: Path, reading: dict[str, str]) -> list[str | Path]:
    options = [word for key, value in reading.items() for word in (f"--{key}", value)]
    return [*LPVERIFY, "distance", path, *options, "--json"]


def whole_run(label: str, path: Path, reading: dict[str, str], folder: Path) -> list[str]:
    certificate = folder / "distance.cert.json"
    run = timed([*_command(path, reading), "--certificate", certificate]).require_success()
    replay = timed([*LPVERIFY, "verify", certificate]).require_success()
    result = json.loads(run.output)
    awgn = result["pseudoweight"] or result["pseudodistance"]
    return [
        label,
        f"{float(Fraction(result['max_fractional'])):.5g}",
        f"{float(Fraction(result['fractional'])):.5g}" if result["fractional"] else "",
        f"{result['corrects']}, {result['fails']}",
        f"{awgn['lower']:.5g} to {awgn['upper']:.6g}",
        _range_text(result["hamming"]),
        str(result["trials"]),
        run.time_text,
        f"{certificate.stat().st_size / 1e6:.2g}",
        replay.time_text,
    ]


def _range_text(bounds: dict[str, int | None]) -> str:
    lower, upper = bounds["lower"], bounds["upper"]
    if upper is None:
        return f"at least {lower}"
    return str(lower) if lower == upper else f"{lower} to {upper}"


def long_run(path: Path, folder: Path) -> list[str]:
    """The guarantee alone, which a limit ends with status 3."""
    certificate = folder / "long.cert.json"
    options = ["--guarantee-only", "--workers", "1", "--certificate"]
    run = timed([*_command(path, {"lift": LONGEST_5G_LIFT}), *options, certificate])
    replay = timed([*LPVERIFY, "verify", certificate])
    if "accepted" not in replay.output:
        raise SystemExit(f"{path.name}: {run.errors}{replay.errors}")
    result = json.loads(run.output)
    return [
        "5G base graph 1, Z = 384",
        decimal_text(Fraction(result["bounds"]["max_fractional"]["lower"]), ROUND_FLOOR),
        str(result["corrects"]),
        run.time_text,
        f"{run.megabytes:.0f}",
        f"{certificate.stat().st_size / 1e6:.2g}",
        replay.time_text,
    ]


def beside_the_loop(label: str, path: Path, reading: dict[str, str], folder: Path) -> list[str]:
    code, support = lpverify.load_case(path, **reading).code, folder / "support.json"
    support.write_text(json.dumps([code.length, [check.columns for check in code.checks]]))
    ours = best_of([*_command(path, reading), "--guarantee-only", "--workers", "1"]).require_success()
    plain = best_of([sys.executable, "-c", PLAIN_LOOP, support]).require_success()
    result = json.loads(ours.output)
    if abs(Fraction(result["max_fractional"]) - float(plain.output)) > 1e-6:
        raise SystemExit(f"{label}: the loop finds {plain.output.strip()}, not {result['max_fractional']}")
    figures = [ours.time_text, plain.time_text, f"{plain.seconds / ours.seconds:.2g}"]
    return [label, result["max_fractional"], str(result["column_orbits"]), *figures]


EVIDENCE = ["certificate MB", "verify s"]
RUNS = [
    "code",
    "max-fractional",
    "fractional",
    "corrects, fails",
    "AWGN",
    "Hamming",
    "trials",
    "s",
    *EVIDENCE,
]
LOOP = ["code", "max-fractional", "orbits", "lpverify s", "HiGHS loop s", "loop / ours"]
LONG = ["code", "max-fractional, at least", "corrects, at least", "s", "memory MB", *EVIDENCE]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--matrices", type=Path, metavar="DIR", help="a folder with the public matrices")
    parser.add_argument("--only", choices=["runs", "loop", "long"], help="one of the tables")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        codes = [
            ("Tanner, n = 155", ROOT / "cases/tanner.json", {}),
            ("(3,6), GF(4), n = 204", write_ldpc(folder, "GF(4)", 204, 6), {}),
        ]
        for label, name, reading in PUBLIC:
            if args.matrices and (args.matrices / name).exists():
                codes.append((label, args.matrices / name, reading))
            else:
                print(f"left out: {label}, as --matrices has no {name}", file=sys.stderr)
        if args.only in (None, "runs"):
            by_bpsk = [
                (f"{label}, BPSK", path, reading | {"channel": "bpsk"})
                for label, path, reading in codes
                if label == BEIDOU
            ]
            print_table(RUNS, [whole_run(*code, folder) for code in codes + by_bpsk])
        if args.only in (None, "loop"):
            print_table(LOOP, [beside_the_loop(*code, folder) for code in codes])
        if args.only in (None, "long") and args.matrices:
            print_table(LONG, [long_run(args.matrices / LONGEST_5G, folder)])


if __name__ == "__main__":
    main()
