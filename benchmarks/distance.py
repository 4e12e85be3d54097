"""`lpverify distance` on codes of real length, and its max-fractional distance beside a plain LP loop."""

import argparse
import json
import sys
import tempfile
from fractions import Fraction
from pathlib import Path

from harness import LPVERIFY, ROOT, best_of, print_table, timed
from inputs import write_ldpc

import lpverify

# A label, the file's name in the folder of --matrices, and how to read it.
PUBLIC = [
    ("802.11n, n = 648", "N648_R12.qc", {}),
    ("BeiDou, GF(64), n = 96", "gf64_beidou_96_48_davey.alist", {"entries": "bits", "modulus": "x^6+x+1"}),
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
        str(result["trials"]),
        run.time_text,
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


TABLES = {
    "runs": (
        whole_run,
        [
            "max-fractional",
            "fractional",
            "corrects, fails",
            "AWGN",
            "trials",
            "s",
            "certificate MB",
            "verify s",
        ],
    ),
    "loop": (beside_the_loop, ["max-fractional", "orbits", "lpverify s", "HiGHS loop s", "loop / ours"]),
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--matrices", type=Path, metavar="DIR", help="a folder with the public matrices")
    parser.add_argument("--only", choices=TABLES, help="one of the tables")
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
        for name, (measure, header) in TABLES.items():
            if args.only in (None, name):
                print_table(["code", *header], [measure(*code, folder) for code in codes])


if __name__ == "__main__":
    main()
