"""A run of `check` says what it checked, is never green for what it did not, and keeps what it has."""

import json
import re
import subprocess
import sys
import time
from xml.etree import ElementTree

import pytest

from lpverify import InputError, check, check_all, make_case, verify
from lpverify.claims import check_many
from lpverify.claims.provers import flow_decomposition
from tests.support import write_case

QUICK = ["--evidence", "theorem", "--workers", 1]


def test_cases_in_subfolders_are_checked(cli, tmp_path):
    folder = tmp_path / "cases"
    (folder / "deep/er").mkdir(parents=True)
    (folder / ".hidden").mkdir()
    (tmp_path / "elsewhere").mkdir()
    (folder / "linked").symlink_to(tmp_path / "elsewhere")
    (folder / "deep/loop").symlink_to(folder)
    write_case(folder, "Z2", [[1, 1]], "top")
    write_case(folder / "deep/er", "Z4", [[1, 2]], "deep")
    write_case(folder / ".hidden", "Z2", [[1]], "hidden")
    write_case(tmp_path / "elsewhere", "Z3", [[1, 1]], "far")
    for _ in range(2):  # the second run meets the certificates of the first
        result = cli("check", folder, "--out", folder / "reports", *QUICK)
        assert result.status == 1
        assert result.out.endswith("checked 3 of 3 cases and 15 of 15 expectations; not as expected: deep\n")


def test_no_case_is_no_success():
    with pytest.raises(InputError, match="no case"):
        check_all([])


def test_expectations_that_were_not_tested_are_named(cli, tmp_path):
    expect = {"u-equals-q": "refuted", "size-bounds": "refuted", "s-equals-q": "certified"}
    arguments = ["check", write_case(tmp_path, "Z4", [[1, 2]], expect=expect), "--out", tmp_path]
    arguments += ["--claims", "s-equals-q,cascade-code"]
    out = cli(*arguments, "--junit", tmp_path / "j.xml").out
    assert "not tested, as --claims leaves them out: u-equals-q, size-bounds\n" in out
    assert out.endswith("checked 1 of 1 case and 2 of 4 expectations: as expected\n")
    skipped = ElementTree.parse(tmp_path / "j.xml").findall(".//skipped/..")
    assert [test.get("name") for test in skipped] == ["u-equals-q", "size-bounds"]
    document = cli(*arguments, "--json").json
    assert document["cases"][0]["untested"] == {"u-equals-q": "refuted", "size-bounds": "refuted"}
    assert (document["checked_cases"], document["checked_expectations"], document["expectations"]) == (
        1,
        2,
        4,
    )


def test_a_case_that_cannot_be_read_is_not_counted_as_checked(cli, tmp_path):
    cases = write_case(tmp_path, "Z2", [[1]], "good"), write_case(tmp_path, "GF(6)", [[1]], "bad")
    out = cli("check", *cases, "--out", tmp_path / "out", *QUICK).out
    assert out.endswith("checked 1 of 2 cases and 5 of 10 expectations; not as expected: bad\n")


@pytest.mark.parametrize("expect", [{}, {"u-equals-q": "certified"}])
def test_expected_is_printed_only_if_the_case_asked_for_it(cli, tmp_path, expect):
    result = cli("check", write_case(tmp_path, "Z4", [[1, 2]], expect=expect), "--out", tmp_path, *QUICK)
    assert (result.status, "[EXPECTED certified]" in result.out) == (1, bool(expect))


def test_the_pytest_recipe_finds_its_cases_from_any_folder_and_fails_without_them(root, tmp_path):
    def run():
        command = [sys.executable, "-m", "pytest", "-q", "-p", "no:cacheprovider", tmp_path / "test_mine.py"]
        return subprocess.run(command, cwd=tmp_path / "elsewhere", capture_output=True).returncode

    [recipe] = re.findall(
        r"title=test_my_cases.py\n(.*?)```", (root / "docs/checking.md").read_text("utf-8"), re.S
    )
    (tmp_path / "test_mine.py").write_text(recipe)
    (tmp_path / "elsewhere").mkdir()
    assert run() != 0
    (tmp_path / "my_cases/deep").mkdir(parents=True)
    write_case(tmp_path / "my_cases/deep", "Z2", [[1, 1]])
    assert run() == 0


@pytest.fixture
def stuck_on_the_flows(monkeypatch):
    """Over GF(3) only, flow-decomposition is interrupted as by Ctrl-C."""
    original = flow_decomposition.prove

    def prove(subject, claim):
        if subject.code.ring.size == 3:
            raise KeyboardInterrupt
        return original(subject, claim)

    monkeypatch.setattr(flow_decomposition, "prove", prove)


@pytest.mark.usefixtures("stuck_on_the_flows")
def test_a_stopped_run_prints_and_writes_what_is_decided(cli, tmp_path):
    cases = [write_case(tmp_path, f"Z{q}", [[1, 1]], f"z{q}") for q in (2, 3, 5)]
    result = cli("check", *cases, "--out", tmp_path / "out", "--workers", 1, "--json")
    assert (result.status, result.json["stopped"]) == (130, "cut short by Ctrl-C")
    claims = [list(case["claims"].values()) for case in result.json["cases"]]
    assert [sum(claim["verdict"] != "undecided" for claim in found) for found in claims] == [8, 4, 0]
    assert claims[1][2]["basis"] == claims[2][0]["basis"] == "cut short by Ctrl-C"
    replayed = verify(tmp_path / "out/z3.cert.json")["claims"]
    decided = [name for name, claim in replayed.items() if claim["verdict"] != "undecided"]
    assert decided == ["u-equals-q", "u-repaired-equals-q", "cascade-code", "size-bounds"]
    assert "cut short by Ctrl-C" in (tmp_path / "out/z3.md").read_text("utf-8")


def test_the_time_limit_returns_the_decided_claims(monkeypatch):
    def endless(subject, claim):
        while True:
            time.sleep(0.01)

    case, claims = make_case("Z2", [[1, 1]]), ["u-equals-q", "flow-decomposition"]
    check(case, claims=claims, evidence="theorem")  # loads the modules
    monkeypatch.setattr(flow_decomposition, "prove", endless)
    result = check(case, claims=claims, evidence="theorem", time_limit=0.5)
    assert [claim.verdict for claim in result.claims.values()] == ["certified", "undecided"]
    assert (result.stopped, result.exit_status) == ("cut short by the time limit of 0.5 s", 3)
    assert json.loads(result.certificate)["claims"]["flow-decomposition"]["evidence"] == {
        "limit": result.stopped
    }


def test_a_finished_case_behind_a_slow_one_is_kept(monkeypatch):
    def run(self, function, items, on_stop):
        _, quick = items
        on_stop(quick, function(quick))
        raise KeyboardInterrupt
        yield

    monkeypatch.setattr(check_many.Workers, "run", run)
    with pytest.raises(KeyboardInterrupt) as stop:
        check_all([make_case("Z2", [[1]]), make_case("Z3", [[1]])], claims=["cascade-code"])
    assert [case.claims["cascade-code"].verdict for case in stop.value.result.cases] == [
        "undecided",
        "certified",
    ]


def test_the_fragment_is_written_only_on_request(cli, tmp_path):
    case, fragment = write_case(tmp_path, "Z2", [[1, 1]]), tmp_path / "case.tex"
    cli("check", case, "--out", tmp_path)
    assert not fragment.exists()
    assert cli("check", case, "--out", tmp_path, "--latex", "--json").json["cases"][0]["latex"] == str(
        fragment
    )
    assert fragment.read_text("utf-8") == check(case, latex=True).latex
