"""How `decode --cuts` grows with the length, costs far apart, and `distance` beside an earlier release."""

import tempfile
from fractions import Fraction
from pathlib import Path
from random import Random

from harness import LPVERIFY, ROOT, SECOND_RELEASE, Run, print_table, released_checkout, timed
from inputs import noisy_costs, write_costs, write_ldpc

FAILING_DECIBELS = -2  # Es/N0 at which the word stays fractional, so that every round of cuts runs


def quickest(command: list[str | Path], runs: int = 3) -> Run:
    return min((timed(command).require_success() for _ in range(runs)), key=lambda run: run.cpu_seconds)


def decoding(folder: Path, costs: list[list[str]], *options: str) -> Run:
    code, cost_file = write_ldpc(folder, "GF(2)", len(costs), 6), write_costs(folder / "costs.txt", costs)
    return quickest([*LPVERIFY, "decode", code, "--costs", cost_file, *options])


def magnified(costs: list[list[str]], powers: list[int]) -> list[list[str]]:
    """The cost of each bit, times its own power of ten."""
    return [[str(Fraction(cost) * 10**power)] for [cost], power in zip(costs, powers, strict=True)]


def row(job: str, run: Run, peer_name: str, peer: Run) -> list[str]:
    ratios = f"{run.cpu_seconds / peer.cpu_seconds:.2f}", f"{run.megabytes / peer.megabytes:.1f}"
    return [job, f"{run.cpu_seconds:.3g}", f"{run.megabytes:.0f}", peer_name, *ratios]


def main() -> None:
    short, long = (noisy_costs(2, length, FAILING_DECIBELS, seed=1) for length in (200, 2000))
    random = Random(1)
    powers_by_job = {
        "one cost times 10^300": [300] + [0] * 199,
        "each cost times 1 to 10^300": [random.randint(0, 300) for _ in short],
    }
    with tempfile.TemporaryDirectory() as scratch:
        folder = Path(scratch)
        long_run, short_run = decoding(folder, long, "--cuts"), decoding(folder, short, "--cuts")
        rows = [row("`decode --cuts`, n = 2,000", long_run, "n = 200", short_run)]
        plain = decoding(folder, short)
        for job, powers in powers_by_job.items():
            run = decoding(folder, magnified(short, powers))
            rows.append(row(f"`decode`, n = 200, {job}", run, "the plain costs", plain))

    tanner = ["distance", ROOT / "cases/tanner.json", "--trials", "40", "--workers", "1"]
    with released_checkout(SECOND_RELEASE) as python:
        earlier = quickest([*python, "-m", "lpverify", *tanner])
    rows.append(
        row("`distance`, Tanner code, 40 trials", quickest([*LPVERIFY, *tanner]), SECOND_RELEASE, earlier)
    )
    print_table(["job", "CPU s", "MB", "beside", "ratio of times", "ratio of MB"], rows)


if __name__ == "__main__":
    main()
