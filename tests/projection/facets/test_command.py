"""`lpverify facets` as a user runs it."""

import pytest

from tests.support import write_case


def test_the_tables_of_a_parity_check(cli):
    result = cli("facets", "--ring", "GF(2)", "--weight", 5)
    assert result.status == 0
    assert "26 facets in 2 orbits; 16 local codewords, dimension 5" in result.out
    assert (
        "  orbit 2: 16 facets, with 5 words on each; the sum is at least 1\n"
        "           symbol  0  1\n"
        "    positions 1-4  0  1\n"
        "       position 5  1  0\n"
    ) in result.out
    assert "not replayed" in result.out


def test_the_command_and_verify_give_the_same_classes(cli, tmp_path):
    case = write_case(tmp_path, "GF(3)", [[1, 2, 1, 0], [0, 2, 2, 2], [1, 0, 0, 1]])
    listed = cli("facets", case, "--certificate", tmp_path / "c.json", "--json")
    [verified] = cli("verify", tmp_path / "c.json", "--json").json["cases"]
    for document in (listed.json, verified):
        counts = [(each["entries"], each["facets"], each["orbits"]) for each in document["classes"]]
        assert counts == [([1, 1], 3, 1), ([1, 1, 1], 27, 2)]
    assert [each["rows"] for each in listed.json["classes"]] == [[3], [1, 2]]


@pytest.mark.parametrize("suffix", ["ine", "lp"])
def test_the_list_describes_the_decoding_polytope(cli, tmp_path, suffix):
    case = write_case(tmp_path, "Z4", [[3, 2, 1, 0, 0], [0, 1, 3, 3, 0], [0, 0, 0, 0, 0]])
    assert cli("facets", case, "--out", tmp_path / f"list.{suffix}").status == 0
    compared = cli("compare", tmp_path / f"list.{suffix}", case, "--out", tmp_path, "--json")
    assert compared.json["relation"] == "equal"


def test_a_list_on_standard_output(cli):
    lines = cli("facets", "--ring", "Z2", "--weight", 3, "--format", "ine").out.splitlines()
    assert set(lines[lines.index("begin") + 2 : -1]) == {"0 1 1 -1", "0 1 -1 1", "0 -1 1 1", "2 -1 -1 -1"}


def test_a_report(cli, tmp_path):
    case = write_case(tmp_path, "Z4", [[1, 1]], name="pair")
    result = cli("facets", case, "--out", tmp_path / "out", "--certificate", tmp_path / "c.json")
    report = (tmp_path / "out/pair.facets.md").read_text()
    assert "4 facets in 1 orbit; 4 local codewords, dimension 3, with 3 equations" in report
    assert "(pair.facets.cert.json)" in report and "pair.facets.md" in result.out
    assert cli("verify", tmp_path / "out").status == 0


@pytest.mark.parametrize(
    ("arguments", "complaint"),
    [
        ([], "both --ring and --weight"),
        (["--ring", "Z4"], "both --ring and --weight"),
        (["case.json", "--weight", "3"], "not both"),
        (["--ring", "Z4", "--weight", "0"], "positive"),
        (["--ring", "GF(6)", "--weight", "3"], "GF(6)"),
        (["--ring", "Z4", "--weight", "3", "--lift", "2"], "--lift is for a matrix file"),
        (["case.json", "--format", "lp", "--json"], "standard output"),
        (["case.json", "--format", "lp", "--out", "new/"], "folder"),
        (["case.json", "--format", "lp", "--out", "."], "folder"),
        (["case.json", "--out", "case.json"], "folder"),
    ],
)
def test_bad_usage(cli, tmp_path, monkeypatch, arguments, complaint):
    monkeypatch.chdir(tmp_path)
    write_case(tmp_path, "Z2", [[1, 1]])
    result = cli("facets", *arguments)
    assert result.status == 2 and complaint in result.err
