"""The Markdown report of one checked case."""

import re
import shlex
from collections import Counter
from collections.abc import Mapping, Sequence

from lpverify.algebra.structure import is_quasi_frobenius
from lpverify.claim_table import CLAIMS
from lpverify.claims.check_format import VERSION
from lpverify.claims.printed_bounds import SizeBound
from lpverify.claims.report.conclusion import conclusion
from lpverify.claims.report.counterexamples import counterexamples
from lpverify.claims.report.evidence_section import evidence_section
from lpverify.claims.report.vertex_counts import vertex_section
from lpverify.claims.verdicts import Checked, ClaimResult
from lpverify.errors import format_count
from lpverify.formats.cases.case_file import Case
from lpverify.reporting.index import summary_comment
from lpverify.reporting.markdown import code, document, escape, fenced, table
from lpverify.reporting.notation import elided, math

PAPER = (
    "[*Polytope Representations for Linear-Programming Decoding of Non-Binary Linear Codes*]"
    "(https://arxiv.org/abs/0712.4075) by Skachek, Flanagan, Byrne and Greferath (2008)"
)
_FORMULATIONS = (
    "Q, U and S are that paper's three ways to write the linear program of the decoder. They share the "
    "variables f, which give each position a share of each symbol. Q adds a weight for each local codeword "
    "of each row. U groups those words into blocks, by how often each product of symbol and entry occurs. S "
    "splits each row into a cascade of checks of weight 3. The *projection* of a formulation is the set of "
    "f that it allows. Numbers such as (11) are those of the paper's equations."
)
_MARKS = {"certified": "✅ certified", "refuted": "❌ **refuted**", "undecided": "❔ undecided"}
_MOST_LINES = 24
_WIDEST_MATRIX = 40
_MOST_ENTRIES = 12


def render(checked: Checked, orbits: Sequence[str] = ()) -> str:
    """`orbits` are paragraphs on the vertices of the projection."""
    case, claims = checked.case, checked.claims
    return document(
        [
            summary_comment(case.code, {claim: result.verdict for claim, result in claims.items()}),
            f"# {escape(case.name)}",
            escape(case.description),
            escape(case.summary) + ".",
            *(f"> **Warning:** {escape(warning)}" for warning in case.warnings),
            "## Verdicts",
            conclusion(claims),
            verdict_table(claims),
            f"The claims are those of {PAPER}, for this ring and this H. An independent checker replayed the "
            "evidence for each verdict in exact arithmetic.",
            _FORMULATIONS,
            *counterexamples(case.code, claims),
            *_code(case),
            *evidence_section(claims),
            *(["## Sizes", *size_table(checked.sizes)] if checked.sizes else []),
            *vertex_section(checked, orbits),
            *_replay(checked),
        ]
    )


def verdict_table(claims: Mapping[str, ClaimResult]) -> str:
    rows = [
        [
            f"`{claim}`",
            CLAIMS[claim].statement,
            _MARKS[outcome.verdict] + ("" if outcome.as_expected else f" (expected {outcome.expected})"),
            re.sub(r"(?<=theorem )\w+", r"`\g<0>`", escape(outcome.basis)),
        ]
        for claim, outcome in claims.items()
    ]
    return table(["claim", "statement", "verdict", "rests on"], rows)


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
        "## The ring and H",
        f"{code(ring.name)} is {nature} with {ring.size} elements. {assumption} "
        f"{escape(case.encoding or ring.encoding)}",
    ]
    integers = tuple(map(str, range(ring.size)))
    if ring.size <= 16 and ring.labels != integers:
        blocks.append(table(["integer", *integers], [["element", *map(code, ring.labels)]]))
    weights = sorted(Counter(len(row.columns) for row in rows).items())
    tally = ", ".join(elided([f"{count:,} of weight {d:,}" for d, count in weights], _MOST_ENTRIES))
    blocks.append(
        f"H is {len(rows):,} × {n:,}. Its rows: {tally}. Checks multiply symbol by entry, in that order."
    )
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
        "the largest row weight. U-repaired has the size of U.",
    ]


def _replay(checked: Checked) -> list[str]:
    file = shlex.quote(f"./{checked.case.name}.cert.json")
    return [
        "## Replay",
        "In the folder of this report:",
        fenced(f"lpverify verify {file}", "sh"),
        "Or copy out the checker and the theorems, read them, and run it with nothing installed:",
        fenced(f"lpverify checker referee\npython -I -S referee {file}", "sh"),
        "Or have Coq check the five theorem claims, in place of that checker:",
        fenced(f"lpverify verify --coq {file}", "sh"),
        "Without `--coq`, a verdict trusts Python, the checker, the theorems named above, and the few steps "
        "that lpverify's `docs/certificates.md` argues in prose. It does not trust the prover or any solver. "
        "The checker prints the ring tables and the H that it verified: see that they are the ones you mean.",
        f"Written by lpverify {checked.computed['lpverify']} with the LP solver "
        f"`{checked.computed['solver']}`; certificate format {VERSION}.",
    ]
