"""Minimise equation (2), and have the independent checker replay the answer."""

from dataclasses import dataclass, field
from fractions import Fraction
from functools import cache
from typing import Literal

from lpverify.algebra.code import Code
from lpverify.certificates.documents import Document, code_document, named_multipliers, named_vector
from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import replayed
from lpverify.decoding.adaptive import solve_adaptively
from lpverify.decoding.costs import Costs, constrain_columns, objective_of
from lpverify.decoding.cuts import ParityCuts
from lpverify.errors import InputError
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.formulations import build
from lpverify.paper.formulations.base import KINDS, Kind, f_names
from lpverify.paper.formulations.members import member_document
from lpverify.polyhedra.lp.choice import HIGHS, resolve_solver
from lpverify.polyhedra.lp.solver import Infeasible, Optimal, Solver
from lpverify.runtime import progress


@dataclass(frozen=True)
class Decoding:
    """What the checker accepted. `objective` and `f` are None unless the status is "optimal".

    `f` is ordered by position, then by symbol. `codeword` is None unless f is the indicator of a codeword,
    which then has maximum likelihood.
    """

    status: Literal["optimal", "infeasible", "unbounded"]
    objective: Fraction | None
    f: tuple[Fraction, ...] | None
    codeword: tuple[int, ...] | None
    certificate: str = field(repr=False)


def decoding_solver(name: str) -> str:
    return resolve_solver(HIGHS if name == "auto" else name)


def decode_costs(
    name: str,
    code: Code,
    costs: Costs,
    formulation: str = "auto",
    solver: str = "auto",
    limits: Limits = DEFAULT_LIMITS,
) -> Decoding:
    """Of the optimal points, the one with the lexicographically least f."""
    if formulation in KINDS:
        status, evidence = _over_formulation(formulation, code, costs, decoding_solver(solver), limits)
    elif formulation == "auto":
        status, evidence = _over_projection(code, costs, decoding_solver(solver), limits)
    else:
        raise InputError(f"unknown formulation {formulation!r}; use auto, {', '.join(KINDS)}")
    certificate = certificate_text(
        {
            "format": "lpverify-decode",
            "version": 1,
            "name": name,
            **code_document(code),
            "costs": [[None if cost is None else str(cost) for cost in position] for position in costs],
            "polytope": "projection" if formulation == "auto" else formulation,
            "status": status,
            "evidence": evidence,
        }
    )
    accepted = replayed(certificate, limits)
    if status != "optimal":
        return Decoding(accepted["status"], None, None, None, certificate)
    word = accepted["codeword"]
    f = tuple(map(cache(Fraction), accepted["f"]))
    return Decoding("optimal", Fraction(accepted["objective"]), f, word and tuple(word), certificate)


def _over_formulation(
    kind: Kind, code: Code, costs: Costs, solver: str, limits: Limits
) -> tuple[str, Document]:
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


def _over_projection(code: Code, costs: Costs, solver: str, limits: Limits) -> tuple[str, Document]:
    value, f, weights, messages = solve_adaptively(code, costs, solver, limits, ParityCuts(code))
    names = f_names(code)
    bound = {str(j + 1): named_vector(names, message) for j, message in sorted(messages.items())}
    if f is None or weights is None:
        return "infeasible", {"bound": bound}
    return "optimal", {"objective": str(value), "point": member_document(f, weights), "bound": bound}
