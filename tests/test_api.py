"""The public names: those of each release stay, and each is documented and typed."""

import inspect
import json
import re
import subprocess
import sys
import typing
from dataclasses import fields, is_dataclass
from fractions import Fraction
from functools import partial
from pathlib import Path

import pytest

import lpverify
from lpverify.cli.commands import build_parser

# The parameters of release 0.1.0. Those after the star are keywords.
RELEASED = {
    "Case": "name code expect description encoding is_bare_matrix *",
    "CheckResult": "name claims certificate *",
    "ClaimResult": "verdict basis expected *",
    "Comparison": "relation a_in_b b_in_a certificate *",
    "Decoding": "status objective f codeword certificate *",
    "LimitExceeded": "what size limit option *",
    "Limits": "* ring_size length variables replay lp_variables sampled_variables compositions local_words "
    "listed_variables whole_dimension enumeration generators lp_work matrices",
    "Model": "name *",
    "check": "case * claims out evidence solver limits",
    "compare": "a b * keep solver limits",
    "decode": "case costs * formulation solver limits",
    "export": "case format * formulation limits",
    "load_case": "path * ring entries modulus limits",
    "make_case": "ring H * name modulus expect limits",
    "simulate": "case channel levels * seed errors max_words ml workers limits",
    "sizes": "case * limits",
    "verify": "certificate * limits",
    "vertices": "source * polytope cone limits",
}
READING = "entries modulus ring max-length max-ring-size"
RELEASED_FLAGS = {
    "check": f"{READING} claims evidence junit max-compositions max-enumeration max-listed-variables "
    "max-local-words max-lp-variables max-replay max-sampled-variables max-variables max-whole-dimension out "
    "scheduler solver vipr workers",
    "verify": "full max-steps",
    "vertices": f"{READING} checkpoint cone format max-enumeration max-variables no-symmetry out plot "
    "polytope tight top",
    "decode": f"{READING} certificate channel costs digits formulation max-replay max-variables probability "
    "received snr solver transitions",
    "simulate": f"{READING} channel checkpoint digits errors max-variables max-words ml out plot probability "
    "scheduler seed snr solver transitions workers",
    "export": f"{READING} costs format formulation max-enumeration max-variables out",
    "compare": f"{READING} keep max-enumeration max-generators max-lp-work max-replay max-variables "
    "out solver",
    "sizes": READING,
    "sweep": "max-compositions max-length max-lp-variables max-matrices max-replay max-ring-size "
    "max-variables report rings sample scheduler seed shapes solver workers",
}
# What each later release offered, read from its own signatures and parsers.
LATER_RELEASES = [json.loads(path.read_text()) for path in sorted(Path(__file__).parent.glob("stored/api_*"))]
FUNCTIONS = [name for name in lpverify.__all__ if name.islower()]


def offered_later(kind):
    return [entry for release in LATER_RELEASES for entry in release[kind].items()]


@pytest.mark.parametrize(("name", "parameters"), [*RELEASED.items(), *offered_later("parameters")])
def test_a_released_call_still_binds(name, parameters):
    leading, keywords = (part.split() for part in parameters.split("*"))
    signature = inspect.signature(getattr(lpverify, name))
    bound = signature.bind(*leading, **{keyword: keyword for keyword in keywords})
    assert bound.arguments == {parameter: parameter for parameter in leading + keywords}


@pytest.mark.parametrize("command", RELEASED_FLAGS)
def test_a_released_flag_is_still_offered(cli, command):
    offered = re.findall(r"^  --([a-z-]+)", cli(command, "--help-all").out, re.MULTILINE)
    assert {"json", *RELEASED_FLAGS[command].split()} <= set(offered)


@pytest.mark.parametrize(("command", "flags"), offered_later("options"))
def test_a_flag_of_a_later_release_is_still_taken(command, flags):
    parser = build_parser([command])._subparsers._group_actions[0].choices[command]
    assert set(flags.split()) <= parser._option_string_actions.keys()


@pytest.mark.parametrize(("name", "attributes"), offered_later("attributes"))
def test_a_class_of_a_later_release_keeps_its_attributes(name, attributes):
    public = getattr(lpverify, name)
    present = {*dir(public), *getattr(public, "__annotations__", {})}
    assert set(attributes.split()) <= present


def test_a_program_for_the_first_release():
    case = lpverify.make_case("Z4", [[1, 2]])
    result = lpverify.check(case, evidence="structural")
    assert (list(result.surprises), result.exit_status) == (["u-equals-q"], 1)
    assert lpverify.verify(result.certificate)["claims"]["s-equals-q"]["verdict"] == "certified"
    assert lpverify.sizes(case)["Q"] == {"variables": 6 + 4, "constraints": 4 + 1 + 6}
    assert repr(lpverify.vertices(case)) == "Vertices(vertices=4, rays=0, lines=0, integral=4)"
    assert lpverify.decode(case, [[1, "-1/2", 1], [2, 0, -1]]).objective == Fraction(-3, 2)
    [level] = lpverify.simulate(case, "symmetric", [0], max_words=5)
    assert (level["words"], level["word_errors"]) == (5, 0)
    for error in (lpverify.InputError, lpverify.LimitExceeded, lpverify.ProofError):
        assert issubclass(error, lpverify.LpverifyError)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_docstring_has_its_arguments_errors_and_an_example(name):
    function = getattr(lpverify, name)
    text = function.__doc__ + lpverify.check.__doc__ * (name == "check_all")
    named = set(re.findall(r"\w+", text))
    assert inspect.signature(function).parameters.keys() - {"limits", "time_limit"} <= named
    assert "Raises" in text or "raised" in text
    assert ">>> " in text


@pytest.mark.parametrize("name", FUNCTIONS)
def test_an_unknown_keyword_is_refused_with_the_nearest_known_one(name):
    function = getattr(lpverify, name)
    known = next(iter(inspect.signature(function).parameters))
    with pytest.raises(
        lpverify.InputError, match=f"no argument '{known}x'; the nearest is '{known}'"
    ) as refusal:
        function(**{known + "x": 1})
    assert isinstance(refusal.value, TypeError)  # as Python's own refusal is


def test_the_options_for_reading_a_file_count_as_known():
    with pytest.raises(lpverify.InputError, match="the nearest is 'modulus'"):
        lpverify.sizes(lpverify.make_case("Z2", [[1, 1]]), modulos="x+1")


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_signature_does_not_print_every_limit(name):
    assert "ring_size" not in str(inspect.signature(getattr(lpverify, name)))


WITH_CERTIFICATE = {
    "decode": {"costs": [[-2], [1], [3]]},
    "distance": {"trials": 0},
    "facets": {},
    "minimum_distance": {},
    "vertices": {},
}


@pytest.mark.parametrize(("name", "arguments"), WITH_CERTIFICATE.items())
def test_certificate_takes_the_same_values_everywhere(name, arguments, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    run = partial(getattr(lpverify, name), lpverify.make_case("Z2", [[1, 1, 1]]), **arguments)
    assert run(certificate=None).certificate == run(certificate=False).certificate
    text = run(certificate=True).certificate
    assert lpverify.verify(text)["decided"]
    assert not list(tmp_path.iterdir())
    assert run(certificate="proof.json").certificate == Path("proof.json").read_text() == text
    with pytest.raises(lpverify.InputError, match="certificate must be True, False or a path, not 3"):
        run(certificate=3)


def own_types(hint):
    if inspect.isclass(hint) and hint.__module__.startswith("lpverify"):
        yield hint
    for argument in typing.get_args(hint):
        yield from own_types(argument)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_what_a_function_returns_is_exported_and_shows_in_a_notebook(name):
    for result in own_types(typing.get_type_hints(getattr(lpverify, name))["return"]):
        assert getattr(lpverify, result.__name__) is result
        assert hasattr(result, "_repr_markdown_") or typing.is_typeddict(result)
        shown = (
            [field.name for field in fields(result) if field.name[0] != "_"] if is_dataclass(result) else []
        )
        for part in (part for field in shown for part in own_types(typing.get_type_hints(result)[field])):
            assert part.__name__ in {*lpverify.__all__, "Code"}


def test_sizes_and_export_load_no_numpy(root):
    program = (
        "import sys, lpverify; case = lpverify.load_case('cases/gf4_ldpc.json'); "
        "lpverify.sizes(case), lpverify.export(case, 'lp', formulation='S'); print('numpy' in sys.modules)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True, cwd=root) == "False\n"


def test_importing_the_package_loads_no_heavy_library():
    program = "import sys, lpverify; print({'numpy', 'flint', 'matplotlib', 'sympy'} & sys.modules.keys())"
    assert subprocess.check_output([sys.executable, "-c", program], text=True) == "set()\n"
