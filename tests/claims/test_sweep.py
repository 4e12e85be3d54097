from random import Random

import pytest

from lpverify import InputError, export, make_case, sweep, vertices
from lpverify.algebra.matrix_classes import matrix_classes
from lpverify.formats.rings.ring_names import parse_ring
from lpverify.limits import DEFAULT_LIMITS
from tests.support import cdd_generators, direction, needs

RINGS = [*(f"Z{q}" for q in range(2, 10)), "GF(4)", "GF(2)[u]/(u^2)"]


def test_the_smallest_counterexample_over_z4(cli, tmp_path):
    result = cli(
        "sweep",
        "--rings",
        "Z3",
        "Z4",
        "--shapes",
        "1x2",
        "--workers",
        1,
        "--json",
        "--report",
        tmp_path / "r.md",
    )
    # Over Z4 the classes are 00, 01, 02, 11, 12 and 22, and those with a 2 fail. Z3 has 00, 01 and 11.
    claim = result.json["claims"]["u-equals-q"]
    assert (result.status, result.json["checked"], claim["refuted"]) == (0, 9, 3)
    assert claim["counterexamples"] == [{"ring": "Z4", "H": [[0, 2]]}, {"ring": "Z4", "H": [[1, 2]]}]
    assert "held on all 9" in (tmp_path / "r.md").read_text()


def test_a_seeded_slice(cli):
    shapes = ["1x2", "1x3", "2x2", "2x3"]
    result = cli(
        "sweep", "--rings", *RINGS, "--shapes", *shapes, "--sample", 12, "--seed", 1, "--workers", 1, "--json"
    )
    assert result.status == 0
    assert result.json["column_criterion"] == {"tested": 12, "failures": []}
    for claim in ("u-repaired-equals-q", "flow-decomposition", "cascade-code", "s-equals-q"):
        assert result.json["claims"][claim]["certified"] == 12


def slice_of_matrices():
    random = Random(1)
    for ring in ("Z2", "Z3", "Z4", "Z5", "GF(4)", "GF(2)[u]/(u^2)"):
        for shape in ((1, 3), (2, 2), (2, 3)) if ring in ("Z2", "Z3") else ((1, 2), (2, 2)):
            classes = matrix_classes(parse_ring(ring), *shape, DEFAULT_LIMITS)
            yield (
                ring,
                random.choice([matrix for matrix in classes if all(map(any, zip(*matrix, strict=True)))]),
            )


@needs("scdd_gmp")
@pytest.mark.parametrize("polytope", ["projection", "Q", "U", "U-repaired", "S"])
@pytest.mark.parametrize(("ring", "matrix"), list(slice_of_matrices()))
def test_vertex_sets_against_cdd(tmp_path, ring, matrix, polytope):
    case = make_case(ring, matrix)
    found = list(vertices(case, polytope=polytope).generators())
    ours = {x for kind, x in found if kind == "vertex"}, {direction(x) for kind, x in found if kind == "ray"}
    assert (*ours, 0) == cdd_generators(export(case, "ine", formulation=polytope), tmp_path)


def test_a_seed_is_a_whole_number_of_any_type():
    def drawn(seed):
        return [finding.matrix for finding in sweep(["Z4"], [(1, 2)], sample=2.0, seed=seed).findings]

    assert drawn(1.0) == drawn(1)
    with pytest.raises(InputError, match="seed must be a whole number"):
        drawn(None)
