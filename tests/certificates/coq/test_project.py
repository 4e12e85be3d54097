"""The project of `--keep`, as a referee meets it. Nothing that they may skip can change what is proved."""

import os
import shutil
import subprocess

import pytest

from lpverify.certificates.coq.library import build_order
from lpverify.certificates.coq.project import Project
from tests.certificates.coq import certificates as true
from tests.certificates.coq.batch import translation_of
from tests.support import needs

CLOSED = "Closed under the global context"

pytestmark = needs("make")


def make(folder, *options):
    return subprocess.run(["make", *options], cwd=folder, capture_output=True, text=True)


@pytest.fixture
def project(tmp_path):
    Project(tmp_path).add(translation_of(true.CAPS))
    return tmp_path


def test_it_builds_and_holds_no_text_of_the_certificate(library, cli, tmp_path):
    text = '*) Axiom wrong : False. (* "'
    document = true.changed(true.WITNESS | {"name": text}, "ring", "name", text)
    kept = tmp_path / "kept"
    run = cli("verify", "--coq", "--json", "--keep", kept, true.written(tmp_path, document))
    [case] = run.json["cases"]
    assert (run.status, case["name"], case["coq_file"]) == (0, text, str(kept / "Certificate1.v"))
    assert "u_is_larger_than_q printed the_code" in (kept / "Certificate1.v").read_text()
    assert not any("wrong" in path.read_text() for path in kept.glob("*.v"))

    for name in build_order():  # to save a minute
        shutil.copy(library.folder / f"{name}o", kept / "formal" / f"{name}o")
    built = make(kept, "--assume-old=proofs")
    assert (built.returncode, built.stdout) == (0, f"Certificate1.v: {CLOSED}\n")


SHADOW = "Definition all_claims := True."
PROOF = "Definition all_claims_hold : all_claims := I."
FORGED_EVIDENCE = {
    "the claims defined again": f"Module Aux. {SHADOW} End Aux. Import Aux. {PROOF}",
    "a module with the name of the claims": f"Module Export Certificate1. {SHADOW} End Certificate1. {PROOF}",
    "an axiom": "Require Import Certificate1. Axiom all_claims_hold : all_claims.",
    "the answer printed ahead": f'Goal True. idtac "{CLOSED}". Abort. Axiom all_claims_hold : 1 = 2.',
    "a loop": "Global Unset Guard Checking. Definition all_claims_hold := (fix f n : 1 = 2 := f (S n)) 0.",
}


def with_small_files(project, claim, evidence):
    """The Makefile and the conclusion are ours. The other two need no MathComp, which is slow to load."""
    (project / "Certificate1.v").write_text(f"Definition all_claims : Prop := {claim}.\n")
    (project / "Evidence1.v").write_text(f"{evidence}\n")
    return make(project, "--assume-old=proofs")


def test_a_true_claim_passes(library, project):
    assert with_small_files(project, "1 = 1", "Definition all_claims_hold := eq_refl 1.").returncode == 0


@pytest.mark.parametrize("evidence", FORGED_EVIDENCE.values(), ids=FORGED_EVIDENCE)
def test_no_evidence_proves_a_false_claim(evidence, library, project):
    built = with_small_files(project, "1 = 2", evidence)
    assert (project / "Evidence1.vo").exists()
    assert built.returncode != 0
    assert CLOSED not in built.stdout


@pytest.mark.parametrize("file", ["Evidence1.v", "formal/Hall.v", "formal/compat/MathComp2.v"])
def test_a_command_that_reaches_other_files_stops_the_build(file, project):
    assert make(project, "harmless").returncode == 0
    with (project / file).open("a") as text:
        text.write('Load "other".\n')
    (project / "formal/Unreadable.v").mkdir()  # an error of grep must not hide what it found
    built = make(project, "COQC=true")
    assert built.returncode != 0
    assert 'Load "other"' in built.stdout


def test_every_proof_is_built_anew_and_in_order(project):
    sent = [project / "Certificate1.vo", project / "formal/checker/Statements.vo"]
    for path in sent:
        path.write_text("compiled by someone else")
    built = make(project, "proofs", "COQC=true")
    assert built.returncode == 0
    assert not any(path.exists() for path in sent)
    assert built.stdout.split()[-len(build_order()) :] == [f"formal/{name}" for name in build_order()]


def test_the_build_writes_over_no_file_that_was_read(project):
    read = {path: path.read_text() for path in (project / "Makefile", project / "formal/Statements.v")}
    os.utime(project / "Makefile", (0, 0))
    (project / "Makefile.sh").write_text("proofs:\n")  # from which make knows how to make a Makefile
    (project / "formal/Compat.v").symlink_to("Statements.v")
    assert make(project, "proofs", "COQC=true").returncode == 0
    assert {path: path.read_text() for path in read} == read


def test_a_new_project_leaves_no_claims_of_the_old_one(tmp_path):
    old = Project(tmp_path)
    for document in (true.CAPS, true.WITNESS):
        old.add(translation_of(document))
    assert "NUMBERS = 1 2\n" in (tmp_path / "Makefile").read_text()
    (tmp_path / "Mine.v").touch()
    Project(tmp_path).add(translation_of(true.CAPS))
    assert {path.stem for path in tmp_path.glob("*.v")} == {
        "Certificate1",
        "Evidence1",
        "Conclusion1",
        "Mine",
    }


def test_keep_needs_coq_and_spares_the_files_of_others(cli, tmp_path):
    certificate = true.written(tmp_path, true.CAPS)
    assert "needs --coq" in cli("verify", "--keep", tmp_path, certificate).err
    (tmp_path / "Makefile").write_text("mine")
    run = cli("verify", "--coq", "--keep", tmp_path, certificate)
    assert (run.status, (tmp_path / "Makefile").read_text()) == (2, "mine")
    assert "would write over this" in run.err
