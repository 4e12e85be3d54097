"""implied-bounds: (12)-(14) follow from (7)-(11).

They do wherever a column is used and (11) counts every symbol. What is left is (14) for each β that
annihilates its entry, and the other rows may or may not imply that.
"""

from lpverify.algebra.code import Code
from lpverify.algebra.compositions import composition, compositions
from lpverify.algebra.kernel import word_through
from lpverify.algebra.row_classes import row_classes
from lpverify.paper.claims.base import Proposal, Settings, class_document
from lpverify.paper.claims.documents import point_document
from lpverify.paper.claims.structural import network_evidence, require_replayable
from lpverify.paper.claims.whole import Violation, decide_inequality, escaping_symbol
from lpverify.paper.formulations.base import Key, Point, variable_name, word_point
from lpverify.paper.maps.theorem_u import q_to_u
from lpverify.runtime import progress


def prove_implied_bounds(code: Code, settings: Settings) -> Proposal:
    ring = code.ring
    for i, column in enumerate(code.columns):
        if not column:
            return _refutation({("f", i, 1): 2}, ("f", i, 1))
    if escape := escaping_symbol(code):
        return _refutation(escape[1], next(iter(escape[1])))

    unlimited = [
        (j, i, beta)
        for j, check in enumerate(code.checks)
        for i, entry in zip(*check, strict=True)
        if entry not in ring.inverse
        for beta in ring.annihilated(entry)
    ]
    if refutation := _misplace_a_symbol(code, unlimited):
        return refutation
    derivations = {}
    for j, i, beta in unlimited:
        progress.update(f"(14) for row {j + 1}, column {i + 1}")
        for k in compositions(ring, len(code.checks[j].columns)):
            z: Key = ("z", j, k, i, beta)
            answer = decide_inequality("U", code, [j], {z: 1, ("sigma", j, k): -1}, 0, settings)
            if isinstance(answer, Violation):
                return _refutation(answer.point, z)
            derivations[variable_name(z)] = answer.document

    classes = row_classes(code)
    require_replayable("U", ring, classes, settings.limits)
    evidence = [class_document(row, "structural", network_evidence("U", ring, row)) for row in classes]
    return Proposal("certified", {"classes": evidence, "derivations": derivations})


def _misplace_a_symbol(code: Code, unlimited: list[tuple[int, int, int]]) -> Proposal | None:
    """Lift a codeword that has an annihilated symbol, and move that share to a block with σ = 0.

    This needs no LP, so it also serves codes too long for one.
    """
    places = {(i, beta): j for j, i, beta in unlimited if len(code.checks[j].columns) > 1}
    word = word_through(code, list(places))
    if word is None:
        return None
    i, beta = next((i, beta) for i, beta in places if word[i] == beta)
    lifted: Point = {}
    for j, check in enumerate(code.checks):
        if any(word[column] for column in check.columns):
            lifted |= word_point(code, j, tuple(word[column] for column in check.columns))
    point, j = q_to_u(code, lifted), places[i, beta]
    columns, entries = code.checks[j]
    used = composition(code.ring, entries, [word[column] for column in columns])
    empty = next(k for k in compositions(code.ring, len(columns)) if k != used)
    point["z", j, empty, i, beta] = point.pop(("z", j, used, i, beta))
    return _refutation(point, ("z", j, empty, i, beta))


def _refutation(point: Point, variable: Key) -> Proposal:
    return Proposal("refuted", {"point": point_document(point), "variable": variable_name(variable)})
