import cmath
import json
import math
import pickle
import re
from collections import Counter
from fractions import Fraction
from xml.etree import ElementTree

import pytest

from lpverify import make_case, verify, vertices
from lpverify.polyhedra.enumeration.budget import Budget
from lpverify.polyhedra.symmetry.groups import Group
from lpverify.projection.pseudocodewords.decoding_polytope import describe_polytope
from lpverify.projection.pseudocodewords.spectrum_plot import spectrum_svg
from tests.support import HAMMING, write_case


def pseudodistance(f, q):
    steps = [cmath.exp(2j * cmath.pi * alpha / q) - 1 for alpha in range(1, q)]
    positions = [list(zip(f[start : start + q - 1], steps, strict=True)) for start in range(0, len(f), q - 1)]
    gain = sum(x * abs(step) ** 2 for position in positions for x, step in position)
    return gain**2 / sum(abs(sum(x * step for x, step in position)) ** 2 for position in positions)


def test_hamming_has_minimum_pseudoweight_three(cli, tmp_path):
    found = cli("vertices", write_case(tmp_path, "GF(2)", HAMMING), "--json").json
    assert found["minimum_pseudodistance"]["exact"] == found["minimum_squared_distance"]["exact"] == "12"
    assert found["minimum_hamming_distance"] == 3
    assert found["group_order"] == 16 * 6  # the codewords, and the orders of the three rows
    assert sum(orbit["size"] for orbit in found["orbits"]) == 96


@pytest.mark.parametrize("options", [[], ["--cone"], ["--no-symmetry"]])
@pytest.mark.parametrize(
    ("ring", "matrix"),
    [("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]]), ("Z4", [[1, 1, 2], [0, 1, 1]]), ("Z5", [[1, 1, 2]])],
)
def test_against_the_formula_on_every_vertex(cli, tmp_path, ring, matrix, options):
    case = make_case(ring, matrix)
    q = case.code.ring.size
    found = cli("vertices", write_case(tmp_path, ring, matrix), "--json", *options).json
    least = min(pseudodistance(x, q) for _, x in vertices(case).generators() if any(x))
    assert found["minimum_pseudodistance"]["approximate"] == pytest.approx(least)
    assert q == 5 or float(Fraction(found["minimum_pseudodistance"]["exact"])) == pytest.approx(least)
    for orbit in found["orbits"]:
        if any(f := list(map(Fraction, orbit["f"]))) and orbit["pseudodistance"]["exact"] != "infinite":
            assert orbit["pseudodistance"]["approximate"] == pytest.approx(pseudodistance(f, q))


def test_the_group_of_one_check_over_gf4():
    # 16 translations, 6 orders of the positions, 3 units and the Frobenius map.
    polytope = describe_polytope(make_case("GF(4)", [[1, 2, 3]]).code, Budget(10**9))
    translations, fixing_zero = polytope.symmetries
    assert Group(translations + fixing_zero, len(polytope.zero_word), Budget(10**9)).order == 16 * 6 * 3 * 2


def test_tight_constraints_and_the_plot(cli, tmp_path):
    case = write_case(tmp_path, "GF(2)", [[1, 1, 1]])
    result = cli("vertices", case, "--tight", "--json", "--plot", tmp_path / "spectrum.svg")
    assert [len(orbit["tight"]) for orbit in result.json["orbits"]] == [3]  # a corner of a tetrahedron
    assert "nearest codeword" in (tmp_path / "spectrum.svg").read_text()


def test_orbits_and_distances_in_python():
    found = vertices(make_case("GF(2)", HAMMING))
    assert sum(orbit.size for orbit in found.orbits) == 96
    points = {x for _, x in found.generators() if any(x)}
    assert {d.exact: n for d, n in found.spectrum.items()} == Counter(
        4 * sum(x) ** 2 / sum(c * c for c in x) for x in points
    )
    assert all(orbit.f in points for orbit in found.orbits)
    assert found.minimum_pseudodistance.exact == found.pseudocodewords.minimum_distance.squared.exact == 12
    assert pickle.loads(pickle.dumps(found.spectrum)) == found.spectrum
    assert "| 2 | 48 | 3 | 12 |" in found._repr_markdown_()
    assert "**computed, not certified**" in found._repr_markdown_()


@pytest.mark.parametrize(
    ("ring", "matrix"),
    [("Z5", [[1, 1, 2]]), ("Z7", [[1, 3]]), ("GF(8)", [[1, 2]]), ("Z6", [[1, 2, 3]]), ("Z12", [[1, 5]])],
)
def test_the_replayed_minimum_for_any_number_of_symbols(ring, matrix):
    found = vertices(case := make_case(ring, matrix), certificate=True)
    shown = verify(found.certificate)["minimum_pseudodistance"]
    least = min(pseudodistance(x, case.code.ring.size) for _, x in found.generators() if any(x))
    assert float(Fraction(shown["lower"])) == pytest.approx(least) == float(Fraction(shown["upper"]))


def test_the_picture_shows_the_spectrum(tmp_path):
    # The nonzero words of one check on four bits: six at distance 8, and one at 16.
    found = vertices(make_case("GF(2)", [[1, 1, 1, 1]]), plot=tmp_path / "p.png")
    assert (tmp_path / "p.png").read_bytes().startswith(b"\x89PNG")
    picture = ElementTree.fromstring(spectrum_svg("<a> & b", found.pseudocodewords))
    texts = [element for element in picture if element.tag.endswith("text")]
    assert "<a> & b: nonzero vertices (7)" in [element.text for element in texts]
    x = {e.text: int(e.get("x")) for e in texts if e.get("text-anchor") == "middle"}
    y = {e.text: int(e.get("y")) - 4 for e in texts if e.get("text-anchor") == "end"}
    (x8, y6), (x16, y1) = [map(int, stem) for stem in re.findall(r"M(\d+) (\d+)", picture[-1].get("d"))]
    assert (x8, x16, y1) == (x["8"], x["16"], y["1"])
    assert y6 == pytest.approx(y["1"] + (y["10"] - y["1"]) * math.log10(6), abs=1)


@pytest.mark.parametrize("options", [[], ["--cone"]])
def test_a_zero_column_gives_the_minimum_distances(cli, tmp_path, options):
    # 100 is a codeword, though the only one on the other columns is 011.
    case = write_case(tmp_path, "GF(2)", [[0, 1, 1]])
    found = cli("vertices", case, "--json", *options).json
    assert found["minimum_pseudodistance"]["exact"] == found["minimum_squared_distance"]["exact"] == "4"
    assert found["minimum_hamming_distance"] == 1
    first, _, least, *_ = cli("vertices", case, *options).out.splitlines()
    assert ("on the columns in use" in first, least) == (True, "minimum pseudodistance 4")


def test_with_lines_no_point_is_called_integral(cli, tmp_path):
    # 2x + y ≥ 1 has (0, 1) on its boundary, and also (1/2, 0).
    file = tmp_path / "half.ine"
    file.write_text("H-representation\nbegin\n1 3 integer\n-1 2 1\nend\n")
    assert cli("vertices", file, "--json").json["integral"] is None
    assert json.loads(cli("vertices", file, "--format", "json").out)["integral"] is None
    printed = cli("vertices", file, "--certificate", tmp_path / "c").out + cli("verify", tmp_path / "c").out
    assert printed.count("minimal faces 1") == 2
    assert "integral" not in printed.replace(str(tmp_path), "")


def test_formulation_is_another_name_for_polytope(cli, tmp_path):
    case = write_case(tmp_path, "GF(2)", [[1, 1, 1]])
    assert cli("vertices", case, "--formulation", "Q").out.startswith("Q of case: vertices 4 (4 integral)")
    assert cli("vertices", case, "--formulation", "Q", "--channel", "bpsk").status == 2
