"""The cone K of Q̄ at the zero word, as linear constraints.

f lies in K if f ≥ 0 and on each row it is a nonnegative combination of local codewords. In general that is a
flow on the row's trellis. Over GF(2), and over GF(4) through its three maps to GF(2), fewer constraints do:
no position holds more than the others together.
"""

from collections.abc import Collection, Sequence
from itertools import combinations
from typing import NamedTuple

from lpverify.algebra.code import Check, Code
from lpverify.algebra.ring import Ring
from lpverify.formats.rings.ring_names import parse_ring
from lpverify.limits import Limits
from lpverify.polyhedra.system import Constraint, Vector
from lpverify.rows.flows import FlowSums, flow_sums
from lpverify.rows.indicators import f_count, f_index, f_of_column
from lpverify.rows.parity_cuts import cuts_describe_rows, parity_maps
from lpverify.rows.trellis import Trellis, trellis

_NONZEROS_PER_UNIT = 20  # an LP takes about as long for so many nonzeros as for one more variable


class ConeSystem(NamedTuple):
    """Constraints on nonnegative variables, of which f comes first. Each belongs to a row of H."""

    variables: int
    constraints: list[Constraint]
    owners: list[int]
    trellises: dict[int, Trellis]


def has_unit_entries(code: Code) -> bool:
    return all(entry in code.ring.inverse for check in code.checks for entry in check.entries)


def support_code(code: Code) -> Code:
    """The binary code whose H has a 1 for each nonzero entry."""
    checks = tuple(Check(check.columns, (1,) * len(check.columns)) for check in code.checks)
    return Code(parse_ring("GF(2)"), code.length, checks)


def shortened(code: Code, columns: Collection[int]) -> Code:
    """The words that are zero outside `columns`, on those columns in ascending order. Its cone is a face."""
    number = {i: place for place, i in enumerate(sorted(columns))}
    checks = []
    for j in sorted({j for i in columns for j in code.columns[i]}):
        kept = [(number[i], entry) for i, entry in zip(*code.checks[j], strict=True) if i in number]
        checks.append(Check(*zip(*kept, strict=True)))
    return Code(code.ring, len(number), tuple(checks))


def cone_size(code: Code) -> int:
    """About how many variables and constraints the cone has, without building it."""
    q, degrees = code.ring.size, [len(check.columns) for check in code.checks]
    if _odd_symbols(code):
        return (q - 1) * (code.length + sum(degrees))
    return (q - 1) * code.length + sum(max(d - 2, 0) * q * q + 2 * q * (d + 1) for d in degrees if d)


def cone_nonzeros(code: Code) -> int:
    """About how many nonzeros its constraints have. Parity constraints have d² for a row of weight d."""
    if odd_sets := _odd_symbols(code):
        return sum(map(len, odd_sets)) * sum(len(check.columns) ** 2 for check in code.checks)
    return 3 * cone_size(code)  # a branch of a trellis leaves a state, enters one, and carries a symbol


def lp_work(code: Code) -> int:
    """What one LP over the cone counts towards the limit of that name."""
    return max(cone_size(code), cone_nonzeros(code) // _NONZEROS_PER_UNIT)


def is_within(code: Code, limits: Limits) -> bool:
    """Whether the whole cone may be built."""
    return cone_size(code) <= limits.lp_variables and cone_nonzeros(code) <= limits.lp_nonzeros


def require_within(code: Code, limits: Limits, purpose: str) -> None:
    limits.require("lp_variables", cone_size(code), f"variables and constraints of the LP for the {purpose}")
    limits.require("lp_nonzeros", cone_nonzeros(code), f"nonzeros of the LP for the {purpose}")


def describe_cone(code: Code, used: Sequence[Sequence[int]] | None = None) -> ConeSystem:
    """If the nonzero symbols that are `used` in each column are given, the trellises keep to them: a face."""
    ring, odd_sets = code.ring, _odd_symbols(code)
    variables = f_count(ring.size, code.length)
    constraints, owners, trellises = [], [], {}
    for j, check in enumerate(code.checks):
        if odd_sets:
            own = [row for odd in odd_sets for row in _parity_constraints(ring, check, odd)]
        else:
            allowed = [[0, *(used[i] if used else ring.nonzero)] for i in check.columns]
            trellises[j] = trellis(ring, check.entries, allowed)
            sums = flow_sums(trellises[j], variables)
            own = _flow_constraints(ring, check, sums)
            variables += sums.size
        constraints += own
        owners += [j] * len(own)
    return ConeSystem(variables, constraints, owners, trellises)


def pair_cone_size(code: Code) -> int:
    """About how many variables and constraints `describe_pair_cone` gives, if all entries are units."""
    degrees = [len(check.columns) for check in code.checks]
    return (code.ring.size - 1) * (code.length + sum(d * (d + 1) // 2 for d in degrees))


def describe_pair_cone(code: Code) -> ConeSystem:
    """The part of the cone in which each row mixes only local codewords of weight 2. Entries must be units.

    It is about q times smaller than the whole. It proves no lower bound, but it is a good place to search.
    """
    ring = code.ring
    variables = f_count(ring.size, code.length)
    constraints, owners = [], []
    for j, check in enumerate(code.checks):
        shares: dict[int, Vector] = {v: {v: 1} for i in check.columns for v in f_of_column(ring.size, i)}
        for (i, entry), (k, other_entry) in combinations(zip(*check, strict=True), 2):
            for symbol in ring.nonzero:
                partner = ring.mul[ring.neg[ring.mul[symbol][entry]]][ring.inverse[other_entry]]
                shares[f_index(ring.size, i, symbol)][variables] = -1
                shares[f_index(ring.size, k, partner)][variables] = -1
                variables += 1
        constraints += [Constraint("", terms, "=", 0) for terms in shares.values()]
        owners += [j] * len(shares)
    return ConeSystem(variables, constraints, owners, {})


def _odd_symbols(code: Code) -> list[list[int]]:
    """For each nonzero additive map to GF(2), the symbols that it sends to 1; none if those are too weak."""
    ring = code.ring
    if not (cuts_describe_rows(ring) and has_unit_entries(code)):
        return []
    return sorted([b for b in ring.nonzero if bits[b]] for bits in parity_maps(ring))


def _parity_constraints(ring: Ring, check: Check, odd: list[int]) -> list[Constraint]:
    """No local codeword has just one odd term b_i·H_ji."""
    by_position = [
        [f_index(ring.size, i, b) for b in ring.nonzero if ring.mul[b][h] in odd]
        for i, h in zip(*check, strict=True)
    ]
    everything: Vector = {v: 1 for own in by_position for v in own}
    return [Constraint("", everything | dict.fromkeys(own, -1), ">=", 0) for own in by_position]


def _flow_constraints(ring: Ring, check: Check, sums: FlowSums) -> list[Constraint]:
    """Flow is conserved, and f_i^(α) is the flow through the symbol α at position i."""
    couplings: list[Vector] = [
        {f_index(ring.size, i, b): 1, **dict.fromkeys(through.get(b, ()), -1)}
        for i, through in zip(check.columns, sums.through, strict=True)
        for b in ring.nonzero
    ]
    return [Constraint("", terms, "=", 0) for terms in sums.balances + couplings]
