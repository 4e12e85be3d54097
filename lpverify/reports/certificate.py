"""The Markdown certificate of one case, drawn from its JSON certificate and the checker's verdicts."""

import shlex
from collections import Counter

from lpverify.certificates.documents import Document
from lpverify.paper.claims.equality import EQUALITIES
from lpverify.paper.claims.run import CheckResult, certificate_document
from lpverify.reports.example import worked_example
from lpverify.reports.index import summary_comment
from lpverify.reports.markdown import code, document, escape, fenced, table
from lpverify.reports.notation import entries_text, math
from lpverify.reports.vertex_counts import vertex_section
from lpverify.reports.witnesses import counterexamples

PAPER = (
    "*Polytope Representations for Linear-Programming Decoding of Non-Binary Linear Codes* "
    "by Skachek, Flanagan, Byrne and Greferath"
)
STATEMENTS = {
    "u-equals-q": "Theorem III.2: U as printed has the projection of Q",
    "u-repaired-equals-q": "The same, with (11) repaired",
    "flow-decomposition": "Proposition III.1, on every input this run gave it",
    "cascade-code": "Theorem IV.1: the cascade defines the local code",
    "s-equals-q": "Theorem IV.2: S has the projection of Q",
    "composition-set": "Remark: the formula for T is the image of κ",
    "implied-bounds": "Remark: (12)-(14) follow from (7)-(11)",
    "size-bounds": "Remark: the printed bounds on sizes hold",
}
_MARKS = {"certified": "✅ certified", "refuted": "❌ **refuted**", "undecided": "❔ undecided"}
_MOST_LINES = 24
_WIDEST_MATRIX = 40


def render(result: CheckResult) -> str:
    certificate = certificate_document(result)
    return document(
        [
            summary_comment(result, certificate),
            f"# {escape(result.name)}",
            escape(certificate["computed"]["description"]),
            *_verdicts(result),
            *counterexamples(certificate),
            *_code(certificate),
            *_evidence(certificate),
            *_sizes(certificate["computed"]),
            *vertex_section(certificate["computed"]),
            *_constructions(certificate["computed"]),
            *worked_example(certificate),
            *_replay(result, certificate),
        ]
    )


def _verdicts(result: CheckResult) -> list[str]:
    rows = [
        [
            f"`{claim}`",
            STATEMENTS[claim],
            _MARKS[outcome.verdict] + ("" if outcome.as_expected else f" (expected {outcome.expected})"),
            escape(outcome.basis),
        ]
        for claim, outcome in result.claims.items()
    ]
    return [
        "## Verdicts",
        table(["claim", "statement", "verdict", "rests on"], rows),
        f"The claims are those of {PAPER}, for this ring and this H. An independent checker replayed the "
        "evidence for each verdict in exact arithmetic.",
    ]


def _code(certificate: Document) -> list[str]:
    facts, matrix = certificate["computed"]["ring"], certificate["H"]
    q, n, rows = len(facts["labels"]), matrix["length"], matrix["rows"]
    nature = (
        "a field"
        if facts["field"]
        else ("a commutative ring" if facts["commutative"] else "a non-commutative ring")
    )
    assumption = (
        "It is quasi-Frobenius, as the paper assumes."
        if facts["quasi-Frobenius"]
        else "It is **not quasi-Frobenius**, so the paper makes no claim for it. "
        "The verdicts do not need that."
    )
    blocks = [
        "## The ring and H",
        f"{code(certificate['ring']['name'])} is {nature} with {q} elements. {assumption} "
        f"{escape(certificate['computed']['encoding'])}",
    ]
    if q <= 16 and facts["labels"] != list(map(str, range(q))):
        blocks.append(table(["integer", *map(str, range(q))], [["element", *map(code, facts["labels"])]]))
    weights = ", ".join(f"{count:,} of weight {d}" for d, count in sorted(Counter(map(len, rows)).items()))
    blocks.append(
        f"H is {len(rows):,} × {n:,}. Its rows: {weights}. Checks multiply symbol by entry, in that order."
    )
    if n <= _WIDEST_MATRIX and len(rows) <= _MOST_LINES:
        width = len(str(q - 1))
        lines = [" ".join(f"{dict(row).get(i, 0):>{width}}" for i in range(1, n + 1)) for row in rows]
    else:
        blocks.append("The first rows, as column:entry. The JSON certificate has all of H.")
        lines = [
            " ".join(f"{i}:{h}" for i, h in row[:_WIDEST_MATRIX]) + " …" * (len(row) > _WIDEST_MATRIX)
            for row in rows[:6]
        ]
    return [*blocks, fenced("\n".join(lines))]


def _evidence(certificate: Document) -> list[str]:
    rows, methods, columns = [], set(), ""
    for claim, kind in EQUALITIES.items():
        entry = certificate["claims"].get(claim, {})
        if entry.get("verdict") != "certified":
            continue
        classes = entry["evidence"]["classes"]
        methods |= {item["kind"] for item in classes}
        for item in classes[:8]:
            proof = item["evidence"]
            if item["kind"] == "direct":
                content = f"{len(proof['lifts'])} lifts, {len(proof['facets'])} derived inequalities"
            else:
                content = (
                    f"trellis sections: {len(proof['checks'])}" if kind == "S" else "a flow in every block"
                )
            rows.append([kind, entries_text(item["row"]), item["kind"], content])
        if len(classes) > 8:
            rows.append([kind, f"{len(classes) - 8} more classes", "", "in the JSON certificate"])
        if entry["evidence"]["columns"]:
            columns = (
                "Some rows of U as printed are too large, since (11) omits the symbols that annihilate an "
                "entry. The other rows cut the excess off: multipliers show that f sums to at most 1 in "
                f"each column without a unit ({', '.join(entry['evidence']['columns'])})."
            )
    explanations = {
        "direct": "*Direct* evidence assumes nothing from the paper. Each local codeword is lifted into the "
        "formulation, and each facet and equation of their hull is derived from its constraints by exact "
        "multipliers. The checker recomputes the hull to see that none is missing.",
        "structural": "*Structural* evidence shows that the actual constraints are those of network "
        "flows whose integer points are the local codewords. "
        "It **rests on the integrality theorem for flows**.",
    }
    if not rows:
        return []
    return [
        "## Why the projections are equal",
        "Rows share only f, so equality is proved for all points, one row at a time. Rows that differ only "
        "by unit factors (and, for U, by order) are relabellings of one another, and form a class.",
        table(["polytope", "entries of the class", "evidence", "content"], rows),
        *(explanations[method] for method in sorted(methods)),
        columns,
    ]


def _sizes(computed: Document) -> list[str]:
    if "sizes" not in computed:
        return []
    rows = [
        [s["quantity"], s["actual"], s["bound"], math(s["formula"]), "yes" if s["holds"] else "**no**"]
        for s in computed["sizes"]
    ]
    return [
        "## Sizes",
        table(["quantity", "actual", "paper's bound", "formula", "holds"], rows, "lrr"),
        "Constraints include the signs (3) and (10). T is the largest number of blocks in a row of U, and d "
        "the largest row weight. U-repaired has the size of U.",
    ]


def _constructions(computed: Document) -> list[str]:
    if "constructions" not in computed:
        return []
    maps, skipped = computed["constructions"]["maps"], computed["constructions"]["skipped"]
    rows = [
        [
            m["map"],
            m["source"],
            m["points"],
            m["fractional"],
            m["fractional blocks"] if m["map"][0] == "U" else "",
        ]
        for m in maps
    ]
    outside = sum(m["outside"] for m in maps)
    return [
        "## The paper's constructions",
        "Each map ran on points found in its own source. Each image kept f and satisfied every constraint of "
        "its target. This is a sample: it exercises the proofs, and the equalities above do not rest on it.",
        table(["map", "run on", "points", "fractional", "fractional blocks"], rows, "llrrr"),
        f"Points of U as printed that have no image, as f sums to over 1 in a column: {outside}."
        if outside
        else "",
        "\n".join(f"- Not sampled: {escape(reason)}." for reason in skipped[:_MOST_LINES]),
    ]


def _replay(result: CheckResult, certificate: Document) -> list[str]:
    file = shlex.quote(f"./{result.name}.cert.json")
    return [
        "## Replay",
        "In the folder of this report:",
        fenced(f"lpverify verify {file}", "sh"),
        "Or copy out the checker, read it, and run it with nothing installed:",
        fenced(f"lpverify checker referee\npython -I -S referee {file}", "sh"),
        "A verdict trusts Python, the checker, and the short argument in lpverify's `docs/certificates.md`. "
        "It does not trust the prover or any solver. The checker prints the ring tables and the H that it "
        "verified: see that they are the ones you mean.",
        f"Written by lpverify {certificate['computed']['lpverify']} with the LP solver "
        f"`{certificate['computed']['solver']}`; certificate format {certificate['version']}.",
    ]
