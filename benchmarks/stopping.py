"""How soon each command ends after SIGTERM, in the middle of a job that would run for minutes."""

import argparse
import json
import random
import signal
import subprocess
import sys
import tempfile
import time
from pathlib import Path

ROOT = Path(__file__).resolve().parent.parent

LONG_JOBS = {
    "check": "check {cases}/ternary_golay.json {cases}/octacode.json --max-enumeration 1e15 --workers 2",
    "verify": "verify" + " {root}/reports/gf4_hamming.cert.json" * 2000,
    "map": "map long.json --point halves.json --from projection --to S",
    "vertices": "vertices {cases}/ternary_golay.json --checkpoint state --workers 2",
    "facets": "facets --ring GF(13) --weight 3 --checkpoint state --workers 2",
    "distance": "distance {cases}/tanner.json --trials 1000 --certificate proof.cert.json --workers 2",
    "distance --hamming": "distance {cases}/tanner.json --hamming --certificate proof.cert.json --workers 2",
    "decode": "decode {cases}/tanner.json --costs noise.txt --ml --certificate proof.cert.json --workers 2",
    "simulate": "simulate {cases}/tetracode.json --channel psk --snr 0,20 --max-words 1e12 --workers 2",
    "export": "export {cases}/reed_solomon_gf8.json --formulation projection --out q.lp",
    "compare": "compare {cases}/reed_solomon_gf8.json other.json --max-enumeration 1e15",
    "sizes": "sizes dense.json",
    "sweep": "sweep --rings Z4 --shapes 2x4 --workers 2",
}


def write_inputs(folder: Path) -> None:
    """The files that the jobs read, besides the example cases."""
    generator = random.Random(1)
    dense = [[generator.randrange(8) for _ in range(1500)] for _ in range(700)]
    files = {
        "long.json": {"ring": "Z16", "H": [[1] * 1500]},
        "halves.json": {f"f_{i}_1": "1/2" for i in range(1, 1501)},
        "other.json": {"ring": "GF(8)", "H": [[1] * 7]},
        "dense.json": {"ring": "Z8", "H": dense},
    }
    for name, content in files.items():
        (folder / name).write_text(json.dumps(content))
    (folder / "noise.txt").write_text("".join(f"{generator.randint(-99, 99)}\n" for _ in range(155)))


def command(job: str) -> list[str]:
    words = [word.format(root=ROOT, cases=ROOT / "cases") for word in LONG_JOBS[job].split()]
    return [sys.executable, "-m", "lpverify", *words]


def main() -> None:
    from harness import print_table

    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--after", type=float, nargs="+", default=[0.5, 4], metavar="SECONDS")
    moments, rows = parser.parse_args().after, []
    for job in LONG_JOBS:
        rows.append([f"`{job}`"])
        for moment in moments:
            with tempfile.TemporaryDirectory() as folder:
                write_inputs(Path(folder))
                silent = {"stdout": subprocess.DEVNULL, "stderr": subprocess.DEVNULL}
                process = subprocess.Popen(command(job), cwd=folder, **silent)
                time.sleep(moment)
                process.terminate()
                signalled = time.monotonic()
                was_stopped = process.wait() == 128 + signal.SIGTERM
                rows[-1].append(f"{time.monotonic() - signalled:.2f}" if was_stopped else "had ended")
    print_table(["command", *(f"signal after {moment:g} s" for moment in moments)], rows)


if __name__ == "__main__":
    main()
