"""The candidates for the hot spot of vertex enumeration: the tangent cone of Q̄ at the zero word.

Each runs in a process of its own on the same inequalities, and must give the same rays. The times of the
Python candidates leave out start-up and input.
"""

import argparse
import json
import sys
import tempfile
import time
from importlib.util import find_spec
from pathlib import Path

import numpy as np
from harness import ROOT, print_table, timed
from lpverify.pseudocodewords.zero_cone import walk_section

from lpverify import load_case
from lpverify.checker import cones, reading
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.enumeration.double_description import extreme_rays
from lpverify.polyhedra.enumeration.orbit_walk import EdgeGraph
from lpverify.polyhedra.integers import distinct_rows, primitive, product
from lpverify.polyhedra.symmetry.groups import Group
from lpverify.pseudocodewords.polytope import describe_polytope

CASES = ["gf4_hamming", "hamming_15_11", "hexacode"]


class Problem:
    def __init__(self, name: str) -> None:
        self.polytope = describe_polytope(load_case(ROOT / "cases" / f"{name}.json").code, Budget())
        self.graph = EdgeGraph(self.polytope.description, Budget())
        self.normals = self.graph.slopes[product(self.graph.facets, self.polytope.zero_word) == 0]

    def edges(self, rays):
        return primitive(product(np.array(rays), self.graph.directions))


def vectorised(problem):
    return lambda: problem.edges(extreme_rays(problem.normals[:0], problem.normals, Budget()).rays)


def plain(problem):
    normals, budget = problem.normals.tolist(), reading.Budget(10**18)
    return lambda: problem.edges(list(cones.cone_generators(normals, len(normals[0]), budget)[1]))


def pynormaliz(problem):
    from PyNormaliz import Cone

    return lambda: problem.edges(Cone(inequalities=problem.normals.tolist()).ExtremeRays())


def stabiliser(problem):
    """Walk the orbits of a cross-section of the cone under the maps that fix the zero word."""
    polytope = problem.polytope

    def run():
        group = Group(polytope.symmetries.fixing_zero, len(polytope.zero_word), Budget())
        orbits = group.canonical(walk_section(polytope, group, Budget()), Budget())
        return np.concatenate([group.orbit(row, size) for row, size in zip(*orbits, strict=True)])

    return run


CANDIDATES = {
    "NumPy": vectorised,
    "PyNormaliz": pynormaliz,
    "stabiliser walk": stabiliser,
    "plain Python": plain,
}


def measure(name: str, candidate: str, target: str) -> None:
    run = CANDIDATES[candidate](Problem(name))
    times = []
    while len(times) < 5 and sum(times) < 5:
        start = time.perf_counter()
        rays = run()
        times.append(time.perf_counter() - start)
    Path(target).write_text(json.dumps([min(times), sorted(distinct_rows(rays).tolist())]))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--timeout", type=float, default=60, help="seconds for each candidate (default 60)")
    parser.add_argument("--measure", nargs=3, help=argparse.SUPPRESS)
    args = parser.parse_args()
    if args.measure:
        return measure(*args.measure)
    if not find_spec("PyNormaliz"):
        raise SystemExit("not installed: PyNormaliz; see benchmarks/README.md")
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        target = Path(scratch, "rays.json")
        for name in CASES:
            cells, ours = [], None
            for candidate in CANDIDATES:
                run = timed([sys.executable, __file__, "--measure", name, candidate, target], args.timeout)
                if run.status is None:
                    cells.append(run.time_text)
                    continue
                run.require_success()
                seconds, rays = json.loads(target.read_text())
                ours = ours or (seconds, rays)
                if rays != ours[1]:
                    raise SystemExit(f"{name}: {candidate} gives other rays")
                cells.append(f"{seconds:.3g} ({seconds / ours[0]:.1f}×)")
            rows.append([name, f"{len(ours[1]):,}", *cells])
    print_table(["case", "rays", *(f"{candidate}, s" for candidate in CANDIDATES)], rows)


if __name__ == "__main__":
    main()
