"""The part of a report that says why each formulation has the projection of Q, or why not, for this code."""

from collections.abc import Iterator
from typing import cast

from lpverify.algebra.code import Code
from lpverify.claim_table import CLAIMS
from lpverify.claims.check_format import ByClasses, ByWholeLists, is_by_classes, is_by_theorem
from lpverify.claims.report.conclusion import formulation_name
from lpverify.claims.report.counterexamples import separating_point
from lpverify.claims.verdicts import Checked, ClaimResult
from lpverify.claims.witnesses import SeparatingPoint
from lpverify.paper.formulation import Kind
from lpverify.paper.polytope_s import has_cascade
from lpverify.reporting.markdown import escape, table
from lpverify.reporting.notation import elided, math
from lpverify.wording import counted, in_words

_MOST_COLUMNS = 8
_MOST_NUMBERS = 6
_CAP = math(r"\sum_\beta f_i^{(\beta)} \le 1")
_REPAIRED_11 = math(r"\sum_{\beta \ne 0} z_{i,j,k}^{(\beta)} \le \sigma_{j,k}")

_BY_VERTICES = (
    "Each point of a polytope is a mixture of its vertices. So one projection lies in another if each vertex "
    "of the first polytope has an *image* in the second: a point with the same f. The paper's maps supply "
    "the images. The checker proved that each list of vertices is complete, and tested each image against "
    "every constraint."
)
_BY_CLASSES = (
    "Rows share only f, so a projection is the intersection of the projections of its rows. Rows whose "
    "entries differ only by unit factors (and, except in S, by their order) form a *class*. They have the "
    "same polytopes but for the names of the variables, so one row can stand for its class."
)


def argument_section(checked: Checked) -> list[str]:
    equalities = {
        kind: result for claim, result in checked.claims.items() if (kind := CLAIMS[claim].polytope)
    }
    if not equalities:
        return []
    certified = [result for result in equalities.values() if result.verdict == "certified"]
    blocks = [
        "## The argument",
        _BY_VERTICES if any(result.kind == "vertices" for result in certified) else "",
        _BY_CLASSES if any(is_by_classes(result.evidence) for result in certified) else "",
        _zero_columns(checked.case.code),
    ]
    for kind, result in equalities.items():
        blocks.append(f"### {formulation_name(kind)}: {result.verdict}")
        blocks += _argument(checked, kind, result)
    return blocks


def _argument(checked: Checked, kind: Kind, result: ClaimResult) -> Iterator[str]:
    code = checked.case.code
    has_only_units = code.values <= code.ring.inverse.keys()
    printed = checked.claims.get("u-equals-q")
    if result.verdict == "undecided":
        yield f"Nothing is claimed: {escape(result.basis)}."
    elif isinstance(result.witness, SeparatingPoint):
        yield from separating_point(code, formulation_name(kind), result.witness)
        if kind == "U":
            yield _repair(checked.claims.get("u-repaired-equals-q"))
    elif kind == "U-repaired" and has_only_units and printed and printed.verdict == "certified":
        yield "For this H the repair changes no constraint, so U-repaired is U."
    else:
        if kind == "U" and has_only_units:
            yield (
                "Each nonzero entry of H is a unit, so (11) as printed counts every nonzero symbol. With (7) "
                f"and (8) it gives the *cap* {_CAP} in each column i of a row, which the map to Q needs."
            )
        elif kind == "U":
            yield from _caps(code, result)
        elif kind == "U-repaired":
            yield f"The repair sums over every nonzero symbol in (11): {_REPAIRED_11}."
        elif not any(map(has_cascade, code.checks)):
            yield "No row has a weight above 3, so there is no cascade, and S has the constraints of Q."
        yield _evidence(checked, kind, result, with_caps=kind == "U" and not has_only_units)


def _repair(repaired: ClaimResult | None) -> str:
    return (
        "**The cause** is that (11) leaves out each nonzero symbol whose product with the entry is 0, so the "
        f"row puts no bound on its share. Summing over every nonzero symbol, {_REPAIRED_11}, gives "
        f"U-repaired, whose equality with Q is {repaired.verdict if repaired else 'not checked'} here."
    )


def _caps(code: Code, result: ClaimResult) -> Iterator[str]:
    """A row of U as printed is too large at each entry that is not a unit. The other rows must mend that."""
    units = code.ring.inverse.keys()
    loose = [i for i, column in enumerate(code.columns) if not units >= set(column.values())]
    yield (
        "Where an entry is not a unit, some nonzero symbol has the product 0. (11) as printed leaves that "
        "symbol out, so the row puts no bound on its share, and **the equality is false for that row "
        f"alone**. The map to Q needs the *cap* {_CAP} in each such column i. Here other rows give it:"
    )
    lines = []
    for i in loose[:_MOST_COLUMNS]:
        non_units = [j + 1 for j, h in code.columns[i].items() if h not in units]
        lines.append([i + 1, _numbered("row", non_units), _source_of_cap(code, i, result)])
    yield table(["column", "has a non-unit in", "gets its cap from"], lines)
    if len(loose) > len(lines):
        yield f"The table leaves out {counted(len(loose) - len(lines), 'more column')}, each with its cap."


def _source_of_cap(code: Code, i: int, result: ClaimResult) -> str:
    for j, h in code.columns[i].items():
        if h in code.ring.inverse:
            return f"row {j + 1}, whose entry {h} is a unit: add up its (7), (8) and (11)"
    if is_by_theorem(result.evidence):
        rows = list(map(int, result.evidence["columns"][str(i + 1)]))
    else:
        rows = cast(ByClasses | ByWholeLists, result.evidence)["columns"][str(i + 1)]["rows"]
    return f"{_numbered('row', sorted(rows))}, by exact multipliers in the certificate"


def _evidence(checked: Checked, kind: Kind, result: ClaimResult, with_caps: bool) -> str:
    theorems = in_words([f"`{name}`" for name in result.theorems])
    if is_by_theorem(result.evidence):
        condition = " whose caps hold on U" if kind == "U" else ""
        return (
            f"The equality is proved in Coq for every finite ring and every H{condition}. The checker tested "
            f"the axioms of this ring{' and each cap' if kind == 'U' else ''}, and relied on {theorems}."
        )
    if not is_by_classes(result.evidence):
        return f"The whole of Q and the whole of {kind} were listed. {_mapped(checked, kind, is_whole=True)}"

    classes = result.evidence["classes"]
    scope = "The one class of row" if len(classes) == 1 else f"Each of the {len(classes):,} classes of row"
    polytope = f"{kind} with the caps added" if with_caps else kind
    if result.kind == "vertices":
        return f"{scope} was listed, in Q and in {polytope}. {_mapped(checked, kind, is_whole=False)}"
    if result.kind == "structural":
        return f"{scope} has the constraints that the paper prints. The checker then relied on {theorems}."
    lifts, facets = (sum(len(item["evidence"][key]) for item in classes) for key in ("lifts", "facets"))
    return (
        f"{scope} has direct evidence. Each local codeword, {lifts:,} in all, has a point of {kind} with the "
        f"same f. Conversely, exact multipliers derive from {polytope} each facet and equation of the hull "
        f"of those words, in {facets:,} inequalities. The checker recomputed the hull, to see that none is "
        "missing."
    )


def _mapped(checked: Checked, kind: Kind, is_whole: bool) -> str:
    lists = [item for item in checked.lists if (item.row is None) == is_whole]
    if kind == "U-repaired" and not any(item.polytope == kind for item in lists):
        kind = "U"  # it has the same constraints, so no list of its own

    def count(source: Kind, target: Kind) -> str:
        total = sum(len(item.images.get(target, ())) for item in lists if item.polytope == source)
        return f"each of the {total:,} vertices of {source}" if total > 1 else f"the one vertex of {source}"

    theorem = "Theorem IV.2" if kind == "S" else "Theorem III.2, with the flows of Proposition III.1,"
    return (
        f"Neither has a ray. The maps of {theorem} give {count('Q', kind)} an image in {kind}, and "
        f"{count(kind, 'Q')} an image in Q."
    )


def _zero_columns(code: Code) -> str:
    zero = [i + 1 for i, column in enumerate(code.columns) if not column]
    if not zero:
        return ""
    return (
        f"No row uses {_numbered('column', zero)}. There f is free in every formulation alike, so the "
        "argument and the lists leave it out."
    )


def _numbered(noun: str, numbers: list[int]) -> str:
    """
    >>> _numbered("row", [2]), _numbered("row", [1, 2, 5])
    ('row 2', 'rows 1, 2 and 5')
    """
    return f"{noun}{'s' * (len(numbers) > 1)} {in_words(elided(list(map(str, numbers)), _MOST_NUMBERS))}"
