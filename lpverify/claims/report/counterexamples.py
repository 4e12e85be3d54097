"""The part of a report that shows each counterexample."""

from collections.abc import Mapping

from lpverify.algebra.code import Code
from lpverify.claims.report.tex import block_tex, sum_tex, values_tex, variable_tex
from lpverify.claims.verdicts import ClaimResult
from lpverify.claims.witnesses import (
    BrokenBound,
    ExceededSizes,
    MissedComposition,
    SeparatingPoint,
    Values,
    by_row,
)
from lpverify.errors import format_count
from lpverify.paper.variables import VarF, VarSigma, VarZ
from lpverify.reporting.markdown import table
from lpverify.reporting.notation import elided, math

_MOST_ROWS = 8
_MOST_VALUES = 16
_ZERO_WORD = math(r"\sigma_{j,\emptyset} = 1")
_ORIGINS = {
    "vertex": "It is a vertex from the list.",
    "ray": "It is the zero word plus a multiple of a ray from the list.",
    None: "",
}


def remark_counterexamples(code: Code, remarks: Mapping[str, ClaimResult]) -> list[str]:
    blocks: list[str] = []
    for claim, result in remarks.items():
        blocks += [f"### `{claim}`"] if result.witness else []
        match result.witness:
            case BrokenBound() as witness:
                blocks += _broken_bound(code, witness)
            case MissedComposition() as witness:
                blocks += _missed_composition(code, witness)
            case ExceededSizes() as witness:
                blocks += _exceeded_sizes(witness)
    return blocks


def _point(code: Code, point: Values, first: Values) -> list[str]:
    """The values of `first` lead, so that they are shown however large the point is."""
    f, parts = by_row({key: point[key] for key in first if key in point} | point)
    used = {key.column for key in f if isinstance(key, VarF)}
    rows = []
    for j in sorted(parts, key=lambda j: parts[j].keys().isdisjoint(first))[:_MOST_ROWS]:
        cells = [f"{h} in column {i + 1}" for i, h in zip(*code.checks[j], strict=True) if i in used]
        rows.append([j + 1, ", ".join(elided(cells, _MOST_VALUES)), values_tex(parts[j], _MOST_VALUES)])
    is_cut = len(parts) > _MOST_ROWS or max(map(len, [f, *parts.values()])) > _MOST_VALUES
    return [
        "> " + (values_tex(f, _MOST_VALUES) or "f = 0"),
        table(["row of H", "its entries where f is not 0", "its variables"], rows) if rows else "",
        (f"The certificate has all {len(point):,} nonzero variables. " if is_cut else "")
        + f"Every other variable is 0, except that a row not listed has {_ZERO_WORD}. "
        "A block is named by the nonzero products that its words have.",
    ]


def separating_point(code: Code, polytope: str, witness: SeparatingPoint) -> list[str]:
    return [
        f"Every local codeword of row {witness.row + 1}, and so every point of Q, satisfies",
        "> " + math(sum_tex(witness.terms) + rf" \le {witness.rhs}"),
        f"The left side is **{witness.value}** at the point below, so no point of Q has its f. Yet the point "
        f"lies in **{polytope}**: it satisfies every constraint. {_ORIGINS[witness.generator]}".strip(),
        *_point(code, witness.point, witness.terms),
    ]


def _broken_bound(code: Code, witness: BrokenBound) -> list[str]:
    key = witness.variable
    ceiling = variable_tex(VarSigma(key.row, key.block)) if isinstance(key, VarZ) else "1"
    number = 14 if isinstance(key, VarZ) else 12 if isinstance(key, VarF) else 13
    repair = (
        "No row uses this column, so nothing constrains it. Impose (12) on it, or delete it."
        if len(witness.point) == 1
        else "Sum over every nonzero β in (11). Then (12)-(14) follow in every column that a row uses."
    )
    bound = math(rf"0 \le {variable_tex(key)} \le {ceiling}")
    return [
        f"This point lies in U as printed, so it satisfies (7)-(11). It breaks ({number}), {bound}:",
        *_point(code, witness.point, {key: witness.point[key]}),
        f"**The repair.** {repair}",
    ]


def _missed_composition(code: Code, witness: MissedComposition) -> list[str]:
    symbols = math(block_tex([[alpha, 1] for alpha in witness.symbols]))
    return [
        f"The formula for row {witness.row + 1} admits the products {math(block_tex(witness.k))}: they add "
        f"up to 0, and there are at most {len(code.checks[witness.row].columns)} of them. {witness.demand} "
        f"of them lie in {symbols}, but only {witness.supply} of the row's positions can give such a "
        f"product {math('b_i H_{ji}')}. So no local codeword has this k.",
        "**The repair.** None is needed for the theorem: the constraints force σ to 0 in such a block. "
        "Leaving these blocks out makes U smaller.",
    ]


def _exceeded_sizes(witness: ExceededSizes) -> list[str]:
    rows = [[size.quantity, format_count(size.actual), size.bound_text] for size in witness.bounds]
    return [
        table(["quantity", "actual", "printed bound"], rows, "lrr"),
        f"**The repair.** A row has {math('q^{d_j}/L')} local codewords, where L is the size of the left "
        "ideal that its entries generate. The bounds assume L = q, and those for S also assume "
        f"{math('d > 2')}.",
    ]
