"""Minimise equation (2), and have the independent checker replay the answer."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction
from functools import cache
from typing import Literal, TypedDict

from flint import fmpq

from lpverify.algebra.code import Code
from lpverify.certificates.documents import (
    CodeDocument,
    NamedVector,
    code_document,
    named_multipliers,
    named_vector,
)
from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import replayed
from lpverify.decoding.costs import Costs, constrain_columns, objective_of, table_of
from lpverify.decoding.stages import Decoder
from lpverify.errors import InputError
from lpverify.limits import Limits
from lpverify.paper.formulations import build
from lpverify.paper.formulations.base import KINDS, Kind, Point, f_names
from lpverify.paper.formulations.keys import VarF
from lpverify.paper.formulations.members import member_document
from lpverify.polyhedra.lp.choice import HIGHS, resolve_solver
from lpverify.runtime import progress

Status = Literal["optimal", "infeasible", "unbounded"]

_MOST_POSITIONS = 40
_LONGEST_FRACTION = 40
_NO_OPTIMUM = {
    "infeasible": "infeasible: every point uses a symbol that the costs rule out, so no codeword fits",
    "unbounded": "unbounded: U as printed has no optimum for these costs, since (11) leaves out the symbols "
    "that annihilate an entry of H. The repair sums over them too: use --formulation U-repaired",
}


class DecodingEvidence(TypedDict, total=False):
    """An optimum has the first three keys, an unbounded LP a point and a ray, an infeasible one a bound."""

    objective: str
    point: Mapping[str, object]  # a NamedVector, or over Q̄ what member_document gives
    bound: NamedVector | dict[str, NamedVector]  # multipliers by constraint, or parts of the costs by row
    ray: NamedVector


class DecodeCertificate(CodeDocument):
    format: Literal["lpverify-decode"]
    version: Literal[1]
    name: str
    costs: list[list[str | None]]
    polytope: Kind | Literal["projection"]
    status: Status
    evidence: DecodingEvidence


@dataclass(frozen=True)
class Decoding:
    """What the checker accepted. `objective` and `f` are None unless the status is "optimal".

    `f` is ordered by position, then by symbol. `codeword` is None unless f is the indicator of a codeword,
    which then has maximum likelihood. `origin` says where the costs came from.
    """

    status: Status
    objective: Fraction | None
    f: tuple[Fraction, ...] | None
    codeword: tuple[int, ...] | None
    certificate: str = field(repr=False)
    name: str = field(default="", repr=False, compare=False)
    formulation: str = field(default="auto", repr=False, compare=False)
    solver: str = field(default="", repr=False, compare=False)
    origin: str = field(default="", repr=False, compare=False)
    ring_size: int = field(default=2, repr=False, compare=False)
    omits_infinite_terms: bool = field(default=False, repr=False, compare=False)

    @property
    def shares(self) -> list[dict[int, Fraction]] | None:
        """f by position: the symbols whose share is not zero, the symbol 0 included."""
        if self.f is None:
            return None
        symbols = self.ring_size - 1
        positions = (self.f[start : start + symbols] for start in range(0, len(self.f), symbols))
        nonzero = [{b: x for b, x in enumerate(f, 1) if x} for f in positions]
        return [{0: rest, **f} if (rest := Fraction(1) - sum(f.values())) else f for f in nonzero]

    @property
    def lines(self) -> list[str]:
        """The answer, for people."""
        if self.objective is None:
            return [_NO_OPTIMUM[self.status]]
        if self.codeword is not None:
            lines = [f"codeword: {' '.join(map(str, self.codeword))}", "It has maximum likelihood."]
        else:
            lines = _pseudocodeword_lines(self.shares or [])
        left_out = ", leaving out the terms that are -inf" if self.omits_infinite_terms else ""
        return [*lines, f"objective: {_short(self.objective)}{left_out}"]

    def _repr_markdown_(self) -> str:
        return "\n".join(["```text", *self.lines, "```"])


def _pseudocodeword_lines(shares: list[dict[int, Fraction]]) -> list[str]:
    unsettled = [(i, share) for i, share in enumerate(shares, 1) if len(share) > 1]
    return [
        f"no codeword: the optimum is a pseudocodeword, undecided at {len(unsettled):,} positions",
        "  " + " ".join("?" if len(share) > 1 else str(min(share)) for share in shares),
        *(
            f"  position {i}: " + ", ".join(f"{_short(x)} on {b}" for b, x in share.items())
            for i, share in unsettled[:_MOST_POSITIONS]
        ),
        *(["  --json has them all"] if len(unsettled) > _MOST_POSITIONS else []),
    ]


def _short(value: Fraction) -> str:
    """In full, or else to nine digits, whatever its size.

    >>> _short(Fraction(-15, 4)), _short(Fraction(-1, 10**400)), _short(1 + Fraction(1, 10**50))
    ('-15/4', '~-1e-400', '~1')
    """
    if len(text := str(value)) <= _LONGEST_FRACTION:
        return text
    context = Context(prec=9, Emax=MAX_EMAX, Emin=MIN_EMIN)
    rounded = context.divide(value.numerator, value.denominator).normalize(context)
    return f"~{float(rounded):.9g}" if abs(rounded.adjusted()) < 300 else f"~{rounded:e}"


def decoding_solver(name: str) -> str:
    return resolve_solver(HIGHS if name == "auto" else name)


def certified(name: str, decoder: Decoder, costs: Costs, formulation: str = "auto") -> Decoding:
    """Of the optimal points, the one with the lexicographically least f."""
    code, limits = decoder.code, decoder.limits
    if formulation in KINDS:
        status, evidence = _over_formulation(formulation, code, costs, decoder.solver, limits)
    elif formulation == "auto":
        status, evidence = _over_projection(decoder, costs)
    else:
        raise InputError(f"unknown formulation {formulation!r}; use auto, {', '.join(KINDS)}")
    document: DecodeCertificate = {
        "format": "lpverify-decode",
        "version": 1,
        "name": name,
        **code_document(code),
        "costs": [[None if cost is None else str(cost) for cost in position] for position in costs],
        "polytope": formulation if formulation in KINDS else "projection",
        "status": status,
        "evidence": evidence,
    }
    certificate = certificate_text(document)
    accepted = replayed(certificate, limits)
    objective, f, word = accepted["objective"], accepted["f"], accepted["codeword"]
    return Decoding(
        accepted["status"],
        None if objective is None else Fraction(objective),
        None if f is None else tuple(map(cache(Fraction), f)),
        None if word is None else tuple(word),
        certificate,
        name=name,
        formulation=formulation,
        solver=decoder.solver,
        ring_size=code.ring.size,
        omits_infinite_terms=any(position[0] is None for position in costs),
    )


def _over_formulation(
    kind: Kind, code: Code, costs: Costs, solver: str, limits: Limits
) -> tuple[Status, DecodingEvidence]:
    from lpverify.polyhedra.lp.solver import Infeasible, Optimal, Solver

    system = build(kind, code, limits).system
    constrain_columns(system, code, costs)
    progress.update(f"decoding: an LP of {len(system.names):,} variables")
    count = code.length * (code.ring.size - 1)
    answer = Solver(system, solver).minimize(objective_of(costs), least=range(count))
    if isinstance(answer, Infeasible):
        return "infeasible", {"bound": named_multipliers(system, answer.multipliers)}
    point = named_vector(system.names, answer.point)
    if isinstance(answer, Optimal):
        bound = named_multipliers(system, answer.multipliers)
        return "optimal", {"objective": str(answer.value), "point": point, "bound": bound}
    return "unbounded", {"point": point, "ray": named_vector(system.names, answer.ray)}


def _over_projection(decoder: Decoder, costs: Costs) -> tuple[Status, DecodingEvidence]:
    table, scale = table_of(costs)
    shares, weights, parts = decoder.solve(table)
    names, unit = f_names(decoder.code), fmpq(1, scale)
    bound = {
        str(j + 1): named_vector(names, {v: cost * unit for v, cost in part.items()})
        for j, part in sorted(parts().items())
    }
    if shares is None or weights is None:
        return "infeasible", {"bound": bound}
    used = [(i, b, x) for i, share in enumerate(shares) for b, x in sorted(share.items()) if b]
    f: Point = {VarF(i, b): x for i, b, x in used}
    value = sum(((costs[i][b] or 0) * x for i, b, x in used), fmpq())
    return "optimal", {"objective": str(value), "point": member_document(f, weights), "bound": bound}
