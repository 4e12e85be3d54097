"""Write reports/facets: some families of inequalities, the binary images, and the counts for small groups.

It takes about a quarter of an hour. With --work, it keeps each finished list in a folder and carries on from
there, so it may be stopped and started again.
"""

import argparse
import json
import shutil
import tempfile
from collections.abc import Iterator
from operator import itemgetter
from pathlib import Path
from typing import Any, NamedTuple

import numpy as np
from facets_families import Row, at_most, binary_images, rosnes_helmling, simplices
from harness import ROOT

import lpverify
from lpverify.algebra.ring import Ring
from lpverify.checker.reading import Budget
from lpverify.checker.walk import orbit
from lpverify.projection.facets.facets_report import orbit_blocks
from lpverify.reporting import markdown
from lpverify.rows.local_codes import local_words
from lpverify.rows.local_facets.inequality_tables import lifted_to_zero
from lpverify.runtime.files import write_text

FOLDER = ROOT / "reports/facets"
WEIGHTS = (3, 4, 5, 6)
WEIGHTS_TESTED = {5: (3, 4, 5, 6, 7), 7: (3, 4, 5)}
BINARY_IMAGES = [(2, 3), (2, 4), (2, 6), (3, 3), (3, 4)]  # m and the weight, over GF(2^m)
TABLES_SHOWN = [("GF(7)", 5), ("GF(8)", 4), ("GF(9)", 4)]


class Group(NamedTuple):
    """An abelian group, a ring that has it for its addition, and the greatest weights that we reach."""

    name: str
    ring: str
    replayed: int
    listed: int


GROUPS = [
    Group("Z2", "GF(2)", 6, 6),
    Group("Z3", "GF(3)", 6, 6),
    Group("Z4", "Z4", 6, 6),
    Group("Z2 × Z2", "GF(4)", 6, 6),
    Group("Z5", "GF(5)", 6, 6),
    Group("Z6", "Z6", 5, 5),
    Group("Z7", "GF(7)", 5, 6),
    Group("Z8", "Z8", 4, 4),
    Group("Z2 × Z4", "Z2 x Z4", 4, 4),
    Group("Z2 × Z2 × Z2", "GF(8)", 4, 4),
    Group("Z9", "Z9", 3, 3),
    Group("Z3 × Z3", "GF(9)", 4, 4),
    Group("Z10", "Z10", 0, 3),
    Group("Z11", "GF(11)", 3, 3),
]


class Lists:
    """The lists that are known so far, in a folder. A certificate lands there only once it is replayed."""

    def __init__(self, work: Path, workers: int) -> None:
        self.work, self.workers = work, workers

    def path(self, ring: str, weight: int, suffix: str) -> Path:
        label = "".join(filter(str.isalnum, ring.lower()))
        return self.work / f"{label}_weight_{weight}.{suffix}"

    def found(self, ring: str, weight: int, certificate: Path | bool = False) -> lpverify.RowFacets:
        print(f"{ring} at weight {weight}", flush=True)
        checkpoint = self.path(ring, weight, "checkpoint")
        options = {"certificate": certificate, "checkpoint": checkpoint, "workers": self.workers}
        return lpverify.facets(ring=ring, weight=weight, **options).classes[0]

    def evidence(self, ring: str, weight: int) -> dict[str, Any]:
        certificate = self.path(ring, weight, "cert.json")
        if not certificate.exists():
            self.found(ring, weight, certificate)
        return json.loads(certificate.read_text())["classes"][0]

    def published(self, ring: str, weight: int) -> str:
        """Copy a certificate to the report, and link it."""
        certificate = self.path(ring, weight, "cert.json")
        shutil.copy(certificate, FOLDER)
        return f"[{certificate.name}]({certificate.name})"


def certified_orbits(evidence: dict[str, Any], q: int) -> list[set[Row]]:
    """The facets of each orbit, from the certificate alone."""
    symmetries = [itemgetter(*images) for images in evidence["list"]["symmetries"]]
    orbits = []
    for row in evidence["list"]["rows"]:
        members = orbit(tuple(row), symmetries, Budget(10**12))
        tables = ([[-x for x in table[k : k + q]] for k in range(0, len(table), q)] for table in members)
        orbits.append({at_most(table, 0) for table in tables})
    return orbits


def certified_tables(evidence: dict[str, Any], ring: Ring) -> tuple[lpverify.FacetOrbit, ...]:
    """The rows of a certificate as tables, with those that hold the most words first."""
    words = list(local_words(ring, evidence["entries"]))
    rows, sizes = np.array(evidence["list"]["rows"]), evidence["list"]["sizes"]
    orbits = []
    for (lines, bound), size in zip(lifted_to_zero(rows, ring.size), sizes, strict=True):
        sums = [sum(line[symbol] for line, symbol in zip(lines, word, strict=True)) for word in words]
        orbits.append(lpverify.FacetOrbit(tuple(map(tuple, lines)), bound, size, sums.count(bound)))
    return tuple(sorted(orbits, key=lambda found: (-found.words, found.size)))


def family_table(p: int, lists: Lists) -> str:
    rows = []
    for weight in WEIGHTS_TESTED[p]:
        orbits = certified_orbits(lists.evidence(f"GF({p})", weight), p)
        families = {"f ≥ 0": simplices(p, weight), **rosnes_helmling(p, weight)}
        if set(map(frozenset, families.values())) != set(map(frozenset, orbits)):
            raise SystemExit(f"GF({p}) at weight {weight}: the families are not the orbits of the facets")
        sizes = [*map(len, families.values()), sum(map(len, orbits))]
        rows.append([weight, *(f"{size:,}" for size in sizes), lists.published(f"GF({p})", weight)])
    return markdown.table(["weight", *families, "facets", "certificate"], rows, "r" * (len(families) + 2))


def tested_families(lists: Lists) -> Iterator[str]:
    yield "## Families after Rosnes and Helmling"
    yield (
        "In *Adaptive Linear Programming Decoding of Nonbinary Linear Codes Over Prime Fields* (arXiv "
        "1708.06959), Eirik Rosnes and Michael Helmling build families of inequalities for one check over "
        "GF(p). Their abstract conjectures that, for p = 7, their set is complete and has no redundant "
        "member. It states no such conjecture for p = 5."
    )
    yield (
        "**What was tested.** We wrote out [the families below](#the-families-that-were-tested) from their "
        "formulas. At every weight in the two tables, each is exactly one orbit of the certified list, and "
        "with f ≥ 0 no orbit is left over. That is a result about these families at these weights. It "
        "bears on the published conjecture only if they are the paper's families, which we have not checked."
    )
    yield (
        "**Where their form came from.** We have read the abstract of the paper, which gives no formula, "
        "but not its body. The lines tₘ and the place σ below are as in Helmling's decoder lpdec (on "
        "GitHub, supermihi/lpdec), of which we have read parts. The rest is our own writing of the "
        "families, and was never compared with the paper. Compare them before you cite this page for the "
        "conjecture. Nor do we know up to which weight the authors tested it."
    )
    for p in WEIGHTS_TESTED:
        yield f"### Over GF({p})"
        yield family_table(p, lists)
    yield "### The families that were tested"
    yield (
        "Each is Σᵢ Σₐ Tᵢ[(u·a + kᵢ) mod p]·fᵢ⁽ᵃ⁾ ≤ r, with the symbol a = 0 included, for every u ≠ 0 and "
        "every k with Σ kᵢ ≡ s. For a string of bits m, let tₘ[j] = j + p·mⱼ. The weight is d."
    )
    yield markdown.table(
        ["family", "Tᵢ", "s", "r"],
        [
            ["Θ(m)", "tₘ at every position; σ is where it is greatest", "(d − 1)·σ", "(d − 1)·tₘ[σ]"],
            ["Θ5", "tₘ for m = 0010000, but for m = 0110000 at one position", "2(d − 1)", "9(d − 1)"],
            [
                "Θ6",
                "(0,−1,−1,−1,−1,−1,−1), but (0,0,0,−1,0,−1,−1) at one position "
                "and (0,1,1,0,1,0,0) at another",
                "0",
                "0",
            ],
        ],
    )


def binary(lists: Lists) -> Iterator[str]:
    rows = []
    for bits, weight in BINARY_IMAGES:
        q = 2**bits
        facets = set().union(*certified_orbits(lists.evidence(f"GF({q})", weight), q))
        relaxation = simplices(q, weight) | binary_images(bits, weight)
        if not relaxation <= facets:
            raise SystemExit(f"GF({q}) at weight {weight}: a binary image gives no facet")
        counts = [f"{len(relaxation):,}", f"{len(facets):,}", f"{len(relaxation) / len(facets):.2%}"]
        rows.append([f"GF({q})", weight, *counts, lists.published(f"GF({q})", weight)])
    yield "## The binary images"
    yield (
        "Over GF(2ᵐ), a sum of some bits of each symbol satisfies a binary parity check. So the parity "
        "polytopes of these 2ᵐ − 1 images, with f ≥ 0, relax the polytope of the check. Xishuo Liu and Stark "
        "Draper decode with binary constraints of this kind, in *ADMM LP decoding of non-binary LDPC codes "
        "in F_2^m* (arXiv 1409.5141), of which we have read the abstract."
    )
    yield (
        "At these weights, each of those inequalities is a facet. Over GF(4) they are all the facets, and "
        "over GF(8) very few of them. The share counts facets: it does not measure volume or error rates."
    )
    header = ["field", "weight", "from the images", "facets", "share", "certificate"]
    yield markdown.table(header, rows, "lrrrr")


def cell(group: Group, weight: int, lists: Lists) -> str:
    if weight <= group.replayed:
        counts = lists.evidence(group.ring, weight)["counts"]
        return f"{counts['facets']:,} ({counts['orbits']:,})"
    if weight <= group.listed:
        found = lists.found(group.ring, weight)
        return f"*{found.facets:,} ({len(found.orbits):,})*"
    return ""


def census(lists: Lists) -> Iterator[str]:
    yield "## Every group up to order 11"
    yield (
        "If all entries of a row are units, its polytope depends only on the weight and on the additive "
        "group of the ring. Each cell gives the facets, and their orbits in brackets. The checker replayed "
        "each list, except those in italics. An empty cell was not computed."
    )
    rows = [[group.name, group.ring, *(cell(group, weight, lists) for weight in WEIGHTS)] for group in GROUPS]
    yield markdown.table(["group", "ring", *(f"weight {weight}" for weight in WEIGHTS)], rows, "llrrrr")
    yield (
        "This command makes the certificate of a cell, and replays it. The longest replays, of GF(9) at "
        "weight 4 and of GF(11), take minutes, and `verify` needs `--max-steps 2000000000` for them."
    )
    yield markdown.fenced("lpverify facets --ring 'GF(11)' --weight 3 --certificate gf11.cert.json", "sh")


def tables(lists: Lists) -> Iterator[str]:
    yield "## The tables"
    yield "We know of no earlier list for these three. Each page has one inequality of every orbit."
    links = []
    for ring, weight in TABLES_SHOWN:
        page = lists.path(ring, weight, "md").name
        evidence, parsed = lists.evidence(ring, weight), lpverify.make_case(ring, [[1]]).code.ring
        orbits = certified_tables(evidence, parsed)
        blocks = [
            f"# The facets of one check over {ring} at weight {weight}",
            f"There are {evidence['counts']['facets']:,} facets in {len(orbits)} orbits. "
            "[The manual](../../docs/facets.md#reading-a-table) says how to read a table.",
            *orbit_blocks(orbits, parsed),
        ]
        write_text(FOLDER / page, markdown.document(blocks))
        links.append(f"- [{ring} at weight {weight}]({page})")
    yield "\n".join(links)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--work", type=Path, metavar="DIR", help="keep finished lists here")
    parser.add_argument("--workers", type=int, default=1, metavar="N", help="processes (default 1)")
    args = parser.parse_args()
    FOLDER.mkdir(exist_ok=True)
    with tempfile.TemporaryDirectory() as scratch:
        lists = Lists(args.work or Path(scratch), args.workers)
        blocks = [
            "# The facets of one check",
            "These are the facets of the convex hull of the codewords of one check with every entry 1. "
            "[The manual](../../docs/facets.md) explains the method. `python benchmarks/facets_report.py` "
            "writes this folder, and `lpverify verify reports/facets` replays the certificates in it.",
            *tested_families(lists),
            *binary(lists),
            *census(lists),
            *tables(lists),
        ]
    write_text(FOLDER / "README.md", markdown.document(blocks))


if __name__ == "__main__":
    main()
