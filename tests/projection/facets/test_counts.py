"""The lists of facets, against formulas, against cdd, and against the words themselves."""

import itertools
import random
import subprocess
from fractions import Fraction

import numpy as np
import pytest

from lpverify import Limits, make_case
from lpverify.errors import LimitExceeded
from lpverify.projection.facets.facets import facets
from lpverify.rows import local_hull
from lpverify.rows.local_facets import faces
from tests.support import indicator, needs, words_of

RINGS_WITH_ZERO_DIVISORS = ["Z4", "Z6", "GF(2)[u]/(u^2)", "Z2 x Z2", "Z8", "Z2 x Z3"]


def one_check(ring, weight, **options):
    [row] = facets(ring=ring, weight=weight, **options).classes
    return row


def tight_sets(rows, words, q):
    """The words on each inequality b + a·f ≥ 0, which must hold on all of them."""
    points = np.array([(1, *indicator(word, q)) for word in words], dtype=object)
    values = np.array(rows, dtype=object).reshape(-1, points.shape[1]) @ points.T
    assert (values >= 0).all()
    return [frozenset(np.flatnonzero(at_words == 0).tolist()) for at_words in values]


def cdd_hull(words, q, folder):
    """The equations and the inequalities that cdd gives for the hull of some words."""
    points = [" ".join(map(str, (1, *indicator(word, q)))) for word in words]
    size = f"{len(points)} {len(points[0].split())} rational"
    (folder / "words.ext").write_text("\n".join(["V-representation", "begin", size, *points, "end"]))
    subprocess.run(["scdd_gmp", "words.ext"], cwd=folder, check=True, capture_output=True)
    lines = [line.split() for line in (folder / "words.ine").read_text().splitlines()]
    linear = next((line[2:] for line in lines if line[:1] == ["linearity"]), [])
    rows = [list(map(Fraction, line)) for line in lines[lines.index(["begin"]) + 2 : lines.index(["end"])]]
    return len(linear), [row for number, row in enumerate(rows, 1) if str(number) not in linear]


@pytest.mark.parametrize("weight", [4, 5, 9, 40])
def test_the_parity_polytope_has_its_odd_sets_and_the_cube(weight):
    row = one_check("GF(2)", weight)
    assert [(orbit.size, orbit.words) for orbit in row.orbits] == [
        (2 * weight, 2 ** (weight - 2)),
        (2 ** (weight - 1), weight),
    ]


def test_the_cube_gives_no_facet_at_weight_three():
    assert one_check("GF(2)", 3, certificate=True).facets == 4  # a tetrahedron


@pytest.mark.parametrize("weight", [3, 4, 12])
def test_a_ternary_check_has_two_facets_for_each_word(weight):
    assert one_check("GF(3)", weight).facets == 2 * 3 ** (weight - 1) + 3 * weight


@pytest.mark.parametrize("weight", [3, 4, 6])
def test_over_gf4_the_three_binary_images_give_all_facets(weight):
    assert one_check("GF(4)", weight).facets == 3 * 2 ** (weight - 1) + 4 * weight


@pytest.mark.parametrize(
    ("ring", "weight", "count", "orbits"),
    [("Z4", 5, 804, 4), ("GF(5)", 4, 1020, 3), ("GF(7)", 3, 2667, 7), ("GF(8)", 3, 2740, 4)],
)
def test_counts_that_normaliz_gives(ring, weight, count, orbits):
    row = one_check(ring, weight, certificate=True)
    assert (row.facets, len(row.orbits), len(set(row.inequalities()))) == (count, orbits, count)


@needs("scdd_gmp")
@pytest.mark.parametrize("seed", range(24))
def test_seeded_rows_have_the_facets_of_cdd(seed, tmp_path, monkeypatch):
    draw = random.Random(seed)
    name = RINGS_WITH_ZERO_DIVISORS[seed % len(RINGS_WITH_ZERO_DIVISORS)]
    ring = make_case(name, [[0]]).code.ring
    words = []
    while not 1 < len(words) <= (64 if ring.size == 4 else 36):
        weight = draw.randint(2, 4 if ring.size == 4 else 3)
        entries = [draw.randrange(1, ring.size) for _ in range(weight)]
        words = words_of(ring, [entries])
    if seed % 4 == 0:
        monkeypatch.setattr(faces, "QUICK_HULL", 1)  # every facet that is no near-simplex is walked

    found = facets(make_case(name, [entries]), certificate=True)
    lines = list(found.text("ine"))
    rows = [list(map(int, line.split())) for line in lines[lines.index("begin") + 2 : -1]]
    equations, inequalities = cdd_hull(words, ring.size, tmp_path)
    expected = {tight for tight in tight_sets(inequalities, words, ring.size) if tight}
    assert tight_sets(rows[:equations], words, ring.size) == [frozenset(range(len(words)))] * equations
    assert set(tight_sets(rows[equations:], words, ring.size)) == expected
    assert found.classes[0].facets == len(rows) - equations == len(expected)
    assert len(set(facets(make_case(name, [entries])).classes[0].inequalities())) == len(expected)
    assert found.classes[0].dimension == weight * (ring.size - 1) - equations


@pytest.mark.parametrize(("name", "entries"), [("Z6", [1, 1, 1]), ("Z4", [1, 1, 2, 2]), ("Z4", [1, 1, 1, 2])])
def test_each_table_holds_on_the_code_and_is_tight_on_its_words(name, entries):
    case = make_case(name, [entries])
    words = words_of(case.code.ring, [entries])
    for table, bound, _, count in facets(case).classes[0].orbits:
        sums = [sum(line[symbol] for line, symbol in zip(table, word, strict=True)) for word in words]
        assert (min(sums), sums.count(bound)) == (bound, count)


@pytest.mark.parametrize(
    ("name", "entries"),
    [("Z4", [1, 1, 2, 2]), ("Z6", [1, 2, 3]), ("Z2 x Z2 x Z2", [1, 2, 4]), ("Z8", [1, 2, 4])],
)
def test_merging_twin_symbols_keeps_the_facets(name, entries, monkeypatch):
    case = make_case(name, [entries])
    [certified] = facets(case, certificate=True).classes
    monkeypatch.setattr(faces, "QUICK_HULL", 1)
    [merged] = facets(case).classes
    words, q = words_of(case.code.ring, [certified.entries]), case.code.ring.size
    expected = tight_sets(list(certified.inequalities()), words, q)
    assert set(tight_sets(list(merged.inequalities()), words, q)) == set(expected)
    assert (merged.facets, len(merged.orbits)) == (len(expected), len(certified.orbits))


def test_rows_of_weight_two_and_less():
    found = facets(make_case("Z4", [[0, 0], [3, 0], [0, 2], [1, 3]]), certificate=True)
    assert [(row.entries, row.rows, row.facets, row.dimension) for row in found.classes] == [
        ((), (1,), 0, 0),
        ((1,), (2,), 0, 0),  # the point 0
        ((2,), (3,), 2, 1),  # the segment from 0 to 2
        ((1, 1), (4,), 4, 3),  # a simplex
    ]


@pytest.mark.parametrize(
    ("name", "entries"), [("GF(5)", [3, 1, 2]), ("Z4", [2, 3, 1, 3]), ("M2(GF(2))", [8, 6, 3])]
)
def test_the_local_hull_is_the_same_by_either_method(name, entries, monkeypatch):
    ring = make_case(name, [[0]]).code.ring
    words = words_of(ring, [entries])
    described = local_hull.local_hull_rows(ring, entries, local_hull.Budget())
    monkeypatch.setattr(local_hull, "_QUICK_HULL", 1)
    monkeypatch.setattr(local_hull, "_QUICK_FLAT_HULL", 1)
    walked = local_hull.local_hull_rows(ring, entries, local_hull.Budget())
    for one, other in zip(described, walked, strict=True):
        expected = sorted(map(sorted, tight_sets(one.tolist(), words, ring.size)))
        assert sorted(map(sorted, tight_sets(other.tolist(), words, ring.size))) == expected


def test_a_long_list_is_streamed():
    first = list(itertools.islice(one_check("GF(2)", 50).inequalities(), 150))
    assert len(set(first)) == 150
    for constant, *coefficients in first[100:]:  # after the cube: Σ outside V − Σ within V ≥ 1 − |V|, V odd
        assert set(coefficients) <= {1, -1} and constant == coefficients.count(-1) - 1 and constant % 2 == 0


@pytest.mark.parametrize(
    ("ring", "weight", "options", "limit"),
    [
        ("GF(64)", 4, {}, "--max-enumeration"),
        ("GF(2)", 100_000, {}, "--max-enumeration"),
        ("GF(2)", 40, {"certificate": True}, "--max-replay"),
        ("GF(7)", 4, {"limits": Limits(enumeration=20_000_000)}, "--max-enumeration"),
    ],
)
def test_limits(ring, weight, options, limit):
    with pytest.raises(LimitExceeded, match=limit):
        facets(ring=ring, weight=weight, **options)


def test_a_list_that_no_disk_holds_is_refused():
    with pytest.raises(LimitExceeded, match="writing every facet"):
        facets(ring="GF(2)", weight=60).text("lp")
