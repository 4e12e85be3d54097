"""The Markdown summary of a sweep."""

from lpverify.claim_table import CLAIMS
from lpverify.claims.formulation_sweep import ComparedMatrices, Counterexample
from lpverify.claims.small_matrices import OnMatrix, Sweep
from lpverify.projection.comparison.compare_report import witness_lines
from lpverify.reporting.markdown import code, document, escape, fenced, table

_EQUIVALENCE = (
    "Matrices are equivalent if they differ by the order of rows and of columns, by a unit on the left of a "
    "column, or by a unit on the right of a row."
)
_SMALLEST = (
    "For each ring, the one with the fewest entries. If it has a zero row or column, the smallest without "
    "one follows it."
)


def matrix_text(finding: OnMatrix) -> str:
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


def scope_text(sweep: Sweep | ComparedMatrices) -> str:
    matrices = f"{sweep.classes:,} {'inequivalent ' if sweep.up_to_equivalence else ''}matrices"
    is_sample = sweep.planned < sweep.classes
    if sweep.stopped:
        planned = f"a sample of {sweep.planned:,} of the {matrices}" if is_sample else f"the {matrices}"
        return f"The sweep was {sweep.stopped}, after {sweep.checked:,} of {planned}."
    if is_sample:
        return f"A sample of {sweep.checked:,} of the {matrices} was checked."
    how = ", up to equivalence" if sweep.up_to_equivalence else ""
    return f"All {sweep.classes:,} matrices of these shapes over these rings were checked{how}."


def relations_text(sweep: ComparedMatrices) -> str:
    counts = ", ".join(f"{count:,} {relation}" for relation, count in sorted(sweep.relations.items()))
    return f"{sweep.formulation}, against the decoding polytope: {counts or 'no answer'}"


def undecided_text(sweep: ComparedMatrices) -> str:
    ring, matrix, limit = sweep.undecided[0]
    return f"The smallest undecided matrix is {matrix} over {ring}: {limit}"


def counterexample_lines(example: Counterexample) -> list[str]:
    sides = ["the formulation", "the decoding polytope"]
    inner, outer = sides if example.is_too_large else reversed(sides)
    lines = witness_lines(example.witness, inner, outer)
    if example.certificate_file:
        lines.append(f"wrote {example.certificate_file}")
    return [f"{example.relation} on {example.H} over {example.ring}", *(f"  {line}" for line in lines)]


def render_comparisons(sweep: ComparedMatrices) -> str:
    smallest = [fenced("\n".join(counterexample_lines(each))) for each in sweep.smallest_counterexamples()]
    return document(
        [
            "# Sweep of a formulation",
            f"{scope_text(sweep)} {_EQUIVALENCE if sweep.up_to_equivalence else ''}".strip(),
            fenced(sweep.command, "sh") if sweep.command else "",
            "Each went through `compare`, and the checker replayed each certificate.",
            f"**{escape(relations_text(sweep))}.**",
            escape(f"{undecided_text(sweep)}.") if sweep.undecided else "",
            *(["## Smallest counterexamples", _SMALLEST, *smallest] if smallest else []),
        ]
    )


def render(sweep: Sweep) -> str:
    verdicts = ("certified", "refuted", "undecided")
    blocks = [
        "# Sweep of small matrices",
        f"{scope_text(sweep)} {_EQUIVALENCE} Each went through `check` "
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
        _SMALLEST,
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
