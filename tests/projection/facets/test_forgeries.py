"""Each step of the replay of lpverify-facets has a forgery that only that step rejects."""

import pytest

from lpverify.checker.main import replay
from lpverify.checker.reading import Budget, OverLimit, Rejected
from tests.checker import by_hand
from tests.checker.by_hand import residues

Z2 = residues(2)


def stored(name):
    return by_hand.stored(f"facets1/{name}")


def counts(document):
    outcome = replay(document, Budget(10**8))
    return [(c["entries"], c["facets"], c["orbits"], c["dimension"]) for c in outcome.result["classes"]]


def rejected(document, reason):
    with pytest.raises(Rejected, match=reason):
        counts(document)


def one_check(ring, weight, rows, ridges, violated=None, dimension=None):
    """A certificate that uses no symmetry."""
    listed = {"symmetries": [], "rows": rows, "sizes": [1] * len(rows), "ridges": ridges}
    stated = {"facets": len(rows), "orbits": len(rows), "dimension": dimension or weight}
    return {
        "format": "lpverify-facets",
        "version": 1,
        "name": "by hand",
        "ring": ring,
        "H": {"length": weight, "rows": [[[column, 1] for column in range(1, weight + 1)]]},
        "classes": [{"entries": [1] * weight, "counts": stated, "violated": violated, "list": listed}],
    }


def tetrahedron():
    """Z2 at weight 3. Each facet cuts off one odd word v: its distance from v is at least 1."""
    odd_words = [[0, 0, 1], [0, 1, 0], [1, 0, 0], [1, 1, 1]]
    rows = [[entry for bit in word for entry in ([2, -1] if bit else [-1, 2])] for word in odd_words]
    violated = [{"word": word, "facet": row} for word, row in zip(odd_words, rows, strict=True)]
    return one_check(Z2, 3, rows, [None] * 4, violated)


def triangle(ridges):
    """GF(3) at weight 2. The words are 00, 12 and 21, and each facet misses one of them."""
    rows = [[1, 0, 0, 1, 0, 0], [0, 1, 0, 0, 0, 1], [0, 0, 1, 0, 1, 0]]
    return one_check(residues(3), 2, rows, ridges)


def drop_orbit(evidence, index):
    for key in ("rows", "sizes", "ridges"):
        if evidence[key] is not None:
            del evidence[key][index]


def test_stored_certificates():
    """The counts are those of cdd."""
    assert counts(stored("ternary")) == [([1, 1, 1], 27, 2, 6)]
    assert counts(stored("nested")) == [([1, 1, 1, 1], 216, 4, 12), ([1, 1, 2, 2], 32, 3, 11)]
    assert counts(stored("z4_rows")) == [
        ([], 0, 0, 0),
        ([1], 0, 0, 0),
        ([1, 1, 1, 2], 116, 5, 12),
        ([1, 1, 2, 2], 32, 3, 11),
    ]


def test_the_statement():
    outcome = replay(tetrahedron(), Budget(10**6))
    assert outcome.result["name"] == "by hand" and outcome.decided
    assert outcome.lines[-2:] == [
        "  1:1 2:1 3:1",
        "the polytope of a row of class [1, 1, 1] has exactly 4 facets, "
        "in 4 orbits of the listed symmetries; dimension 3",
    ]
    assert (
        replay(triangle(None), Budget(10**6)).lines[-1].endswith("dimension 2, so it needs 2 equations too")
    )


def test_a_dropped_orbit():
    document = tetrahedron()
    drop_orbit(document["classes"][0]["list"], 0)
    rejected(document, "class 1: a facet is missing")


def test_an_orbit_that_only_the_walk_misses():
    """The facets of the other orbits are violated by words of every syndrome."""
    document = stored("nested")
    drop_orbit(document["classes"][0]["list"], 3)
    rejected(document, "class 1: a facet is missing")


def test_a_dropped_orbit_of_sign_constraints():
    document = stored("ternary")
    drop_orbit(document["classes"][0]["list"], 1)
    rejected(document, "a facet is missing")


def test_no_orbit_at_all():
    document = tetrahedron()
    document["classes"][0]["list"] |= {"rows": [], "sizes": [], "ridges": []}
    rejected(document, "a facet is missing")
    rejected(one_check(Z2, 2, [], []), "no orbit is visited")


def test_an_orbit_that_the_double_description_misses():
    document = triangle(None)
    assert counts(document) == [([1, 1], 3, 3, 2)]
    drop_orbit(document["classes"][0]["list"], 0)
    rejected(document, "a facet is missing")


def test_a_dropped_orbit_of_ridges():
    document = stored("nested")
    drop_orbit(document["classes"][0]["list"]["ridges"][1], 2)
    rejected(document, "class 1: orbit 2: its ridges: a facet is missing")


@pytest.mark.parametrize(
    "ridges", [None, "skipped", {"symmetries": [], "rows": [], "sizes": [], "ridges": []}]
)
def test_an_inequality_that_is_valid_but_no_facet(ridges):
    document = tetrahedron()
    listed = document["classes"][0]["list"]
    listed["rows"].append([4, -2, 1, 1, 1, 1])  # f ≥ 0, which holds only an edge of the tetrahedron
    listed["sizes"].append(1)
    listed["ridges"].append(ridges)
    rejected(document, "orbit 5: the inequality is valid, but no facet")


def test_no_facet_among_those_of_a_double_description():
    document = triangle(None)
    document["classes"][0]["list"]["rows"].append([1, 1, 0, 1, 0, 1])
    document["classes"][0]["list"]["sizes"].append(1)
    rejected(document, "a listed row is no facet")


def test_a_point_has_no_facet():
    document = one_check(Z2, 1, [[1, 0]], None)
    document["classes"][0]["counts"]["dimension"] = 0
    rejected(document, "a listed row is no facet")


def test_a_segment_has_two_facets():
    assert counts(one_check(Z2, 2, [[1, 0, 1, 0], [0, 1, 0, 1]], None, dimension=1)) == [([1, 1], 2, 2, 1)]


def test_an_inequality_that_cuts_off_a_word():
    document = tetrahedron()
    document["classes"][0]["list"]["rows"][1] = [-1, 1, 0, 0, 0, 0]
    rejected(document, r"orbit 2: the inequality cuts off the word with ones at \[0, 2, 4\]")


@pytest.mark.parametrize("row", [[-2, 1, -1, 2, 2, -1], [-1, 2, -2, 1, 2, -1], [-1, 2, -1, 2, 1, -2]])
def test_a_row_whose_positions_have_unequal_sums(row):
    document = tetrahedron()
    document["classes"][0]["list"]["rows"][0] = row
    rejected(document, "orbit 1: the row is not in the span of the words")


@pytest.mark.parametrize(
    ("images", "reason"),
    [
        ([1, 0, 2, 3, 4, 5], "it does not map the words onto themselves"),
        ([0, 1, 2, 3, 4, 4], "it is no permutation"),
        ([0, 1, 2, 3, 4, 6], "it is no permutation"),
    ],
)
def test_a_false_symmetry(images, reason):
    document = tetrahedron()
    document["classes"][0]["list"]["symmetries"] = [images]
    rejected(document, "symmetry 1: " + reason)


def test_a_zero_row_has_no_symmetry():
    document = stored("z4_rows")
    document["classes"][0]["list"]["symmetries"] = [[]]
    rejected(document, "it is no permutation")


@pytest.mark.parametrize("index", range(4))
def test_a_word_with_no_violated_facet(index):
    document = tetrahedron()
    word = document["classes"][0]["violated"].pop(index)["word"]
    rejected(document, rf"violated: the word \{word} of syndrome 1 is shown to violate no facet")


def test_a_syndrome_with_no_violated_facet():
    document = stored("nested")
    del document["classes"][0]["violated"][1]
    rejected(document, "of syndrome 2 is shown to violate no facet")


@pytest.mark.parametrize("facet", [[2, -1, -1, 2, -1, 2], [1, 0, 0, 0, 0, 0], [0, 0, 0, 0, 0, 0]])
def test_a_word_that_does_not_violate_its_facet(facet):
    document = tetrahedron()
    document["classes"][0]["violated"][0]["facet"] = facet
    rejected(document, r"the word \[0, 0, 1\] does not violate its facet")


def test_a_violated_row_that_is_not_listed():
    document = tetrahedron()
    document["classes"][0]["violated"][0]["facet"] = [-1, 0, 0, 0, 0, 0]
    rejected(document, "a facet is missing")


def test_a_skipped_facet_that_a_word_violates():
    document = tetrahedron()
    document["classes"][0]["list"]["ridges"][0] = "skipped"
    rejected(document, "a skipped facet is not of the form")


def test_sign_constraints_may_be_visited_too():
    document = stored("ternary")
    document["classes"][0]["list"]["ridges"] = [None, None]
    assert counts(document) == [([1, 1, 1], 27, 2, 6)]


def test_syndromes_need_the_full_dimension():
    document = triangle([None] * 3)
    document["classes"][0]["violated"] = []
    rejected(document, "lacks the full dimension")


def test_balinski_allows_one_side_of_a_triangle_to_be_skipped_but_not_two():
    assert counts(triangle([None, None, "skipped"])) == [([1, 1], 3, 3, 2)]
    rejected(triangle([None, "skipped", "skipped"]), "the skipped facets span too much")


def test_a_walk_needs_a_visit():
    document = triangle(["skipped"] * 3)
    drop_orbit(document["classes"][0]["list"], 0)
    drop_orbit(document["classes"][0]["list"], 0)
    rejected(document, "no orbit is visited")


@pytest.mark.parametrize("key", ["facets", "orbits", "dimension"])
def test_a_false_count(key):
    document = stored("ternary")
    document["classes"][0]["counts"][key] += 1
    rejected(document, "the list has facets 27, orbits 2 and dimension 6")


def test_a_false_size():
    document = stored("ternary")
    document["classes"][0]["list"]["sizes"][0] += 1
    document["classes"][0]["counts"]["facets"] += 1
    rejected(document, "another size")


def test_the_classes_must_be_those_of_h():
    document = tetrahedron()
    document["H"]["rows"].append([[1, 1]])
    rejected(document, r"the class of row \[1\] is missing")
    document["H"]["rows"] = [[[1, 1]]]
    rejected(document, "is missing")
    document = tetrahedron()
    document["classes"] *= 2
    rejected(document, "given twice")


@pytest.mark.parametrize("entry", [0, 2])
def test_an_entry_that_is_zero_or_no_element(entry):
    document = tetrahedron()
    document["classes"][0]["entries"][0] = entry
    rejected(document, "expected an integer from 1 to 1")


def test_the_class_of_a_unit_is_one_even_if_another_unit_is_less():
    """This is GF(3) with the names of 1 and 2 exchanged."""
    document = triangle(None)
    document["ring"]["mul"] = [[0, 0, 0], [0, 2, 1], [0, 1, 2]]
    rejected(document, r"the class of row \[2, 2\] is missing")
    document["classes"][0]["entries"] = [2, 2]
    assert counts(document) == [([2, 2], 3, 3, 2)]


def test_a_heavy_row_is_over_the_limit_before_any_work():
    with pytest.raises(OverLimit):
        counts(one_check(Z2, 200, [], None))


def test_the_class_of_a_zero_divisor_is_its_least_multiple_by_a_unit():
    """Over Z6, 4 is 5·2. The words of either entry are 0 and 3."""
    document = one_check(residues(6), 1, [[1, 0, 0, 0, 0, 0], [0, 0, 0, 1, 0, 0]], None)
    document["H"]["rows"] = [[[1, 4]]]
    document["classes"][0]["entries"] = [2]
    assert counts(document) == [([2], 2, 2, 1)]


def test_a_later_version():
    rejected(tetrahedron() | {"version": 2}, "later")
