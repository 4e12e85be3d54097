"""Stored certificates stay readable, and no forgery of them passes. Never regenerate them."""

import json
from fractions import Fraction
from math import cos, inf, isqrt, pi
from pathlib import Path
from random import Random

import pytest

import lpverify
from lpverify.checker.main import replay
from lpverify.checker.reading import Budget, Rejected
from tests.checker.mutations import accepted, mutated

STORED = Path(__file__).parents[2] / "checker/stored"

# The max-fractional distance, the least pseudodistance, the errors corrected, and the least that fail.
TRUTH = {
    "binary": (4, 16, 1, 2),  # PG(2,2), whose lightest rays are its words
    "odd": (3, 12, 1, 2),  # the cone is the one ray (1, 1, 1)
    "zero_divisors": (2, 6, 0, 2),  # Z4 with [[1, 1, 2], [0, 1, 1]]
    "support": (2, 6 - 6 * cos(2 * pi / 5), 0, 2),  # GF(5) with [[1, 1, 1, 0], [1, 2, 0, 1]]
    "cone": (2, 8, 0, 1),  # the tetracode
    # Version 2, by BPSK. Over GF(4), each nonzero word of this code has the symbols 1, 2 and 3: four bits.
    "gf4_cone": (3, 16, 1, 2),
    "gf4_gains": (3, 16, 1, 2),
}
FRACTIONAL = {"binary": Fraction(10, 3), "odd": 2}


def stored(name):
    return json.loads(path_of(name).read_text("utf-8"))


def path_of(name):
    [path] = STORED.glob(f"distance?/{name}.cert.json")
    return path


def ends(result, key):
    return [inf if end == "infinite" else Fraction(end) for end in result["bounds"][key]]


@pytest.mark.parametrize("name", TRUTH)
def test_a_stored_certificate(name):
    result, (distance, awgn, corrects, fails) = lpverify.verify(path_of(name)), TRUTH[name]
    assert ends(result, "max_fractional") == [distance, distance]
    assert ends(result, "pseudodistance")[1] == pytest.approx(awgn)
    assert (result["corrects"], result["fails"], result["decided"]) == (corrects, fails, True)


@pytest.mark.parametrize("name", TRUTH)
def test_whatever_mutation_is_accepted_says_only_true_things(name):
    original, random, (distance, awgn, corrects, fails) = stored(name), Random(name), TRUTH[name]
    true = {"max_fractional": distance, "pseudodistance": awgn, "fractional": FRACTIONAL.get(name)}
    refused = 0
    for _ in range(400):
        forged = mutated(original, random)
        result = accepted(forged)
        refused += result is None
        if result and forged["H"] == original["H"]:
            for key in true.keys() & result["bounds"].keys():
                low, high = ends(result, key)
                assert low - 1e-12 <= true[key] <= high + 1e-12
            assert result["corrects"] <= corrects
            assert result["fails"] is None or result["fails"] >= fails
    assert refused > 250


def first_proof(document, *path):
    for key in path:
        document = document[key]
    return document["proofs"][0][1]


def through_a_vertex(document):
    """Σx − 5·x_1 ≥ −4 holds on Q̄, but not on the cone."""
    document["columns"]["proofs"] = [[1, {"scale": "1", "multiplier": "5", "parts": {}}]]


def claim(key, value):
    return lambda document: document["claims"].update({key: value})


def fractional(key, value):
    return lambda document: document["claims"]["fractional"].update({key: value})


def permuted(images):
    return lambda document: document["columns"].update(automorphisms=[images])


def zero_point(document):
    document["points"][0]["member"] = {
        "kept": {},
        "lift": [[[[0] * len(r), "1"]] for r in document["H"]["rows"]],
    }


def free_column(share):
    def forge(document):
        document["H"]["length"] += 1
        document["points"][0]["member"]["kept"][f"f_{document['H']['length']}_1"] = share

    return forge


def unlisted_column(document):
    document["H"]["length"] += 1
    document["cone"]["counts"]["lines"] += 2
    document["cone"]["counts"]["dimension"] += 2
    document["columns"] |= {"automorphisms": [], "proofs": []}
    document["claims"]["max_fractional"][0] = "1"


def parity_facets_at_least(bound):
    """With no proofs, the facets of PG(2,2) are only shown to weigh 2/3 of 4. They weigh 10/3."""

    def forge(document):
        document["facets"] = None
        document["claims"]["fractional"] |= {"parity_facets": [bound, "infinite"], "distance": [bound, "4"]}

    return forge


def without_facet_proofs(document):
    document["claims"]["fractional"]["parity_facets"][0] = "7/2"
    document["facets"] = {}


FORGERIES = {
    "a higher distance": ("binary", claim("max_fractional", ["5", "5"]), "lower bound is not proved"),
    "a lower distance": ("binary", claim("max_fractional", ["3", "3"]), "no point attains"),
    "no pseudocodeword": ("odd", claim("max_fractional", ["infinite"] * 2), "lower bound is not proved"),
    "half the distance": ("binary", claim("corrects", 2), "not below half"),
    "a higher pseudodistance": ("zero_divisors", claim("pseudodistance", ["6", "6"]), "not proved"),
    "one rounded down": ("support", claim("pseudodistance", ["1", "4145898/1000000"]), "attains"),
    "more than the listed cone": ("cone", claim("pseudodistance", ["9", "9"]), "not proved"),
    "no listed cone": ("cone", lambda d: d.update(cone=None), "not proved"),
    "a column outside the listed cone": ("cone", unlisted_column, "pseudodistance: the lower bound is not"),
    "an error fewer": ("odd", lambda d: d["claims"]["failures"][0]["errors"].pop(), "costs more"),
    "an error twice": ("odd", lambda d: d["claims"]["failures"][0].update(errors=[[1, 1]] * 2), "from 2"),
    "a tie as a loss": ("binary", lambda d: d["claims"]["failures"][0].update(tie=False), "misstated"),
    "a larger multiplier": ("binary", lambda d: first_proof(d, "columns").update(multiplier="99"), "zero"),
    "a negative scale": ("binary", lambda d: first_proof(d, "columns").update(scale="-1"), "negative"),
    "an inequality that misses zero": ("binary", through_a_vertex, "does not pass through zero"),
    "columns left uncovered": ("binary", lambda d: d["columns"].update(automorphisms=[]), "not proved"),
    "a false automorphism": ("odd", permuted([2, 3, 1]), "changes the rows"),
    "a map that merges": ("odd", permuted([1, 2, 1]), "not a permutation"),
    "other entries": ("zero_divisors", permuted([1, 3, 2]), "changes the rows"),
    "zero divisors as units": ("zero_divisors", lambda d: d["columns"].update(over="support"), "not a unit"),
    "a binary point": ("zero_divisors", lambda d: d["points"][0].update(over="support"), "not a unit"),
    "binary signals": ("support", lambda d: d["signals"]["columns"].update(over="support"), "signals"),
    "signals too far": ("zero_divisors", lambda d: d["signals"].update(weights=["3"] * 3), "out of range"),
    "the zero word as a point": ("odd", zero_point, "is zero"),
    "a negative share": ("odd", free_column("-1"), "simplex"),
    "a share over 1": ("odd", free_column("9"), "simplex"),
    "the parity facets left out": ("binary", fractional("distance", ["4", "4"]), "not proved"),
    "a lighter vertex": ("binary", fractional("distance", ["3", "3"]), "no point attains"),
    "heavier parity facets": ("binary", fractional("parity_facets", ["7/2", "infinite"]), "falls short"),
    "facets with no proof": ("binary", without_facet_proofs, "nothing bounds the facet"),
    "the max-fractional distance for all facets": ("binary", parity_facets_at_least("4"), "not proved"),
    "just over two thirds of it": ("binary", parity_facets_at_least("2667/1000"), "not proved"),
    "a point off x_i = 1": ("odd", fractional("unit_facets", ["3", "3"]), "no point attains"),
    "a ternary fractional distance": ("cone", claim("fractional", {}), "not binary"),
}  # fmt: skip


@pytest.mark.parametrize("forgery", FORGERIES)
def test_a_forgery_is_rejected_for_its_own_reason(forgery):
    name, forge, reason = FORGERIES[forgery]
    forge(document := stored(name))
    with pytest.raises(Rejected, match=reason):
        replay(document, Budget(10**7))


def test_the_command_rejects_a_forged_bound_and_calls_a_gap_undecided(cli, tmp_path):
    for bounds, status in ((["5", "5"], 1), (["3", "4"], 3), (["4", "4"], 0)):
        document = stored("binary") | {"facets": None}
        document["claims"] |= {"max_fractional": bounds, "fractional": None, "pseudodistance": ["12", "16"]}
        (tmp_path / "c.json").write_text(json.dumps(document))
        assert cli("verify", tmp_path / "c.json").status == status


def replayed(document):
    return replay(document, Budget(10**7))


def test_two_thirds_of_the_max_fractional_distance_need_no_proofs():
    parity_facets_at_least("8/3")(document := stored("binary"))
    lines, result, is_decided = replayed(document)
    assert (result["bounds"]["fractional"], is_decided) == (["8/3", "4"], False)
    assert "fractional distance: from 8/3 (about 2.66667) to 4" in lines
    assert "least weight on the parity facets that miss zero: at least 8/3 (about 2.66667)" in lines


def test_a_spread_point_counts_once_for_each_bit():
    # Over GF(8), x = (1, 1) spreads to six bits that are each 1 with the share 4/7: 4·6 in all.
    document = stored("gf8_spread")
    assert replayed(document).result["bounds"]["pseudodistance"] == ["8", "24"]
    claim("pseudodistance", ["8", "23"])(document)
    with pytest.raises(Rejected, match="no point attains"):
        replayed(document)


def test_each_line_names_what_it_assumes():
    lines, result, _ = replayed(stored("binary"))
    channel = "on the symmetric channel with no column punctured"
    assert result["zero_word_only"] is False
    assert "least pseudodistance for 2-PSK, with no column punctured: 16" in lines
    assert lines[0].startswith("ring of 2 elements")
    assert lines[-3:] == [
        f"{channel}, after any 1 or fewer symbol errors the word sent is the only optimum",
        f"{channel}, after one pattern of 2 another point costs as little as the word sent",
        f"{channel}, after one pattern of 3 another point costs less than the word sent",
    ]

    document = stored("gf8_spread") | {"channel": "psk"}
    claim("pseudodistance", ["1", "8"])(document)
    lines, result, _ = replayed(document)
    assert result["zero_word_only"] is True
    assert any("8-PSK, for the zero word only" in line and line.endswith("from 1 to 8") for line in lines)


def test_a_weight_may_not_exceed_an_irrational_distance_by_a_hair():
    # δ_1 = 2 − 2·cos 72° = (5 − √5)/2, and this is above it by less than 10^-60.
    just_above = (5 - Fraction(isqrt(5 * 10**120), 10**60)) / 2
    document = stored("support")
    document["signals"]["weights"][0] = str(just_above)
    with pytest.raises(Rejected, match="the symbol 1 is out of range"):
        replayed(document)
