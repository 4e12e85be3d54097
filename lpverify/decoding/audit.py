"""Decode words of a simulation again, with certificates, and hold the counts to what the checker accepts."""

from itertools import count
from typing import NamedTuple

from lpverify.algebra.code import Code
from lpverify.decoding.channels import Channel, Received
from lpverify.decoding.decoder import certified
from lpverify.decoding.simulation import Measurement
from lpverify.decoding.trials import Experiment, Failure, trials_of, wrong_symbols
from lpverify.errors import ProofError

_MOST_SAMPLED = 10
_SAMPLED_EDGES = 20_000  # of trellises, which the checker walks in pure Python


class CountedWords(NamedTuple):
    """Some words of a level, each as it was counted. A right word has no wrong symbols."""

    name: str
    experiment: Experiment
    channel: Channel
    counted: list[Failure]


class Replay(NamedTuple):
    """One word of a simulation, and the certificate of its optimum."""

    number: int
    sent: list[int]
    received: Received
    certificate: str


def sample_size(code: Code) -> int:
    """From one word of a large code to ten of a small one."""
    edges = sum(len(check.columns) for check in code.checks) * code.ring.size**2
    return max(1, min(_MOST_SAMPLED, _SAMPLED_EDGES // (edges + 1)))


def sample(measurement: Measurement, size: int) -> list[Failure]:
    """Up to `size` of the words that were counted as right, spread over the run."""
    taken = {failure.number for failure in measurement.failures}
    size, words, numbers = min(size, measurement.words - len(taken)), measurement.words, []
    for k in range(size):
        numbers.append(next(n % words for n in count(k * words // size) if n % words not in taken))
        taken.add(numbers[-1])
    return [Failure(number, 0, False, 0) for number in numbers]


def replays(words: CountedWords) -> list[Replay]:
    """The costs come from the channel's definition, not a batch. Raises ProofError if a count differs."""
    name, experiment, channel, counted = words
    result = []
    for number, wrong, is_fractional, _ in counted:
        symbols, uniforms = experiment.draw(channel, [number])
        sent = symbols[:, 0].tolist()
        received = channel.transmit(sent, uniforms[:, 0].tolist())
        costs = channel.costs(received)  # type: ignore[arg-type]
        decoding = certified(name, trials_of(experiment).decoder, costs)
        if wrong_symbols(decoding.shares, sent) != (wrong, is_fractional):
            raise ProofError(
                f"{channel.description}: word {number} was not counted as the checker decodes it"
            )
        result.append(Replay(number, sent, received, decoding.certificate))
    return result
