"""The part of a report that shows each counterexample, and how to repair what it refutes."""

from fractions import Fraction

from lpverify.certificates.documents import Document
from lpverify.reports.markdown import table
from lpverify.reports.notation import block_tex, math, sum_tex, values_tex, variable_tex

_MOST_ROWS = 12
_REPAIRED_11 = r"\sum_{\beta \ne 0} z_{i,j,k}^{(\beta)} \le \sigma_{j,k}"
_PRODUCT = math("b_i H_{ji}")


def counterexamples(certificate: Document) -> list[str]:
    claims = certificate["claims"]
    blocks: list[str] = []
    for claim, entry in claims.items():
        if entry["verdict"] == "refuted":
            blocks += [f"### `{claim}`", *_WRITERS.get(claim, _separated_point)(certificate, claim)]
    return ["## Counterexamples", *blocks] if blocks else []


def _point(certificate: Document, point: Document) -> list[str]:
    rows = [
        [
            part["row"],
            ", ".join(f"{entry} in column {i}" for i, entry in certificate["H"]["rows"][part["row"] - 1]),
            values_tex(part["values"]),
        ]
        for part in point["rows"][:_MOST_ROWS]
    ]
    shown = dict(list(point["f"].items())[: 4 * _MOST_ROWS])
    is_cut = len(point["rows"]) > len(rows) or len(point["f"]) > len(shown)
    return [
        "> " + (values_tex(shown) or "f = 0"),
        table(["row of H", "its entries", "its variables"], rows) if rows else "",
        "The rest of the point is in the certificate."
        if is_cut
        else "Every other variable is 0, except that a row not listed has "
        f"{math(variable_tex('sigma_j_0') + ' = 1')}. "
        "A block is named by the nonzero products that its words have.",
    ]


def _separated_point(certificate: Document, claim: str) -> list[str]:
    witness = certificate["claims"][claim]["evidence"]
    terms, rhs = witness["inequality"]["terms"], witness["inequality"]["rhs"]
    value = sum(Fraction(c) * Fraction(witness["point"]["f"].get(name, 0)) for name, c in terms.items())
    blocks = [
        f"Every local codeword of row {witness['row']}, and so every point of Q, satisfies",
        "> " + math(sum_tex(terms) + rf" \le {rhs}"),
        f"The left side is **{value}** at this point, which satisfies every constraint of the other "
        "polytope:",
        *_point(certificate, witness["point"]),
    ]
    if claim == "u-equals-q":
        repaired = certificate["claims"].get("u-repaired-equals-q", {}).get("verdict", "not checked")
        blocks.append(
            "**The repair.** Constraint (11) leaves out each nonzero β whose product with the entry is 0, so "
            f"nothing in that row bounds it. Sum over every nonzero β instead: {math(_REPAIRED_11)}. "
            f"That is `u-repaired-equals-q`, which is {repaired} here."
        )
    return blocks


def _broken_bound(certificate: Document, claim: str) -> list[str]:
    witness = certificate["claims"][claim]["evidence"]
    name = witness["variable"]
    ceiling = variable_tex("_".join(["sigma", *name.split("_")[1:3]])) if name[0] == "z" else "1"
    number = {"f": 12, "s": 13, "z": 14}[name[0]]
    repair = (
        "Sum over every nonzero β in (11). Then (12)-(14) follow in every column that a row uses."
        if witness["point"]["rows"]
        else "No row uses this column, so nothing constrains it. Impose (12) on it, or delete it."
    )
    bound = math(rf"0 \le {variable_tex(name)} \le {ceiling}")
    return [
        f"This point satisfies (7)-(11) and breaks ({number}), {bound}:",
        *_point(certificate, witness["point"]),
        f"**The repair.** {repair}",
    ]


def _missed_composition(certificate: Document, claim: str) -> list[str]:
    witness = certificate["claims"][claim]["evidence"]
    symbols, row = set(witness["symbols"]), certificate["H"]["rows"][witness["row"] - 1]
    demand = sum(count for alpha, count in witness["k"] if alpha in symbols)
    supply = sum(any(products[h] in symbols for products in certificate["ring"]["mul"]) for _, h in row)
    return [
        f"The formula for row {witness['row']} admits the products {math(block_tex(witness['k']))}: they add "
        f"up to 0, and there are at most {len(row)} of them. {demand} of them lie in "
        f"{math(block_tex([[alpha, 1] for alpha in sorted(symbols)]))}, but only {supply} of the row's "
        f"positions can give such a product {_PRODUCT}. So no local codeword has this k.",
        "**The repair.** None is needed for the theorem: the constraints force σ to 0 in such a block. "
        "Leaving these blocks out makes U smaller.",
    ]


def _exceeded_sizes(certificate: Document, claim: str) -> list[str]:
    rows = [size for size in certificate["computed"]["sizes"] if not size["holds"]]
    return [
        table(
            ["quantity", "actual", "printed bound"],
            [[s["quantity"], s["actual"], s["bound"]] for s in rows],
            "lrr",
        ),
        f"**The repair.** A row has {math('q^{d_j}/L')} local codewords, where L is the size of the left "
        "ideal that its entries generate. The bounds assume L = q, and those for S also assume "
        f"{math('d > 2')}.",
    ]


_WRITERS = {
    "implied-bounds": _broken_bound,
    "composition-set": _missed_composition,
    "size-bounds": _exceeded_sizes,
}
