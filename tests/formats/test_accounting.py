"""A reader accounts for every line and every variable: it gives the input that was meant, or refuses."""

import io
import json
import random
import warnings

import numpy as np
import pytest
from scipy.io import savemat

from lpverify import InputError, InputWarning, export, load_case, make_case, minimum_distance, vertices
from tests.formats.test_layouts import ANY_RING, BINARY, RINGS, random_matrix, saved, text
from tests.support import HAMMING

pytestmark = pytest.mark.filterwarnings("error::lpverify.errors.InputWarning")

H, G = [[1, 1, 0, 1], [0, 1, 1, 1]], [[1, 1, 1, 0], [1, 0, 1, 1]]
H_ROWS, G_ROWS = text(H), text(G)
OCTAVE = "# name: {}\n# type: matrix\n# rows: 2\n# columns: 4\n{}\n"
R_LABELS = "     [,1] [,2] [,3] [,4]\n"
STRUCT = "# name: code\n# type: scalar struct\n# ndims: 2\n 1 1\n# length: 1\n"


def mat(**variables):
    stream = io.BytesIO()
    savemat(stream, variables)
    return stream.getvalue()


def bracketed(matrix):
    return "".join(f"[{' '.join(map(str, row))}]\n" for row in matrix)


WITH_H_AND_G = {
    "MATLAB": f"H =\n\n{H_ROWS}\n\nG =\n\n{G_ROWS}",
    "G first": f">> G\nG =\n{G_ROWS}>> H\nH =\n{H_ROWS}n =\n4\n",
    "shapes": f"G = 2×4\n{G_ROWS}H =\n2×4 logical array\n{H_ROWS}",
    "script": "n = 4;\nG = [1 1 1 0\n1 0 1 1];\nH = [1 1 0 1; 0 1 1 1];\nk = 2;\n",
    "Python": f"H = np.array(\n{H},\ndtype=int)\nG = {G}\n",
    "Magma": f"Linear Code over GF(2)\nGenerator matrix:\n{bracketed(G)}Parity check matrix:\n{bracketed(H)}",
    "titles": "Matrix G:\n1110\n1011\nMatrix H:\n1101\n0111\n",
    "disp": f">> disp(G)\n{G_ROWS}>> full(H)\nans =\n{H_ROWS}>> ",
    "GAP": f"gap> G := {G};;\ngap> Display(H);\n{H_ROWS}gap> ",
    "Sage": f"sage: H\n{bracketed(H)}sage: print(G)\n{bracketed(G)}",
    "Magma's prompt": f"> G;\n{bracketed(G)}> H;\n{bracketed(H)}",
    "NumPy": f">>> G\n{np.array(G)!r}\nIn [2]: H\nOut[2]:\n{np.array(H)!r}\n",
    "print": f"H: {np.array(H)}\nG: {np.array(G)}\n",
    "R": f"> H\n{R_LABELS}[1,] 1 1 0 1\n[2,] 0 1 1 1\n$G\n{R_LABELS}[1,] 1 1 1 0\n[2,] 1 0 1 1\n",
    "remarks": f"G = {G}; % G\nH = {H}; % H\n",
    "sheet": f"G,,,\n{text(G, ',')}H,,,\n{text(H, ',')}",
    "Octave": OCTAVE.format("G", G_ROWS) + OCTAVE.format("H", H_ROWS),
    "MAT": mat(G=G, H=H),
    "npz": saved(np.savez, G=G, H=H, n=4),
}


@pytest.mark.parametrize("form", WITH_H_AND_G)
def test_of_several_matrices_the_name_chooses(read_file, form):
    def read(**options):
        return read_file(WITH_H_AND_G[form], ring="GF(2)", **options).H

    assert read() == read(variable="H") == H
    assert read(variable="G", layout="dense") == G
    assert read(layout="generator") == [[1, 0, 1, 0], [1, 1, 0, 1]]  # G reduces to 1011 and 0101
    with pytest.raises(InputError, match="--layout generator"):
        read(variable="G")
    with pytest.raises(InputError, match=r"--variable 'A' is not in the file, which holds '(G, H|H, G)'"):
        read(variable="A")


def test_the_hamming_code_above_its_generator_has_distance_3(read_file):
    generator = [[int(i == k) for i in range(4)] + [row[k] for row in HAMMING] for k in range(4)]
    case = read_file(f"H =\n\n{text(HAMMING)}\nG =\n\n{text(generator)}", ring="Z2")
    assert minimum_distance(case).lower == 3


@pytest.mark.parametrize(
    ("content", "variable"),
    [
        (mat(code={"H": H, "n": 4}, perm=[1, 0, 0, 1]), "code.H"),
        (mat(a={"b": {"H": H}}, G=G), "a.b.H"),
        (mat(codes=np.array([np.array(H), "text"], dtype=object)), "codes{1}"),
        (STRUCT + OCTAVE.format("H", H_ROWS) + OCTAVE.format("perm", G_ROWS), "code.H"),
        (f"perm = 1 0 0 1\ncode.H =\n{H_ROWS}", "code.H"),
    ],
    ids=range(5),
)
def test_h_is_found_within_a_struct(read_file, content, variable):
    case = read_file(content, ring="Z2")
    assert (case.H, variable in case.summary) == (H, True)
    assert read_file(content, ring="Z2", variable=variable).H == H


@pytest.mark.parametrize(
    ("content", "message"),
    [
        (f"Hx =\n{H_ROWS}Hz =\n{G_ROWS}", r"2 arrays \('Hx, Hz'\); choose one with --variable"),
        (mat(a={"H": H}, b={"H": G}), r"'a.H, b.H'.*--variable"),
        (mat(code={"pcm": H}, perm=[1, 0, 0, 1]), r"'code.pcm, perm'.*--variable"),
        (f"H =\n{H_ROWS}H =\n{G_ROWS}", "'H' is given 2 times"),
        (f"{H_ROWS}G =\n{G_ROWS}", "line 1: this has no name"),
        (f"c = 1 0 1 1\n{H_ROWS}", "line 2: this has no name"),
        (f"{H_ROWS}\n{G_ROWS}", "line 4: a second matrix may begin here"),
        (f"# H\n{H_ROWS}# G\n{G_ROWS}", "line 5: a second matrix may begin here"),
        (f"{bracketed(H)}\n{bracketed(G)}", "line 4: a second matrix may begin here"),
        ("(1,1) 1\n(2,2) 1\n\n(1,2) 1\n", "line 4: a second matrix may begin here"),
        ("H = hammgen(3);\nA = [1 1 0];\n", "line 1: .* is not evaluated"),
        ("[1 1; 0 1]\n[1 0; 0 1]\n", "line 2: expected one matrix"),
        ("H =\n1 1 0 1\nsome words\n0 1 1 1\n", "line 3: 'some words' follows the data.*begin it with #"),
        (f"{H_ROWS}Elapsed time is short\n", "line 3: 'Elapsed time is short' follows the data"),
        (f"H = {H}\nH = transpose(H)\nG = {G}\n", "line 2: .* changes H"),
        (f"H = {H}\nG = {G}\nH[0] = 0\n", "line 3: .* changes H"),
        (f"first: [1 0 0 0]\n{bracketed(H)}", "line 1: cannot tell what 'first: ' does"),
        ("1 0\n%%MatrixMarket matrix array integer general\n1 1\n1\n", "line 1"),
        ("1 0\n" + OCTAVE.format("H", H_ROWS), "line 1: this stands before Octave's first variable"),
        ("C := LinearCode<Z4, 2 |\n [1,0],\n [0,1]>;\n", "Magma's LinearCode.*--layout generator"),
        ("3 4\n2 2 2\n0 1\n1 2\n2 3\n", "AFF3CT's short alist.*--layout indices"),
        (f"sage: H = {H}\nsage: H = transpose(H)\nsage: G = {G}\n", "line 2: .* changes H"),
        (f"G,,,\n{text(G, ',')}", "--layout generator"),
        (mat(G={"data": G}), "--layout generator"),
        (f"{H}\n{G}\n", "line 2: expected one matrix.*'H ='"),
        (",0,1\n0,1,1\n,0,1\n0,1,0\n", "line 1: this header comes again"),
        (f"{H_ROWS}-----\n", "line 3: .* no row with #"),
        (",x1,x2\nr1,1,0\nr2,0,1\nTotal,1,1\n", "line 4: 'Total' sums up"),
    ],
    ids=range(28),
)
def test_what_is_not_accounted_for_is_refused(read_file, content, message):
    with pytest.raises(InputError, match=message):
        read_file(content, ring="Z2")


@pytest.mark.parametrize("name", ["Gsys", "G1", "G_std", "g", "gen", "genMat", "myG", "generator", "Gt"])
def test_a_name_that_suggests_a_generator_matrix_is_questioned(read_file, name):
    for content in (f"{name} =\n{G_ROWS}", f"{name} = {G}", mat(**{name: G}), saved(np.savez, **{name: G})):
        with pytest.raises(InputError, match="--layout generator"):
            read_file(content, ring="Z2")


def test_so_is_the_name_of_a_file(read_file):
    with pytest.warns(InputWarning, match="--layout generator"):
        read_file(G_ROWS, "Gsys.txt", ring="Z2")


@pytest.mark.parametrize("name", ["Golay", "GF4_checks", "Gallager", "Hgen", "pcm", "BG1"])
def test_other_names_are_not(read_file, name):
    assert read_file(f"{name} =\n{H_ROWS}", ring="Z2").H == H


@pytest.mark.parametrize(
    "content",
    [mat(H=H, q=4), mat(code={"H": H, "q": 4}), saved(np.savez, H=H, q=4), f"H =\n{H_ROWS}q =\n4\n"],
    ids=range(4),
)
def test_a_scalar_q_that_contradicts_the_ring_gets_a_warning(read_file, content):
    with pytest.warns(InputWarning, match="a ring of 4 elements"):
        read_file(content, ring="Z2")


# In GF(16), Z(4) is a^5 = a^2 + a, which has the code 6. In GF(8), a^3 = a + 1 and a^6 = a^2 + 1.
@pytest.mark.parametrize(
    ("content", "options", "matrix"),
    [
        ("z = Z(4)\n . 1 z^1 z^2\n", {"ring": "GF(16)"}, [[0, 1, 6, 7]]),
        ("z = Z(2^2)\n . 1 z^1 z^2\n", {}, [[0, 1, 2, 3]]),
        ("z = Z(4)\n . 1\n", {}, [[0, 1]]),
        ("w := a^3;\nH := [[1, w, w^2, a]];\n", {"ring": "GF(8)"}, [[1, 3, 5, 2]]),
        ("# w = a^3\n1 w\n", {"ring": "GF(8)"}, [[1, 3]]),
        ("1 w\nw = a + 1\n", {"ring": "GF(8)"}, [[1, 3]]),
        ("b = 2, c = b^2\n1 b c\n", {"ring": "Z5"}, [[1, 2, 4]]),
        ("G =\nz = Z(16)\n1 z^1\nH =\nz = Z(4)\n1 z^1\n", {"ring": "GF(16)"}, [[1, 6]]),
        ("[1   o + 1   o]\n[0       o   1]\n", {"ring": "GF(4)"}, [[1, 3, 2], [0, 2, 1]]),
        (f"2 4 matrix size\n{H_ROWS}", {"ring": "Z2"}, H),
        (f"2 4\n\n{H_ROWS}", {"ring": "Z2"}, H),
        ("1 1 0 1\n# the second check\n0 1 1 1\n0 1 1 1\n", {"ring": "Z2"}, [*H, H[1]]),
        ("Checks, where w = a^3.\n1 w\n", {"ring": "GF(8)"}, [[1, 3]]),
        (f"Stabilizer generator matrix\n{H_ROWS}", {"ring": "Z2"}, H),
        ("H = [1 1 0 1\n\n0 1 1 1\n0 1 1 1];;\n", {"ring": "Z2"}, [*H, H[1]]),
        ("gap> w := Z(4);;\ngap> H;\n[[1, w]]\n", {"ring": "GF(16)"}, [[1, 6]]),
        ("sage: w = a^5\nsage: H\n[1 w]\n", {"ring": "GF(16)"}, [[1, 6]]),
        ("F<w> := GF(4);\nH := Matrix(F, 1, 2, [1, w]);\n", {"ring": "GF(16)"}, [[1, 6]]),
        ("w := PrimitiveElement(GF(4));\n1 w\n", {"ring": "GF(16)"}, [[1, 6]]),
        ("w =\n  a^5\nH =\n1 w\n", {"ring": "GF(16)"}, [[1, 6]]),
        ("w = gf(2, 4)\n1 w\n", {"ring": "GF(16)"}, [[1, 2]]),
        ("sage: w = F.0\n[1 w]\n", {"ring": "GF(4)"}, [[1, 2]]),
        ('sage: F.<w> = GF(4, "w")\n[1 w]\n', {"ring": "GF(4)"}, [[1, 2]]),
        (f">> H = hammgen(3);\n>> double(H)\nans =\n{H_ROWS}", {"ring": "Z2"}, H),
        ("A = 1101\n0111\n", {"ring": "Z2"}, H),
    ],
)
def test_a_heading_is_obeyed(read_file, content, options, matrix):
    assert matrix == read_file(content, **options).H


def test_a_symbol_that_is_bound_to_a_call_is_not_taken_for_the_generator(read_file):
    with pytest.raises(InputError, match=r"line 2: .*gf\(6,4\).* is not an element"):
        read_file("w = gf(6, 4)\n1 w\n", ring="GF(16)")


def test_a_first_row_that_counts_from_1_gets_a_warning_in_a_sheet(read_file):
    with pytest.warns(InputWarning, match="line 1 counts"):
        read_file("1,2,3,4\n1,4,4,1\n", "h.csv", ring="GF(5)")


@pytest.mark.parametrize(
    "content", ["0,1,2\n1,1,1\n", "0,1,1\n1,0,1\n2,1,1\n", "1;1;1\n2;0;1\n3;1;1\n4;0;0\n"]
)
def test_labels_of_a_sheet_are_not_taken_for_entries(read_file, content):
    with pytest.raises(InputError, match=r"counts, as the labels of pandas do.*--layout dense"):
        read_file(content, "h.csv", ring="GF(8)")
    assert read_file(content, "h.csv", ring="GF(8)", layout="dense").length == 3


@pytest.mark.parametrize(
    ("name", "content", "side"),
    [
        ("h.csv", "1,1,\n0,1,\n", "last"),
        ("h.tsv", "1\t1\t\n0\t1\t\n", "last"),
        ("h.csv", ";1;1\n;0;1", "first"),
    ],
)
def test_an_empty_column_gets_a_warning(read_file, name, content, side):
    with pytest.warns(InputWarning, match=f"the {side} column is empty"):
        read_file(content, name, ring="Z2")


def test_variable_is_a_key_and_a_flag(cli, tmp_path, read_file):
    (tmp_path / "two.txt").write_text(f"Hx =\n{H_ROWS}Hz =\n{G_ROWS}")
    case = {"ring": "Z2", "H": "two.txt", "variable": "Hz"}
    assert read_file(json.dumps(case), "c.json").H == G
    assert cli("export", tmp_path / "two.txt", "--ring", "Z2", "--variable", "Hx", "--json").json["H"] == H
    for changes, options, message in [
        ({"version": 3}, {}, "keys of version 4"),
        ({}, {"variable": "Hx"}, 'contradicts "variable"'),
        ({"H": H}, {}, "'variable' does not apply"),
        ({"variable": 1}, {}, '"variable" is a name'),
    ]:
        with pytest.raises(InputError, match=message):
            read_file(json.dumps(case | changes), "c.json", **options)
    with pytest.raises(InputError, match="has no name; leave --variable out"):
        read_file(H_ROWS, ring="Z2", variable="Hx")


def test_the_stored_cases_of_version_4_open(root):
    stored = (root / "tests/checker/stored/case_version4").glob("*.json")
    assert {path.stem: load_case(path).H for path in stored} == {"hz": [[0, 1, 3]], "in_struct": [[1, 2, 0]]}


STRAY_LINES = ["some stray words", "seed = 99", "x =", "Total 12", "?", "end", "note = see above", "G"]


def disturbed(rng, content, other):
    """The text with a second matrix, a stray line or an index column."""
    lines = content.splitlines()
    for name in ("", "G =\n", "A =\n", "# G\n", "Second matrix\n"):
        yield f"{content}\n\n{name}{other}"
        yield f"{name}{other}\n\n{content}"
        yield f"H =\n{content}\n\n{name}{other}"
    for stray in STRAY_LINES:
        place = rng.randint(0, len(lines))
        yield "\n".join([*lines[:place], stray, *lines[place:]])
    if "," in lines[-1]:
        header = ",".join(map(str, range(lines[-1].count(",") + 1)))
        for first in (0, 1):
            indexed = [f"{j},{line}" for j, line in enumerate(lines, first)]
            yield "\n".join([f",{header}", *indexed])


LAYOUTS = {name: form for name, form in (ANY_RING | BINARY).items() if form[2] is not None}


@pytest.mark.parametrize("layout", LAYOUTS)
def test_a_disturbed_file_gives_the_same_matrix_or_a_refusal(read_file, layout):
    rng, (suffix, write, options) = random.Random(layout), LAYOUTS[layout]
    for ring in ["GF(2)"] * 2 if layout in BINARY else rng.sample(list(RINGS), 2):
        matrix = random_matrix(rng, RINGS[ring])
        content, other = write(matrix), write([rng.sample(row, len(row)) for row in matrix])
        if layout == "floats":
            content, other = content.decode(), other.decode()
        if isinstance(content, bytes):
            changed = [content + other, content + b"stray\n"]
        else:
            changed = disturbed(rng, content.rstrip("\n"), other.rstrip("\n"))
        for variant in changed:
            with warnings.catch_warnings(action="ignore"):
                try:
                    case = read_file(variant, f"h.{suffix}", ring=ring, **options)
                except InputError:
                    continue
            assert matrix == case.H, variant


@pytest.mark.parametrize("format", ["lp", "mps", "ine"])
def test_a_disturbed_program_gives_the_same_polytope_or_a_refusal(tmp_path, format):
    rng, path = random.Random(format), tmp_path / f"p.{format}"
    content, other = (export(make_case("Z2", [row]), format) for row in ([1, 1, 1], [1, 1]))
    lines, variants = content.splitlines(), [content + other]
    for stray in ["some stray words", "Total 12", "?"] * 3:
        place = rng.randint(0, len(lines))
        variants.append("\n".join([*lines[:place], stray, *lines[place:]]))
    for variant in variants:
        path.write_text(variant)
        with warnings.catch_warnings(action="ignore"):
            try:
                found = vertices(path)
            except InputError:
                continue
        assert (found.vertices, found.rays, found.lines) == (4, 0, 0), variant  # one for each even word
