"""Polyhedra from files, and random ones whose certified counts are compared with cdd's and lrs's."""

import re
import subprocess
from fractions import Fraction
from random import Random

import pytest

from lpverify import InputWarning, LimitExceeded, Model, export, make_case, verify, vertices
from tests.projection.pseudocodewords.routes import force
from tests.support import cdd_generators, direction, needs

TRIANGLE = {(0, 0), (2, 0), (0, 2)}
FILES = {
    "t.lp": "Minimize\n obj: x\nSubject To\n c: x + y <= 2\nEnd\n",
    "t.mps": "NAME t\nROWS\n N obj\n L c\nCOLUMNS\n x c 1\n y c 1\nRHS\n r c 2\nENDATA\n",
    "t.ine": "begin\n3 3 integer\n0 1 0\n0 0 1\n2 -1 -1\nend\n",
    "t.ext": "V-representation\nbegin\n5 3 rational\n1 0 0\n1 2 0\n1 1/2 1/2\n1 0 2\n1 2 0\nend\n",
    "v.ine": "V-representation\nbegin\n3 3 integer\n1 0 0\n1 2 0\n1 0 2\nend\n",
}


def ine(rows, equations=0, head=()):
    linearity = [f"linearity {equations} " + " ".join(map(str, range(1, equations + 1)))] * bool(equations)
    body = (" ".join(map(str, row)) for row in rows)
    return "\n".join([*head, *linearity, "begin", f"{len(rows)} {len(rows[0])} integer", *body, "end\n"])


def random_rows(random):
    """Small entries make most of them degenerate, and some huge ones leave 64 bits."""
    width, big = random.randint(1, 5), random.choice([1, 1, 1, 10**12, 10**25])
    rows = [
        [random.randint(-1, 2) * random.randint(1, big), *(random.randint(-2, 2) for _ in range(width))]
        for _ in range(random.randint(1, 9))
    ]
    rows[0][1] *= random.randint(1, big)
    rows += [[-x for x in random.choice(rows)]] * (random.random() < 0.2)
    return rows + [[1, *(int(i == k) for i in range(width))] for k in range(width) if random.random() < 0.8]


def certified(path):
    found = vertices(path, certificate=True)
    return found, verify(found.certificate)


@needs("scdd_gmp")
def test_random_polyhedra_against_cdd(tmp_path):
    random, kinds = Random(5), set()
    for _ in range(120):
        rows = random_rows(random)
        rows.append([1] + [0] * (len(rows[0]) - 1))  # so that cdd takes no input for a cone
        (tmp_path / "p.ine").write_text(text := ine(rows, int(random.random() < 0.3)))
        points, rays, lines = cdd_generators(text, tmp_path)
        found, shown = certified(tmp_path / "p.ine")
        expected = (len(points), len(rays), lines) if points else (0, 0, 0)
        assert (shown["vertices"], shown["rays"], shown["lines"]) == expected
        if points and not lines:
            assert {x for kind, x in found.generators() if kind == "vertex"} == points
            assert {direction(x) for kind, x in found.generators() if kind == "ray"} == rays
            assert shown["integral"] == sum(all(c.denominator == 1 for c in x) for x in points)
        is_degenerate = any(len(found.tight(x)) > len(x) for x in points)
        kinds.add("empty" if not points else "lines" if lines else "unbounded" if rays else "bounded")
        kinds |= (
            {"degenerate"}
            if is_degenerate
            else {"flat"}
            if 0 <= found.dimension < len(rows[0]) - 1
            else set()
        )
    assert kinds == {"empty", "lines", "unbounded", "bounded", "degenerate", "flat"}


@needs("lrs")
def test_degenerate_polytopes_against_lrs(tmp_path):
    random = Random(6)
    for _ in range(15):
        width = random.randint(3, 6)
        rows = [[1, *(random.randint(-1, 1) for _ in range(width))] for _ in range(10)]
        rows += [[1, *(sign * (i == k) for i in range(width))] for k in range(width) for sign in (1, -1)]
        (tmp_path / "p.ine").write_text(ine(rows, head=["p", "H-representation"]))
        output = subprocess.run(["lrs", "p.ine"], cwd=tmp_path, capture_output=True, text=True).stdout
        _, shown = certified(tmp_path / "p.ine")
        assert shown["vertices"] == int(re.search(r"vertices=(\d+)", output)[1])
        assert shown["integral"] == int(re.search(r"integer_vertices=(\d+)", output)[1])
        assert shown["dimension"] == width


@needs("scdd_gmp")
@pytest.mark.parametrize("ring", ["Z2", "Z3", "Z4", "GF(4)", "Z6"])
def test_random_codes_against_cdd(tmp_path, monkeypatch, ring):
    """cdd is given the facets, which the checker shows to be those of the code."""
    random, q = Random(ring), make_case(ring, [[1]]).code.ring.size
    for route in ("plain", "section", "deep", "plain"):
        force(monkeypatch, route)
        case = make_case(ring, [[random.randrange(q) for _ in range(max(7 - q, 2))] for _ in range(2)])
        points, _, lines = cdd_generators(export(case, "ine", formulation="projection"), tmp_path)
        whole, cone = (verify(vertices(case, cone=c, certificate=True).certificate) for c in (False, True))
        assert (whole["vertices"], whole["lines"]) == (
            len(points) or 1,
            lines,
        )  # cdd leaves out a cone's apex
        assert all(whole[key] == cone[key] for key in ("minimum_pseudodistance", "dimension"))


@pytest.mark.parametrize("name", FILES)
def test_every_kind_of_file(cli, tmp_path, name):
    (path := tmp_path / name).write_text(FILES[name])
    assert {x for _, x in vertices(path).generators()} == TRIANGLE
    result = cli("vertices", path, "--certificate", tmp_path / "t.cert.json")
    assert result.out.startswith(f"{name}: vertices 3 (3 integral), rays 0, lines 0, dimension 2\n")
    assert cli("vertices", path, "--json").json["dimension"] == 2
    [shown] = cli("verify", tmp_path / "t.cert.json", "--json").json["cases"]
    assert (shown["name"], shown["vertices"]) == (name, 3)


def test_generators_with_rays_and_lines(tmp_path):
    rows = [[0, 0, 0, 1], [1, 0, 0, 5], [1, 1, 1, 0], [0, 1, 0, 0], [0, 1, 1, 7], [0, 0, 1, 0]]
    (tmp_path / "p.ext").write_text(ine(rows, 1, ["V-representation"]))
    _, shown = certified(tmp_path / "p.ext")  # a quadrant times a line
    assert [shown[key] for key in ("vertices", "rays", "lines", "dimension")] == [1, 2, 1, 3]


def test_a_projection_in_a_file_is_said_to_be_ignored(cli, tmp_path):
    (path := tmp_path / "p.ine").write_text(FILES["t.ine"] + "project 1 1\n")
    with pytest.warns(InputWarning, match="projection is ignored"):
        assert vertices(path).vertices == 3
    assert "warning: p.ine: its projection is ignored" in cli("vertices", path).err


def test_options_for_codes_are_not_skipped_on_a_file(cli, tmp_path):
    (path := tmp_path / "p.ine").write_text(FILES["t.ine"])
    for options in (["--cone"], ["--plot", tmp_path / "p.svg"]):
        result = cli("vertices", path, *options)
        assert result.status == 2 and "is for the projection of a case" in result.err
    assert "the polytope U is ignored" in cli("vertices", path, "--polytope", "U").err


def test_numbers_of_thousands_of_digits(cli, tmp_path):
    (path := tmp_path / "p.lp").write_text(
        FILES["t.lp"].replace("x + y <= 2", "1e-2200 x + y <= 1" + "0" * 2200)
    )
    for options in ([], ["--format", "ext"], ["--format", "json"]):
        assert "1" + "0" * 4400 in cli("vertices", path, *options).out
    with pytest.raises(LimitExceeded, match="digits of an integer"):
        vertices(path, certificate=True)


def test_tight_constraints_and_a_notebook():
    model = Model()
    model.add({"x": 1}, ">=", "1/2", name="low")
    found = vertices(model)
    assert found.tight([Fraction(1, 2)]) == ["low"] and found.tight([Fraction(1)], ray=True) == []
    assert "1 vertex (0 integral) and 1 ray, dimension 1" in found._repr_markdown_()
    assert found.orbits is found.facets is found.minimum_pseudodistance is None
