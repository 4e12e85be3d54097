"""Evidence by vertices, beside known counts, direct evidence and cdd."""

import json
from fractions import Fraction
from random import Random

import pytest

from lpverify import Limits, check, export, load_case, make_case, verify
from tests.conftest import ROOT
from tests.support import cdd_generators, direction, needs

EQUALITIES = ["u-equals-q", "u-repaired-equals-q", "s-equals-q"]
TRIANGULAR = json.loads((ROOT / "cases/triangular_ring.json").read_text("utf-8"))["ring"]  # not commutative


def counts(lists):
    return {(item["polytope"], item["row"]): item["vertices"] for item in lists}


def test_the_gf4_hamming_code_is_certified_on_its_one_class_of_row(cli, root, tmp_path):
    [checked] = cli("check", root / "cases/gf4_hamming.json", "--out", tmp_path, "--json").json["cases"]
    [verified] = cli("verify", tmp_path / "gf4_hamming.cert.json", "--json").json["cases"]
    for case in (checked, verified):
        found = [
            (case["claims"][claim]["verdict"], case["claims"][claim]["evidence"]) for claim in EQUALITIES
        ]
        assert found == [("certified", "vertices")] * 3
        assert counts(case["certified_lists"]) == {(kind, 1): 4**3 for kind in ("Q", "U", "U-repaired", "S")}
        assert case["vertices"] == 6784


@pytest.mark.parametrize(
    ("name", "q", "u", "s"),
    [("tetracode", 39, 31, 39), ("hamming_7_4", 560, 132, 120), ("z4_rescued", 24, 33, 24)],  # by cdd
)
def test_small_codes_are_certified_on_their_whole_lists(root, name, q, u, s):
    result = check(root / f"cases/{name}.json", claims=["u-equals-q", "flow-decomposition", "s-equals-q"])
    assert counts(result.certified_lists) == {("Q", None): q, ("U", None): u, ("S", None): s}
    assert result.claims["u-equals-q"].theorems == ()
    assert any(instance["M"] > 1 for instance in result.claims["flow-decomposition"].evidence["instances"])


def seeded_cases():
    random = Random(27)
    rings = [("GF(2)", 2, 4), ("GF(3)", 3, 3), ("GF(4)", 4, 2), ("Z4", 4, 2), ("Z2 x Z2", 4, 2), ("Z6", 6, 2)]
    for ring, size, length in [*rings, (TRIANGULAR, 8, 1)]:
        for _ in range(3):
            matrix = [[random.randrange(size) for _ in range(length)] for _ in range(2)]
            yield pytest.param(ring, matrix, id=f"{size}-{matrix}")
    yield pytest.param(TRIANGULAR, [[2, 5], [5, 0]], id="a rescued row, not commutative")


def seeded_triangular_cases():
    random = Random(1)
    for _ in range(3):
        matrix = [[random.randrange(8) for _ in range(2)] for _ in range(2)]
        yield pytest.param(TRIANGULAR, matrix, id=f"triangular-{matrix}")


@pytest.mark.parametrize(("ring", "matrix"), [*seeded_cases(), *seeded_triangular_cases()])
def test_whole_lists_and_classes_give_the_verdicts_of_direct_evidence(ring, matrix):
    def claims(evidence, **limits):
        case = make_case(ring, matrix)
        return check(case, claims=EQUALITIES, evidence=evidence, limits=Limits(**limits)).claims.values()

    by_direct_evidence = [claim.verdict for claim in claims("direct")]
    for found in (claims("vertices"), claims("vertices", whole_dimension=0)):
        assert [claim.verdict for claim in found] == by_direct_evidence
        assert all(claim.kind == "vertices" for claim in found if claim.verdict == "certified")


@needs("scdd_gmp")
@pytest.mark.parametrize(("ring", "matrix"), list(seeded_cases())[::2])
def test_the_whole_lists_are_those_of_cdd(ring, matrix, tmp_path):
    used = [i for i in range(len(matrix[0])) if any(row[i] for row in matrix)]  # lists leave out zero columns
    case = make_case(ring, [[row[i] for i in used] for row in matrix] if used else [[1]])
    limits = Limits(enumeration=10**9)
    lists = json.loads(check(case, claims=EQUALITIES, evidence="vertices", limits=limits).certificate)[
        "lists"
    ]
    assert {"Q", "U", "S"} <= lists.keys()
    for kind, item in lists.items():
        vertices = {tuple(Fraction(v, t) for v in x) for t, *x in item["rows"] if t}
        rays = {direction(list(map(Fraction, x))) for t, *x in item["rows"] if not t}
        assert (vertices, rays, 0) == cdd_generators(export(case, "ine", formulation=kind), tmp_path)


@pytest.mark.parametrize(("name", "generator"), [("z4_unbounded", "ray"), ("z6_bounded", "vertex")])
def test_a_refutation_is_a_vertex_or_a_ray_of_the_whole(root, name, generator):
    claim = check(root / f"cases/{name}.json", claims=["u-equals-q"]).claims["u-equals-q"]
    assert (claim.verdict, claim.kind, claim.witness.generator) == ("refuted", "vertices", generator)
    assert claim.witness.value > claim.witness.rhs == 1


def test_a_row_that_is_too_large_alone_refutes_nothing(root):
    case, limits = load_case(root / "cases/z4_rescued.json"), Limits(whole_dimension=0)
    result = check(case, claims=["u-equals-q"], evidence="vertices", limits=limits)
    assert result.claims["u-equals-q"].verdict == "certified"
    assert {item["row"] for item in result.certified_lists} == {1, 2}


def test_a_heavy_row_falls_back_only_if_the_evidence_is_left_open():
    case = make_case("GF(4)", [[1] * 8])
    assert check(case, claims=["s-equals-q"]).claims["s-equals-q"].kind == "theorem"
    result = check(case, claims=["s-equals-q"], evidence="vertices")
    claim = result.claims["s-equals-q"]
    assert (claim.verdict, claim.kind, result.certified_lists) == ("undecided", None, [])
    assert claim.basis.endswith("--max-local-words")


def test_vipr_still_gets_its_bounds(tmp_path):
    result = check(make_case("Z2", [[1, 1, 1]]), claims=["s-equals-q"], vipr=tmp_path)
    assert result.vipr_files == len(list(tmp_path.iterdir())) == 3 + 4  # the caps, and a tetrahedron


def test_the_limit_that_brings_the_projection_back(root):
    def listed(steps):
        return check(
            root / "cases/hamming_7_4.json", claims=["flow-decomposition"], limits=Limits(enumeration=steps)
        )

    assert listed(10**6).vertex_counts["projection"]["limit"].endswith("raise it with --max-enumeration")
    assert verify(listed(10**9).certificate)["vertices"] == 96


def test_no_verdict_waits_for_a_million_vertices(root):
    result = check(root / "cases/hamming_15_11.json", claims=["flow-decomposition"])
    assert (result.exit_status, result.certified_vertices) == (0, None)
    assert "raise it with --max-enumeration" in result.vertex_counts["projection"]["limit"]


def test_a_ring_that_is_a_product_lists_nothing_long():
    rows = [["(1,2)", "(0,1)", "(1,0)", "(1,1)"], ["(1,1)", "(1,0)", "(1,1)", 0]]
    result = check(make_case("Z2 x Z3", rows))
    assert all(claim.verdict != "undecided" for claim in result.claims.values())
    assert result.vertex_counts["projection"]["status"] == "abandoned"


def test_a_raised_limit_does_not_make_a_verdict_wait(root):
    result = check(root / "cases/gf5_mds.json", claims=["s-equals-q"], limits=Limits(enumeration=10**13))
    assert counts(result.certified_lists) == {("Q", 1): 5**2, ("S", 1): 5**2}
