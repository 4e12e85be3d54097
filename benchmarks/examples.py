"""`lpverify check` on each example case, replay and report included, and on some beside the last release."""

import json
import tempfile

from harness import LAST_RELEASE, LPVERIFY, ROOT, print_table, released_checkout, timed

EQUALITIES = ("u-equals-q", "u-repaired-equals-q", "s-equals-q")
COMPARED = ("gf4_hamming", "hamming_15_11", "hamming_7_4", "tetracode", "z4_rescued")


def evidence(output: str) -> str:
    [case] = json.loads(output)["cases"]
    return ", ".join(dict.fromkeys(case["claims"][claim]["evidence"] for claim in EQUALITIES))


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder, released_checkout(LAST_RELEASE) as python:
        for case in [*sorted(ROOT.glob("cases/*.json")), ROOT / "cases"]:
            arguments = ["check", case, "--out", folder, "--json"]
            ours = timed([*LPVERIFY, *arguments]).require_success()
            ratio = ""
            if case.stem in COMPARED:
                old = timed([*python, "-m", "lpverify", *arguments]).require_success()
                ratio = f"{old.cpu_seconds / ours.cpu_seconds:.2g}"
            label = [f"`{case.stem}`", evidence(ours.output)] if case.is_file() else ["all in one run", ""]
            rows.append([*label, ours.time_text, f"{ours.cpu_seconds:.3g}", ratio])
    print_table(["case", "evidence", "s", "CPU s", f"CPU time of {LAST_RELEASE}, as a multiple"], rows)


if __name__ == "__main__":
    main()
