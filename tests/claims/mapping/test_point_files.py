"""Points as people and solvers write them. A file gives its point or a refusal, never another point."""

import subprocess
from contextlib import suppress
from fractions import Fraction

import pytest

from lpverify import InputError, export, make_case, map_point
from tests.support import needs

CASE = make_case("GF(3)", [[1, 1, 1, 1], [0, 1, 2, 1]])
COSTS = [[4, -3], [2, 5], [2, 5], [5, 5]]
F = {"f_1_2": 1, "f_2_1": Fraction(1, 2), "f_3_1": Fraction(1, 2)}  # the one optimum; see docs/concepts.md
FILES = {
    "plain": "f_1_2 1\nf_2_1 1/2\n\nf_3_1\t5e-1  # a half\n",
    "equals": "f_1_2 = 1;\nf_2_1=0.5\nf_3_1: .5\n",
    "csv": 'Variable,Value\n"f_1_2",1\nf_2_1,"0.5"\nf_3_1;0.5;\n,,\n',
    "json": '{"f_1_2": 1,\n"f_2_1": "1/2",\n"f_3_1": 0.5}\n',
    "gurobi": "# Objective value = -1\nf_1_1 -0\nf_1_2 1\nf_2_1 0.5\nf_3_1 0.5\n",
    "miplib": "=obj= -1\nf_1_2 1\nf_2_1 0.5\nf_3_1 0.5\n",
    "scip": "solution status: optimal solution found\nobjective value: -1\n"
    "f_1_2 1 \t(obj:-3)\nf_2_1 0.5 \t(obj:2)\nf_3_1 0.5 \t(obj:2)\n",
    "cbc": "Optimal - objective value -1.000\n  1 f_1_2  1  0\n  2 f_2_1  0.5  0\n** 4 f_3_1  0.5  7\n",
    "lp_solve": "\nValue of objective function: -1\n\nActual values of the variables:\n"
    "f_1_2 1\nf_2_1 0.5\nf_3_1 0.5\n\nActual values of the constraints:\neq4_1 1\n\nDual value\nf_1_1 4\n",
}


def read(tmp_path, text, source="projection"):
    (tmp_path / "point").write_text(text)
    return map_point(CASE, tmp_path / "point", source, "projection").point


@pytest.mark.parametrize("layout", FILES)
def test_each_layout(tmp_path, layout):
    assert read(tmp_path, FILES[layout]) == F


@pytest.mark.parametrize("layout", FILES)
def test_a_stray_line_an_index_or_a_second_solution_never_gives_another_point(tmp_path, layout):
    lines = FILES[layout].splitlines()
    strays = ["7", "run two", "0 f_4_1 1", "f_4_1", "f_2_1 0", "x 0", "objective value: 3"]
    texts = [[*lines[:place], stray, *lines[place:]] for place in range(len(lines) + 1) for stray in strays]
    texts += [[f"{number} {line}" for number, line in enumerate(lines)]]
    for text in texts:
        with suppress(InputError):
            assert read(tmp_path, "\n".join(text)) == F, text
    with pytest.raises(InputError):
        read(tmp_path, FILES[layout] * 2)


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("", "holds no values"),
        ("name,value", "holds no values"),
        ("[0, 1]", "JSON object"),
        ("f_1_2 1\nf_2_1;0,5", "line 2: '0,5' is not a number"),
        ("f_1_2 1 0", "line 1: 'f_1_2 1 0' is not a name and a value"),
        ("f_1_2 1\n\nf_1_2 1", "line 3: f_1_2 is given twice"),
        ("objective value: 1\nf_1_2 1\nobjective value: 2\nf_2_1 1", "line 3: a second solution"),
        ("solution status: infeasible\nno solution available", "no table of values"),
        ("Model status\nInfeasible\n# Dual solution values\n# Columns 1\nf_1_1 4", "no table of values"),
        ('{"point": {}, "f_1_1": 1}', "unknown key"),
    ],
)
def test_a_refusal_names_the_file_the_place_and_the_cause(tmp_path, text, message):
    with pytest.raises(InputError, match=f"point: .*{message}"):
        read(tmp_path, text)


@pytest.fixture
def program(tmp_path):
    export(CASE, "lp", formulation="U", costs=COSTS, out=tmp_path / "u.lp")
    return str(tmp_path / "u.lp")


def mapped(solution):
    return map_point(CASE, solution, "U", "projection").point


@pytest.mark.parametrize("style", [0, 1, 4], ids=["raw", "pretty", "sparse"])
def test_what_highs_writes(program, style):
    import highspy

    highs = highspy.Highs()
    highs.setOptionValue("output_flag", False)
    highs.readModel(program)
    highs.run()
    highs.writeSolution(program + ".sol", style)
    assert mapped(program + ".sol") == F


def test_what_scip_writes(program):
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.readProblem(program)
    model.optimize()
    model.writeBestSol(program + ".sol")
    assert mapped(program + ".sol") == F


@needs("glpsol")
def test_what_glpk_writes(program):
    subprocess.run(["glpsol", "--lp", program, "-o", program + ".txt"], check=True, capture_output=True)
    assert mapped(program + ".txt") == F
