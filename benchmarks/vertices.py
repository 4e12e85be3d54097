"""Vertex enumeration beside Normaliz (on every core), cdd and lrs, which get the inequalities for free.

Each time is that of a whole process. Where a peer finishes, its vertex set is compared with ours.
"""

import argparse
import json
import tempfile
from fractions import Fraction
from pathlib import Path

from harness import LPVERIFY, ROOT, Run, best_of, print_table, require_tools, timed, write_normaliz_input
from inputs import write_circulant

# The case, the polytope, and the options of `lpverify vertices`.
JOBS = [
    ("gf4_hamming", "projection", []),
    ("gf4_hamming", "projection", ["--certificate", "list.cert.json"]),
    ("gf4_hamming", "projection", ["--no-symmetry"]),
    ("hamming_7_4", "Q", []),
    ("hamming_7_4", "U", []),
    ("hamming_7_4", "S", []),
    ("hamming_15_11", "projection", []),
    ("hexacode", "projection", []),
]
Vertices = set[tuple[Fraction, ...]]


def ext_vertices(text: str) -> Vertices:
    body = text.rpartition("begin")[2].partition("end")[0].split()
    width, numbers = int(body[1]), body[3:]
    return {tuple(map(Fraction, numbers[k + 1 : k + width])) for k in range(0, len(numbers), width)}


def normaliz_vertices(text: str) -> Vertices:
    lines = text.partition(" vertices of polyhedron:\n")[2].partition("\n\n")[0].splitlines()
    rows = ([int(word) for word in line.split()] for line in lines)
    return {tuple(Fraction(x, row[-1]) for x in row[:-1]) for row in rows}


def run_peers(folder: Path, timeout: float) -> dict[str, tuple[Run, Vertices | None]]:
    write_normaliz_input(folder / "p.ine", folder / "p.in", "VerticesOfPolyhedron")
    peers = {
        "Normaliz": (["normaliz", "p.in"], lambda _: normaliz_vertices((folder / "p.out").read_text())),
        "cdd": (["scdd_gmp", "p.ine"], lambda _: ext_vertices(next(folder.glob("p*.ext")).read_text())),
        "lrs": (["lrs", "p.ine"], lambda run: ext_vertices(run.output)),
    }
    results = {}
    for name, (command, read) in peers.items():
        run = best_of(command, timeout, folder)
        results[name] = run, None if run.status is None else read(run.require_success())
    return results


def beside_the_peers(folder: Path, args: argparse.Namespace) -> None:
    require_tools("normaliz", "scdd_gmp", "lrs")
    rows, peers_of = [], {}
    for name, polytope, options in JOBS:
        case, scratch = ROOT / "cases" / f"{name}.json", folder / f"{name}_{polytope}"
        command = [*LPVERIFY, "vertices", case, "--polytope", polytope, *options]
        if scratch not in peers_of:
            timed([*LPVERIFY, "export", case, "--formulation", polytope, "--out", scratch / "p.ine"])
            peers_of[scratch] = run_peers(scratch, args.timeout)
        peers, ours = peers_of[scratch], best_of([*command, "--json"], cwd=scratch).require_success()
        finished = [vertices for _, vertices in peers.values() if vertices is not None]
        listed = ext_vertices(timed([*command, "--format", "ext"], cwd=scratch).output) if finished else None
        if any(vertices != listed for vertices in finished):
            raise SystemExit(f"{name}, {polytope}: the vertex sets differ")
        fastest = min(run.seconds for run, _ in peers.values())
        ratio = f"{'' if finished else 'over '}{fastest / ours.seconds:.2g}"
        label, count = " ".join([name, polytope, *options[:1]]), json.loads(ours.output)["vertices"]
        rows.append(
            [label, f"{count:,}", ours.time_text, *(run.time_text for run, _ in peers.values()), ratio]
        )
    print_table(["job", "vertices", "lpverify s", "Normaliz s", "cdd s", "lrs s", "best peer / ours"], rows)


def replays(folder: Path, _: argparse.Namespace) -> None:
    (z5 := folder / "z5.json").write_text(json.dumps({"ring": "Z5", "H": [[1, 1, 1], [1, 2, 3]]}))
    cases = [ROOT / f"cases/{name}.json" for name in ("gf4_hamming", "hamming_15_11", "hexacode")]
    rows, certificate = [], folder / "list.cert.json"
    for case in [*cases, z5]:
        timed([*LPVERIFY, "vertices", case, "--certificate", certificate]).require_success()
        replay = best_of([*LPVERIFY, "verify", certificate, "--json"]).require_success()
        count, size = json.loads(replay.output)["cases"][0]["vertices"], certificate.stat().st_size
        rows.append(
            [case.stem, f"{count:,}", f"{size / 1000:.0f}", replay.time_text, f"{replay.megabytes:.0f}"]
        )
    print_table(["code", "vertices", "certificate kB", "verify s", "MB"], rows)


def workers(folder: Path, _: argparse.Namespace) -> None:
    jobs = {
        "10 shifts of {0,1,3,7}, n = 17": [write_circulant(folder, 17, (0, 1, 3, 7), 10)],
        "PG(2,4), 21 × 21, --cone": [write_circulant(folder, 21, (0, 1, 4, 14, 16), 21), "--cone"],
    }
    rows = []
    for label, case in jobs.items():
        one, two = (timed([*LPVERIFY, "vertices", *case, "--json", "--workers", n]) for n in "12")
        if one.require_success().output != two.require_success().output:
            raise SystemExit(f"{label}: the workers change the result")
        count = max(json.loads(one.output)[key] for key in ("vertices", "rays"))
        rows.append([label, f"{count:,}", one.time_text, two.time_text, f"{one.seconds / two.seconds:.2f}"])
    print_table(["code", "vertices or rays", "one worker, s", "two, s", "ratio"], rows)


TABLES = {"peers": beside_the_peers, "replays": replays, "workers": workers}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timeout", type=float, default=40, help="seconds for each peer (default 40)")
    parser.add_argument("--only", choices=TABLES, help="one of the tables")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in [args.only] if args.only else TABLES:
            TABLES[name](Path(scratch), args)


if __name__ == "__main__":
    main()
