"""The Markdown report of one checked case, for a referee who has ten minutes."""

import re
from collections import Counter
from collections.abc import Mapping, Sequence

from lpverify.algebra.structure import is_quasi_frobenius
from lpverify.claim_table import CLAIMS
from lpverify.claims.printed_bounds import SizeBound
from lpverify.claims.report.argument import argument_section
from lpverify.claims.report.conclusion import conclusion
from lpverify.claims.report.counterexamples import remark_counterexamples
from lpverify.claims.report.evidence_section import evidence_section
from lpverify.claims.report.vertex_section import vertex_section
from lpverify.claims.report.worked_point import worked_point
from lpverify.claims.verdicts import WITH_THE_MAPS, Checked, ClaimResult
from lpverify.errors import format_count
from lpverify.formats.cases.case_file import Case
from lpverify.reporting.index import summary_comment
from lpverify.reporting.markdown import code, document, escape, fenced, table
from lpverify.reporting.notation import elided, math
from lpverify.reporting.passages import as_markdown

_TERMS = (
    "Q, U and S are three ways to write the linear program of the decoder, from "
    "[*Polytope Representations for Linear-Programming Decoding of Non-Binary Linear Codes*]"
    "(https://arxiv.org/abs/0712.4075) by Skachek, Flanagan, Byrne and Greferath (2008). Numbers such as "
    "(11) are the paper's, and its Theorem III.2 is also called Theorem 1. All three have the variables f, "
    "which give each column a share of each nonzero symbol. The *projection* of a formulation is the set of "
    "f that it allows."
    "\n\n"
    "- **Q**, (3)-(5), adds a weight w for each *local codeword*: a word that satisfies one row.\n"
    "- **U**, (7)-(11), groups those words into *blocks* by their products, symbol times entry, and adds "
    "σ and z for each block. **U-repaired** has a stricter (11).\n"
    "- **S**, (23)-(25), is Q after each row is split into a *cascade* of checks of weight 3."
)
_MARKS = {"certified": "✅ certified", "refuted": "❌ **refuted**", "undecided": "❔ undecided"}
_MOST_LINES = 24
_WIDEST_MATRIX = 40
_MOST_ENTRIES = 12


def render(checked: Checked, orbits: Sequence[str] = ()) -> str:
    """`orbits` are paragraphs on the vertices of the projection."""
    case, claims = checked.case, checked.claims
    theorems = {claim: result for claim, result in claims.items() if CLAIMS[claim].kind == "theorem"}
    return document(
        [
            summary_comment(case.code, {claim: result.verdict for claim, result in claims.items()}),
            f"# {escape(case.name)}",
            f"**{escape(conclusion(claims))}**",
            f"> **The run was {escape(checked.stopped)}.**" if checked.stopped else "",
            *(f"> **Warning:** {escape(warning)}" for warning in case.warnings),
            verdict_table(theorems) if theorems else "",
            _TERMS,
            *_code(case),
            *argument_section(checked),
            *vertex_section(checked),
            *_worked_point(checked),
            *evidence_section(checked),
            *_remarks(checked),
            *(["## Appendix: the vertices of the projection", *orbits] if orbits else []),
        ]
    )


def verdict_table(claims: Mapping[str, ClaimResult]) -> str:
    rows = []
    for claim, result in claims.items():
        is_surprise = result.is_stated and not result.as_expected
        verdict = _MARKS[result.verdict] + (f" (the case expects {result.expected})" if is_surprise else "")
        basis = re.sub(r"(?<=theorem )\w+", r"`\g<0>`", escape(result.basis))
        rows.append([f"`{claim}`", CLAIMS[claim].statement, verdict, basis])
    return table(["claim", "statement", "verdict", "rests on"], rows)


def _worked_point(checked: Checked) -> list[str]:
    if WITH_THE_MAPS not in checked.claims or checked.stopped:
        return []
    passages = worked_point(checked)
    return ["## One fractional point through the four maps", *(as_markdown(part, 3) for part in passages)]


def _remarks(checked: Checked) -> list[str]:
    remarks = {claim: result for claim, result in checked.claims.items() if CLAIMS[claim].kind == "remark"}
    if not remarks:
        return []
    return [
        "## Appendix: the paper's remarks",
        "The paper makes these claims in passing. Whether the projections are equal does not depend on them.",
        verdict_table(remarks),
        *remark_counterexamples(checked.case.code, remarks),
        *(["### Sizes", *size_table(checked.sizes)] if checked.sizes else []),
    ]


def _code(case: Case) -> list[str]:
    ring, n, rows = case.code.ring, case.code.length, case.code.checks
    nature = "a field" if ring.is_field else f"a {'' if ring.is_commutative else 'non-'}commutative ring"
    assumption = (
        "It is quasi-Frobenius, as the paper assumes."
        if is_quasi_frobenius(ring)
        else "It is **not quasi-Frobenius**, so the paper makes no claim for it. "
        "The verdicts do not need that."
    )
    blocks = [
        "## The code",
        f"From the case: {escape(case.description)}" if case.description else "",
        f"{code(ring.name)} is {nature} with {ring.size} elements. {assumption} "
        f"{escape(case.encoding or ring.encoding)}",
    ]
    integers = tuple(map(str, range(ring.size)))
    if ring.size <= 16 and ring.labels != integers:
        blocks.append(table(["integer", *integers], [["element", *map(code, ring.labels)]]))
    weights = sorted(Counter(len(row.columns) for row in rows).items())
    tally = ", ".join(elided([f"{count:,} of weight {d:,}" for d, count in weights], _MOST_ENTRIES))
    order = "" if ring.is_commutative else " Checks multiply symbol by entry, in that order."
    blocks.append(f"{escape(case.summary)}. Its rows: {tally}.{order}")
    if n <= _WIDEST_MATRIX and len(rows) <= _MOST_LINES:
        lines = [" ".join(f"{h:>{len(integers[-1])}}" for h in row) for row in case.code.dense()]
    else:
        blocks.append("The first rows, as column:entry. The JSON certificate has all of H.")
        cells = ([f"{i + 1}:{h}" for i, h in zip(*row, strict=True)] for row in rows[:6])
        lines = [" ".join(elided(row, _MOST_ENTRIES)) for row in cells]
    return [*blocks, fenced("\n".join(lines))]


def size_table(sizes: Sequence[SizeBound]) -> list[str]:
    rows = [
        [s.quantity, format_count(s.actual), s.bound_text, math(s.latex), "yes" if s.holds else "**no**"]
        for s in sizes
    ]
    return [
        table(["quantity", "actual", "paper's bound", "formula", "holds"], rows, "lrr"),
        "Constraints include the signs (3) and (10). T is the largest number of blocks in a row of U, and d "
        "the largest row weight. U-repaired has the size of U. The counts come from formulas that are argued "
        "in prose, and not proved in Coq.",
    ]
