"""Minimise equation (2), and have the independent checker replay the answer."""

from collections.abc import Mapping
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
from lpverify.certificates.replay import replayed, replayed_unless_stopped
from lpverify.decoder.channels.costs import Costs, Solution, constrain_columns, objective_of, table_of
from lpverify.decoder.decoding.decode_result import Decoding, Status
from lpverify.decoder.decoding.lp_decoder import Decoder
from lpverify.errors import InputError
from lpverify.limits import Limits
from lpverify.paper.building import build
from lpverify.paper.formulation import KINDS, Kind, Point, f_names
from lpverify.paper.variables import VarF
from lpverify.projection.members import member_document
from lpverify.rows.indicators import f_count
from lpverify.runtime import progress

Polytope = Kind | Literal["projection", "cuts", "code"]
"""The set over which the cost is minimised, as docs/formats/decode.md names it."""


class DecodingEvidence(TypedDict, total=False):
    """An optimum has the first three keys, an unbounded LP a point and a ray, an infeasible one a bound."""

    objective: str
    point: Mapping[str, object]  # a NamedVector, or over Q̄ what member_document gives
    bound: NamedVector | dict[str, NamedVector]  # multipliers by constraint, or messages by row
    ray: NamedVector


class DecodeCertificate(CodeDocument):
    format: Literal["lpverify-decode"]
    version: Literal[1, 2, 3]
    name: str
    costs: list[list[str | None]]
    polytope: Polytope
    status: Status
    evidence: Mapping[str, object]


def certified(name: str, decoder: Decoder, costs: Costs, formulation: str = "auto") -> Decoding:
    """Of the optimal points, the one with the lexicographically least f."""
    code = decoder.code
    if formulation in KINDS:
        status, evidence = _over_formulation(formulation, code, costs, decoder.solver, decoder.limits)
        return accepted(name, decoder, costs, formulation, status, evidence)
    if formulation not in ("auto", "projection"):
        raise InputError(f"unknown formulation {formulation!r}; use auto, {', '.join(KINDS)}")
    table, scale = table_of(costs)
    return certified_solution(name, decoder, costs, scale, decoder.solve(table))


def certified_solution(name: str, decoder: Decoder, costs: Costs, scale: int, solution: Solution) -> Decoding:
    """`solution` is the decoder's for the table of these costs, which is `scale` times as large."""
    status, evidence = projection_evidence(decoder.code, costs, scale, solution)
    return accepted(name, decoder, costs, "projection", status, evidence)


def accepted(
    name: str,
    decoder: Decoder,
    costs: Costs,
    polytope: Polytope,
    status: Status,
    evidence: Mapping[str, object],
) -> Decoding:
    """Write the certificate, and return what the checker makes of it."""
    code = decoder.code
    document: DecodeCertificate = {
        "format": "lpverify-decode",
        "version": _lowest_version(polytope, evidence),
        "name": name,
        **code_document(code),
        "costs": [[None if cost is None else str(cost) for cost in position] for position in costs],
        "polytope": polytope,
        "status": status,
        "evidence": evidence,
    }
    certificate = certificate_text(document)
    replay = replayed_unless_stopped if polytope == "code" else replayed  # a search has weaker bounds too
    verified = replay(certificate, decoder.limits)
    objective, f, word = verified["objective"], verified["f"], verified["codeword"]
    return Decoding(
        verified["status"],
        None if objective is None else Fraction(objective),
        None if f is None else tuple(map(cache(Fraction), f)),
        None if word is None else tuple(word),
        certificate,
        name=name,
        formulation=polytope if polytope in KINDS else "auto",
        lower=Fraction(verified["lower"]) if "lower" in verified else None,
        solver=decoder.solver,
        ring_size=code.ring.size,
        omits_infinite_terms=any(position[0] is None for position in costs),
    )


def _lowest_version(polytope: Polytope, evidence: Mapping[str, object]) -> Literal[1, 2, 3]:
    if "exhaustive" in evidence:
        return 3
    return 2 if polytope in ("cuts", "code") else 1


def _over_formulation(
    kind: Kind, code: Code, costs: Costs, solver: str, limits: Limits
) -> tuple[Status, DecodingEvidence]:
    from lpverify.polyhedra.lp.solver import Infeasible, Optimal, Solver

    system = build(kind, code, limits).system
    constrain_columns(system, code, costs)
    progress.update(f"decoding: an LP of {len(system.names):,} variables")
    count = f_count(code.ring.size, code.length)
    answer = Solver(system, solver).minimize(objective_of(costs), least=range(count))
    if isinstance(answer, Infeasible):
        return "infeasible", {"bound": named_multipliers(system, answer.multipliers)}
    point = named_vector(system.names, answer.point)
    if isinstance(answer, Optimal):
        bound = named_multipliers(system, answer.multipliers)
        return "optimal", {"objective": str(answer.value), "point": point, "bound": bound}
    return "unbounded", {"point": point, "ray": named_vector(system.names, answer.ray)}


def projection_evidence(
    code: Code, costs: Costs, scale: int, solution: Solution
) -> tuple[Status, DecodingEvidence]:
    shares, weights, messages = solution
    names, unit = f_names(code), fmpq(1, scale)
    bound = {
        str(j + 1): named_vector(names, {v: cost * unit for v, cost in of_row.items()})
        for j, of_row in sorted(messages().items())
    }
    if shares is None:
        return "infeasible", {"bound": bound}
    used = [(i, b, x) for i, share in enumerate(shares) for b, x in sorted(share.items()) if b]
    f: Point = {VarF(i, b): x for i, b, x in used}
    value = sum(((costs[i][b] or 0) * x for i, b, x in used), fmpq())
    return "optimal", {"objective": str(value), "point": member_document(f, weights()), "bound": bound}
