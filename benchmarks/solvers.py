"""`check` on exact SCIP beside the default solver. Run it with the Python that has exact SCIP."""

import argparse
import json
import tempfile

from harness import LPVERIFY, ROOT, print_table, timed

JOBS = ["cases", "cases/gf4_hamming.json", "cases/gf4_hamming.json --evidence direct"]


def check(job: str, solver: str) -> tuple[float, dict[tuple[str, str], str]]:
    """The seconds of processor time, and each verdict by case and claim."""
    with tempfile.TemporaryDirectory() as out:
        options = ["--solver", solver, "--workers", "1", "--out", out, "--json"]
        run = timed([*LPVERIFY, "check", *job.split(), *options], cwd=ROOT).require_success()
    if "exact SCIP failed" in run.errors:
        raise SystemExit(f"{job}: {run.errors}")
    cases = json.loads(run.output)["cases"]
    verdicts = {
        (case["name"], id_): claim["verdict"] for case in cases for id_, claim in case["claims"].items()
    }
    return run.cpu_seconds, verdicts


def main() -> None:
    argparse.ArgumentParser(description=__doc__).parse_args()
    rows = []
    for job in JOBS:
        default, expected = check(job, "auto")
        exact, verdicts = check(job, "scip-exact")
        if verdicts != expected:
            raise SystemExit(f"{job}: the verdicts differ")
        rows.append(
            [f"`{job}`", f"{len(verdicts)}", f"{default:.1f}", f"{exact:.1f}", f"{exact / default:.1f}"]
        )
    print_table(["check", "equal verdicts", "default, s", "scip-exact, s", "ratio"], rows)


if __name__ == "__main__":
    main()
