import json
import os
import re
import shutil
import signal
import subprocess
from xml.etree import ElementTree

import pytest

from lpverify import export, make_case, sizes
from lpverify.formats.programs.lp_reader import parse_lp
from tests.support import LPVERIFY, needs, wait_until, write_case


@pytest.mark.parametrize(
    ("more", "options", "status"),
    [
        ({}, [], 1),
        ({"expect": {"u-equals-q": "refuted"}}, [], 0),
        ({"expect": {"u-equals-q": "refuted", "composition-set": "certified"}}, [], 1),
        ({"expct": {}}, [], 2),
        ({"expect": {"u-equals-q": "refuted"}}, ["--max-replay", 1], 3),
        ({}, ["--claims", "size-bounds"], 0),
        ({}, ["--claims", "size-bounds", "--max-replay", 1], 3),
        ({"expect": {"size-bounds": "undecided"}}, ["--claims", "size-bounds", "--max-replay", 1], 0),
    ],
)
def test_exit_status(cli, tmp_path, more, options, status):
    case = write_case(tmp_path, "Z4", [[1, 2]], **more)
    assert cli("check", case, "--out", tmp_path / "out", *options).status == status


def test_a_folder_goes_on_past_a_bad_case_and_writes_junit(cli, tmp_path):
    write_case(tmp_path, "GF(2)", [[1, 1, 1]], "good <&>")
    write_case(tmp_path, "Z4", [[1, 2]], "surprise")
    write_case(tmp_path, "GF(6)", [[1]], "bad")
    result = cli("check", tmp_path, "--out", tmp_path / "out", "--junit", tmp_path / "j.xml", "--workers", 1)
    assert result.status == 1
    assert re.fullmatch(r"lpverify: \S*bad.json: .*GF\(6\).*\n", result.err)
    suites = ElementTree.parse(tmp_path / "j.xml").getroot()
    counts = {s.get("name"): (len(s.findall("*/failure")), len(s.findall("*/error"))) for s in suites}
    assert counts == {"bad": (0, 1), "good <&>": (0, 0), "surprise": (1, 0)}
    assert "(surprise.md)" in (tmp_path / "out/README.md").read_text()


def test_verify_gives_the_verdicts_of_check(cli, root, tmp_path):
    def verdicts(result):
        [case] = result.json["cases"]
        return case["name"], {claim: entry["verdict"] for claim, entry in case["claims"].items()}

    checked = cli("check", root / "cases/z6_bounded.json", "--out", tmp_path, "--json")
    assert verdicts(checked) == verdicts(cli("verify", tmp_path / "z6_bounded.cert.json", "--json"))


def test_the_same_run_gives_the_same_bytes(root, tmp_path):
    for seed in "12":
        command = [*LPVERIFY, "check", root / "cases/z4_rescued.json", root / "cases/tetracode.json"]
        (tmp_path / seed).mkdir()
        subprocess.run(
            [*command, "--workers", seed],
            cwd=tmp_path / seed,
            env=os.environ | {"PYTHONHASHSEED": seed},
            check=True,
        )
    first, second = (
        {p.name: p.read_bytes() for p in (tmp_path / seed / "reports").iterdir()} for seed in "12"
    )
    assert len(first) == 7  # the index, and for each case a report, a certificate and a picture
    assert first == second


def test_users_text_stays_text(cli, tmp_path):
    case = write_case(tmp_path, "GF(2)", [[1, 1]], description="<script>x</script> [a](b)\n# big | $x$")
    cli("check", case, "--out", tmp_path)
    report = (tmp_path / "case.md").read_text()
    assert "script" in report
    assert not re.search(r"(?<!\\)<script>|\[a\]\(b\)|\n# big", report)
    case.write_text(json.dumps({"name": "../escape", "ring": "Z2", "H": [[1]]}))
    assert cli("check", case, "--out", tmp_path / "out").status == 2
    case.write_text(json.dumps({"ring": "GF(4)", "H": [[f"open({str(tmp_path / 'escape')!r}, 'w')"]]}))
    assert cli("check", case, "--out", tmp_path / "out").status == 2
    assert not list(tmp_path.glob("escape*"))


def test_ctrl_c_stops_cleanly(root, tmp_path):
    state = tmp_path / "state"
    command = [*LPVERIFY, "vertices", root / "cases/hexacode.json", "--no-symmetry", "--checkpoint", state]
    with subprocess.Popen(
        [*command, "--out", tmp_path / "all.ext"],
        stderr=subprocess.PIPE,
        text=True,
        preexec_fn=lambda: signal.signal(signal.SIGINT, signal.SIG_DFL),
    ) as process:
        try:
            wait_until(state.exists)
            process.send_signal(signal.SIGINT)
            assert process.wait(60) == 130
            assert "cut short by Ctrl-C" in process.stderr.read()
        finally:
            process.kill()
    assert list(tmp_path.iterdir()) == [state]


@needs("viprchk")
def test_viprchk_accepts_each_bound_and_no_corrupted_one(cli, root, tmp_path):
    def verified(text):
        (tmp_path / "one.vipr").write_text(text)
        return subprocess.run(["viprchk", tmp_path / "one.vipr"], capture_output=True, text=True).stdout

    cli("check", root / "cases/z6_rescued.json", "--out", tmp_path, "--vipr", tmp_path / "vipr")
    files = sorted((tmp_path / "vipr").iterdir())
    assert any("column" in path.name for path in files)
    for path in files:
        text = path.read_text()
        bound = int(re.search(r"RTP range -inf (\S+)", text)[1])
        assert f"Successfully verified optimal value range (-inf, {bound}]" in verified(text)
        stronger = text.replace(f"-inf {bound}\n", f"-inf {bound - 1}\n")
        assert "Successfully" not in verified(stronger)
        assert "Successfully" not in verified(stronger.replace(f"bound L {bound} ", f"bound L {bound - 1} "))


def test_examples_are_copied_and_edits_are_kept(cli, root, tmp_path):
    assert cli("examples", tmp_path / "cases").status == 0
    for path in (root / "cases").rglob("*.*"):
        assert (tmp_path / path.relative_to(root)).read_bytes() == path.read_bytes()
    shutil.copy(root / "cases/tetracode.json", tmp_path / "cases/hexacode.json")
    cli("examples", tmp_path / "cases")
    assert (tmp_path / "cases/hexacode.json").read_bytes() == (root / "cases/tetracode.json").read_bytes()


def test_sizes_by_hand_and_beside_the_exported_system(cli, tmp_path):
    found = cli("sizes", write_case(tmp_path, "GF(256)", [[1, 2, 3, 4, 5, 6]]), "--json").json
    q, s = found["formulations"]["Q"], found["formulations"]["S"]
    assert (q["variables"], q["constraints"]) == (6 * 255 + 256**5, 256**5 + 1 + 6 * 255)
    assert (s["variables"], found["smallest"]) == (9 * 255 + 4 * 256**2, "S")
    case = make_case("Z4", [[1, 2, 2, 3, 1], [0, 2, 2, 0, 0]])
    for kind, counts in sizes(case).items():
        system = parse_lp(export(case, "lp", formulation=kind), "file").content
        assert counts == {"variables": len(system.names), "constraints": len(system.rows)}


SAME = "describe the same decoding polytope and give the same LP decoder"


@pytest.mark.parametrize(
    ("ring", "options", "sentence"),
    [
        ("GF(3)", ["--claims", "u-equals-q,s-equals-q"], f"Q, U and S {SAME}"),
        ("GF(3)", [], f"Q, U, U-repaired and S {SAME}; 1 side remark of the paper fails"),
        (
            "Z4",
            ["--claims", "u-equals-q,u-repaired-equals-q"],
            f"U as printed admits points that Q does not, so it may decode differently; "
            f"Q and U-repaired {SAME}",
        ),
        (
            "Z4",
            ["--claims", "s-equals-q,cascade-code", "--max-replay", 1],
            "a limit was reached before S could be compared with Q; a limit left cascade-code undecided",
        ),
        (
            "Z4",
            ["--claims", "cascade-code"],
            "each claim that was asked for holds; none of them compares the formulations",
        ),
    ],
)
def test_check_ends_on_what_the_verdicts_mean(cli, tmp_path, ring, options, sentence):
    result = cli("check", write_case(tmp_path, ring, [[1, 2]]), "--out", tmp_path, *options)
    assert result.out.splitlines()[-2] == f"  For this code, {sentence}."
    assert f"For this code, {sentence}." in (tmp_path / "case.md").read_text()


def test_a_long_code_says_once_what_was_not_listed(cli, root, tmp_path):
    lines = cli("check", root / "cases/tanner.json", "--out", tmp_path).out.splitlines()
    [line] = [line for line in lines if "not listed" in line or "too large" in line]
    assert line.endswith("raise it with --max-whole-dimension")


def test_out_is_a_folder(cli, tmp_path):
    case = write_case(tmp_path, "GF(2)", [[1, 1]])
    refused = cli("check", case, "--out", case)
    assert (refused.status, refused.out) == (2, "")
    assert "it is a file, and a folder is wanted" in refused.err
    warned = cli("check", case, "--out", tmp_path / "report.md")
    assert warned.status == 0
    assert "a folder is wanted here, not a file" in warned.err


@pytest.mark.parametrize("ending", ["", "/new/"])
def test_junit_is_a_file(cli, tmp_path, ending):
    case = write_case(tmp_path, "GF(2)", [[1, 1]])
    refused = cli("check", case, "--out", tmp_path, "--junit", f"{tmp_path}{ending}")
    assert (refused.status, refused.out) == (2, "")
    assert "a folder, and a file is wanted" in refused.err
