"""The Coq proofs build, prove exactly what Statements.v states, and assume nothing."""

import re
import shlex
import shutil
import subprocess
from pathlib import Path

import pytest

from tests.conftest import ROOT

FORMAL = ROOT / "formal"
CLOSED = "Closed under the global context"

needs_coq = pytest.mark.skipif(shutil.which("coqc") is None, reason="Coq is not installed")


class Rejected(Exception):
    """Coq did not accept a file."""


def stated(project: Path) -> list[str]:
    return re.findall(r"\bDefinition\s+(\w+)_statement\b", (project / "Statements.v").read_text("utf-8"))


def read_project(project: Path) -> tuple[list[str], list[str]]:
    """The options for coqc, and the files in the order in which they build."""
    words = shlex.split((project / "_CoqProject").read_text("utf-8"))
    files = [word for word in words if word.endswith(".v")]
    return [word for word in words if word != "-arg" and word not in files], files


def assumptions(project: Path) -> dict[str, str]:
    """Build the project in place, and return what Coq says that the theorem of each statement assumes."""
    options, files = read_project(project)
    names = stated(project)
    audit = ["From LPVerify Require Statements Theorems."]
    for name in names:
        audit += [
            f"Check LPVerify.Theorems.{name} : LPVerify.Statements.{name}_statement.",
            f'Redirect "{name}" Print Assumptions LPVerify.Theorems.{name}.',
        ]
    (project / "Audit.v").write_text("\n".join(audit) + "\n", "utf-8")
    for file in [*files, "Audit.v"]:
        run = subprocess.run(
            ["coqc", *options, file], cwd=project, capture_output=True, encoding="utf-8", timeout=900
        )
        if run.returncode:
            raise Rejected(run.stderr)
    return {name: (project / f"{name}.out").read_text("utf-8").strip() for name in names}


def toy_project(directory: Path, statements: list[str], theorems: str) -> Path:
    (directory / "_CoqProject").write_text("-Q . LPVerify\nStatements.v\nTheorems.v\n")
    (directory / "Statements.v").write_text(
        "".join(f"Definition {name}_statement : Prop := 1 + 1 = 2.\n" for name in statements)
    )
    (directory / "Theorems.v").write_text(f"From LPVerify Require Import Statements.\n{theorems}\n")
    return directory


@needs_coq
def test_every_statement_is_proved_from_no_assumption(tmp_path):
    for file in ["_CoqProject", *read_project(FORMAL)[1]]:
        shutil.copy(FORMAL / file, tmp_path)
    assert assumptions(tmp_path) == dict.fromkeys(stated(FORMAL), CLOSED)


@needs_coq
def test_an_admitted_proof_or_an_axiom_is_caught(tmp_path):
    theorems = """
        Theorem honest : honest_statement. Proof. reflexivity. Qed.
        Lemma gap : 1 + 1 = 2. Admitted.
        Theorem admitted : admitted_statement. Proof. exact gap. Qed.
        Axiom faith : 1 + 1 = 2.
        Theorem assumed : assumed_statement. Proof. exact faith. Qed.
    """
    found = assumptions(toy_project(tmp_path, ["honest", "admitted", "assumed"], theorems))
    assert found["honest"] == CLOSED
    assert "Theorems.gap" in found["admitted"]
    assert "Theorems.faith" in found["assumed"]


@needs_coq
@pytest.mark.parametrize(
    ("theorems", "complaint"),
    [
        ("Theorem claim : False -> claim_statement. Proof. intros []. Qed.", r"expected\s+to\s+have\s+type"),
        ("Theorem other : claim_statement. Proof. reflexivity. Qed.", r"not\s+found"),
    ],
    ids=["weaker", "missing"],
)
def test_a_weaker_or_missing_theorem_is_caught(theorems, complaint, tmp_path):
    with pytest.raises(Rejected, match=complaint):
        assumptions(toy_project(tmp_path, ["claim"], theorems))


def test_the_theorems_and_the_manual_list_exactly_the_statements():
    theorems = re.findall(r"^Theorem (\w+) : (.*)\.$", (FORMAL / "Theorems.v").read_text("utf-8"), re.M)
    assert theorems
    assert theorems == [(name, f"{name}_statement") for name in stated(FORMAL)]
    table = (ROOT / "docs/theorems.md").read_text("utf-8").split("\n## ")[1]
    assert re.findall(r"^\| `(\w+)` \|", table, re.M) == stated(FORMAL)


def test_the_project_lists_every_file():
    assert sorted(read_project(FORMAL)[1]) == sorted(path.name for path in FORMAL.glob("*.v"))
