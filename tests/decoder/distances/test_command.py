"""The command, its report, and runs that stop early."""

import json
import re
from fractions import Fraction
from xml.etree import ElementTree

import numpy as np
import pytest

import lpverify
from lpverify import make_case
from lpverify.decoder.distances import trials
from lpverify.decoder.distances.distance import DistanceInterrupted, distance
from lpverify.errors import InputError
from lpverify.polyhedra.lp import highs
from tests.decoder.distances.test_values import random_case
from tests.support import HAMMING, write_case


def test_the_json_and_the_certificate(cli, root, tmp_path):
    result = cli(
        "distance", root / "cases/pg_2_2.json", "--trials", 8, "--certificate", tmp_path / "c", "--json"
    )
    wanted = {"max_fractional": "4", "corrects": 1, "fails": 2, "pseudodistance": {"lower": 16, "upper": 16}}
    assert (result.status, {key: result.json[key] for key in wanted}) == (0, wanted)
    assert result.json["pseudoweight"] == {"lower": 4, "upper": 4}
    [verified] = cli("verify", tmp_path / "c", "--json").json["cases"]
    assert (verified["bounds"]["max_fractional"], verified["corrects"], verified["fails"]) == (
        ["4", "4"],
        1,
        2,
    )


def test_what_is_infinite_is_null_in_json_and_has_no_picture(cli, tmp_path):
    (tmp_path / "one.json").write_text('{"ring": "GF(3)", "H": [[1, 0], [1, 2]]}')
    result = cli("distance", tmp_path / "one.json", "--out", tmp_path / "out", "--json")
    assert (result.status, result.json["max_fractional"], result.json["fails"]) == (0, None, None)
    assert result.json["pseudodistance"] == {"lower": None, "upper": None}
    assert "no point but the zero word" in (tmp_path / "out/one.distance.md").read_text("utf-8")
    assert not list(tmp_path.glob("out/*.svg"))


def test_the_report_links_its_pictures_and_keeps_text_as_text(cli, tmp_path):
    case = {"name": "z4", "description": "<b>a|b</b>", "ring": "Z4", "H": [[1, 1, 2], [0, 1, 1]]}
    (tmp_path / "z4.json").write_text(json.dumps(case))
    result = cli("distance", tmp_path / "z4.json", "--trials", 8, "--out", tmp_path)
    report = (tmp_path / "z4.distance.md").read_text("utf-8")
    assert "&lt;b&gt;a\\|b" in report
    assert "search of 8 trials" in report
    links = re.findall(r"\]\((.*?)\)", report)
    assert len(links) == 3
    assert all(f"wrote {tmp_path / link}" in result.out for link in links)
    assert all(ElementTree.parse(tmp_path / link).getroot().tag.endswith("svg") for link in links[:2])


def test_the_committed_report_is_about_the_tanner_case_and_says_what_its_certificate_proves(root):
    path = root / "reports/distance/tanner.distance.cert.json"
    code, result = lpverify.load_case(root / "cases/tanner.json").code, lpverify.verify(path)
    rows = [[[31 * c + (t + 5**r * 2**c) % 31 + 1, 1] for c in range(5)] for r in range(3) for t in range(31)]
    assert json.loads(path.read_text("utf-8"))["H"]["rows"] == rows
    assert [[[i + 1, 1] for i in check.columns] for check in code.checks] == rows
    assert (result["bounds"]["fractional"], result["corrects"], result["fails"]) == (["156/19"] * 2, 4, 5)
    assert Fraction(result["bounds"]["pseudodistance"][1]) / 4 <= Fraction("16.4037")
    low, high = result["bounds"]["parity_facets"]
    assert (low, f"{float(Fraction(low)):.4f}") == (high, "8.3498")
    report = (root / "reports/distance/tanner.distance.md").read_text("utf-8")
    assert low in report
    assert "parity facets alone therefore gives 8.3498" in report
    # Its published minimum distance, with a codeword that attains it.
    assert "| minimum Hamming distance | 20 |" in report
    [listed] = re.findall(r"A codeword of weight 20 has its ones in the columns (.*)\.", report)
    ones = set(map(int, listed.split(", ")))
    assert len(ones) == 20
    assert all(len(ones & {column for column, _ in row}) % 2 == 0 for row in rows)


def test_any_number_of_workers_finds_the_same(no_listing):
    case = random_case("GF(2)", 1, 14, 24, (4, 5))
    alone, shared, reseeded = (
        distance(case, seed=s, trials=24, workers=w) for s, w in ((5, 1), (5, 2), (6, 1))
    )
    assert (alone.certificate, alone.spectrum) == (shared.certificate, shared.spectrum)
    assert alone.spectrum != reseeded.spectrum


def interrupt_after(monkeypatch, calls):
    """Ctrl-C, once, in place of that run of HiGHS."""
    run, remaining = highs.run, iter(range(calls, -(10**9), -1))

    def interrupted(model):
        if next(remaining) == 0:
            raise KeyboardInterrupt
        return run(model)

    monkeypatch.setattr(highs, "run", interrupted)


@pytest.mark.parametrize(("ring", "weights"), [("GF(2)", (4, 5)), ("Z4", (3,))])
def test_ctrl_c_at_any_point_leaves_true_and_certified_bounds(
    monkeypatch, tmp_path, no_listing, ring, weights
):
    case = random_case(ring, 2, 10, 12, weights)
    whole, stops = distance(case, trials=16, workers=1), []
    for calls in (0, 2, 5, 12, 25, 60, 90, 110, 140):
        with monkeypatch.context() as patch:
            interrupt_after(patch, calls)
            try:
                distance(case, trials=16, workers=1, certificate=tmp_path / "c")
            except DistanceInterrupted as interruption:
                stops.append(part := interruption.result)
            else:
                break
        assert part.stopped == ("cut short by Ctrl-C",)
        assert part.max_fractional_bounds.lower <= whole.max_fractional <= part.max_fractional_bounds.upper
        assert part.pseudodistance.lower <= whole.pseudodistance.upper <= part.pseudodistance.upper
        assert lpverify.verify(tmp_path / "c")["corrects"] == part.corrects <= whole.corrects
    assert stops[0].max_fractional is None
    assert stops[-1].max_fractional == whole.max_fractional
    assert stops[-1].spectrum


def test_the_command_prints_the_guarantee_after_ctrl_c_in_the_search(cli, root, monkeypatch):
    def interrupted(*_):
        raise KeyboardInterrupt

    monkeypatch.setattr(trials, "run_batch", interrupted)
    result = cli("distance", root / "cases/tanner.json", "--workers", 1, "--json")
    assert (result.status, result.json["stopped"]) == (130, ["cut short by Ctrl-C"])
    assert (result.json["max_fractional"], result.json["corrects"]) == ("156/19", 4)


@pytest.mark.parametrize(("option", "value"), [("--max-lp-work", 150), ("--max-lp-variables", 5)])
def test_a_limit_leaves_the_bounds_apart_and_is_named(cli, root, tmp_path, option, value):
    arguments = ["--no-symmetry", "--trials", 0, option, value, "--certificate", tmp_path / "c"]
    result = cli("distance", root / "cases/eg_2_4.json", *arguments, "--max-enumeration", 1)
    assert result.status == 3
    assert f"raise it with {option}" in result.out
    assert "always corrects            at least 0 symbol errors" in result.out
    assert cli("verify", tmp_path / "c").status == 3


@pytest.mark.parametrize(
    "arguments", [{"seed": -1}, {"trials": 1.5}, {"workers": 0}, {"guarantee_only": True, "trials": 4}]
)
def test_a_bad_argument_is_refused(arguments):
    with pytest.raises(InputError, match=list(arguments)[-1]):
        distance(make_case("GF(2)", [[1, 1]]), **arguments)


def test_a_file_that_cannot_be_written_is_refused(cli, root, tmp_path):
    result = cli("distance", root / "cases/tanner.json", "--certificate", tmp_path)
    assert result.status == 2
    assert "cannot write" in result.err


def test_a_result_shows_in_a_notebook():
    shown = distance(make_case("GF(2)", [[1, 1, 0], [0, 1, 1]]), guarantee_only=True)._repr_markdown_()
    assert "| always corrects | 1 symbol error |" in shown


def test_the_worst_pseudocodeword_is_shown_and_its_report_holds_all_of_it(cli, tmp_path):
    # The repetition code of length 40 over GF(3) has only the multiples of one word.
    matrix = [[1 if i == j else 2 if i == j + 1 else 0 for i in range(40)] for j in range(39)]
    result = cli("distance", write_case(tmp_path, "GF(3)", matrix), "--trials", 0, "--out", tmp_path)
    assert "the worst pseudocodeword found is not zero in 40 of the columns" in result.out
    assert "and 32 more, none heavier" in result.out
    report = (tmp_path / "case.distance.md").read_text("utf-8")
    assert re.findall(r"^\| (\d+) \| 1 \| `", report, re.MULTILINE) == [str(i) for i in range(1, 41)]


def test_every_line_of_a_punctured_case_says_what_it_assumes(cli, tmp_path):
    case = write_case(tmp_path, "GF(2)", HAMMING, puncture="1-2")
    result = cli("distance", case, "--trials", 8, "--out", tmp_path)
    figures = result.out.split("  the worst")[0].splitlines()[1:]
    assert len(figures) == 7
    assert all("punctured columns" in line for line in figures)
    assert "no guarantee for the code as it is really sent" in (tmp_path / "case.distance.md").read_text(
        "utf-8"
    )
    assert cli("distance", case, "--guarantee-only", "--json").json["punctured_columns_counted"] == [1, 2]
    assert "minimum pseudodistance 12, if the punctured columns were sent too" in cli("vertices", case).out


@pytest.mark.parametrize("command", ["distance", "vertices"])
@pytest.mark.parametrize(
    ("ring", "channel", "zero_word_only"),
    [("GF(9)", "psk", True), ("GF(8)", "psk", True), ("GF(8)", "bpsk", False), ("Z9", "psk", False)],
)
def test_a_figure_for_the_zero_word_only_says_so(cli, tmp_path, command, ring, channel, zero_word_only):
    arguments = [command, write_case(tmp_path, ring, [[1, 1]]), "--channel", channel]
    arguments += ["--trials", 0] if command == "distance" else []
    lines = cli(*arguments).out.splitlines()
    figures = [line for line in lines if re.search(r"(pseudodistance|nearest codeword) +[~≈\d]", line)]
    assert figures
    assert all(("for the zero word only" in line) == zero_word_only for line in figures)
    assert cli(*arguments, "--json").json["zero_word_only"] is zero_word_only


@pytest.mark.parametrize("command", ["distance", "vertices"])
def test_bpsk_needs_bits(cli, tmp_path, command):
    result = cli(command, write_case(tmp_path, "GF(3)", [[1, 1]]), "--channel", "bpsk")
    assert (result.status, "2^m elements" in result.err) == (2, True)


def test_the_minimum_distance_stands_beside_the_pseudodistance(cli, tmp_path):
    case = write_case(tmp_path, "GF(2)", HAMMING)
    found = cli("distance", case, "--trials", 8, "--out", tmp_path, "--json").json["hamming"]
    assert (found["lower"], found["upper"], sum(found["codeword"])) == (3, 3, 3)
    assert not (np.array(HAMMING) @ found["codeword"] % 2).any()
    report = (tmp_path / "case.distance.md").read_text("utf-8")
    assert "| Hamming distance, and AWGN pseudoweight | 3 | 3 |" in report
    assert cli("distance", case, "--guarantee-only", "--json").json["hamming"] is None

    alone = cli("distance", case, "--hamming", "--certificate", tmp_path / "c", "--json")
    [verified] = cli("verify", tmp_path / "c", "--json").json["cases"]
    assert (alone.status, alone.json["hamming"]["lower"], verified["hamming"]["upper"]) == (0, 3, 3)


def test_a_chosen_limit_on_the_hamming_search_is_named(cli, root):
    arguments = ["--trials", 0, "--no-fractional", "--max-nodes", 3, "--workers", 1, "--json"]
    result = cli("distance", root / "cases/tanner.json", *arguments)
    assert (result.status, result.json["corrects"]) == (3, 4)
    assert result.json["hamming"]["lower"] < 20
    assert "--max-nodes" in result.json["stopped"][0]


@pytest.mark.parametrize("options", [["--checkpoint", "c"], ["--hamming", "--trials", 8]])
def test_an_option_of_the_other_job_is_refused(cli, root, options):
    result = cli("distance", root / "cases/tanner.json", *options)
    assert (result.status, "--hamming" in result.err) == (2, True)
