"""The words of .ine and .ext files, against lrs and cdd."""

import re
import subprocess
from fractions import Fraction
from random import Random

import pytest

from lpverify import InputError
from lpverify.formats.programs.cdd_reader import parse_cdd
from lpverify.formats.programs.polyhedron import Generators
from tests.support import cdd_generators, needs, parse_ext

MATRIX = "begin\n4 3 integer\n1 1 0\n1 0 1\n2 -1 0\n3 -1 -1\nend"
"""x ≥ −1, y ≥ −1, x ≤ 2 and x + y ≤ 3; or four points."""
WHOLE, THIRD, POSITIVE, POINTS = "<= <= <= <=", "<= <= = <=", "<= <= <= <= >= >=", "generators"


def read(before, after="", matrix=MATRIX, **options):
    content, warnings, kept = parse_cdd(f"{before}\n{matrix}\n{after}\n", "file", **options)
    shape = POINTS if isinstance(content, Generators) else " ".join(row.sense for row in content.rows)
    return shape, warnings, kept


@pytest.mark.parametrize(
    ("before", "after", "shape"),
    [
        ("sq\nH-representation linearity 1 3", "", THIRD),
        ("linearity 1 3 H-representation", "", THIRD),
        ("sq linearity 1 3 * the third row", "", THIRD),
        ("sq", "linearity 1 3", THIRD),
        ("sq\nnonnegative * x >= 0", "", POSITIVE),
        ("sq\nH-representation nonnegative", "", POSITIVE),
        ("sq V-representation", "", POINTS),
        ("sq\nV-representation", "hull", POINTS),
        ("* V-representation to come\nH-representation", "", WHOLE),
        ("equality constraints are absent\nThis has 2 variables, and we begin here.", "", WHOLE),
        ("Voronoi cell 3\n# a comment", "maximize\n0 1 1\nincidence\n#incidence\nmaxdepth 3", WHOLE),
    ],
)
def test_a_keyword_counts_anywhere_on_a_line(before, after, shape):
    assert read(before, after) == (shape, [], None)


def test_a_whole_file_may_be_one_line():
    assert read("", matrix=f"sq {MATRIX} linearity 1 3".replace("\n", " ")) == (THIRD, [], None)


@pytest.mark.parametrize(
    ("before", "after", "shape", "warning"),
    [
        (
            "sq\nequality 1 3",
            "",
            THIRD,
            "line 2: 'equality' is obeyed before begin, but lrs or cdd would skip",
        ),
        ("sq\nLinearity: 1 3", "", THIRD, "is obeyed"),
        ("sq\nlinearity 1\n3", "", THIRD, "runs on"),
        ("sq\nlinearity 1 3", "linearity 1 4", "<= <= = =", "line 10: 'linearity' adds to an earlier list"),
        ("sq\n* linearity 1 3", "", WHOLE, "in a comment"),
        ("sq\n# nonnegative", "", WHOLE, "in a comment"),
        ("sq\n* V-representation", "", WHOLE, "in a comment"),
        ("sq\nlinearty 1 3", "", WHOLE, "'linearty' is skipped; was it meant as a keyword"),
        ("V-represenation", "", WHOLE, "was it meant as a keyword"),
        ("V representation", "", WHOLE, "was it meant as a keyword"),
        ("sq\nnon-negative", "", WHOLE, "was it meant as a keyword"),
        ("equations 1 3", "", WHOLE, "'equations' is no option"),
        ("sq\nstrict rows 2 3 4", "", WHOLE, "'strict rows' is no option"),
        ("sq\nlinearity 1 3 and also 4", "", THIRD, "'and also' is no option"),
        ("sq\nhomogeneous", "", WHOLE, "'homogeneous' is no option"),
        ("sq", "5 -1 0", WHOLE, "line 9: '5' is no option"),
        ("sq", "nonnegative", WHOLE, "must stand before begin"),
        ("sq", "V-representation", WHOLE, "must stand before begin"),
        ("sq", "hull", POINTS, "'hull' is obeyed after end"),
        ("nonnegative orthant", "", POSITIVE, "may be part of a title"),
        ("sq\nnonnegative\nlinearity 1 3", "", THIRD + " >= >=", "lrs takes the equations for inequalities"),
        ("H-representation\nV-representation", "", POINTS, "overrules line 1"),
        ("* variables: a b c", "", WHOLE, "does not give 2 different names"),
    ],
)
def test_no_doubtful_word_passes_in_silence(before, after, shape, warning):
    found, [given], _ = read(before, after)
    assert found == shape
    assert re.search(warning, given)


def test_the_suffix_settles_a_file_that_does_not_say():
    assert read("", "hull", named_ext=True) == (POINTS, [], None)
    assert read("H-representation", named_ext=True) == (WHOLE, [], None)
    shape, [warning], _ = read("", named_ext=True)
    assert shape == POINTS
    assert "named .ext" in warning


@pytest.mark.parametrize(
    ("matrix", "warning"),
    [
        ("1 3 real\n7 -2.333333333E+00 -1", "line 4: '-2.333333333E\\+00' looks like a rounded -7/3"),
        ("1 3 integer\n7 0.5 -1", "line 4: decimals are read exactly, but lrs and cdd misread them"),
        ("3 2 integer\n1 1 0\n1 0 1", "the wrong way round"),
    ],
)
def test_doubtful_numbers(matrix, warning):
    [given] = read("sq", matrix=f"begin\n{matrix}\nend")[1]
    assert re.search(warning, given)


def test_projections():
    assert read("sq", "project 1 2") == (WHOLE, [], [1])
    assert read("sq", "incidence eliminate 1 2") == (WHOLE, [], [0])
    _, [warning], kept = read("sq", "project 2 2 1")
    assert kept == [1, 0]
    assert "lrs would sort them" in warning


def test_generators():
    text = "V-representation\nlinearity 1 3\nbegin\n***** 3 rational\n2 1 4\n0 1/3 0\n0 0 1\nend"
    content = parse_cdd(text, "file").content
    assert [{v: str(x) for v, x in vector.items()} for vector in content.points + content.rays] == [
        {0: "1/2", 1: "2"},
        {0: "1/3"},
    ]
    assert content.lines == [{1: 1}]
    assert parse_cdd("V-representation begin 1 2 integer 0 1 end", "a cone").content.points == [{}]
    assert parse_cdd("V-representation begin 0 2 integer end", "empty").content.points == []


@pytest.mark.parametrize(
    ("before", "after", "matrix", "message"),
    [
        ("sq\nlinearity 1 3 4", "", MATRIX, "line 2: linearity must be followed by a count"),
        ("sq\nlinearity 1 5", "", MATRIX, "line 2: linearity lists '5', but rows run from 1 to 4"),
        ("sq", "project", MATRIX, "line 9: project must be followed by a count"),
        ("sq", "project 2 1 1", MATRIX, "none twice"),
        ("sq", "project 1 1\neliminate 1 1", MATRIX, "line 10: give one list"),
        ("V-representation", "voronoi", MATRIX, "'voronoi' is not supported"),
        ("sq", "extract 1 1", MATRIX, "'extract' is not supported"),
        ("V-representation\nnonnegative", "", MATRIX, "not for a V-representation"),
        ("V-representation\nlinearity 1 2", "", MATRIX, "row 2 .* must start with 0"),
        ("V-representation", "", MATRIX.replace("2 -1", "-2 -1"), "row 3 .* must start with 1 or 0"),
        ("sq", "", MATRIX.replace("integer", "complex"), "line 3: .*the types are"),
        ("sq", MATRIX, MATRIX, "line 9: a second polyhedron"),
    ],
)
def test_refusals(before, after, matrix, message):
    with pytest.raises(InputError, match=f"^file: .*{message}"):
        read(before, after, matrix)


@needs("lrs")
@needs("scdd_gmp")
def test_a_file_read_in_silence_is_read_as_lrs_and_cdd_read_it(tmp_path):
    phrases = [
        "linearity 1 3",
        "linearity 1 4",
        "equality 1 3",
        "H-representation",
        "*",
        "#",
        "incidence",
        "sq",
    ]
    vertices = {
        WHOLE: {(-1, -1), (2, -1), (2, 1), (-1, 4)},
        THIRD: {(2, -1), (2, 1)},
        "<= <= <= =": {(2, 1), (-1, 4)},
    }
    random, seen = Random(0), set()
    for _ in range(150):
        before, after = (
            "".join(
                random.choice(" \n") + phrase for phrase in random.sample(phrases, random.randint(0, most))
            )
            for most in (3, 1)
        )
        shape, warnings, _ = read("title" + before, after)
        if not warnings:
            (tmp_path / "a.ine").write_text(text := f"title{before}\n{MATRIX}\n{after}\n")
            output = subprocess.run(["lrs", tmp_path / "a.ine"], check=True, capture_output=True, text=True)
            listed = "\n".join(line for line in output.stdout.split("\n") if "#" not in line)
            expected = {tuple(map(Fraction, vertex)) for vertex in vertices[shape]}
            assert parse_ext(listed)[0] == cdd_generators(text, tmp_path)[0] == expected, text
            seen.add(shape)
    assert seen == set(vertices)


@needs("lrs")
@pytest.mark.parametrize(
    ("option", "points"),
    [
        ("incidence", 4),
        ("printslack\nprintcobasis 1", 4),
        ("maxoutput 2", 2),
        ("maxdepth 1", 3),
        ("truncate", 1),
    ],
)
def test_the_output_of_lrs_is_read_and_a_partial_one_is_doubted(tmp_path, option, points):
    (tmp_path / "a.ine").write_text(f"title\n{MATRIX}\n{option}\n")
    output = subprocess.run(["lrs", tmp_path / "a.ine"], check=True, capture_output=True, text=True).stdout
    content, warnings, _ = parse_cdd(output, "file")
    assert len(content.points) == points
    assert any("rows may be missing" in warning for warning in warnings) == (points < 4) == bool(warnings)
