"""MAT-files, as SciPy writes them."""

import io
import struct

import numpy as np
import pytest
from scipy.io import savemat
from scipy.sparse import csc_array

from lpverify import InputError, InputWarning, LimitExceeded
from lpverify.formats import text

pytestmark = pytest.mark.filterwarnings("error::lpverify.errors.InputWarning")

H = [[1, 3, 0, 0], [0, 2, 1, 0], [0, 0, 0, 0]]
FULL = np.array(H, float)


def mat(variables, **options):
    stream = io.BytesIO()
    savemat(stream, variables, **options)
    return stream.getvalue()


@pytest.mark.parametrize("options", [{}, {"do_compression": True}, {"format": "4"}])
@pytest.mark.parametrize(
    "variables",
    [
        {"H": FULL},
        {"H": csc_array(FULL)},
        {"G": FULL.T, "H": FULL.astype(np.uint8)},
        {"rate": 0.5, "pcm": csc_array(FULL), "N": 4, "note": "mine"},
    ],
)
def test_the_matrix_named_h_or_the_only_one_is_read(read_file, variables, options):
    assert read_file(mat(variables, **options), "h.mat", ring="Z4").code.dense() == H


@pytest.mark.parametrize("store", [np.array, csc_array])
def test_a_logical_matrix(read_file, store):
    assert read_file(mat({"H": store([[True, False]])}), "h", ring="Z2").code.dense() == [[1, 0]]


def test_scalars_beside_the_matrix_are_heeded(read_file):
    with pytest.warns(InputWarning, match="'Z = 3', but --lift is 2"):
        read_file(mat({"B": np.array([[0, -1]]), "Z": 3}), lift=2)
    with pytest.warns(InputWarning, match="a ring of 8 elements"):
        read_file(mat({"H": FULL, "q": 8}), ring="Z4")
    case = read_file(mat({"H": FULL, "prim_poly": 13}), ring="GF(8)")
    assert case.summary.startswith("GF(8) with x^3+x^2+1")


@pytest.mark.parametrize(
    ("data", "message"),
    [
        (mat({"A": FULL, "B": FULL}), r"2 arrays \('A, B'\)"),
        (mat({"G": FULL}), "--layout generator"),
        (mat({"n": 4}), "no matrix of numbers"),
        (mat({"H": "none"}), "'H' is not a matrix of numbers"),
        (mat({"H": np.ones((2, 2, 2))}), "two dimensions"),
        (mat({"H": FULL / 2}), "0.5 is not an exact integer"),
        (mat({"H": FULL * 1j}), "must be integers"),
        (mat({"H": FULL})[:-20], "damaged or cut short"),
        (bytes(range(256)), "damaged or cut short"),
    ],
    ids=range(9),
)
def test_refusals(read_file, data, message):
    with pytest.raises(InputError, match=f"h.mat: .*{message}"):
        read_file(data, "h.mat", ring="Z4")


def element(kind, content):
    return struct.pack("<II", kind, len(content)) + content + bytes(-len(content) % 8)


def matlab_object(name, class_name):
    """As MATLAB saves a string or a gf array: the class 17, and three names in the place of dimensions."""
    names = b"".join(element(1, text) for text in (name, b"MCOS", class_name))
    return element(14, element(6, struct.pack("<II", 17, 0)) + names + element(14, b""))


def test_matlabs_objects_are_accounted_for(read_file):
    title = matlab_object(b"title", b"string")
    assert read_file(mat({"pcm": FULL}) + title, ring="Z4").H == H
    assert read_file(mat({"H": FULL}) + matlab_object(b"encoder", b"table"), ring="Z4").H == H
    with pytest.raises(InputError, match=r"'H' is not a matrix of numbers.*g\.x"):
        read_file(mat({"perm": FULL[0]}) + matlab_object(b"H", b"gf") + title, ring="Z4")


def test_a_packed_variable_has_a_limit(read_file, monkeypatch):
    monkeypatch.setattr(text, "MAX_UNPACKED", 10_000)
    with pytest.raises(LimitExceeded, match="the MAT-file unpacks"):
        read_file(mat({"H": np.zeros((100, 100))}, do_compression=True), ring="Z2")


@pytest.mark.parametrize(("position", "byte"), [(176, 19), (176, 0), (145, 8)])
def test_damage_that_would_crash_scipy_is_refused(read_file, position, byte):
    data = bytearray(mat({"H": FULL, "n": 4}))
    data[position] = byte  # the type of the data of H, or its flag for complex numbers
    with pytest.raises(InputError, match="damaged"):
        read_file(bytes(data), ring="Z4")
