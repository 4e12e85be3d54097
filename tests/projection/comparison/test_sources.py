"""What `compare` and `export` take and give, in Python and on the command line."""

import gzip
import json
import re
from fractions import Fraction
from random import Random

import pytest

from lpverify import (
    InputError,
    InputWarning,
    LimitExceeded,
    Model,
    compare,
    export,
    load_case,
    make_case,
    verify,
)
from tests.conftest import ROOT
from tests.projection.comparison.test_relations import eliminated, model, random_rows, true_relation
from tests.support import HAMMING, write_case

TRIANGLE_LP = "Minimize\n cost: x\nSubject To\n c: x + y <= 2\nEnd\n"
TRIANGLE_MPS = "NAME t\nROWS\n N cost\n L c\nCOLUMNS\n x c 1\n y c 1\nRHS\n r c 2\nENDATA\n"
SQUARE = "begin\n4 3 integer\n0 1 0\n0 0 1\n1 -1 0\n1 0 -1\nend\n"
CUBE = "begin\n6 4 integer\n0 1 0 0\n0 0 1 0\n0 0 0 1\n5 -1 0 0\n1 0 -1 0\n1 0 0 -1\nend\n"


@pytest.fixture
def file(tmp_path):
    def write(name, text):
        (tmp_path / name).write_bytes(gzip.compress(text.encode()) if name.endswith(".gz") else text.encode())
        return tmp_path / name

    return write


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("TRIANGLE", TRIANGLE_MPS),
        ("t.mps.gz", TRIANGLE_MPS),
        ("t.txt", TRIANGLE_LP),
        ("t.ext", "V-representation\nbegin\n4 3 rational\n1 0 0\n1 2 0\n1 1/2 1/2\n1 0 2\nend"),
        ("t.ine", "t V-representation\nbegin\n3 3 integer\n1 0 0\n1 2 0\n1 0 2\nend"),
    ],
)
@pytest.mark.filterwarnings("error")
def test_a_triangle_in_every_kind_of_file(file, name, text):
    assert compare(file(name, text), file("triangle.lp", TRIANGLE_LP), keep=2).relation == "equal"
    assert compare(file(name, text), file("square.ine", SQUARE), keep=2).relation == "superset"


def test_names_may_be_for_one_side_alone(file):
    mine, square = file("a.lp", "min\n v + u + t\nst\n u <= 1\n v + t <= 1\nend"), file("square.ine", SQUARE)
    result = compare(square, mine, keep=["u", "v"])
    assert (result.relation, result.pairing) == ("equal", [("x1", "u"), ("x2", "v")])
    with pytest.raises(InputError, match=r"square\.ine keeps 2 variables and a\.lp keeps 1"):
        compare(square, mine, keep=["u"])
    with pytest.raises(InputError, match="has no variable 'w'"):
        compare(square, mine, keep=["u", "w"])


def test_an_equation_in_mid_line_is_kept(file):
    edge = file("edge.ine", "sq\nH-representation linearity 1 3\n" + SQUARE)
    assert compare(edge, file("square.ine", SQUARE)).relation == "subset"


def test_random_generators_against_fourier_motzkin(file):
    random, seen = Random(5), set()
    for _ in range(150):
        kinds = ["point", *random.choices(["point", "ray", "line"], k=random.randint(0, 2))]
        vectors = [(random.randint(-1, 1), random.randint(-1, 1)) for _ in kinds]
        lines = [str(number) for number, kind in enumerate(kinds, 1) if kind == "line"]
        matrix = "\n".join(
            f"{int(kind == 'point')} {x} {y}" for kind, (x, y) in zip(kinds, vectors, strict=True)
        )
        head = f"V-representation\nlinearity {len(lines)} {' '.join(lines)}\nbegin\n{len(kinds)} 3 integer"
        # The first point, plus weights on the other generators.
        (x0, y0), others = vectors[0], list(zip(kinds[1:], vectors[1:], strict=True))
        steps = [(x - x0, y - y0) if kind == "point" else (x, y) for kind, (x, y) in others]
        weighted = [
            (1, 0, *(-x for x, _ in steps), "=", x0),
            (0, 1, *(-y for _, y in steps), "=", y0),
            (0, 0, *(int(kind == "point") for kind, _ in others), "<=", 1),
            *(
                (0, 0, *(int(k == j) for k in range(len(others))), ">=", 0)
                for j, (kind, _) in enumerate(others)
                if kind != "line"
            ),
        ]
        rows = random_rows(random, 2)
        result = compare(file("g.ext", f"{head}\n{matrix}\nend"), model(rows), keep=2)
        assert result.relation == true_relation(eliminated(weighted, 2), eliminated(rows, 2))
        seen.add(result.relation)
    assert seen == {"equal", "subset", "superset", "incomparable"}


def test_the_public_lists_of_generators(shared):
    for name in ("ex1", "infeas", "nonfull", "kkd18_4", "sampleh1.generated", "sampleh5.generated"):
        files = (f"{name}.ext", f"{name.partition('.')[0]}.ine")
        assert compare(*(shared / "polyhedra" / file for file in files)).relation == "equal"


def test_the_pairing_is_shown_and_crossed_names_are_doubted(cli, file, tmp_path):
    a = file("a.lp", "min\n x1 + x2\nst\n c: x1 + 2 x2 <= 2\nend")
    b = file("b.lp", "min\n x2\nst\n c: x1 + 2 x2 <= 2\nend")
    result = cli("compare", a, b, "--keep", 2, "--out", tmp_path)
    assert result.status == 1
    assert "x1 with x2, x2 with x1" in result.out
    assert "warning: 'x1' of a.lp is paired with 'x2' of b.lp" in result.err
    document = cli("compare", a, b, "--keep", 1, "--out", tmp_path, "--json").json
    assert document["pairing"] == [["x1", "x2"]]
    assert "is paired with" in document["warnings"][0]
    assert "is paired with" in (tmp_path / "a_lp_vs_b_lp.md").read_text()
    by_name = cli("compare", a, b, "--keep", "x*", "--out", tmp_path)
    assert (by_name.status, by_name.err) == (0, "")


def test_a_projection_in_the_file_is_obeyed_or_spoken_of(file):
    cube, square = file("cube.ine", CUBE + "project 2 2 3"), file("square.ine", SQUARE)
    result = compare(cube, square)
    assert (result.relation, result.pairing, result.warnings) == ("equal", [("x2", "x1"), ("x3", "x2")], ())
    with pytest.warns(InputWarning, match="says to project on 'x2', 'x3', but it is compared on 'x1', 'x2'"):
        assert compare(cube, square, keep=2).relation == "superset"


def test_python_has_every_option_of_the_command(file, tmp_path):
    mine = file("mine.lp", "min\n a\nst\n same: a - b = 0\n top: a <= 1\nend")
    matrix = file("h.txt", "1 1\n")
    result = compare(
        mine, matrix, keep=["a", "b"], keep_b=["f_2_1", "f_1_1"], ring="GF(2)", out=tmp_path / "o"
    )
    assert (result.relation, result.pairing) == ("equal", [("a", "f_2_1"), ("b", "f_1_1")])
    assert result.report_file.read_text() == result._repr_markdown_()
    assert "GF(2), H is 1 x 2" in result.sides[1].description
    assert verify(result.certificate_file.read_text())["fingerprints"] == [
        s.fingerprint for s in result.sides
    ]
    assert repr(result).endswith("b_in_a=Inclusion(holds=True, witness=None, limit=None))")


@pytest.mark.parametrize(
    "rows",
    [
        "1e4400 x + y <= 1\n x + 1e-4400 y <= 1",  # in the file
        "x - 1e2500 u = 0\n u - 1e2500 v = 0\n v <= 1",  # in a point
        f"x - 1e2500 y <= 0\n y <= {10**2500}",
        "1e2500 x - u = 0\n 1e2500 u + y <= 1",  # after a substitution
    ],
    ids=range(4),
)
def test_long_numbers_give_an_answer_or_name_their_limit(cli, file, tmp_path, rows):
    big, square = file("big.lp", f"min\n x + y\nst\n {rows}\nend"), file("square.ine", SQUARE)
    result = cli("compare", big, square, "--keep", 2, "--out", tmp_path)
    if result.status == 1:
        assert cli("verify", tmp_path / "big_lp_vs_square_ine.cert.json").status == 0
    else:
        assert result.status == 3
        assert "digits" in result.err
        assert "over the limit of 4,000" in result.err


def test_a_number_is_refused_only_beyond_the_limit():
    def interval(end):
        (built := Model()).add({"x": 1}, "<=", end)
        return built

    witness = compare(interval(10**4000 - 1), interval(Fraction(1, 10**3999))).a_in_b.witness
    assert witness.point == {"x": 10**4000 - 1}
    with pytest.raises(LimitExceeded, match="4,001 is over the limit of 4,000"):
        compare(interval(10**4000), interval(1))


def test_the_tutorial_leaves_the_committed_reports_alone():
    commands = re.findall(r"lpverify (?:compare|check) .*", (ROOT / "docs/tutorial.md").read_text("utf-8"))
    assert commands
    assert all("--out out" in command for command in commands)


def test_an_empty_file_is_called_empty(file):
    with pytest.raises(InputError, match=r"a\.lp: the file is empty"):
        compare(file("a.lp", "\n"), file("square.ine", SQUARE))


@pytest.mark.parametrize("format", ["lp", "mps", "ine", "json"])
def test_the_command_exports_what_python_does(cli, file, tmp_path, format):
    case, costs = write_case(tmp_path, "GF(2)", HAMMING), [[k] for k in (1, "-1/3", 2, "inf", 0, 1, 1)]
    given = {"costs": costs} if format in ("lp", "mps") else {}
    flags = ["--costs", file("costs", "\n".join(str(c) for [c] in costs))] if given else []
    text = export(case, format, formulation="S", comments=True, out=tmp_path / "written", **given)
    assert text == (tmp_path / "written").read_text()
    assert text == cli("export", case, "--format", format, "--formulation", "S", *flags).out


def test_exported_json_is_the_case(file):
    text = export(file("h.txt", "1 2 0\n0 1 1\n"), "json", ring="GF(3)")
    assert json.loads(text) == {"ring": "GF(3)", "H": [[1, 2, 0], [0, 1, 1]]}
    assert load_case(file("h.json", text)).code.dense() == [[1, 2, 0], [0, 1, 1]]


def test_exported_costs():
    case = make_case("GF(2)", [[1, 1]])
    assert " cost: + f_1_1 - 6 f_2_1\n" in export(case, "lp", costs=[["1/3"], [-2]])
    assert "multiplied by 21" in export(case, "mps", costs=[["1/3"], ["1/7"]])
    assert "multiplied by" in export(case, "lp", costs=[[f"1/{3**6000}"], [f"1/{7**4000}"]])
    with pytest.raises(InputError, match="ine has no objective"):
        export(case, "ine", costs=[[1], [1]])
