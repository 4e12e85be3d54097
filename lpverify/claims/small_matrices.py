"""Check every small matrix, by direct evidence and by theorem, and test the column criterion on each."""

from collections import Counter
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace
from functools import cache
from typing import NamedTuple, Protocol, TypeVar

from lpverify.algebra.code import Code
from lpverify.algebra.matrix_classes import DenseH
from lpverify.algebra.ring import Ring
from lpverify.claim_table import CLAIMS
from lpverify.claims.check_format import Verdict
from lpverify.claims.evidence.caps import column_sum
from lpverify.claims.evidence.direct import is_small
from lpverify.claims.subject import EvidenceKind, Settings
from lpverify.claims.verdicts import check_case
from lpverify.errors import EXIT_OK, EXIT_UNDECIDED, EXIT_UNEXPECTED, ProofError
from lpverify.formats.cases.case_file import Case
from lpverify.formats.rings.ring_names import parse_ring
from lpverify.limits import Limits
from lpverify.paper.building import build
from lpverify.paper.counts import size_of
from lpverify.polyhedra.lp.solver import Optimal, Solver

Task = tuple[str, DenseH]  # the name of a ring, and a matrix over it


class Finding(NamedTuple):
    """The verdicts on one matrix: by direct evidence if its rows are small, and again by theorem."""

    ring: str
    matrix: DenseH
    verdicts: dict[str, Verdict]
    by_theorem: dict[str, Verdict]  # empty unless `verdicts` are by direct evidence
    criterion: bool | None  # None if U was too large for an LP

    @property
    def shape(self) -> tuple[int, int]:
        return len(self.matrix), len(self.matrix[0])

    @property
    def disagreements(self) -> list[str]:
        """The claims that one kind of evidence certifies and the other refutes."""
        both = {"certified", "refuted"}
        return [
            claim for claim, verdict in self.by_theorem.items() if {verdict, self.verdicts[claim]} == both
        ]

    @property
    def is_degenerate(self) -> bool:
        """Whether a row or a column is zero."""
        return _is_degenerate(self.matrix)


@cache
def sweep_ring(name: str, limits: Limits) -> Ring:
    """One object for each ring, so that the evidence for a class of row is found once in a process."""
    return parse_ring(name, None, limits)


def examine(task: Task, settings: Settings) -> Finding:
    name, matrix = task
    code = Code.from_dense(sweep_ring(name, settings.limits), matrix)

    def verdicts(evidence: EvidenceKind) -> dict[str, Verdict]:
        try:
            checked = check_case(Case("sweep", code), replace(settings, evidence=evidence), CLAIMS)
        except ProofError as error:
            raise ProofError(f"{name}, H = {[list(row) for row in matrix]}: {error}") from error
        return {claim: result.verdict for claim, result in checked.claims.items()}

    criterion = column_criterion(code, settings)
    if not all(is_small(code.ring, check.entries) for check in code.checks):
        return Finding(name, matrix, verdicts("theorem"), {}, criterion)
    return Finding(name, matrix, verdicts("direct"), verdicts("theorem"), criterion)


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


class OnMatrix(Protocol):
    @property
    def ring(self) -> str: ...
    @property
    def matrix(self) -> DenseH: ...


Found = TypeVar("Found", bound=OnMatrix)


def matrix_size(matrix: DenseH, ring_size: int) -> tuple[int, int, int, DenseH]:
    """The key by which a matrix is smaller: fewer entries, then a smaller ring, then fewer nonzeros."""
    entries = [entry for row in matrix for entry in row]
    return len(entries), ring_size, sum(map(bool, entries)), matrix


def smallest_of(found: Iterable[Found], ring_sizes: dict[str, int]) -> list[Found]:
    """For each ring, the smallest, and the smallest with no zero row or column."""
    smallest: dict[tuple[str, bool], Found] = {}
    for each in sorted(found, key=lambda each: matrix_size(each.matrix, ring_sizes[each.ring])):
        if (each.ring, False) not in smallest:
            smallest.setdefault((each.ring, _is_degenerate(each.matrix)), each)
    return list(smallest.values())


def _is_degenerate(matrix: DenseH) -> bool:
    return not all(map(any, [*matrix, *zip(*matrix, strict=True)]))


@dataclass
class Coverage:
    """What a sweep set out to check: `planned` of the `classes` matrices, which is fewer in a sample.

    If `up_to_equivalence`, each stands for all that are equivalent to it. `stopped` is empty, unless the
    sweep was cut short.
    """

    command: str
    ring_sizes: dict[str, int] = field(repr=False)
    classes: int
    planned: int = field(default=0, repr=False, kw_only=True)
    up_to_equivalence: bool = field(default=True, repr=False, kw_only=True)
    stopped: str = field(default="", kw_only=True)


@dataclass
class Sweep(Coverage):
    findings: list[Finding] = field(repr=False)

    @property
    def checked(self) -> int:
        return len(self.findings)

    def groups(self) -> Iterator[tuple[str, tuple[int, int], list[Finding]]]:
        groups: dict[tuple[str, tuple[int, int]], list[Finding]] = {}
        for finding in self.findings:
            groups.setdefault((finding.ring, finding.shape), []).append(finding)
        return ((ring, shape, findings) for (ring, shape), findings in groups.items())

    def tally(self, claim: str) -> Counter[str]:
        return Counter(finding.verdicts[claim] for finding in self.findings)

    def smallest_counterexamples(self, claim: str) -> list[Finding]:
        """For each ring, the smallest refuting matrix, and the smallest with no zero row or column."""
        return smallest_of((f for f in self.findings if f.verdicts[claim] == "refuted"), self.ring_sizes)

    def tested_for_criterion(self) -> list[Finding]:
        return [
            f for f in self.findings if f.criterion is not None and f.verdicts["u-equals-q"] != "undecided"
        ]

    def criterion_failures(self) -> list[Finding]:
        return [
            f for f in self.tested_for_criterion() if f.criterion != (f.verdicts["u-equals-q"] == "certified")
        ]

    def compared(self) -> list[Finding]:
        """Those decided both by direct evidence and by theorem."""
        return [finding for finding in self.findings if finding.by_theorem]

    def disagreements(self) -> list[Finding]:
        return [finding for finding in self.findings if finding.disagreements]

    @property
    def exit_status(self) -> int:
        if self.criterion_failures() or self.disagreements():
            return EXIT_UNEXPECTED
        theorems = (name for name, claim in CLAIMS.items() if claim.kind == "theorem")
        is_open = self.stopped or any(self.tally(claim)["undecided"] for claim in theorems)
        return EXIT_UNDECIDED if is_open else EXIT_OK
