"""The Markdown summary of a sweep."""

from lpverify.claim_table import CLAIMS
from lpverify.claims.small_matrices import Finding, Sweep
from lpverify.reporting.markdown import code, document, fenced, table


def matrix_text(finding: Finding) -> str:
    return str([list(row) for row in finding.matrix])


def criterion_text(sweep: Sweep) -> str:
    tested, failures = sweep.tested_for_criterion(), sweep.criterion_failures()
    if failures:
        first = failures[0]
        return f"The column criterion FAILED {len(failures):,} times: {matrix_text(first)} over {first.ring}."
    untested = len(sweep.findings) - len(tested)
    exception = f" A limit left {untested:,} more untested." if untested else ""
    return f"The column criterion held on all {len(tested):,} matrices tested.{exception}"


def agreement_text(sweep: Sweep) -> str:
    if failures := sweep.disagreements():
        first = f"{failures[0].disagreements[0]} of {matrix_text(failures[0])} over {failures[0].ring}"
        return f"Direct evidence and the theorems DISAGREED {len(failures):,} times: {first}."
    return (
        f"Direct evidence and the theorems agreed on all {len(sweep.compared()):,} matrices with small rows."
    )


def scope_text(sweep: Sweep) -> str:
    if len(sweep.findings) < sweep.classes:
        return (
            f"A sample of {len(sweep.findings):,} of the {sweep.classes:,} inequivalent matrices was checked."
        )
    return f"All {sweep.classes:,} matrices of these shapes over these rings were checked, up to equivalence."


def render(sweep: Sweep) -> str:
    verdicts = ("certified", "refuted", "undecided")
    blocks = [
        "# Sweep of small matrices",
        f"{scope_text(sweep)} Matrices are equivalent if they differ by the order of rows and of columns, "
        "by a unit on the left of a column, or by a unit on the right of a row. Each went through `check` "
        "without its vertex lists, and the checker replayed each certificate.",
        fenced(sweep.command, "sh"),
        "## Verdicts",
        table(
            ["claim", *verdicts],
            [[f"`{c}`", *(f"{sweep.tally(c)[v]:,}" for v in verdicts)] for c in CLAIMS],
            "lrrr",
        ),
        "## The column criterion",
        "It says that U as printed has the projection of Q exactly when f sums to at most 1 on U in every "
        "column that a row uses. Each such column got its own exact LP over the whole of U.",
        f"**{criterion_text(sweep)}**".replace("[", "\\["),
        "## Two kinds of evidence",
        "A matrix with small rows was checked twice. The first time, the equalities and the two remarks on U "
        "were certified only by direct evidence, with exact LPs over U itself. The second time, they were "
        "certified only by the theorems, with LPs over trellises. Other matrices were checked by theorem.",
        f"**{agreement_text(sweep)}**".replace("[", "\\["),
        "## Smallest counterexamples",
        "For each ring, the one with the fewest entries. If it has a zero row or column, the smallest "
        "without one follows it.",
    ]
    for claim in CLAIMS:
        if found := sweep.smallest_counterexamples(claim):
            blocks += [
                f"### `{claim}`",
                table(["ring", "H"], [[code(f.ring), code(matrix_text(f))] for f in found]),
            ]
    refuted = [claim for claim in CLAIMS if sweep.tally(claim)["refuted"]]
    rows = [
        [
            code(ring),
            f"{m} × {n}",
            len(group),
            *(sum(f.verdicts[c] == "refuted" for f in group) for c in refuted),
        ]
        for ring, (m, n), group in sweep.groups()
    ]
    header = ["ring", "shape", "matrices", *(f"`{claim}`" for claim in refuted)]
    return document(
        [*blocks, "## Refutations by ring and shape", table(header, rows, "ll" + "r" * (len(refuted) + 1))]
    )
