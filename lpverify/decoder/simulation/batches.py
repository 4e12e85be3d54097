"""Decode a batch of a simulation's words, and count what went wrong."""

import threading
import time
from collections.abc import Collection, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, NamedTuple

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.decoder.channels.memoryless import Channel
from lpverify.decoder.decoding.lp_decoder import Decoder
from lpverify.decoder.decoding.messages import DualSolution
from lpverify.decoder.simulation.experiment import Experiment
from lpverify.errors import ProofError

if TYPE_CHECKING:  # they are imported late, since most simulations need neither
    from lpverify.decoder.decoding.most_likely import MostLikely
    from lpverify.decoder.decoding.tightened import Tightened

_latest = threading.local()


class Outcome(NamedTuple):
    """How one word was counted. A position that a decoder leaves fractional is a wrong symbol.

    The first counts are those of the LP or, in a simulation with `cuts`, of the LP with redundant checks.
    The count of a decoder that did not run is 0.
    """

    number: int
    wrong_symbols: int = 0
    is_fractional: bool = False
    ml_wrong_symbols: int = 0
    plain_wrong_symbols: int = 0  # with `cuts`: of the LP without them


class Route(NamedTuple):
    """The way by which the plain LP's optimum was found to be a codeword."""

    is_by_messages: bool
    is_right: bool


class Batch(NamedTuple):
    """It may end early, with the word that makes `most_errors` errors."""

    experiment: Experiment
    level: int
    channel: Channel
    numbers: range
    most_errors: int


class Counted(NamedTuple):
    numbers: range
    failures: list[Outcome]  # every word that the plain LP got wrong; no other decoder fails on the rest
    examples: dict[Route, int]  # the number of the first word that took each route


class BatchResult(NamedTuple):
    level: int
    counted: Counted
    seconds: float


def run_batch(batch: Batch) -> BatchResult:
    trials, start = trials_of(batch.experiment), time.perf_counter()
    counted = trials.run(batch)
    return BatchResult(batch.level, counted, time.perf_counter() - start)


def trials_of(experiment: Experiment) -> "Trials":
    """Each thread keeps its latest, so a worker prepares the decoder once."""
    if getattr(_latest, "identity", None) != experiment.identity:
        _latest.trials, _latest.identity = Trials(experiment), experiment.identity
    trials: Trials = _latest.trials
    return trials


def wrong_symbols(shares: Sequence[Collection[int]] | None, sent: Sequence[int]) -> tuple[int, bool]:
    """How many there are, and whether the optimum is fractional."""
    if shares is None:
        raise ProofError("the decoder found no point, although the word sent is one")
    is_wrong = [len(share) > 1 or symbol not in share for share, symbol in zip(shares, sent, strict=True)]
    return sum(is_wrong), max(map(len, shares)) > 1


def differences(word: Sequence[int], sent: Sequence[int]) -> int:
    return sum(found != symbol for found, symbol in zip(word, sent, strict=True))


class Trials:
    def __init__(self, experiment: Experiment) -> None:
        self.experiment, self.settings = experiment, experiment.settings
        self.decoder = Decoder(self.settings.code, experiment.solver, experiment.limits)

    def run(self, batch: Batch) -> Counted:
        codewords, tables = self.experiment.transmit_many(batch.channel, batch.numbers)
        proofs = self.decoder.messages.prove(tables)
        wrong_in_proved = (proofs.words != codewords).sum(axis=0)
        is_settled_right = proofs.is_proved & (wrong_in_proved == 0)

        failures: list[Outcome] = []
        examples: dict[Route, int] = {}
        if is_settled_right.any():
            examples[Route(is_by_messages=True, is_right=True)] = batch.numbers[is_settled_right.argmax()]
        errors = 0
        for k in np.flatnonzero(~is_settled_right).tolist():
            number, table, sent = batch.numbers[k], tables[..., k], codewords[:, k].tolist()
            if proofs.is_proved[k]:
                plain = Outcome(number, int(wrong_in_proved[k]))
            else:
                plain = self._by_lp(number, table, proofs.duals[k], sent)
            if not plain.is_fractional:
                examples.setdefault(Route(bool(proofs.is_proved[k]), not plain.wrong_symbols), number)
            if not plain.wrong_symbols:
                continue
            failures.append(self._with_other_decoders(plain, table, sent))
            errors += failures[-1].wrong_symbols > 0
            if errors == batch.most_errors:
                return Counted(batch.numbers[: k + 1], failures, examples)
        return Counted(batch.numbers, failures, examples)

    def _by_lp(self, number: int, table: Integers, dual: DualSolution, sent: list[int]) -> Outcome:
        return Outcome(number, *wrong_symbols(self.decoder.programs.optimum(table, dual), sent))

    def _with_other_decoders(self, plain: Outcome, table: Integers, sent: list[int]) -> Outcome:
        """An optimum that is a codeword has maximum likelihood, so a stronger decoder finds it too."""
        outcome = plain
        if self.settings.cuts:
            if plain.is_fractional:
                outcome = Outcome(plain.number, *wrong_symbols(self._tightened.optimum(table), sent))
            outcome = outcome._replace(plain_wrong_symbols=plain.wrong_symbols)
        if self.settings.ml:
            ml_wrong = outcome.wrong_symbols
            if outcome.is_fractional:
                ml_wrong = differences(self.most_likely.word(table, incumbent=sent), sent)
            outcome = outcome._replace(ml_wrong_symbols=ml_wrong)
        return outcome

    @cached_property
    def _tightened(self) -> "Tightened":
        from lpverify.decoder.decoding.tightened import Tightened

        return Tightened(self.decoder)

    @cached_property
    def most_likely(self) -> "MostLikely":
        from lpverify.decoder.decoding.most_likely import MostLikely

        return MostLikely(self.decoder)
