"""One matrix over GF(8), and one binary matrix, written by hand in every dialect."""

import contextlib

import pytest
from hypothesis import given, settings, strategies as st

from lpverify import InputError, LimitExceeded, load_case
from lpverify.algebra.structure import power

# With a^3 = a + 1, the entries 1, 2, 3, 7 are a^0, a^1, a^3, a^5.
H = [[1, 2, 0, 3], [0, 7, 1, 2]]
WEIGHTS = "1 2 1 2\n3 3\n"
DAVEY = "4 2 8\n2 3\n" + WEIGHTS + "1 1\n1 2 2 7\n2 1\n1 3 2 2\n1 1 2 2 4 3\n2 7 3 1 4 2\n"
MARKET = "%%MatrixMarket matrix coordinate integer general\n"
DIALECTS = {
    "davey.alist": (DAVEY, {}),
    "padded.alist": (DAVEY.replace("\n1 1\n", "\n1 1 0 0\n").replace("\n2 1\n", "\n2 1 0 0\n"), {}),
    "powers.alist": ("4 2 8\n2 3\n" + WEIGHTS + "1 0\n1 1 2 5\n2 0\n1 3 2 1\n1 0 2 1 4 3\n2 5 3 0 4 1\n", {}),
    "rows.txt": ("4 2 8\n" + WEIGHTS + "1 0 2 1 4 3\n2 5 3 0 4 1\n", {}),
    "shifted.txt": ("4 2 8\n" + WEIGHTS + "0 1 3\n1 2 3\n1 2 4\n6 1 2\n", {"entries": "exponent+1"}),
    "blocks.txt": ("4 2 8\n" + WEIGHTS + "0 1 3\n1 2 3\n1 2 3\n7 1 2\n", {"entries": "bits"}),
    "dense.txt": ("1 2 0 3\n0 7 1 2\n", {"ring": "GF(8)"}),
    "sheet.csv": ("c1;c2;c3;c4\n1;2;0;3\n0;7;1;2\n", {"ring": "GF(8)"}),
    "pandas.csv": (",0,1,2,3\n0,1,2,0,3\n1,0,7,1,2\n", {"ring": "GF(8)"}),
    "named.csv": (",x1,x2,x3,x4\nr1,1,2,0,3\nr2,0,7,1,2\n", {"ring": "GF(8)"}),
    "fenced.txt": ("```text\n1 2 0 3\n0 7 1 2\n```\n", {"ring": "GF(8)"}),
    "market.mtx": (MARKET + "% Field: GF(8)\n2 4 6\n1 1 0\n1 2 1\n1 4 3\n2 2 5\n2 3 0\n2 4 1\n", {}),
    "gap.txt": ("[ [ Z(2)^0, Z(2^3), 0*Z(2), Z(2^3)^3 ],\n  [ 0*Z(2), Z(2^3)^5, Z(2)^0, Z(2^3) ] ]\n", {}),
    "magma.txt": ("[    1   $.1     0 $.1^3]\n[    0 $.1^5     1   $.1]\n", {"ring": "GF(8)"}),
    "sage.txt": ("[1 a 0 a + 1]\n[0 a^2 + a + 1 1 a]\n", {"ring": "GF(8)"}),
    "numpy.txt": ("array([[1, 2, 0, 3],\n       [0, 7, 1, 2]])\n", {"ring": "GF(8)"}),
    "matlab.txt": ("H =\n\n     1     2     0     3\n     0     7     1     2\n", {"ring": "GF(8)"}),
    "literal.txt": ("H = [1 2 0 3; 0 7 1 2];\n", {"ring": "GF(8)"}),
}
BINARY = "3 2\n2 2\n1 2 1\n2 2\n1 0\n1 2\n2 0\n1 2\n2 3\n"
SAVINGS = {
    "plain": str.encode,
    "marked": lambda text: text.encode("utf-8-sig"),
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "tabs and blank lines": lambda text: text.replace(" ", "\t").replace("\n", "\n\n").encode(),
    "comment": lambda text: (text + "# made by hand\n").encode(),
    "title": lambda text: ("Parity check matrix\n" + text).encode(),
}


def read(tmp_path, name, text, **options):
    (tmp_path / name).write_bytes(text if isinstance(text, bytes) else text.encode())
    return load_case(tmp_path / name, **options)


@pytest.mark.parametrize("saving", SAVINGS)
@pytest.mark.parametrize("name", DIALECTS)
def test_every_dialect_however_it_was_saved(tmp_path, name, saving):
    text, options = DIALECTS[name]
    case = read(tmp_path, name, SAVINGS[saving](text), **options)
    assert (case.code.ring.name, case.code.dense()) == ("GF(8)", H)
    assert "x^3+x+1" in case.encoding


@pytest.mark.parametrize("text", [BINARY, BINARY.replace(" 0", ""), "3 2\n2 2\n1\n1 2\n2\n"])
def test_binary_alists(tmp_path, text):
    assert read(tmp_path, "h.alist", text).code.dense() == [[1, 1, 0], [0, 1, 1]]


def test_a_case_may_point_to_a_matrix_file(tmp_path):
    (tmp_path / "h.txt").write_text(DIALECTS["shifted.txt"][0])
    assert read(tmp_path, "c.json", '{"H": "h.txt", "entries": "exponent+1"}').code.dense() == H


@pytest.mark.parametrize(
    ("name", "text", "options", "message"),
    [
        ("h.txt", DIALECTS["blocks.txt"][0], {}, "--entries bits .* or --entries exponent\\+1"),
        ("h.alist", DAVEY.replace("7", "6"), {}, "--entries bits .* or --entries exponent "),
        ("h.txt", "1 2 3\n", {}, "--ring"),
        ("h.alist", DAVEY.replace("4 3\n", "4 5\n"), {}, "line 9: the halves disagree: row 1, column 4"),
        ("h.alist", BINARY.replace("2 3\n", "1 3\n"), {}, "line 9: the halves disagree"),
        ("h.alist", BINARY.replace("3 2", "999999999 2", 1), {}, "header promises 999,999,999"),
        ("h.txt", "1 0 1\n1 1 0\n1 1\n", {"ring": "Z2"}, "line 3: the matrix is ragged"),
        ("h.txt", "1 0 1\n1 4 1\n", {"ring": "GF(4)"}, "line 2: row 2, column 2 of H: 4 is outside 0..3"),
        ("h.txt", "[[1 0 ... 1]]", {"ring": "Z2"}, "not printed"),
        ("h.csv", ",0,1,1\n0,1,1,0\n", {"ring": "Z2"}, "line 1: cell 1 is empty"),
        ("h.csv", "0,1,1\n#DIV/0!,0,1\n", {"ring": "Z2"}, "line 2: #DIV/0! is a spreadsheet's error"),
        ("h.csv", "0,1,#N/A\n1,0,#N/A\n", {"ring": "Z2"}, "line 1: #N/A is a spreadsheet's error"),
        ("h.txt", "", {}, "no matrix"),
        ("c.json", '{"ring": "Z4", "h": [[1]]}', {}, "unknown key 'h'; did you mean 'H'"),
        ("c.json", '{"ring": "Z4", "H": [[1]], "H": [[2]]}', {}, "given twice"),
        ("c.json", '{"ring": "Z4", "H": [[1, true]]}', {}, "row 1, column 2"),
        ("c.json", '{"ring": "Z4", "H": [[1]],}', {}, "line 1, column 27"),
        ("c.json", '{"name": "../x", "ring": "Z4", "H": [[1]]}', {}, "becomes a file name"),
        ("c.json", '{"ring": "Z4", "H": [[1]], "expect": {"u-equal-q": "refuted"}}', {}, "'u-equals-q'"),
        ("c.json", '{"ring": "Z4", "H": [[1]]}', {"ring": "GF(4)"}, "the case is over Z4"),
        pytest.param("c.json", '{"H": ' + "[" * 10**5, {}, "nested too deeply", id="deep"),
    ],
)
def test_what_cannot_be_read_gives_the_file_the_place_and_the_cause(tmp_path, name, text, options, message):
    with pytest.raises(InputError, match=f"{name}: .*{message}"):
        read(tmp_path, name, text, **options)


def test_a_huge_exponent_is_reduced(tmp_path):
    text = '{"ring": "GF(4)", "H": [["a^1' + "0" * 300 + '"]]}'
    assert read(tmp_path, "c.json", text).code.dense() == [[2]]  # 10^300 ≡ 1 modulo 3


CASE = (
    '{"name": "n", "ring": "GF(2)[u]/(u^2)", "H": [[1, "u+1"], [0, 2]], "expect": {"u-equals-q": "refuted"}}'
)
PIECES = [
    *'0179-^*()[]{},;:" \n\\xuaZ.e',
    "null",
    "true",
    "1e999",
    "9" * 30,
    "GF(",
    "[[",
    "\ud800",
    "\\ud800",
]


@settings(max_examples=500)
@given(st.sampled_from([("c.json", (CASE, {})), *DIALECTS.items()]), st.data())
def test_damaged_files_never_crash_the_readers(tmp_path, sample, data):
    name, (text, options) = sample
    for _ in range(data.draw(st.integers(1, 3))):
        start = data.draw(st.integers(0, len(text)))
        piece, gap = data.draw(st.sampled_from(["", *PIECES])), data.draw(st.integers(0, 4))
        text = text[:start] + piece + text[start + gap :]
    with contextlib.suppress(InputError, LimitExceeded):
        code = read(tmp_path, name, text.encode(errors="surrogatepass"), **options).code
        assert all(0 < h < code.ring.size for check in code.checks for h in check.entries)


def test_public_files_of_one_matrix_export_alike(shared, cli):
    def exported(name, *options):
        result = cli(
            "export", shared / "matrices" / name, "--format", "json", "--modulus", "x^6+x+1", *options
        )
        assert result.status == 0
        return result.out

    assert (
        exported("gf64_16_8_kl_full.alist", "--entries", "exponent")
        == exported("gf64_16_8_kl_rows.txt")
        == exported("gf64_16_8_ubs.txt", "--entries", "exponent+1")
    )
    bits = ("--entries", "bits")
    assert exported("gf64_beidou_96_48_blocks.txt", *bits) == exported("gf64_beidou_96_48_davey.alist", *bits)


def test_the_public_binary_image_is_that_of_the_public_matrix(shared):
    code = load_case(shared / "matrices/gf64_16_8_kl_rows.txt", modulus="x^6+x+1").code
    image = [
        [code.ring.mul[h][power(code.ring, 2, b)] >> a & 1 for h in row for b in range(6)]
        for row in code.dense()
        for a in range(6)
    ]
    assert load_case(shared / "matrices/gf64_16_8_binary_image_dense.txt", ring="Z2").code.dense() == image
