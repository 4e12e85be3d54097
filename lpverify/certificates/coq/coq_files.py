"""The text that Coq reads for one certificate: its claims, its evidence, and the conclusion.

They are three modules, and the conclusion opens neither of the others. It names the claims in full, so
nothing in the evidence can change what is proved.
"""

from lpverify.certificates.coq.translation import Translation

CLOSED = "Closed under the global context"
"""What Coq answers to the conclusion, if the proof uses no axiom and skips no step."""

AUDIT = "Print Assumptions all_claims_hold."

_OPENING = """\
(* What one certificate of lpverify states. Read all of it. Every name that it uses is defined here,
   or in formal/Statements.v. *)
From Coq Require Import BinInt.
From mathcomp Require Import ssreflect seq.
Require Import LPVerify.Statements.
Local Open Scope Z_scope."""

_BEFORE_THE_EVIDENCE = """\
(* The evidence. No one needs to read it. *)
From Coq Require Import BinInt.
From mathcomp Require Import ssreflect seq.
From LPVerify Require Import Statements Checker.
Import Certificate{number}.
Local Open Scope Z_scope."""

_CONCLUSION = """\
(* Coq proves the claims, and says what the proof assumes. The answer must be
   "{closed}". *)
Definition all_claims_hold : Certificate{number}.all_claims := Evidence{number}.all_claims_hold.
{audit}
"""


def three_files(translation: Translation, number: int) -> dict[str, str]:
    """The text of each file of a kept project, by its name."""
    claims, evidence = f"Certificate{number}", f"Evidence{number}"
    return {
        f"{claims}.v": _claims(translation),
        f"{evidence}.v": f"Require {claims}.\n" + _evidence(translation, number),
        f"Conclusion{number}.v": f"Require {claims} {evidence}.\n" + _conclusion(number),
    }


def one_file(translation: Translation) -> str:
    """The same three modules, for which Coq then loads MathComp only once."""
    return (
        "From LPVerify Require Checker.\n"
        f"Module Certificate1.\n{_claims(translation)}End Certificate1.\n"
        f"Module Evidence1.\n{_evidence(translation, 1)}End Evidence1.\n"
        f"{_conclusion(1)}"
    )


def _claims(translation: Translation) -> str:
    claims = [
        f"(* {claim.meaning} *)\nDefinition claim_{claim.name} : Prop := {claim.statement}."
        for claim in translation.claims
    ]
    conjunction = " /\\\n  ".join(f"claim_{claim.name}" for claim in translation.claims)
    all_claims = f"Definition all_claims : Prop :=\n  {conjunction}."
    return "\n\n".join([_OPENING, *translation.stated, "(** * The claims *)", *claims, all_claims]) + "\n"


def _evidence(translation: Translation, number: int) -> str:
    """Each theorem takes one line, so the line of an error names the claim."""
    of_the_ring, *others = (
        f"Theorem claim_{claim.name}_holds : claim_{claim.name}. Proof. {claim.proof} Qed."
        for claim in translation.claims
    )
    *earlier, proof = (f"claim_{claim.name}_holds" for claim in translation.claims)
    for name in reversed(earlier):
        proof = f"conj {name} ({proof})"
    lines = [
        _BEFORE_THE_EVIDENCE.format(number=number),
        of_the_ring,
        *translation.pieces,
        *others,
        f"Definition all_claims_hold : all_claims := {proof}.",
    ]
    return "\n".join(lines) + "\n"


def _conclusion(number: int) -> str:
    return _CONCLUSION.format(number=number, closed=CLOSED, audit=AUDIT)
