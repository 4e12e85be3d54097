"""The checker's command line, in this process: what it prints, and its exit status."""

import io
import json
import sys

import pytest

from lpverify.checker import claims, main
from tests.checker.by_hand import check_certificate, rejection, shown, stored

UNDECIDED = {"verdict": "undecided", "evidence": {"limit": "too large"}}
S_EQUALS_Q = {"verdict": "certified", "evidence": {"theorem": "s_equals_q"}}
ONTO = {"verdict": "certified", "evidence": {"theorem": "composition_set"}}


def with_claims(entries):
    return check_certificate(2, [[1, 1]], "s-equals-q", {}) | {"claims": entries}


GOOD = with_claims({"s-equals-q": S_EQUALS_Q})
FILES = {
    "good": json.dumps(GOOD),
    "forged": json.dumps(GOOD | {"version": 1}),
    "broken": "{",
    "open": json.dumps(with_claims({"size-bounds": UNDECIDED})),
}


@pytest.fixture
def checker(tmp_path, monkeypatch, capsys):
    def run(*arguments):
        monkeypatch.setattr(sys, "argv", ["checker", *arguments])
        return main.main(), *capsys.readouterr()

    monkeypatch.chdir(tmp_path)
    for name, content in FILES.items():
        (tmp_path / name).write_text(content)
    return run


def test_what_is_printed(checker):
    status, out, err = checker("good")
    assert (status, err) == (0, "")
    assert out.splitlines()[0] == "good: accepted"
    assert out.splitlines()[4:] == [
        "  H with 1 row and 2 columns, as column:entry",
        "    1:1 2:1",
        "  s-equals-q           certified  theorem s_equals_q",
        "  taken from Statements.v, as proved in Coq: s_equals_q",
        '  whatever is under the key "computed" is computed, not certified',
    ]
    assert "Statements.v" not in checker("open")[1]


@pytest.mark.parametrize(
    ("arguments", "status", "complaint"),
    [
        (["open", "good"], 3, ""),
        (["open", "broken"], 2, "broken: cannot be read as JSON: Expecting"),
        (["broken", "forged", "open"], 1, "forged: rejected: s-equals-q: expected exactly the keys"),
        (["missing"], 2, "missing: cannot be read: No such file or directory\n"),
        (["."], 2, ".: cannot be read: the folder holds no *.cert.json"),
        (["good", "--max-steps", "1"], 3, "good: undecided: the replay needs over 1 steps"),
        (["good", "--max-steps", "1,000"], 0, ""),
    ],
)
def test_the_exit_status(checker, arguments, status, complaint):
    found, _, err = checker(*arguments)
    assert found == status
    assert complaint in err


def test_json_alone_goes_to_standard_output(checker, tmp_path):
    (tmp_path / "deep/er").mkdir(parents=True)
    for name in ("good", "forged"):
        (tmp_path / f"deep/er/{name}.cert.json").write_text(FILES[name])
    cases = json.loads(checker("deep", "open", "--json")[1])["cases"]
    assert [(case["accepted"], case.get("decided"), case["exit_status"]) for case in cases] == [
        (False, None, 1),
        (True, True, 0),
        (True, False, 3),
    ]


def test_the_ring_in_full(checker, tmp_path):
    (tmp_path / "large").write_text(
        json.dumps(check_certificate(17, [[1]], "s-equals-q", S_EQUALS_Q["evidence"]))
    )
    assert "SHA-256" in checker("large")[1]
    assert "SHA-256" not in checker("large", "--full")[1]


def test_a_limit_that_is_no_number(checker, capsys):
    with pytest.raises(SystemExit, match="2"):
        checker("good", "--max-steps=-5")
    assert 'expected a whole number of steps, but found "-5"' in capsys.readouterr().err


@pytest.mark.parametrize(
    ("error", "status", "complaint"),
    [(KeyboardInterrupt, 130, ""), (MemoryError, 3, "stopped"), (RecursionError, 1, "nested too deeply")],
)
def test_a_replay_that_is_stopped(checker, monkeypatch, error, status, complaint):
    def stop(*_):
        raise error

    monkeypatch.setattr(claims, "replay", stop)
    found, _, err = checker("good")
    assert found == status
    assert complaint in err


def test_an_output_that_is_closed_or_knows_no_greek(checker, monkeypatch, tmp_path):
    class Closed(io.StringIO):
        def write(self, _):
            raise BrokenPipeError

    (tmp_path / "greek").write_text(json.dumps(stored("version1/structural")))
    with monkeypatch.context() as patch:
        patch.setattr(sys, "stdout", io.TextIOWrapper(io.BytesIO(), encoding="ascii"))
        assert checker("greek")[0] == 0
        patch.setattr(sys, "stdout", Closed())
        assert checker("good")[0] == 2


@pytest.mark.parametrize(
    ("entries", "decided"),
    [
        ({"size-bounds": UNDECIDED}, False),
        ({"composition-set": ONTO}, True),
        ({"composition-set": ONTO, "size-bounds": UNDECIDED}, False),
        ({"s-equals-q": S_EQUALS_Q, "size-bounds": UNDECIDED}, True),
        ({"s-equals-q": S_EQUALS_Q, "u-equals-q": UNDECIDED}, False),
    ],
)
def test_when_a_check_is_decided(entries, decided):
    assert shown(with_claims(entries)).decided is decided


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        ({"ring": "Z2", "H": [[1]]}, 'this is no certificate, as it has no key "format"'),
        (GOOD | {"format": "lpverify-case"}, 'unknown format "lpverify-case"'),
        (GOOD | {"version": 0}, "version: expected an integer from 1, but found 0"),
        (GOOD | {"version": 4}, "format version 4 needs a later checker"),
        (GOOD | {"more": 0}, 'the key "more" does not belong here'),
        (GOOD | {"version": 1, "vertices": {}}, 'the key "vertices" does not belong here'),
        (GOOD | {"vertices": {}}, "vertices: expected exactly the keys"),
        (GOOD | {"units": {}}, 'units: the entry "1" is missing'),
        (GOOD | {"units": {"1": 0}}, "units: the factor for the entry 1 is not a unit"),
        (with_claims({}), "there is no claim"),
        (with_claims({"all-is-well": UNDECIDED}), 'unknown claim "all-is-well"'),
        (with_claims({"s-equals-q": S_EQUALS_Q | {"verdict": "true"}}), 'unknown verdict "true"'),
        (with_claims({"s-equals-q": UNDECIDED | {"evidence": {"limit": 1}}}), "expected a string"),
    ],
)
def test_what_is_no_certificate_of_check(document, reason):
    assert reason in rejection(document)


def test_a_reader_that_fails_in_its_own_words(tmp_path):
    def read(_):
        raise OSError("damaged gzip")

    [result] = main.examine([tmp_path / "c.gz"], 10, False, read)
    assert result["error"] == "cannot be read: damaged gzip"
