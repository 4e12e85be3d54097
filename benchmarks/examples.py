"""`lpverify check` on each example case, replay and report included, beside the last release."""

import json
import tempfile

from harness import LAST_RELEASE, LPVERIFY, ROOT, print_table, released_checkout, timed

EQUALITIES = ("u-equals-q", "u-repaired-equals-q", "s-equals-q")


def main() -> None:
    rows = []
    with tempfile.TemporaryDirectory() as folder, released_checkout(LAST_RELEASE) as python:
        commands = LPVERIFY, [*python, "-m", "lpverify"]
        for case in [*sorted(ROOT.glob("cases/*.json")), ROOT / "cases"]:
            arguments = ["check", case, "--out", folder, "--json"]
            ours, old = (timed([*command, *arguments]).require_success() for command in commands)
            name, evidence = "all in one run", ""
            if case.is_file():
                claims = json.loads(ours.output)["cases"][0]["claims"]
                name = f"`{case.stem}`"
                evidence = ", ".join(dict.fromkeys(claims[claim]["evidence"] for claim in EQUALITIES))
            ratio = f"{old.cpu_seconds / ours.cpu_seconds:.2g}"
            rows.append([name, evidence, ours.time_text, f"{ours.cpu_seconds:.3g}", old.time_text, ratio])
    print_table(["case", "evidence", "s", "CPU s", f"{LAST_RELEASE}, s", "ratio of CPU times"], rows)


if __name__ == "__main__":
    main()
