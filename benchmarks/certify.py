"""The whole of `lpverify check`, replay and report included, beside the first release."""

import argparse
import json
import tempfile
from collections.abc import Iterator
from pathlib import Path

from harness import LPVERIFY, best_of, print_table, released_checkout, timed
from inputs import write_5g_shape, write_dense, write_ldpc

GF64 = "--modulus x^6+x+1 --entries"
PUBLIC = {
    "hamming_7_4_dense.txt": "--ring GF(2)",
    "debug_6_3.alist": "",
    "hx_surface_3.npz": "--ring GF(2)",
    "golay_23_reduced.alist": "",
    "ccsds_128_64.alist": "",
    "N648_R12.qc": "",
    "NR_2_1_6.txt": "--lift 6",
    "gf64_16_8_binary_image_dense.txt": "--ring GF(2)",
    "gf4_64_32_davey.alist": "",
    "gf7_n5k1A.mtx": "",
    "gf8_667_133_davey_padded.alist": "",
    "gf16_32_16_davey.alist": "",
    "gf64_16_8_kl_full.alist": f"{GF64} exponent",
    "gf64_16_8_kl_rows.txt": f"{GF64} exponent",
    "gf64_16_8_ubs.txt": f"{GF64} exponent+1",
    "gf64_beidou_96_48_blocks.txt": f"{GF64} bits",
    "gf64_beidou_96_48_davey.alist": f"{GF64} bits",
}
Job = tuple[str, list[str | Path]]


def generated(folder: Path) -> Iterator[Job]:
    for field, column, row in (("GF(256)", 2, 4), ("GF(64)", 2, 6), ("GF(16)", 3, 12)):
        yield f"({column},{row}), {field}, n = 240", [write_ldpc(folder, field, 240, row, column)]
    for rows in (4, 32):
        yield f"dense {rows} × 255, GF(256)", [write_dense(folder, "GF(256)", rows, 255)]
    yield "a row of weight 7, Z30", [write_dense(folder, "Z30", 1, 7)]
    for ring in ("Z12", "Z16", "Z30"):
        yield f"dense 6 × 40, {ring}", [write_dense(folder, ring, 6, 40, lacking=4)]
    yield "46 × 68 shifts, lifted by 384", [write_5g_shape(folder), "--lift", "384"]
    for length in (3_334, 33_334, 333_334):
        yield f"(3,6), GF(4), n = {length:,}", [write_ldpc(folder, "GF(4)", length, 6)]


def undecided(output: str) -> int:
    [case] = json.loads(output)["cases"]
    return sum(claim["verdict"] == "undecided" for claim in case["claims"].values())


def measure(label: str, case: list, folder: Path, release: list, timeout: float) -> list[str]:
    arguments = ["check", *case, "--out", folder / "out", "--json"]
    ours = best_of([*LPVERIFY, *arguments])
    if ours.status not in (0, 1) or undecided(ours.output):
        raise SystemExit(f"{label}: not every claim was decided\n{ours.output}{ours.errors}")
    size = Path(json.loads(ours.output)["cases"][0]["certificate"]).stat().st_size
    old = timed([*release, *arguments], timeout)
    old = best_of([*release, *arguments]) if old.seconds < 2 and old.status != 2 else old
    if old.status == 2:
        before = ["cannot read it", ""]
    elif old.status is not None and (left := undecided(old.output)):
        before = [f"{left} undecided", ""]
    else:
        before = [old.time_text, f"{'over ' * (old.status is None)}{old.seconds / ours.seconds:.2g}"]
    return [label, ours.time_text, f"{ours.megabytes:.0f}", f"{size / 1000:,.0f}", *before]


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--matrices", type=Path, metavar="DIR", help="a folder with the public matrices")
    parser.add_argument("--timeout", type=float, default=20, help="seconds for the release (default 20)")
    args = parser.parse_args()
    public = [
        (f"`{name}`", [args.matrices / name, *how.split()]) for name, how in PUBLIC.items() if args.matrices
    ]
    with tempfile.TemporaryDirectory() as scratch, released_checkout() as python:
        release, folder = [*python, "-m", "lpverify"], Path(scratch)
        rows = [measure(*job, folder, release, args.timeout) for job in [*generated(folder), *public]]
    print_table(["code", "s", "MB", "certificate kB", "50aa419, s", "ratio"], rows)
    print("All eight claims were decided for every code.")


if __name__ == "__main__":
    main()
