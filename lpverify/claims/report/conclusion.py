"""The one sentence that says what the verdicts of `check` mean for a code."""

from collections.abc import Mapping

from lpverify.claim_table import CLAIMS
from lpverify.claims.verdicts import ClaimResult
from lpverify.wording import counted, in_words


def conclusion(claims: Mapping[str, ClaimResult]) -> str:
    """First what can be said of the formulations, since a decoder depends on that, and then the rest."""
    clauses = [*_on_formulations(claims), *_on_other_claims(claims)]
    if not clauses:
        clauses = ["each claim that was asked for holds; none of them compares the formulations"]
    return "For this code, " + "; ".join(clauses) + "."


def formulation_name(polytope: str) -> str:
    return "U as printed" if polytope == "U" else polytope


def _on_formulations(claims: Mapping[str, ClaimResult]) -> list[str]:
    polytopes: dict[str, list[str]] = {"certified": [], "refuted": [], "undecided": []}
    for claim, result in claims.items():
        if polytope := CLAIMS[claim].polytope:
            polytopes[result.verdict].append(polytope)

    clauses = []
    for larger in polytopes["refuted"]:
        name = formulation_name(larger)
        clauses.append(f"{name} admits points that Q does not, so it may decode differently")
    if polytopes["certified"]:
        equal = in_words(["Q", *polytopes["certified"]])
        clauses.append(f"{equal} describe the same decoding polytope and give the same LP decoder")
    if polytopes["undecided"]:
        open_cases = in_words(polytopes["undecided"])
        clauses.append(f"a limit was reached before {open_cases} could be compared with Q")
    return clauses


def _on_other_claims(claims: Mapping[str, ClaimResult]) -> list[str]:
    others = {claim: result.verdict for claim, result in claims.items() if not CLAIMS[claim].polytope}
    refuted = [claim for claim, verdict in others.items() if verdict == "refuted"]
    undecided = [claim for claim, verdict in others.items() if verdict == "undecided"]

    clauses = []
    if refuted:
        are_remarks = all(CLAIMS[claim].kind == "remark" for claim in refuted)
        subject = counted(len(refuted), "side remark" if are_remarks else "other claim")
        clauses.append(f"{subject} of the paper {'fails' if len(refuted) == 1 else 'fail'}")
    if undecided:
        clauses.append(f"a limit left {in_words(undecided)} undecided")
    return clauses
