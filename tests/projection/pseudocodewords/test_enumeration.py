import csv
import io
import itertools
import json
import subprocess
from fractions import Fraction
from random import Random

import pytest

from lpverify import Model, export, make_case, vertices
from tests.projection.pseudocodewords.routes import force
from tests.support import (
    HAMMING,
    cdd_generators,
    direction,
    indicator,
    needs,
    parse_ext,
    words_of,
    write_case,
)

TETRACODE = [[1, 1, 1, 0], [0, 1, 2, 1]]
SMALL = {
    "binary": ("GF(2)", HAMMING),
    "ternary": ("GF(3)", TETRACODE),
    "lower-dimensional": ("Z4", [[1, 1, 2], [0, 1, 1]]),
    "one point": ("GF(3)", [[1, 0], [0, 1]]),
    "zero code with pseudocodewords": ("GF(3)", [[1, 1, 1], [1, 2, 1], [1, 1, 2]]),
    "no symmetry": (
        "GF(2)",
        [[1, 1, 1, 0, 0], [1, 1, 0, 1, 0], [1, 0, 1, 1, 1], [0, 1, 1, 1, 0], [1, 1, 1, 1, 1]],
    ),
    "not commutative": ("M2(GF(2))", [[9, 7]]),
}


def listed(cli, *arguments):
    result = cli("vertices", *arguments, "--format", "ext")
    assert result.status == 0, result.err
    return parse_ext(result.out)


@pytest.mark.parametrize("name", ["ex1", "infeas", "kkd18_4", "mp5", "nonfull", "sampleh5"])
def test_public_polyhedra(cli, shared, name):
    answer = next((shared / "polyhedra").glob(f"{name}.*ext")).read_text()
    assert listed(cli, shared / f"polyhedra/{name}.ine") == parse_ext(answer)


def test_a_public_polyhedron_with_a_line(cli, shared):
    points, rays, lines = parse_ext((shared / "polyhedra/sampleh1.generated.ext").read_text())
    found = cli("vertices", shared / "polyhedra/sampleh1.ine", "--json").json
    assert (found["vertices"], found["rays"], found["lines"]) == (len(points), len(rays), lines)


@needs("scdd_gmp")
@pytest.mark.parametrize("route", ["plain", "lifting", "section", "deep"])
@pytest.mark.parametrize("name", SMALL)
def test_every_route_gives_the_vertices_that_cdd_finds(cli, tmp_path, monkeypatch, name, route):
    force(monkeypatch, route)
    expected = cdd_generators(export(make_case(*SMALL[name]), "ine", formulation="projection"), tmp_path)
    case = write_case(tmp_path, *SMALL[name])
    assert listed(cli, case) == listed(cli, case, "--no-symmetry") == expected


@pytest.mark.parametrize("ring", ["Z2", "Z3", "Z4", "GF(4)"])
def test_the_walk_of_a_section_finds_the_rays_of_a_double_description(cli, tmp_path, monkeypatch, ring):
    random, q = Random(ring), make_case(ring, [[1]]).code.ring.size
    for _ in range(6):
        case = write_case(tmp_path, ring, [[random.randrange(q) for _ in range(7 - q)] for _ in range(2)])
        force(monkeypatch, "section")
        walked = listed(cli, case, "--cone")
        force(monkeypatch, "plain")
        assert walked == listed(cli, case, "--cone", "--no-symmetry")


@pytest.mark.parametrize("name", SMALL)
def test_the_integral_vertices_are_the_codewords(name):
    case = make_case(*SMALL[name])
    ring = case.code.ring
    integral = {x for _, x in vertices(case).generators() if all(value.denominator == 1 for value in x)}
    assert integral == {indicator(word, ring.size) for word in words_of(ring, case.code.dense())}


@needs("scdd_gmp")
def test_the_cone_is_feldmans_fundamental_cone(cli, tmp_path):
    rows = [[0, *(int(i == k) for i in range(7))] for k in range(7)]
    rows += [
        [0, *(-1 if i == k else h for i, h in enumerate(row))] for row in HAMMING for k in range(7) if row[k]
    ]
    text = "\n".join(["begin", f"{len(rows)} 8 integer", *(" ".join(map(str, row)) for row in rows), "end\n"])
    case = write_case(tmp_path, "GF(2)", HAMMING)
    for options in ([], ["--no-symmetry"]):
        assert listed(cli, case, "--cone", *options)[1] == cdd_generators(text, tmp_path)[1]


def test_a_degenerate_polytope_built_in_code():
    cross = Model()
    for signs in itertools.product([1, -1], repeat=5):
        cross.add(dict(zip("abcde", signs, strict=True)), "<=", "1/3")
    expected = {tuple(Fraction(sign * (i == k), 3) for i in range(5)) for k in range(5) for sign in (1, -1)}
    assert {x for _, x in vertices(cross).generators()} == expected


def test_zero_columns_are_lines(cli, tmp_path):
    found = cli("vertices", write_case(tmp_path, "GF(3)", [[1, 1, 0]]), "--json").json
    assert (found["vertices"], found["lines"]) == (3, 2)


def test_the_lists_for_tools_agree(cli, tmp_path):
    case = write_case(tmp_path, "Z4", [[1, 2]])
    points, rays, _ = listed(cli, case, "--polytope", "U")
    header, *rows = csv.reader(io.StringIO(cli("vertices", case, "--polytope", "U", "--format", "csv").out))
    start = header.index("f_1_1")
    values = [(row[0], tuple(map(Fraction, row[start:]))) for row in rows]
    assert {x for kind, x in values if kind == "vertex"} == points
    assert {direction(x) for kind, x in values if kind == "ray"} == rays
    document = json.loads(cli("vertices", case, "--polytope", "U", "--format", "json").out)
    assert (document["vertices"], document["rays"]) == (len(points), len(rays)) == (3, 3)


@pytest.mark.parametrize("tool", [pytest.param(tool, marks=needs(tool)) for tool in ("scdd_gmp", "lrs")])
def test_cdd_and_lrs_turn_our_list_back_into_the_facets(cli, tmp_path, tool):
    cli("vertices", write_case(tmp_path, "GF(3)", TETRACODE), "--out", tmp_path / "p.ext")
    output = subprocess.run([tool, "p.ext"], cwd=tmp_path, check=True, capture_output=True, text=True).stdout
    if tool == "lrs":
        (tmp_path / "p.ine").write_text(output)
    assert listed(cli, next(tmp_path.glob("p*.ine"))) == parse_ext((tmp_path / "p.ext").read_text())
