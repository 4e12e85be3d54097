"""LP, MPS and .ine files: ours in the real solvers, and theirs in our readers."""

import contextlib
import re
import subprocess
from fractions import Fraction
from random import Random

import pytest

from lpverify import InputError, decode, export, make_case, vertices
from lpverify.formats.programs.cdd_reader import parse_cdd
from lpverify.formats.programs.lp_reader import parse_lp
from lpverify.formats.programs.mps_reader import parse_mps
from tests.support import needs, parse_ext, write_case

TETRACODE = ("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]])
COSTS = [[-3, 2], [-4, 1], [5, -1], [1, "1/2"]]
LONG = [f"long_variable_name_{number}" for number in range(40)]
SOURCE = f"""Minimize
 cost: a + b + c + d + e + g
Subject To
 low: a + 2.5 b >= -1
 high: a + 2.5 b <= 7
 same: c - d + 0.125 e = 3
 wide: {" + ".join(LONG)} - g <= 1000
Bounds
 a free
 -4 <= b <= -1
 -inf <= c <= 5
 d >= -2
 e = 8
End
"""
MEANT = {
    ("a:1 b:5/2", ">=", -1), ("a:1 b:5/2", "<=", 7), ("c:1 d:-1 e:1/8", "=", 3),
    (" ".join(["g:-1", *(f"{name}:1" for name in sorted(LONG))]), "<=", 1000),
    ("b:1", ">=", -4), ("b:1", "<=", -1), ("c:1", "<=", 5), ("d:1", ">=", -2), ("e:1", "=", 8),
    *((f"{name}:1", ">=", 0) for name in ["g", *LONG]),
}  # fmt: skip


def constraints(text, layout):
    system = (parse_lp if layout == "lp" else parse_mps)(text, "file").content
    return {
        (
            " ".join(f"{name}:{c}" for name, c in sorted((system.names[v], c) for v, c in row.terms.items())),
            row.sense,
            Fraction(str(row.rhs)),
        )
        for row in system.rows
    }


def scip(path):
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(str(path))
    return model


def glpsol(path, *options):
    command = ["glpsol", "--lp" if path.suffix == ".lp" else "--freemps", path, *options]
    subprocess.run(command, check=True, capture_output=True)


def rewrite(tool, source, target):
    if tool == "scip":
        scip(source).writeProblem(str(target), verbose=False)
    elif tool == "glpk":
        glpsol(source, "--check", "--wlp" if target.suffix == ".lp" else "--wfreemps", target)
    elif tool == "highs":
        import highspy

        highs = highspy.Highs()
        highs.silent()
        highs.readModel(str(source))
        highs.writeModel(str(target))
    else:
        pulp = pytest.importorskip("pulp")
        rewrite("highs", source, source.with_suffix(".mps"))
        problem = pulp.LpProblem.fromMPS(str(source.with_suffix(".mps")))[1]
        (problem.writeLP if target.suffix == ".lp" else problem.writeMPS)(str(target))


@pytest.mark.parametrize("layout", ["lp", "mps"])
@pytest.mark.parametrize("tool", ["scip", "highs", "pulp", pytest.param("glpk", marks=needs("glpsol"))])
def test_files_as_solvers_write_them(tmp_path, tool, layout):
    (tmp_path / "source.lp").write_text(SOURCE)
    rewrite(tool, tmp_path / "source.lp", tmp_path / f"theirs.{layout}")
    assert constraints((tmp_path / f"theirs.{layout}").read_text(), layout) == MEANT


RANGED = """NAME ranged
ROWS
 N cost
 L less
 G more
 E up
 E down
COLUMNS
 x cost 1 less 1
 x more 2 up 3
 x down 4
RHS
 rhs less 10 more 10
 rhs up 10 down 10
RANGES
 rng less -3 more -3
 rng up 3 down -3
BOUNDS
 FR bnd x
ENDATA
"""


@pytest.mark.parametrize("tool", [None, "scip", "highs", pytest.param("glpk", marks=needs("glpsol"))])
def test_ranges(tmp_path, tool):
    (tmp_path / "a.mps").write_text(RANGED)
    if tool:
        rewrite(tool, tmp_path / "a.mps", tmp_path / "b.mps")
    ends = {"x:1": (7, 10), "x:2": (10, 13), "x:3": (10, 13), "x:4": (7, 10)}
    meant = {
        (x, sense, end) for x, pair in ends.items() for sense, end in zip((">=", "<="), pair, strict=True)
    }
    assert constraints((tmp_path / ("b.mps" if tool else "a.mps")).read_text(), "mps") == meant


@pytest.mark.parametrize("formulation", ["Q", "U", "U-repaired", "S", "projection"])
@pytest.mark.parametrize("layout", ["lp", "mps"])
@pytest.mark.parametrize("tool", ["scip", pytest.param("glpk", marks=needs("glpsol"))])
def test_solvers_reach_our_optimum(cli, tmp_path, tool, layout, formulation):
    (tmp_path / "costs").write_text("\n".join(f"{a} {b}" for a, b in COSTS))
    path, case = tmp_path / f"p.{layout}", write_case(tmp_path, *TETRACODE)
    cli("export", case, "--formulation", formulation, "--costs", tmp_path / "costs", "--out", path)
    if tool == "scip":
        (model := scip(path)).optimize()
        value = model.getObjVal()
    else:
        glpsol(path, "--output", tmp_path / "answer")
        value = float(re.search(r"Objective:.* = (\S+)", (tmp_path / "answer").read_text())[1])
    assert value == pytest.approx(float(decode(case, COSTS).objective))


@pytest.mark.parametrize("layout", ["lp", "mps"])
def test_f_and_sigma_are_free(tmp_path, layout):
    (tmp_path / f"u.{layout}").write_text(export(make_case(*TETRACODE), layout, formulation="U"))
    model = scip(tmp_path / f"u.{layout}")
    free = {variable.name for variable in model.getVars() if variable.getLbOriginal() <= -model.infinity()}
    assert free >= {variable.name for variable in model.getVars() if variable.name[0] in "fs"} >= {"f_4_2"}


@needs("lrs")
@pytest.mark.parametrize("formulation", ["Q", "S", "projection"])
def test_lrs_reaches_our_vertices(tmp_path, formulation):
    case = make_case("GF(2)", [[1, 1, 1, 1, 0], [0, 1, 0, 1, 1]])
    (tmp_path / "p.ine").write_text(export(case, "ine", formulation=formulation))
    output = subprocess.run(["lrs", tmp_path / "p.ine"], check=True, capture_output=True, text=True).stdout
    assert parse_ext(output)[0] == {x for _, x in vertices(case, polytope=formulation).generators()}


def test_numbers_never_pass_through_a_double():
    text = "min\n x\nst\n c: 0.1 x + 1e-30 y <= 12345678901234567890123\nbounds\n x free\n y free\nend"
    assert constraints(text, "lp") == {(f"x:1/10 y:1/{10**30}", "<=", 12345678901234567890123)}


def test_warnings():
    rounded, integral = parse_lp("min\n x\nst\n c: 0.333333333333 x <= 1\ngeneral\n x\nend", "a.lp").warnings
    assert rounded.startswith("line 4: '0.333333333333' looks like a rounded 1/3")
    assert "integrality is ignored for 'x'" in integral


@pytest.mark.parametrize(
    ("parse", "text", "message"),
    [
        (parse_lp, "min\n x\nst\n c: x + [ x^2 ] <= 1\nend", "line 4: quadratic terms"),
        (parse_lp, "min\n x\nst\n c: b = 1 -> x <= 1\nend", "line 4: indicator constraints"),
        (parse_lp, "min\n x\nst\n c: x <= 1\nsos\n s: S1:: x:1\nend", "special ordered sets"),
        (parse_lp, "min\n x\nst\n c: x <= 1\nsemi-continuous\n x\nend", "semi-continuous"),
        (parse_lp, "max: 3 x;\nc: x <= 1;", "lp_solve"),
        (parse_lp, "min\n x\nst\n c: x <= 1\n", "stops before End"),
        (parse_mps, RANGED.replace("ENDATA", "QUADOBJ\n x x 1\nENDATA"), "quadratic terms"),
        (parse_mps, RANGED.replace("FR bnd x", "SC bnd x 1"), "line 19: semi-continuous"),
        (parse_mps, RANGED.replace("x down", "x dawn"), "line 11: the row 'dawn' is not declared"),
        (parse_cdd, "begin\n2 2 integer\n1 1\nend", "line 2: 2 rows of 2 need 4 numbers"),
    ],
)
def test_refusals_name_the_place_and_the_cause(parse, text, message):
    with pytest.raises(InputError, match=f"^file: .*{message}"):
        parse(text, "file")


@pytest.mark.parametrize(("parse", "layout"), [(parse_lp, "lp"), (parse_mps, "mps"), (parse_cdd, "ine")])
def test_damaged_files_give_a_system_or_a_message(parse, layout):
    pieces, random, read = re.split(r"(\s+)", export(make_case("GF(2)", [[1, 1]]), layout)), Random(0), 0
    for _ in range(1000):
        damaged = list(pieces)
        damaged[random.randrange(len(pieces))] = random.choice(
            [random.choice(pieces), "", "\n", "1e999999999", "1/0", "-inf", "nan", "٣", "\0", "9" * 5000]
        )
        with contextlib.suppress(InputError):
            parse("".join(damaged), "file")
            read += 1
    assert 0 < read < 1000
