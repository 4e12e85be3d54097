"""implied-bounds: (12)-(14) follow from (7)-(11).

They do wherever a column is used and (11) counts every symbol. A β that annihilates its entry is free to sit
in a block with σ = 0, so the other rows must keep its f_i^(β) at 0. A row of weight 1 has only one block.
"""

from collections import defaultdict

from lpverify.algebra.code import Code
from lpverify.algebra.compositions import compositions
from lpverify.claim_table import Claim
from lpverify.claims.evidence.column_bounds import Excess, decide_columns
from lpverify.claims.evidence.inequality_lp import Violation, decide_inequality
from lpverify.claims.evidence.sparse_points import Mixture, escaping_symbol
from lpverify.claims.evidence.spread_symbols import spread_symbol
from lpverify.claims.evidence.structural import structural_classes
from lpverify.claims.subject import Proposal, Subject, refutation
from lpverify.claims.witnesses import BrokenBound, fractions
from lpverify.errors import ProofError
from lpverify.paper.formulation import Point
from lpverify.paper.variables import Key, VarF, VarSigma, VarZ
from lpverify.runtime import progress


def prove(subject: Subject, claim: Claim) -> Proposal:
    code = subject.code
    used = set().union(*(check.columns for check in code.checks))
    if len(used) < code.length:
        free = VarF(next(i for i in range(code.length) if i not in used), 1)
        return _broken({free: 2}, free)
    if escape := escaping_symbol(subject):
        return _broken(Mixture({escape: 2}, {}).in_u(code), escape)

    symbols: dict[int, frozenset[int]] = defaultdict(frozenset)  # by column, those that must stay at 0
    for columns, entries in code.checks if subject.has_zero_divisors else ():
        for i, h in zip(columns, entries, strict=True):
            if len(columns) > 1 and code.ring.annihilated[h]:
                symbols[i] |= code.ring.annihilated[h]
    for beta in sorted(frozenset().union(*symbols.values())):
        progress.update(f"(14): seeking a point with the symbol {beta}")
        if mixture := spread_symbol(code, beta, (i for i in symbols if beta in symbols[i])):
            return _misplaced(code, mixture)
    if symbols and subject.settings.evidence == "direct":
        return _by_multipliers(subject)
    found = decide_columns(subject, symbols, 0)
    if isinstance(found, Excess):
        return _misplaced(code, found.mixture)
    return Proposal("certified", {"theorem": "implied_bounds", "columns": found})


def _misplaced(code: Code, mixture: Mixture) -> Proposal:
    """Move an annihilated share to a block with σ = 0. If the words fill every block, a multiple does not."""
    ring = code.ring
    for factor in dict.fromkeys([ring.one, *ring.nonzero]):
        scaled = mixture.times(code, factor)
        point = scaled.in_u(code)
        for z in (key for key in point if isinstance(key, VarZ)):
            if z.symbol in ring.annihilated[code.columns[z.column][z.row]]:
                blocks = compositions(ring, len(code.checks[z.row].columns))
                if (empty := next((k for k in blocks if VarSigma(z.row, k) not in point), None)) is not None:
                    moved, share = z._replace(block=empty), point.pop(z)
                    return _broken(point | {moved: point.get(moved, 0) + share}, moved)
    raise ProofError("an annihilated symbol has a share, but no block is empty")


def _by_multipliers(subject: Subject) -> Proposal:
    """(14) for each z that (11) omits, by an LP over U itself."""
    code, ring, derivations = subject.code, subject.code.ring, {}
    for j, check in enumerate(code.checks):
        for i, beta in ((i, b) for i, h in zip(*check, strict=True) for b in sorted(ring.annihilated[h])):
            progress.update(f"(14) for row {j + 1}, column {i + 1}")
            for k in compositions(ring, len(check.columns)):
                z = VarZ(j, k, i, beta)
                answer = decide_inequality("U", code, [j], {z: 1, VarSigma(j, k): -1}, 0, subject.settings)
                if isinstance(answer, Violation):
                    return _broken(answer.point, z)
                derivations[str(z)] = answer
    return Proposal("certified", {"classes": structural_classes("U", subject), "derivations": derivations})


def _broken(point: Point, variable: Key) -> Proposal:
    return refutation(BrokenBound(fractions(point), variable))
