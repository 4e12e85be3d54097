import json
import math
from fractions import Fraction
from random import Random

import pytest

from benchmarks.random_codes import regular_ldpc
from lpverify import Case, decode, make_case, verify, vertices
from lpverify.formats.rings.ring_names import parse_ring
from tests.checker.mutations import accepted, mutated
from tests.support import HAMMING, indicator, words_of, write_case

FORMULATIONS = ["auto", "Q", "U", "U-repaired", "S"]
EQUAL = {
    "hamming": ("GF(2)", HAMMING),
    "tetracode": ("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]]),
    "gf4_hamming": ("GF(4)", [[1, 0, 1, 1, 1], [0, 1, 1, 2, 3]]),
    "z4_rescued": ("Z4", [[1, 1, 2], [0, 1, 1]]),
    "z6_rescued": ("Z6", [[2, 5, 1], [3, 4, 2]]),
    "light rows": ("GF(3)", [[1, 0, 0, 0], [0, 1, 2, 0], [0, 0, 0, 0], [0, 1, 1, 1]]),
}


def random_costs(case, random, spread):
    """A small spread makes many ties."""
    return [
        [Fraction(random.randint(-spread, spread), random.choice([1, 1, 3])) for _ in case.code.ring.nonzero]
        for _ in range(case.code.length)
    ]


def best(points, costs):
    """The least cost, and the lexicographically least point that has it."""
    flat = [cost for position in costs for cost in position]
    return min((sum(c * x for c, x in zip(flat, point, strict=True) if x), point) for point in points)


@pytest.mark.parametrize("name", EQUAL)
def test_every_formulation_gives_the_best_vertex_and_a_codeword_has_maximum_likelihood(name):
    case, random = make_case(*EQUAL[name]), Random(name)
    q = case.code.ring.size
    points = [x for _, x in vertices(case).generators()]
    words = [indicator(word, q) for word in words_of(case.code.ring, case.code.dense())]
    for spread in (0, 1, 1, 2, 1000, 1000, 10**25):
        costs = random_costs(case, random, spread)
        expected = best(points, costs)
        for formulation in FORMULATIONS:
            result = decode(case, costs, formulation=formulation)
            assert (result.objective, result.f) == expected
            assert (result.codeword is not None) == (result.f in words)
            assert result.codeword is None or indicator(result.codeword, q) == best(words, costs)[1]


@pytest.mark.parametrize("ring", ["GF(2)", "GF(4)", "Z4", "GF(5)", "Z2 x Z2"])
def test_auto_agrees_with_s_on_longer_codes(ring):
    case, random = Case("ldpc", regular_ldpc(parse_ring(ring), 24, 3, 6, seed=2)), Random(ring)
    kinds = set()
    for bias in (0, 300, 600, 900):
        costs = [[cost + bias for cost in row] for row in random_costs(case, random, 1000)]
        auto, whole = decode(case, costs), decode(case, costs, formulation="S")
        assert (auto.objective, auto.f) == (whole.objective, whole.f)
        kinds.add(auto.codeword is None)
    assert True in kinds


@pytest.mark.parametrize("solver", ["soplex-flint", "highs-flint"])
def test_costs_that_doubles_cannot_tell_apart(solver):
    costs = [[-1], [Fraction(1, 2) + Fraction(1, 10**30)], ["0.5"]]
    assert decode(make_case("GF(2)", [[1, 1, 1]]), costs, solver=solver).codeword == (1, 0, 1)


def test_u_and_q_differ_on_the_z6_counterexample():
    case, costs = make_case("Z6", [[1, 0, 2], [0, 1, 3]]), [[0] * 5, [0] * 5, [0, -1, -1, 0, 0]]
    assert [decode(case, costs, formulation=f).objective for f in FORMULATIONS] == [-1, -1, -2, -1, -1]


def test_unbounded_u_names_the_repair(cli, tmp_path):
    (tmp_path / "costs").write_text("0 0 0\n0 -1 0\n")
    command = ["decode", write_case(tmp_path, "Z4", [[1, 2]]), "--costs", tmp_path / "costs"]
    result = cli(*command, "--formulation", "U", "--certificate", tmp_path / "u.cert.json")
    assert result.status == 1
    assert "--formulation U-repaired" in result.out
    assert verify(tmp_path / "u.cert.json")["status"] == "unbounded"
    repaired = cli(*command, "--formulation", "U-repaired", "--json").json
    assert (repaired["objective"], repaired["f"], repaired["codeword"]) == ("-1", list("000010"), [0, 2])


@pytest.mark.parametrize("formulation", FORMULATIONS)
def test_infinite_costs_and_zero_columns(formulation):
    def decoded(*costs):
        result = decode(make_case("GF(3)", [[1, 1, 0]]), costs, formulation=formulation)
        return result.status, result.objective, result.codeword

    assert decoded([1, 1], [1, 1], [-2, -3]) == ("optimal", -3, (0, 0, 2))
    assert decoded([math.inf, -1], [0, -9], [1, 1]) == ("optimal", -1, (2, 1, 0))
    assert decoded(["-inf", 0], [0, 7], [0, "-inf"]) == ("optimal", 7, (1, 2, 2))
    assert decoded(["-inf", 0], [0, "inf"], [1, 1]) == ("infeasible", None, None)


@pytest.mark.parametrize("formulation", ["auto", "U", "S"])
@pytest.mark.parametrize(
    "costs", [[[-1, 2], [-3, 1], [2, -1], [1, "1/2"]], [["-inf", 0], ["inf", "inf"], ["inf", "inf"], [0, 0]]]
)
def test_no_damaged_certificate_proves_a_wrong_optimum(formulation, costs):
    original = json.loads(decode(make_case(*EQUAL["tetracode"]), costs, formulation=formulation).certificate)
    random, rejected = Random(1), 0
    for _ in range(400):
        document = mutated(original, random)
        if not (result := accepted(document)):
            rejected += 1
            continue
        rows = [[dict(row).get(i, 0) for i in range(1, 5)] for row in document["H"]["rows"]]
        table = [[None if cost is None else Fraction(cost) for cost in row] for row in document["costs"]]
        if not all(map(any, zip(*rows, strict=True))):
            continue  # a zero column has lines, not vertices
        values = []
        for _, x in vertices(make_case("GF(3)", rows)).generators():
            shares = [share for a, b in zip(x[::2], x[1::2], strict=True) for share in (1 - a - b, a, b)]
            used = [(c, s) for c, s in zip((c for row in table for c in row), shares, strict=True) if s]
            if all(cost is not None for cost, _ in used):
                values.append(sum(cost * share for cost, share in used))
        assert result["objective"] == (str(min(values)) if values else None)
    assert rejected > 200


@pytest.mark.parametrize(("cost", "shown"), [("-1e-400", "~-1e-400"), ("-2.5e400", "~-2.5e+400")])
def test_an_objective_beyond_the_range_of_doubles_is_shown(cli, tmp_path, cost, shown):
    (tmp_path / "costs").write_text(f"{cost}\n0\n")
    result = cli("decode", write_case(tmp_path, "GF(2)", [[1, 1]]), "--costs", tmp_path / "costs")
    assert f"objective: {shown}\n" in result.out


@pytest.mark.parametrize("formulation", ["auto", "S"])
@pytest.mark.parametrize("costs", ["-1e-2500 1\n1 -1e2500", "1e4500 1\n1 1"])
def test_too_many_digits_are_a_named_limit(cli, tmp_path, costs, formulation):
    (tmp_path / "costs").write_text(costs)
    case = write_case(tmp_path, "GF(3)", [[1, 1]])
    result = cli("decode", case, "--costs", tmp_path / "costs", "--formulation", formulation)
    assert (result.status, "digits" in result.err) == (3, True)


def test_costs_of_very_different_sizes_get_an_answer():
    costs = [["-1e-1500", "1e1500"], ["1e1500", "-3e-1500"], ["2e-1500", "2e-1500"]]
    result = decode(make_case("GF(3)", [[1, 1, 1]]), costs)
    assert (result.codeword, result.objective) == ((1, 2, 0), Fraction(-4, 10**1500))


def test_a_pseudocodeword_in_words_and_shares():
    # With f4 = 1 the first three bits must mix even words and odd words alike. Two halves are cheapest.
    case = make_case("GF(2)", [[1, 1, 1, 0], [1, 1, 1, 1]])
    result = decode(case, [[1], [1], [1], [-9]])
    half = Fraction(1, 2)
    assert result.objective == -8
    assert result.shares[3] == {1: 1} and {0: half, 1: half} in result.shares
    assert "undecided at 2 positions" in result._repr_markdown_()
    assert (
        repr(result)
        == f"Decoding(status='optimal', objective={result.objective!r}, f={result.f!r}, codeword=None)"
    )
