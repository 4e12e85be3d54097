"""Check every small matrix, and test the column criterion against the verdict on each."""

from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, field
from functools import cache
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.algebra.matrix_classes import Matrix
from lpverify.algebra.ring import Ring
from lpverify.errors import ProofError
from lpverify.formats.cases.case_file import CLAIMS, Case
from lpverify.formats.rings.names import parse_ring
from lpverify.limits import Limits
from lpverify.paper.claims.base import Settings, column_sum
from lpverify.paper.claims.run import certificate_document, check_case
from lpverify.paper.formulations import build
from lpverify.paper.formulations.sizes import size_of
from lpverify.polyhedra.lp.solver import Optimal, Solver


class Finding(NamedTuple):
    ring: str
    matrix: Matrix
    verdicts: dict[str, str]
    is_direct: bool  # u-equals-q was refuted, or certified without the structural argument
    criterion: bool | None  # None if U was too large for an LP

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.matrix), len(self.matrix[0])

    @property
    def is_degenerate(self) -> bool:
        """Whether a row or a column is zero."""
        return not all(map(any, [*self.matrix, *zip(*self.matrix, strict=True)]))


@cache
def sweep_ring(name: str, limits: Limits) -> Ring:
    """One object for each ring, so that the evidence for a class of row is found once in a process."""
    return parse_ring(name, None, limits)


def examine(task: tuple[str, Matrix], settings: Settings) -> Finding:
    name, matrix = task
    code = Code.from_dense(sweep_ring(name, settings.limits), matrix)
    try:
        result = check_case(Case("sweep", code), settings, list_vertices=False)
    except ProofError as error:
        raise ProofError(f"{name}, H = {[list(row) for row in matrix]}: {error}") from error
    classes = certificate_document(result)["claims"]["u-equals-q"]["evidence"].get("classes", [])
    verdicts: dict[str, str] = {claim: outcome.verdict for claim, outcome in result.claims.items()}
    is_direct = all(item["kind"] == "direct" for item in classes)
    return Finding(name, matrix, verdicts, is_direct, column_criterion(code, settings))


def column_criterion(code: Code, settings: Settings) -> bool | None:
    """Whether Σ_β f_i^(β) is at most 1 on the whole of U in every column that a row uses.

    It takes none of the prover's short cuts: each such column gets an exact LP.
    """
    if size_of("U", code).variables > settings.limits.lp_variables:
        return None
    polytope = build("U", code, settings.limits)
    solver = Solver(polytope.system, settings.solver)
    sums = (polytope.vector(column_sum(code.ring, i)) for i, column in enumerate(code.columns) if column)
    return all(isinstance(answer, Optimal) and answer.value <= 1 for answer in map(solver.maximize, sums))


@dataclass
class Sweep:
    """The findings so far. `ring_sizes` lists the rings in the order they were asked for."""

    ring_sizes: dict[str, int]
    findings: list[Finding] = field(default_factory=list)

    def groups(self) -> Iterator[tuple[str, tuple[int, int], list[Finding]]]:
        groups: dict[tuple[str, tuple[int, int]], list[Finding]] = {}
        for finding in self.findings:
            groups.setdefault((finding.ring, finding.shape), []).append(finding)
        return ((ring, shape, findings) for (ring, shape), findings in groups.items())

    def tally(self, claim: str) -> Counter[str]:
        return Counter(finding.verdicts[claim] for finding in self.findings)

    def smallest_counterexamples(self, claim: str) -> list[Finding]:
        """For each ring, the smallest refuting matrix, and the smallest with no zero row or column."""

        def size(finding: Finding) -> tuple[int, int, int, Matrix]:
            entries = [entry for row in finding.matrix for entry in row]
            return len(entries), self.ring_sizes[finding.ring], sum(map(bool, entries)), finding.matrix

        smallest: dict[tuple[str, bool], Finding] = {}
        for finding in sorted((f for f in self.findings if f.verdicts[claim] == "refuted"), key=size):
            if (finding.ring, False) not in smallest:
                smallest.setdefault((finding.ring, finding.is_degenerate), finding)
        return list(smallest.values())

    def tested_for_criterion(self) -> list[Finding]:
        return [
            f for f in self.findings if f.criterion is not None and f.verdicts["u-equals-q"] != "undecided"
        ]

    def criterion_failures(self) -> list[Finding]:
        return [
            f for f in self.tested_for_criterion() if f.criterion != (f.verdicts["u-equals-q"] == "certified")
        ]

    def has_undecided_theorem(self) -> bool:
        return any(self.tally(claim)["undecided"] for claim, kind in CLAIMS.items() if kind == "theorem")
