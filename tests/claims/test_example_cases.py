"""The project's own regression run: every example case, and every committed certificate."""

import json

import pytest

import lpverify
from tests.conftest import ROOT

CASES = sorted(ROOT.glob("cases/*.json"))


def verdicts(claims):
    return {claim: entry["verdict"] for claim, entry in claims.items()}


@pytest.mark.parametrize("case", CASES, ids=lambda path: path.stem)
def test_the_case_gives_what_it_expects(cli, case, tmp_path):
    result = cli("check", case, "--out", tmp_path, "--json")
    assert result.status == 0
    assert verdicts(result.json["cases"][0]["claims"]) == json.loads(case.read_text("utf-8"))["expect"]


@pytest.mark.parametrize("path", CASES, ids=lambda path: path.stem)
def test_the_committed_certificate_replays_and_is_about_the_case(path):
    case, certificate = lpverify.load_case(path), ROOT / f"reports/{path.stem}.cert.json"
    assert verdicts(lpverify.verify(certificate)["claims"]) == case.expect
    document = json.loads(certificate.read_text("utf-8"))
    assert document["ring"]["mul"] == list(map(list, case.code.ring.mul))
    assert document["H"]["rows"] == [[[i, h] for i, h in enumerate(row, 1) if h] for row in case.code.dense()]
    assert f"({path.stem}.md)" in (ROOT / "reports/README.md").read_text("utf-8")


def test_no_committed_certificate_is_left_out():
    assert {p.name for p in ROOT.glob("reports/*.cert.json")} == {f"{p.stem}.cert.json" for p in CASES}
