"""The part of a report that says how to replay the verdicts, and what they trust."""

import shlex
from collections.abc import Mapping

from lpverify.claims.check_format import VERSION
from lpverify.claims.verdicts import Checked, ClaimResult
from lpverify.reporting.markdown import fenced, table

# For each theorem of Statements.v: what it says, and what the checker tests beyond the axioms of a ring.
THEOREMS = {
    "u_equals_q_iff_caps": (
        "U as printed has the projection of Q exactly when f sums to at most 1 in each column in use (its "
        "*cap*)",
        "each cap",
    ),
    "unit_gives_cap": ("A unit in a column gives its cap", "which columns hold a unit"),
    "printed_u_bound": (
        "Bounds on the local codewords add up to a bound on U, if none grows on a symbol that its row "
        "annihilates",
        "each bound, on a trellis",
    ),
    "u_repaired_equals_q": ("U-repaired has the projection of Q", ""),
    "flow_decomposition": ("Proposition III.1, for a k whose products add up to 0", ""),
    "cascade_code": ("Theorem IV.1", ""),
    "s_equals_q": ("Theorem IV.2", ""),
    "composition_set": (
        "The formula for T is exact on a row of units, of weight at most 1, or of odd weight with one "
        "non-unit whose multiples are half the ring",
        "each row",
    ),
    "implied_bounds": (
        "(12)-(14) follow if no column is zero and U bounds each annihilated symbol",
        "each column and each such symbol",
    ),
    "q_bound": ("A bound on the local codewords of a row holds on Q", "the bound, on a trellis"),
}


def evidence_section(checked: Checked) -> list[str]:
    file = shlex.quote(f"./{checked.case.name}.cert.json")
    commands = [
        f"lpverify verify {file}",
        "",
        "# or copy out the checker and the theorems, read them, and run it with nothing installed",
        "lpverify checker referee",
        f"python -I -S referee {file}",
        "",
        "# or have Coq decide the paper's theorems, in place of that checker",
        f"lpverify verify --coq {file}",
    ]
    return [
        "## Replay it yourself",
        "An independent checker replayed the evidence for each verdict in exact arithmetic. To repeat that, "
        "in the folder of this report:",
        fenced("\n".join(commands), "sh"),
        "The checker prints the ring and the H that it verified: see that they are the ones you mean. A "
        "verdict trusts Python, the checker, any theorem that it names, and the few steps that lpverify's "
        "`docs/certificates.md` argues in prose. It does not trust the prover or any solver.",
        *_theorems(checked.claims),
        f"Written by lpverify {checked.computed['lpverify']} with the LP solver "
        f"`{checked.computed['solver']}`; certificate format {VERSION}.",
    ]


def _theorems(claims: Mapping[str, ClaimResult]) -> list[str]:
    rows = [
        [f"`{name}`", statement, tested or "no more", ", ".join(f"`{claim}`" for claim in users)]
        for name, (statement, tested) in THEOREMS.items()
        if (users := [claim for claim, result in claims.items() if name in result.theorems])
    ]
    introduction = (
        "These theorems are stated in `Statements.v`, and proved in Coq for every finite ring and every H. "
        "The checker tested the axioms of this ring, and each other hypothesis."
    )
    return [introduction, table(["theorem", "says", "also tested", "used by"], rows)] if rows else []
