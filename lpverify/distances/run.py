"""The stages of `distance`. Each leaves what it has proved in `Findings`, so a run can stop anywhere."""

from collections.abc import Callable
from fractions import Fraction
from math import inf
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.distances.columns import BARELY, ColumnBounds
from lpverify.distances.conclusion import Findings, conclude
from lpverify.distances.cone import cone_size, has_unit_entries, support_code
from lpverify.distances.edges import list_edges
from lpverify.distances.facets import HEADROOM, FacetBounds
from lpverify.distances.results import DistanceInterrupted, Distances
from lpverify.distances.search import Search
from lpverify.distances.signals import signal_weights
from lpverify.distances.symmetry import find_symmetry
from lpverify.distances.workers import Workers
from lpverify.errors import LimitExceeded
from lpverify.limits import Limits, option
from lpverify.runtime.executor import WorkersLost

_OPTIONAL_SHARE = 10  # the LPs that only improve the bound on the pseudodistance get this part of lp_work
_SIZE_PER_SHARE = 200  # and large ones less, as their time grows with the square of their size
_LARGEST_EXACT = 1_000  # beyond this size, those LPs keep their rounded multipliers


class Plan(NamedTuple):
    """The arguments of `lpverify.distance`."""

    seed: int
    trials: int | None
    fractional: bool
    guarantee_only: bool
    symmetry: bool
    workers: Workers
    limits: Limits


def measure(name: str, code: Code, plan: Plan) -> Distances:
    """Run every stage that the plan asks for. One that meets a limit does not stop the others."""
    counted = support_code(code) if code.ring.size > 2 and has_unit_entries(code) else code
    ones = [Fraction(1)] * (counted.ring.size - 1)
    found = Findings(
        code, ColumnBounds(counted, ones, find_symmetry(counted, wanted=False)), Search(code, plan.seed)
    )
    stages: list[Callable[[Findings, Plan], None]] = [_bound_columns]
    if not plan.guarantee_only:
        stages += [_search, _list_edges, _bound_signals]
        if plan.fractional and code.ring.size == 2:
            found.facets = FacetBounds(found.columns)
            stages.append(_bound_facets)
    try:
        for stage in stages:
            try:
                if found.columns.lower < inf:
                    stage(found, plan)
            except (LimitExceeded, WorkersLost) as error:
                found.stopped.append(str(error))
        return conclude(name, found, plan.limits)
    except KeyboardInterrupt:
        found.stopped.append("interrupted")
    found.search.make_exact(Workers(1), only_the_best=True)
    raise DistanceInterrupted(conclude(name, found, plan.limits))


def _bound_columns(found: Findings, plan: Plan) -> None:
    columns = found.columns
    plan.limits.require("lp_variables", cone_size(columns.code), "variables and constraints of the cone")
    columns.symmetry = find_symmetry(columns.code, wanted=plan.symmetry)
    columns.prove(plan.workers, plan.limits, "max-fractional distance", HEADROOM if found.facets else BARELY)


def _search(found: Findings, plan: Plan) -> None:
    if plan.trials != 0:
        found.search.run(plan.trials, found.columns, plan.workers, plan.limits)
        found.search.make_exact(plan.workers)


def _list_edges(found: Findings, plan: Plan) -> None:
    if not found.pseudodistance().is_tight:
        found.edges = list_edges(found.code, plan.limits)


def _bound_signals(found: Findings, plan: Plan) -> None:
    """Over GF(2) and GF(3) every δ_α is the same, so the max-fractional distance has said it all."""
    code, limits = found.code, plan.limits
    if code.ring.size <= 3 or found.pseudodistance().is_tight:
        return
    size = cone_size(code)
    symmetry = find_symmetry(code, wanted=plan.symmetry and size <= limits.lp_variables)
    work = max(_OPTIONAL_SHARE, size // _SIZE_PER_SHARE) * size * len(symmetry.columns)
    if size > limits.lp_variables or work > limits.lp_work:
        found.notes.append(
            "The lower bound on the pseudodistance comes from the max-fractional distance alone. Its own LPs "
            f"need {option('lp_variables')} {size} and {option('lp_work')} {work}."
        )
        return
    found.signals = ColumnBounds(code, signal_weights(code.ring.size), symmetry)
    found.signals.prove(plan.workers, limits, "pseudodistance", BARELY, exactly=size <= _LARGEST_EXACT)


def _bound_facets(found: Findings, plan: Plan) -> None:
    if found.facets and found.columns.lower == found.columns.upper:
        found.facets.prove(plan.workers, plan.limits)
