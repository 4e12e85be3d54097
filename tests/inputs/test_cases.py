"""What a Case shows, and the options for reading files that stand beside one."""

import inspect
import pickle
from typing import get_args

import pytest

import lpverify
from lpverify import InputError, InputWarning, export, make_case
from lpverify.inputs.cases import MatrixOptions
from lpverify.inputs.sources import open_source
from tests.support import HAMMING

AGREEING = {"ring": "GF(2^2)", "modulus": "x^2+x+1", "entries": "bits", "layout": "dense"}
CONTRADICTING = {
    "ring": "Z4",
    "modulus": "x^2+1",
    "entries": "exponent",
    "layout": "generator",
    "lift": 3,
    "variable": "G",
}


def takes_reading_options(function):
    options = inspect.signature(function).parameters.get("options")
    return options is not None and get_args(options.annotation) == (MatrixOptions,)


def call(name, case, **options):
    """The least call of a public function on a case of length 2 over GF(4)."""
    costs = [[1, 2, 3], [1, 2, 3]]
    arguments, keywords = {
        "check_all": ([[case]], {"claims": ["size-bounds"]}),
        "check": ([case], {"claims": ["size-bounds"]}),
        "compare": ([case, case], {}),
        "decode": ([case, costs], {}),
        "decode_many": ([case, [costs]], {}),
        "export": ([case, "lp"], {}),
        "formulation": ([case, "U"], {}),
        "map_point": ([case, {"w_1_0.0": 1}], {"source": "Q", "target": "U"}),
        "simulate": ([case, "symmetric", [0]], {"max_words": 1}),
    }.get(name, ([case], {}))
    result = getattr(lpverify, name)(*arguments, **keywords, **options)
    if name == "check_all" and result.cases[0].error:
        raise InputError(result.cases[0].error)


FUNCTIONS = [name for name in lpverify.__all__ if inspect.isfunction(getattr(lpverify, name))]
READERS = [name for name in FUNCTIONS if takes_reading_options(getattr(lpverify, name))]


def test_every_option_and_every_function_is_tried():
    assert {*CONTRADICTING, "puncture"} == MatrixOptions.__annotations__.keys()
    assert {"check", "compare", "decode", "export", "facets", "simulate", "vertices"} <= set(READERS)


@pytest.mark.parametrize("name", READERS)
def test_an_option_beside_a_case_must_agree_with_it(name):
    case = make_case("GF(4)", [[1, 2]])
    call(name, case, **AGREEING)
    for option, value in CONTRADICTING.items():
        with pytest.raises(InputError, match=f"{option}=.* contradicts the case"):
            call(name, case, **{option: value})


@pytest.mark.parametrize(
    "options",
    [{"lift": 3}, {"layout": "generator"}, {"entries": "exponent+1"}, {"modulus": "x^3+x^2+1"}],
    ids=str,
)
def test_the_options_that_made_a_case_agree_with_it(options):
    case = make_case("GF(8)", [[0, 1]], **options)
    assert export(case, "json", ring="GF(8)", **options) == export(case, "json", ring=case.ring)


def test_a_case_shows_what_it_holds():
    case = make_case("GF(2)", HAMMING, name="hamming")
    assert (case.H, case.ring.name, case.length, case.codewords) == (HAMMING, "GF(2)", 7, 16)
    assert repr(case) == (
        "<Case 'hamming': GF(2), H is 3 x 7, 12 nonzeros, read as a dense matrix; dimension 4, rate 4/7>"
    )
    assert pickle.loads(pickle.dumps(case)).H == HAMMING


@pytest.mark.parametrize(
    ("ring", "H", "options", "ending"),
    [
        ("GF(3)", [[1, 1, 1], [2, 2, 2]], {}, "; dimension 2, rate 2/3"),
        ("GF(2)", HAMMING, {"puncture": "7"}, "; dimension 4, rate 4/6; H includes 1 punctured column"),
        ("Z4", [[2, 2]], {}, "; 8 codewords"),
        ("Z4", [[1]], {}, "; 1 codeword"),
        (None, [[0, 1]], {"lift": 1000}, "blocks of size 1000"),
    ],
)
def test_the_summary_gives_the_size_of_the_code_where_that_is_quick(ring, H, options, ending):
    assert make_case(ring, H, **options).summary.endswith(ending)


def test_a_case_is_made_again_from_its_ring_and_its_matrix():
    case = make_case("GF(8)", [[1, 5]], modulus="x^3+x^2+1")
    assert make_case(case.ring, case.H).summary.startswith("GF(8) with x^3+x^2+1, H is 1 x 2")


def test_polytope_and_formulation_are_one_choice_of_export():
    case = make_case("Z4", [[1, 2]])
    assert " eq11_" in export(case, "lp", polytope="U") and " eq11_" not in export(case, "lp")
    with pytest.raises(InputError, match="two names for one choice"):
        export(case, "lp", polytope="U", formulation="S")
    with pytest.warns(InputWarning, match="U was not applied"):
        export(case, "alist", polytope="U")


def test_an_option_for_reading_does_not_pass_in_silence_beside_a_polyhedron(tmp_path):
    (tmp_path / "segment.lp").write_text("Minimize\n obj: x\nSubject To\n c: x <= 1\nEnd\n")
    for source in (tmp_path / "segment.lp", lpverify.formulation(make_case("Z2", [[1, 1]]), "Q")):
        with pytest.warns(InputWarning, match="lift is ignored"):
            open_source(source, lpverify.Limits(), lift=3, ring=None)
