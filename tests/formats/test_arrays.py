"""What NumPy, SciPy, pandas and galois really write and hold, and damaged binary files."""

import contextlib
import io
import random
import struct
import subprocess
import sys
import zipfile

import numpy as np
import pytest

from lpverify import InputError, InputWarning, LimitExceeded, load_case, make_case
from lpverify.formats import text

pytestmark = pytest.mark.filterwarnings("error::lpverify.errors.InputWarning")

H = [[1, 2, 0, 0, 3, 0], [0, 0, 0, 0, 0, 0], [0, 3, 1, 0, 0, 2], [2, 0, 0, 1, 1, 0]]
SUPPORT = (np.array(H) != 0).astype(int).tolist()
PCHK = struct.pack("<11i", 0x5080, 3, 4, -1, 1, 2, -3, 2, 3, 4, 0)


def saved(save, *arguments, **named):
    stream = io.BytesIO()
    save(stream, *arguments, **named)
    return stream.getvalue()


@pytest.fixture
def read(tmp_path):
    def read(data, ring="Z4", name="h", **options):
        (tmp_path / name).write_bytes(data if isinstance(data, bytes) else data.encode())
        return load_case(tmp_path / name, ring=ring, **options).code.dense()

    return read


@pytest.mark.parametrize("dtype", ["u1", ">i4", "u8", "f2", "f8", "U3"])
def test_arrays_of_every_type_and_order(read, dtype):
    for array in (np.array(H).astype(dtype), np.asfortranarray(np.array(H).astype(dtype))):
        assert read(saved(np.save, array)) == make_case("Z4", array).code.dense() == H
        assert read(saved(np.savez, H=array, other=np.zeros(3))) == H


def test_truth_values_and_negative_entries(read):
    assert read(saved(np.save, np.array(H) != 0)) == SUPPORT
    assert read(saved(np.save, -np.array([[1, 3]]))) == [[3, 1]]


@pytest.mark.parametrize("container", ["matrix", "array"])
@pytest.mark.parametrize("form", ["csr", "csc", "coo", "dia", "bsr", "lil", "dok"])
def test_every_sparse_format_of_scipy(read, form, container):
    sparse = pytest.importorskip("scipy.sparse")
    options = {"blocksize": (2, 3)} if form == "bsr" else {}
    for dtype, expected in ((np.uint8, H), (float, H), (bool, SUPPORT)):
        matrix = getattr(sparse, f"{form}_{container}")(np.array(H, dtype), **options)
        assert make_case("Z4", matrix).code.dense() == expected
        if form not in ("lil", "dok"):  # SciPy does not save these
            assert read(saved(sparse.save_npz, matrix, compressed=dtype is float)) == expected


def test_scipy_repeats_stored_zeros_printing_and_matrix_market(read):
    sparse, files = pytest.importorskip("scipy.sparse"), pytest.importorskip("scipy.io")
    with pytest.warns(InputWarning, match="added as integers"):
        repeated = sparse.coo_array(([1, 2, 0], ([0, 0, 0], [1, 1, 0])), shape=(1, 3))
        assert read(saved(sparse.save_npz, repeated)) == [[0, 3, 0]]
    assert read(str(sparse.csr_array(H))) == H
    assert read(saved(files.mmwrite, sparse.csr_array(H))) == read(saved(files.mmwrite, np.array(H))) == H
    assert read(saved(files.mmwrite, np.array([[0, 1], [-1, 0]]))) == [[0, 1], [3, 0]]
    with pytest.raises(InputError, match="'lift' does not apply"):
        make_case("Z4", sparse.csr_array(H), lift=4)


@pytest.mark.parametrize("separator", [",", ";", "\t", " "])
def test_what_pandas_writes(read, separator):
    pandas = pytest.importorskip("pandas")
    plain = pandas.DataFrame(H)
    named = pandas.DataFrame(H, columns=[f"x{i}" for i in range(6)], index=[f"c{j}" for j in range(4)])
    for frame in (plain, plain.astype(float), named, plain.rename_axis("check"), named.rename_axis("check")):
        for options in ({}, {"index": False}, {"index": False, "header": False}):
            assert read(frame.to_csv(sep=separator, **options), name="h.csv") == H, (frame, options)
        assert make_case("Z4", frame).code.dense() == H
    assert read(str(plain)) == read(str(named)) == H
    assert read((plain != 0).to_csv(sep=separator)) == SUPPORT
    with pytest.raises(InputError, match="to_csv"):
        read(plain.to_json())


def test_galois_arrays_bring_their_field(read):
    galois = pytest.importorskip("galois")
    field = galois.GF(
        8, irreducible_poly="x^3+x^2+1", primitive_element="x", verify=False, compile="python-calculate"
    )
    array = field([[1, 2, 4], [0, 7, 5]])
    products = [[int(field(a) * field(b)) for b in range(8)] for a in range(8)]
    for ring, rows in ((None, array), ("GF(8)", array), (None, list(array)), (field, array.tolist())):
        code = make_case(ring, rows).code
        assert (code.dense(), list(map(list, code.ring.mul))) == ([[1, 2, 4], [0, 7, 5]], products)
    assert make_case(None, [[field(2), field(3)]]).code.ring.modulus == "x^3+x^2+1"
    for ring, options in (("Z8", {}), ("GF(4)", {}), ("GF(8)", {"modulus": "x^3+x+1"})):
        with pytest.raises(InputError, match=r"contradicts|ring of 8 elements"):
            make_case(ring, array, **options)
    assert read(repr(array), ring=None) == array.tolist()


def test_a_plain_array_is_read_without_scipy_or_galois(tmp_path):
    np.savez(tmp_path / "h.npz", H=[[0, 1]])
    script = "import sys, lpverify; print(lpverify.load_case(sys.argv[1], ring='Z2').code.dense(), "
    script += "{'scipy', 'galois'} & set(sys.modules))"
    result = subprocess.run(
        [sys.executable, "-c", script, tmp_path / "h.npz"], capture_output=True, text=True
    )
    assert result.stdout == "[[0, 1]] set()\n"


def test_a_pchk_file_with_an_empty_row(read):
    assert read(PCHK, ring=None) == [[1, 1, 0, 0], [0, 0, 0, 0], [0, 1, 1, 1]]


def csr(**changes):
    parts = {"format": b"csr", "shape": (2, 3), "data": [1, 1], "indices": [0, 2], "indptr": [0, 1, 2]}
    return saved(np.savez, **parts | changes)


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (saved(np.save, np.array([[1, None]])), "pickled objects"),
        (saved(np.savez, H=np.array([[1, None]])), "pickled objects"),
        (saved(np.save, np.zeros((2, 2, 2))), "two dimensions"),
        (saved(np.save, np.zeros((0, 2))), "cannot be 0 by 2"),
        (saved(np.save, np.array([[1, 0.5]])), "row 1, column 2: 0.5 is not an exact integer"),
        (saved(np.save, np.array([[np.nan]])), "nan is not an exact integer"),
        (saved(np.save, np.array([[1j]])), "complex"),
        (saved(np.save, np.array(H))[:-1], "does not fit"),
        (saved(np.save, np.array([[0, -1, 9]])), "--lift"),
        (saved(np.savez, hx=H, hz=H), "2 arrays \\('hx, hz'\\)"),
        (saved(np.savez, G=H), "--layout generator"),
        (saved(np.savez, H=H)[:-30], "damaged or cut short"),
        (csr(indices=[0, -1]), "as SciPy saves it"),
        (csr(indices=[0, 3]), "as SciPy saves it"),
        (csr(indices=[0, 0.5]), "not an exact integer"),
        (csr(indptr=[0, 5, 0]), "do not fit"),
        (saved(np.save, H) * 2, "more data follows"),
        (csr(indptr=[0, 10**12, 2]), "do not fit"),
        (csr(format=b"coo"), "no array 'row'"),
        (PCHK[:-4], "cut short"),
        (PCHK.replace(b"\3\0\0\0\4\0\0\0\0", b"\3\0\0\0\5\0\0\0\0"), "byte 36: 5 is neither"),
    ],
    ids=lambda value: value if isinstance(value, str) else "",
)
def test_refusals(read, data, message):
    with pytest.raises(InputError, match=message):
        read(data)


def test_limits_come_before_memory(read, monkeypatch):
    with pytest.raises(LimitExceeded, match="columns of H"):
        read(csr(shape=(2, 10**15)))
    with pytest.raises(LimitExceeded, match="rows of H"):
        read(struct.pack("<4i", 0x5080, 2**31 - 1, 3, 0))
    monkeypatch.setattr(text, "MAX_UNPACKED", 5000)
    with pytest.raises(LimitExceeded, match=r"the \.npz file unpacks"):
        read(saved(np.savez_compressed, H=np.ones((30, 30))))


def test_damaged_binary_files_never_crash_the_readers(read):
    def damaged(data):
        place = rng.randrange(len(data))
        return (
            data[:place]
            + rng.choice([b"", b"\xff", b"\0", b"9", b"(", b"f"])
            + data[place + rng.randint(0, 1) :]
        )

    def repacked(data):  # with checksums that hold, so that the damage reaches the arrays
        stream = io.BytesIO()
        with zipfile.ZipFile(io.BytesIO(data)) as old, zipfile.ZipFile(stream, "w") as new:
            victim = rng.choice(old.namelist())
            for name in old.namelist():
                new.writestr(name, damaged(old.read(name)) if name == victim else old.read(name))
        return stream.getvalue()

    rng = random.Random(0)
    blocks, diagonals = (
        csr(format=b"bsr", data=[[[1]], [[1]]]),
        csr(format=b"dia", data=[[1, 1, 1]], offsets=[1]),
    )
    for _ in range(150):
        samples = [
            *map(damaged, (PCHK, saved(np.save, H), csr())),
            *map(repacked, (csr(), blocks, diagonals)),
        ]
        for data in samples:
            with contextlib.suppress(InputError, InputWarning, LimitExceeded):
                assert all(0 <= h < 4 for row in read(data) for h in row)
