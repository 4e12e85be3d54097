"""A run of `check` over several cases. One that cannot be read or decided does not stop the others."""

from collections.abc import Callable
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path

from lpverify.claim_table import CLAIMS
from lpverify.claims.case_sources import require_distinct_names
from lpverify.claims.check_job import Answer, Job, saved, work
from lpverify.claims.check_result import CaseOutcome, CheckRun
from lpverify.claims.verdicts import ClaimResult, expected_verdict
from lpverify.errors import EXIT_UNDECIDED, InputError, LimitExceeded, LpverifyError
from lpverify.formats.cases.case_file import case_name
from lpverify.inputs.cases import Case, MatrixOptions, as_case
from lpverify.runtime import progress, stopping
from lpverify.runtime.workers import Workers


@dataclass
class Batch:
    """The cases of a run, each under its place: the name by which a message calls it."""

    sources: dict[str, Case | Path]
    job: Job
    on_outcome: Callable[[CaseOutcome], None]
    cases: dict[str, Case] = field(default_factory=dict)  # those that could be read
    outcomes: dict[str, CaseOutcome] = field(default_factory=dict)
    announced: list[CaseOutcome] = field(default_factory=list)  # in the order of the sources

    def run(self, workers: Workers, options: MatrixOptions) -> CheckRun:
        """If the job is stopped, the cases that were not reached are undecided."""
        stopped = None
        try:
            self._read(options)
            self._decide(workers)
        except KeyboardInterrupt:
            stopped = stopping.cut_short()
            for place in list(self.sources)[len(self.announced) :]:
                self._announce(self.outcomes.get(place) or self._undecided(place, stopped))
        expectations = sum(map(self._expectations, self.sources))
        return CheckRun(self.announced, expectations=expectations, stopped=stopped)

    def _read(self, options: MatrixOptions) -> None:
        """Where there are files, the options for reading are meant for those."""
        has_files = any(isinstance(source, Path) for source in self.sources.values())
        only_puncture: MatrixOptions = {"puncture": options.get("puncture")}
        for place, source in self.sources.items():
            own_options = only_puncture if has_files and isinstance(source, Case) else options
            try:
                self.cases[place] = as_case(source, self.job.settings.limits, **own_options)
            except LimitExceeded as error:
                self.outcomes[place] = self._undecided(place, str(error))
            except InputError as error:
                name = source.name if isinstance(source, Case) else source.stem
                self.outcomes[place] = CaseOutcome(name, {}, error.exit_status, str(error))
        if self.job.out is not None or self.job.vipr is not None:
            require_distinct_names(self.cases)

    def _decide(self, workers: Workers) -> None:
        answers = workers.run(partial(_attempt, job=self.job), self.cases.items(), on_stop=self._keep)
        with closing(answers):
            for number, place in enumerate(self.sources, 1):
                progress.update(f"case {number} of {len(self.sources)}: {place}")
                if place in self.cases:
                    self._keep((place, self.cases[place]), next(answers))
                outcome = self.outcomes[place]
                self._announce(outcome)
                if outcome.result and outcome.result.stopped:
                    raise KeyboardInterrupt

    def _keep(self, task: tuple[str, Case], answer: Answer | LpverifyError) -> None:
        place, case = task
        if isinstance(answer, LpverifyError):
            self.outcomes[place] = CaseOutcome(case.name, {}, answer.exit_status, f"{place}: {answer}")
        else:
            result = saved(answer, self.job)
            self.outcomes[place] = CaseOutcome(case.name, result.claims, result.exit_status, None, result)

    def _announce(self, outcome: CaseOutcome) -> None:
        self.announced.append(outcome)
        self.on_outcome(outcome)

    def _undecided(self, place: str, reason: str) -> CaseOutcome:
        source = self.cases.get(place, self.sources[place])
        name, expect = (source.name, source.expect) if isinstance(source, Case) else (case_name(source), {})
        claims = {
            claim: ClaimResult(
                "undecided", reason, expected_verdict(claim, expect), is_stated=claim in expect
            )
            for claim in self.job.claims
        }
        return CaseOutcome(name, claims, EXIT_UNDECIDED)

    def _expectations(self, place: str) -> int:
        """How many claims have an expected verdict. Of an unread case, only the theorems are known."""
        theorems = {claim for claim in self.job.claims if CLAIMS[claim].kind == "theorem"}
        return len(theorems.union(self.cases[place].expect if place in self.cases else ()))


def _attempt(task: tuple[str, Case], job: Job) -> Answer | LpverifyError:
    """An error is returned rather than raised, so that the other cases go on."""
    _, case = task
    try:
        return work(case, job)
    except LpverifyError as error:
        return error
