"""The stages of `distance`. Each leaves what it has proved in `Findings`, so a run can stop anywhere."""

from collections.abc import Callable
from fractions import Fraction
from math import inf
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.decoder.column_symmetry import circulant_symmetry, find_symmetry
from lpverify.decoder.distances import cone
from lpverify.decoder.distances.accepted_bounds import conclude
from lpverify.decoder.distances.columns import ColumnBounds
from lpverify.decoder.distances.cone_rays import list_rays
from lpverify.decoder.distances.descent import signal_weights
from lpverify.decoder.distances.distance_result import DistanceInterrupted, Distances
from lpverify.decoder.distances.findings import Findings, HammingBounds
from lpverify.decoder.distances.growing import bound_by_growing
from lpverify.decoder.distances.parity_facets import HEADROOM, FacetBounds
from lpverify.decoder.distances.points import ConePoint, nearest_multiple
from lpverify.decoder.distances.proofs import BARELY
from lpverify.decoder.distances.pseudocodeword_search import Search, require_affordable
from lpverify.errors import Interrupted, LimitExceeded
from lpverify.limits import Limits, option
from lpverify.rows.signals import SignalName, SignalSet
from lpverify.runtime import stopping
from lpverify.runtime.executor import WorkersLost
from lpverify.runtime.workers import ALONE, Workers

# The LPs of the gain only improve a lower bound, so they are charged more than their size.
_LEAST_SURCHARGE = 10
_SIZE_PER_SURCHARGE = 200  # large ones pay more still, as their time grows with the square of their size
_LARGEST_EXACT = 1_000  # beyond this size they keep their rounded multipliers


class Plan(NamedTuple):
    """The arguments of `lpverify.distance`.

    `hamming` gives None for a code that is too large to try. `saved` writes the files of a result.
    """

    channel: SignalName
    seed: int
    trials: int | None
    fractional: bool
    guarantee_only: bool
    symmetry: bool
    workers: Workers
    limits: Limits
    hamming: Callable[[], HammingBounds | None]
    saved: Callable[[Distances], Distances]


def measure(name: str, code: Code, plan: Plan) -> Distances:
    """Run every stage that the plan asks for. One that meets a limit does not stop the others."""
    found = _nothing_found(code, plan)
    stages: list[Callable[[Findings, Plan], None]] = [_bound_columns]
    if not plan.guarantee_only:
        stages += [_search, _list_rays, _bound_gains]
        if plan.fractional and code.ring.size == 2:
            found.facets = FacetBounds(found.columns)
            stages.append(_bound_facets)
        stages += [_bound_hamming_distance, _multiply_points]
    is_concluding = False
    try:
        for stage in stages:
            if found.columns.lower == inf:  # the cone is the zero word alone
                break
            try:
                stage(found, plan)
            except (LimitExceeded, WorkersLost) as error:
                found.stopped.append(str(error))
        with stopping.postponed():
            is_concluding = True
            return plan.saved(conclude(name, found, plan.limits))
    except KeyboardInterrupt:
        if is_concluding:  # only a second Ctrl-C comes through here
            raise
        found.stopped.append(stopping.cut_short())
    with stopping.postponed():
        found.search.make_exact(ALONE, most_values=1)
        raise DistanceInterrupted(plan.saved(conclude(name, found, plan.limits)))


def _nothing_found(code: Code, plan: Plan) -> Findings:
    """The start of a run. What could not even be concluded, or could never end, is refused here."""
    signals = SignalSet(plan.channel, code.ring.size)
    entries = code.length + code.nonzeros
    plan.limits.require("variables", entries, "columns and nonzeros of H")
    if plan.trials:
        require_affordable(code, plan.trials, plan.limits)

    has_binary_stand_in = code.ring.size > 2 and cone.has_unit_entries(code)
    counted = cone.support_code(code) if has_binary_stand_in else code
    ones = [Fraction(1)] * (counted.ring.size - 1)
    columns = ColumnBounds(counted, ones, find_symmetry(counted, wanted=False))
    return Findings(code, signals, columns, Search(code, plan.channel, plan.seed))


def _bound_columns(found: Findings, plan: Plan) -> None:
    columns, limits = found.columns, plan.limits
    code, stage = columns.code, "max-fractional distance"
    if code.ring.size == 2 and not cone.is_within(code, limits):
        limits.require("lp_work", cone.cone_nonzeros(code), "nonzeros in the constraints of the cone")
        if plan.symmetry:
            columns.symmetry = circulant_symmetry(code) or find_symmetry(code)
        bound_by_growing(columns, limits)
    else:
        cone.require_within(code, limits, stage)
        columns.symmetry = find_symmetry(code, wanted=plan.symmetry)
        columns.prove(plan.workers, limits, stage, HEADROOM if found.facets else BARELY)


def _search(found: Findings, plan: Plan) -> None:
    if plan.trials != 0:
        found.search.run(plan.trials, found.columns, plan.workers, plan.limits)
        found.search.make_exact(plan.workers)


def _list_rays(found: Findings, plan: Plan) -> None:
    if not found.pseudodistance().is_tight:
        found.rays = list_rays(found.code, plan.channel, plan.limits)


def _bound_gains(found: Findings, plan: Plan) -> None:
    """Over GF(2) and GF(3) every δ_α is the same, so the max-fractional distance has said it all."""
    code, limits = found.code, plan.limits
    if code.ring.size <= 3 or found.pseudodistance().is_tight:
        return
    size, is_within = cone.cone_size(code), cone.is_within(code, limits)
    symmetry = find_symmetry(code, wanted=plan.symmetry and is_within)
    surcharge = max(_LEAST_SURCHARGE, size // _SIZE_PER_SURCHARGE)
    work = surcharge * cone.lp_work(code) * len(symmetry.columns)
    if not is_within or work > limits.lp_work:
        needs = {"lp_variables": size, "lp_nonzeros": cone.cone_nonzeros(code), "lp_work": work}
        flags = [f"{option(name)} {need}" for name, need in needs.items() if need > getattr(limits, name)]
        found.notes.append(
            "The lower bound on the pseudodistance comes from the max-fractional distance alone. "
            f"Its own LPs need {' '.join(flags)}."
        )
        return
    found.gains = ColumnBounds(code, signal_weights(found.signals), symmetry)
    found.gains.prove(plan.workers, limits, "pseudodistance", BARELY, exactly=size <= _LARGEST_EXACT)


def _bound_facets(found: Findings, plan: Plan) -> None:
    if found.facets and found.columns.lower == found.columns.upper:
        found.facets.prove(plan.workers, plan.limits)


def _bound_hamming_distance(found: Findings, plan: Plan) -> None:
    """A light codeword is a point of the cone like any other, and the search may have missed it."""
    try:
        hamming = found.hamming = plan.hamming()
    except Interrupted as interruption:
        found.hamming = HammingBounds.of(interruption.result, stopped="")
        raise
    if hamming is None:
        return
    if hamming.stopped:
        found.stopped.append(hamming.stopped)
    elif not hamming.bounds.is_tight:
        found.notes.append("The minimum Hamming distance had a short search only; --hamming goes further.")
    if hamming.codeword:
        found.further_points.append(ConePoint({i: {b: 1} for i, b in enumerate(hamming.codeword) if b}))


def _multiply_points(found: Findings, plan: Plan) -> None:
    if found.code.ring.size > 3 and not found.pseudodistance().is_tight:
        multiples = [nearest_multiple(point, found.code.ring, found.signals) for point in found.points()]
        found.further_points += multiples
