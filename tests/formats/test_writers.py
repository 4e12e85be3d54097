"""A code as an alist, a Matrix Market file or a generator matrix: what is written is read back the same."""

import io
from random import Random

import numpy as np
import pytest
from scipy.io import mmread

from lpverify import InputError, LimitExceeded, export, load_case, make_case
from tests.algebra.test_dual_codes import TRIANGULAR
from tests.support import HAMMING, words_of, write_case

pytestmark = pytest.mark.filterwarnings("error::lpverify.errors.InputWarning")

RINGS = [
    *((name, None) for name in ("GF(2)", "Z2", "GF(5)", "GF(4)", "GF(64)", "Z4", "Z6", "Z2 x Z4", "GR(4,2)")),
    *((name, None) for name in ("M2(GF(2))", "GF(2)[u]/(u^2)", "GF(2)[x]/(x^2+x+1)", TRIANGULAR)),
    ("GF(8)", "x^3+x^2+1"),
    ("GF(9)", "x^2+1"),
]


def random_cases(name, modulus):
    """Tiny ones, with zero rows and columns, more rows than columns, and puncturing."""
    random, size = Random(str(name)), make_case(name, [[1]], modulus=modulus).code.ring.size
    for _ in range(8):
        m, n = random.randint(1, 4), random.randint(1, 2 if size > 9 else 3)
        matrix = [[random.randrange(size) * (random.random() < 0.7) for _ in range(n)] for _ in range(m)]
        yield make_case(name, matrix, modulus=modulus, puncture=random.sample(range(n), random.randrange(n)))


@pytest.mark.parametrize("format", ["alist", "mtx", "generator"])
@pytest.mark.parametrize(("name", "modulus"), RINGS, ids=range(len(RINGS)))
def test_what_is_written_is_read_back(read_file, name, modulus, format):
    for case in random_cases(name, modulus):
        back, ring = read_file(export(case, format), f"h.{format}"), case.code.ring
        assert (back.code.ring.add, back.code.ring.mul, back.punctured) == (
            ring.add,
            ring.mul,
            case.punctured,
        )
        if format == "generator":
            assert words_of(ring, back.code.dense()) == words_of(ring, case.code.dense())
        else:
            assert back.code.dense() == case.code.dense()


def test_a_binary_alist_is_mackays_and_has_no_comment():
    lines = export(make_case("GF(2)", [[1, 1, 0], [0, 1, 0]]), "alist").splitlines()
    assert lines == ["3 2", "2 2", "1 2 0", "2 1", "1 0", "1 2", "0 0", "1 2", "2 0"]


def test_a_non_binary_alist_has_pairs_and_ends_with_its_field():
    *lines, comment = export(make_case("GF(8)", [[1, 5]]), "alist").splitlines()
    assert lines == ["2 1 8", "1 2", "1 1", "2", "1 1", "1 5", "1 1 2 5"]
    assert comment == '# lpverify: {"ring": "GF(8)", "modulus": "x^3+x+1", "entries": "bits"}'


@pytest.mark.parametrize("ring", ["GF(11)", "Z8"])
def test_scipy_reads_the_matrix_market_file(ring):
    matrix = [[1, 0, 7], [0, 5, 0]]
    text = export(make_case(ring, matrix, puncture="1"), "mtx")
    assert mmread(io.StringIO(text)).toarray().tolist() == matrix


def test_an_extension_field_is_written_in_exponents_as_qdistrnd_reads_them():
    # With a² = a + 1 over GF(3), the codes 1, 3, 4 and 2 are a⁰, a¹, a² and a⁴.
    _, field, comment, *lines = export(make_case("GF(9)", [[1, 3, 0, 4, 2]]), "mtx").splitlines()
    assert field == "% Field: GF(9) PrimitiveP(x): x^2+2*x+2 Format: PowerInt"
    assert (comment[0], lines) == ("%", ["1 5 4", "1 1 0", "1 2 1", "1 4 2", "1 5 4"])


def test_the_command_says_that_sionna_cannot_read_the_comment_of_an_alist(cli, tmp_path):
    case = write_case(tmp_path, "GF(2)", [[1, 1, 1]], puncture="1")
    assert "Sionna" in cli("export", case, "--format", "alist").err
    plain = cli("export", case, "--format", "alist", "--puncture", "none")
    assert (plain.err, all(map(str.isdigit, plain.out.split()))) == ("", True)


def test_the_generator_of_the_hamming_code_is_systematic():
    rows = np.loadtxt(io.StringIO(export(make_case("GF(2)", HAMMING), "generator")), int)
    assert (rows == np.hstack([np.eye(4), np.array(HAMMING)[:, :4].T])).all()  # H is [A | I]


def test_a_long_generator_meets_a_limit():
    with pytest.raises(LimitExceeded, match="dense matrix"):
        export(make_case(None, [[0, 0]], lift=20_000), "generator")


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ({"ring": "Z8"}, "the file is over GF.8., but --ring"),
        ({"modulus": "x^3+x+1"}, "another polynomial"),
        ({"entries": "exponent"}, 'contradicts "entries"'),
    ],
)
def test_a_flag_may_not_contradict_the_comment(read_file, options, message):
    text = export(make_case("GF(8)", [[1, 5]], modulus="x^3+x^2+1"), "alist")
    assert read_file(text, ring="GF(8)", entries="bits").code.ring.mul[2][4] == 5  # a³ = a² + 1
    with pytest.raises(InputError, match=message):
        read_file(text, **options)


@pytest.mark.parametrize(
    ("comment", "message"),
    [
        ('{"rign": "Z4"}', "line 2: unknown key 'rign'; did you mean 'ring'"),
        ('{"ring": "Z4"', "line 2: .*not valid JSON"),
        ("{}\n# lpverify: {}", "a second comment"),
    ],
)
def test_a_bad_comment_is_refused(read_file, comment, message):
    with pytest.raises(InputError, match=message):
        read_file(f"1 2\n# lpverify: {comment}\n")


def test_the_stored_files_with_a_comment_open(root):
    found = {}
    for path in (root / "tests/checker/stored/case_comment").iterdir():
        case = load_case(path)
        found[path.name] = (case.summary.partition(",")[0], case.code.dense(), case.punctured)
    assert found == {
        "h.alist": ("GF(8) with x^3+x^2+1", [[1, 5]], (0,)),
        "h.mtx": ("Z4", [[1, 2]], ()),
        "g.txt": ("GF(3)", [[1, 1]], ()),
    }


def test_the_command(cli, tmp_path):
    case = write_case(tmp_path, "GF(3)", [[1, 2, 1]])
    assert cli("export", case, "--out", tmp_path / "h.alist", "--puncture", "3").status == 0
    assert load_case(tmp_path / "h.alist").punctured == (2,)
    outputs = [
        cli("export", case, "--format", "lp", flag, "S").out for flag in ("--polytope", "--formulation")
    ]
    assert outputs[0] == outputs[1] and outputs[0].startswith("\\ S of case")
    assert "folder" in cli("export", case, "--format", "mtx", "--out", tmp_path).err
