"""Decode words of a simulation again, with certificates, and hold the counts to what the checker accepts."""

from itertools import chain, count
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.decoder.channels.costs import Costs
from lpverify.decoder.channels.memoryless import Channel, Received
from lpverify.decoder.decoding.certified import certified
from lpverify.decoder.decoding.decode_result import Decoding
from lpverify.decoder.simulation.batches import Outcome, Route, differences, trials_of, wrong_symbols
from lpverify.decoder.simulation.experiment import Experiment
from lpverify.decoder.simulation.measurement import Measurement
from lpverify.errors import ProofError

_MOST_SAMPLED = 10
_SAMPLED_BRANCHES = 20_000
"""Of the trellises of a level's sampled words. The checker walks so many in a few hundredths of a second."""
_ROUTES_TO_A_CODEWORD = 2  # by messages, and by an LP


class CountedWords(NamedTuple):
    """Some words of a level, each as it was counted."""

    name: str
    experiment: Experiment
    channel: Channel
    outcomes: list[Outcome]


class Replay(NamedTuple):
    """One word of a simulation, and the certificate of its optimum: with `cuts`, of the tightened LP."""

    number: int
    sent: list[int]
    received: Received
    certificate: str


def sample_size(code: Code, measurement: Measurement) -> int:
    """From ten right words of a small code to one of a large one, or two if failures cost LPs anyway."""
    branches = code.nonzeros * code.ring.size**2
    least = _ROUTES_TO_A_CODEWORD if measurement.failures else 1
    return max(least, min(_MOST_SAMPLED, _SAMPLED_BRANCHES // (branches + 1)))


def sample_of_right_words(measurement: Measurement, size: int) -> list[Outcome]:
    """One word of each route, and then words that are spread over the run.

    The route that a word takes may depend on the workers. The size of a sample does not.
    """
    failed = {failure.number for failure in measurement.failures}
    size = min(size, measurement.words - len(failed))
    numbers = _examples(measurement, is_right=True)[:size]
    taken = failed | set(numbers)
    for k in range(len(numbers), size):
        onwards = (number % measurement.words for number in count(k * measurement.words // size))
        numbers.append(next(number for number in onwards if number not in taken))
        taken.add(numbers[-1])
    return [Outcome(number) for number in numbers]


def sample_of_failures(measurement: Measurement) -> list[Outcome]:
    """Of the words that the plain LP got wrong: two wrong codewords, and one of every other kind."""
    by_number = {failure.number: failure for failure in measurement.failures}
    examples = [by_number[number] for number in _examples(measurement, is_right=False)]
    sample: list[Outcome] = []
    sampled_kinds: list[_Kind] = []
    for failure in dict.fromkeys(chain(examples, measurement.failures)):
        kind = _kind(failure)
        if sampled_kinds.count(kind) < (_ROUTES_TO_A_CODEWORD if kind.is_wrong_codeword else 1):
            sample.append(failure)
            sampled_kinds.append(kind)
    return sample


class _Kind(NamedTuple):
    is_wrong_codeword: bool
    is_fractional: bool
    is_wrong_by_ml: bool


def _kind(failure: Outcome) -> _Kind:
    is_wrong_codeword = failure.wrong_symbols > 0 and not failure.is_fractional
    return _Kind(is_wrong_codeword, failure.is_fractional, failure.ml_wrong_symbols > 0)


def _examples(measurement: Measurement, *, is_right: bool) -> list[int]:
    """The rarer route, by an LP, comes first."""
    routes = (Route(is_by_messages, is_right) for is_by_messages in (False, True))
    return [measurement.examples[route] for route in routes if route in measurement.examples]


def replays(words: CountedWords) -> list[Replay]:
    """Raises ProofError if the checker finds another count than the simulation did."""
    return [_replay(words, outcome) for outcome in words.outcomes]


def _replay(words: CountedWords, counted: Outcome) -> Replay:
    """The costs come from the channel's definition, and not from the arrays that the simulation used."""
    experiment, channel, settings = words.experiment, words.channel, words.experiment.settings
    sent, received = experiment.transmit(channel, counted.number)
    costs = settings.puncturing.filled_costs(channel.costs(received))  # type: ignore[arg-type]

    plain = certified(words.name, trials_of(experiment).decoder, costs)
    decoding = _with_cuts(words, costs) if settings.cuts and plain.codeword is None else plain
    replayed = Outcome(counted.number, *wrong_symbols(decoding.shares, sent))
    if settings.cuts:
        plain_wrong, _ = wrong_symbols(plain.shares, sent)
        replayed = replayed._replace(plain_wrong_symbols=plain_wrong)
    if settings.ml:
        most_likely = decoding.codeword or trials_of(experiment).most_likely.certified_word(words.name, costs)
        replayed = replayed._replace(ml_wrong_symbols=differences(most_likely, sent))
    if replayed != counted:
        raise ProofError(
            f"{channel.description}: word {counted.number} was not counted as the checker decodes it"
        )
    return Replay(counted.number, sent, received, decoding.certificate)


def _with_cuts(words: CountedWords, costs: Costs) -> Decoding:
    from lpverify.decoder.decoding.tightened import certified_with_cuts

    return certified_with_cuts(words.name, trials_of(words.experiment).decoder, costs, is_counted=True)
