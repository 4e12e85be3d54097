"""The Markdown summary of a sweep."""

from lpverify.formats.cases.case_file import CLAIMS
from lpverify.paper.claims.sweep import Finding, Sweep
from lpverify.reports.markdown import code, document, fenced, table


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


def render(sweep: Sweep, command: str, scope: str) -> str:
    tested = sweep.tested_for_criterion()
    verdicts = ("certified", "refuted", "undecided")
    blocks = [
        "# Sweep of small matrices",
        f"{scope} Matrices are equivalent if they differ by the order of rows and of columns, by a unit on "
        "the left of a column, or by a unit on the right of a row. Each went through `check` without its "
        "vertex lists, and the checker replayed each certificate.",
        fenced(command, "sh"),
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
        f"For {sum(f.is_direct for f in tested):,} of those the verdict is a witness or direct evidence, "
        "which assumes nothing. For the rest it is structural evidence, whose argument includes the "
        "criterion.",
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
