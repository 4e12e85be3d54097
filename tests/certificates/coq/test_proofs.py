"""The Coq proofs build, prove exactly what Statements.v states, and assume nothing."""

import re

import pytest

from lpverify.certificates.coq.library import COMPAT, Library, sources
from tests.conftest import ROOT

FORMAL = ROOT / "formal"
CLOSED = "Closed under the global context"


def stated():
    return re.findall(r"\bDefinition\s+(\w+)_statement\b", (FORMAL / "Statements.v").read_text("utf-8"))


def soundness_theorems():
    texts = (text for name, text in sources().items() if name.startswith("checker/"))
    return [name for text in texts for name in re.findall(r"^Theorem (\w+)", text, re.M)]


def audit(library, folder, statements, others=()):
    """Coq's run on a file that needs a theorem for each statement, and prints what they all assume."""
    checked = [f"(Theorems.{name} : Statements.{name}_statement)" for name in statements]
    theorems = ", ".join([*checked, *(f"@{name}" for name in others), "I"])
    lines = ["From LPVerify Require Statements Theorems."]
    if others:
        lines.append("From LPVerify Require Import Bound Checker.")
    lines += [f"Definition everything := ({theorems}).", "Print Assumptions everything."]
    (folder / "Audit.v").write_text("\n".join(lines) + "\n", "utf-8")
    return library.compile(folder / "Audit.v")


def toy_library(library, folder, statements, theorems):
    toy = Library(library.coq, folder)
    definitions = "".join(f"Definition {name}_statement : Prop := 1 + 1 = 2.\n" for name in statements)
    (folder / "Statements.v").write_text(definitions)
    (folder / "Theorems.v").write_text(f"From LPVerify Require Import Statements.\n{theorems}\n")
    for name in ("Statements.v", "Theorems.v"):
        assert toy.compile(folder / name).returncode == 0
    return toy


def test_every_statement_and_every_test_is_proved_from_no_assumption(library, tmp_path):
    assert "hamming_test_sound" in soundness_theorems()
    run = audit(library, tmp_path, stated(), soundness_theorems())
    assert (run.stdout.strip(), run.stderr) == (CLOSED, "")


def test_an_admitted_proof_or_an_axiom_is_caught(library, tmp_path):
    theorems = """
        Lemma gap : 1 + 1 = 2. Admitted.
        Theorem admitted : admitted_statement. Proof. exact gap. Qed.
        Axiom faith : 1 + 1 = 2.
        Theorem assumed : assumed_statement. Proof. exact faith. Qed.
    """
    statements = ["admitted", "assumed"]
    found = audit(toy_library(library, tmp_path, statements, theorems), tmp_path, statements).stdout
    assert "Theorems.gap" in found
    assert "Theorems.faith" in found


@pytest.mark.parametrize(
    ("theorems", "complaint"),
    [
        ("Theorem claim : False -> claim_statement. Proof. intros []. Qed.", r"expected\s+to\s+have\s+type"),
        ("Theorem other : claim_statement. Proof. reflexivity. Qed.", r"not\s+found"),
    ],
    ids=["weaker", "missing"],
)
def test_a_weaker_or_missing_theorem_is_caught(theorems, complaint, library, tmp_path):
    run = audit(toy_library(library, tmp_path, ["claim"], theorems), tmp_path, ["claim"])
    assert re.search(complaint, run.stderr)


def test_the_theorems_and_the_manual_list_exactly_the_statements():
    theorems = re.findall(r"^Theorem (\w+) : (.*)\.$", (FORMAL / "Theorems.v").read_text("utf-8"), re.M)
    assert theorems
    assert theorems == [(name, f"{name}_statement") for name in stated()]
    table = (ROOT / "docs/theorems.md").read_text("utf-8").split("\n## ")[1]
    assert re.findall(r"^\| `(\w+)` \|", table, re.M) == stated()


def test_the_project_lists_every_file():
    files = {path.relative_to(FORMAL).as_posix() for path in FORMAL.rglob("*.v")}
    assert sources().keys() == files - {COMPAT}  # which a build by hand leaves there
