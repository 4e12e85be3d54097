"""Exported U and S, read back as foreign files and certified equal to Q̄, beside peers that project them.

Normaliz projects. cdd and lrs only list the vertices of the lifted polytope, which is their first step.
Then a sweep of U, given as a user's function, beside `check` on the same matrices.
"""

import argparse
import json
import sys
import tempfile
from pathlib import Path

from harness import LPVERIFY, ROOT, best_of, print_table, require_tools, timed, write_normaliz_input

import lpverify
from lpverify.paper.building import build
from lpverify.paper.formulation import Kind

# The small code is a control on which the peers finish.
JOBS: list[tuple[str, Kind]] = [
    ("hamming_7_4", "U"),
    ("gf4_hamming", "U"),
    ("gf4_hamming", "S"),
    ("gf8_row", "U"),
    ("gf8_row", "S"),
]
GF8_ROW = {"ring": "GF(8)", "H": [[1, 2, 4]]}

# Each prints the matrices of both shapes over Z4 on which U as printed is not Q̄.
SWEEP = """
import lpverify
def printed(case): return lpverify.formulation(case, "U")
found = lpverify.sweep(["Z4"], [(1, 3), (2, 2)], formulation=printed, workers=2)
assert found.relations.keys() == {"equal", "superset"}
print(sorted(each.H for each in found.counterexamples))
"""
CHECKS = """
import itertools, lpverify
rows = lambda length: map(list, itertools.product(range(4), repeat=length))
matrices = [[row] for row in rows(3)] + [[a, b] for a in rows(2) for b in rows(2)]
results = [lpverify.check(lpverify.make_case("Z4", H), claims=["u-equals-q"]) for H in matrices]
print(sorted(H for H, result in zip(matrices, results) if result.claims["u-equals-q"].verdict == "refuted"))
"""


def _projection_coordinates(case: Path, formulation: Kind) -> str:
    """For Normaliz, a 1 for each variable f and a 0 for each other one. A formulation has its f first."""
    code = lpverify.load_case(case).code
    symbols = code.length * (code.ring.size - 1)
    variables = len(build(formulation, code, lpverify.Limits()).system.names)
    return " ".join(["1"] * symbols + ["0"] * (variables - symbols))


def sweep_a_function() -> None:
    swept, checked = (timed([sys.executable, "-c", program]).require_success() for program in (SWEEP, CHECKS))
    if swept.output != checked.output:
        raise SystemExit("the sweep and check refute U on different matrices")
    figures = [
        swept.time_text,
        f"{swept.cpu_seconds:.3g}",
        checked.time_text,
        str(len(json.loads(swept.output))),
    ]
    print_table(
        ["matrices", "sweep s, 2 workers", "its CPU s", "check s, 1 process", "refuted by both"],
        [["320", *figures]],
    )


def compare_exports(timeout: float) -> None:
    require_tools("normaliz", "scdd_gmp", "lrs")
    rows = []
    for name, formulation in JOBS:
        with tempfile.TemporaryDirectory() as scratch:
            folder = Path(scratch)
            (folder / "gf8_row.json").write_text(json.dumps(GF8_ROW))
            case = (folder if name == "gf8_row" else ROOT / "cases") / f"{name}.json"
            for file in ("p.lp", "p.ine"):
                timed([*LPVERIFY, "export", case, "--formulation", formulation, "--out", folder / file])
            ours = best_of([*LPVERIFY, "compare", "p.lp", case], cwd=folder).require_success()

            kept = _projection_coordinates(case, formulation)
            write_normaliz_input(folder / "p.ine", folder / "p.in", "projection_coordinates", kept)
            commands = (["normaliz", "--ProjectCone", "p.in"], ["scdd_gmp", "p.ine"], ["lrs", "p.ine"])
            peers = [best_of(command, timeout, folder) for command in commands]
            finished = [peer.require_success() for peer in peers if peer.status is not None]
            if peers[0].status == 0:
                facets = json.loads(timed([*LPVERIFY, "vertices", case, "--json"]).output)["facets"]
                if f"\n{facets} support hyperplanes" not in (folder / "p.ProjectCone.out").read_text():
                    raise SystemExit(f"{name}: Normaliz finds other facets")
        ratio = f"{'' if finished else 'over '}{min(peer.seconds for peer in peers) / ours.seconds:.2g}"
        rows.append([f"{formulation} of {name}", ours.time_text, *(p.time_text for p in peers), ratio])
    print_table(["file", "lpverify s", "Normaliz s", "cdd s", "lrs s", "best peer / ours"], rows)
    print("Every file was certified equal to the decoding polytope.", end="\n\n")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timeout", type=float, default=60, help="seconds for each peer (default 60)")
    compare_exports(parser.parse_args().timeout)
    sweep_a_function()


if __name__ == "__main__":
    main()
