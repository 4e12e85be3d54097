"""What a simulation sends and receives. Each word has a number, and a random stream of its own."""

import os
from collections.abc import Sequence
from dataclasses import dataclass, field
from random import Random

import numpy as np

from lpverify.algebra.arrays import Integers
from lpverify.algebra.code import Code
from lpverify.algebra.codewords import Encoder
from lpverify.decoder.channels.memoryless import Channel, Floats, Received
from lpverify.decoder.channels.unsent_columns import Puncturing
from lpverify.limits import Limits

_NUMBERS_AT_ONCE = 1 << 16
"""In one array of the channel. More save calls of NumPy, and miss the processor's cache."""


@dataclass(frozen=True)
class Settings:
    """All but the channel on which the counts depend.

    With `cuts`, the decoder is the LP with redundant checks. With `ml`, each word is also decoded by maximum
    likelihood.
    """

    code: Code
    puncturing: Puncturing
    seed: int
    cuts: bool
    ml: bool


@dataclass(frozen=True)
class Experiment:
    """All that a worker needs to send and decode any word."""

    settings: Settings
    encoder: Encoder
    solver: str
    limits: Limits
    identity: bytes = field(default_factory=lambda: os.urandom(16))  # workers' copies share it

    def transmit_many(self, channel: Channel, numbers: Sequence[int]) -> tuple[Integers, Integers]:
        """The codewords by position and word, and the receiver's costs by symbol, position and word."""
        puncturing = self.settings.puncturing
        codewords, uniforms = self._draw(channel, numbers)
        sent = puncturing.sent(codewords)
        together = max(1, _NUMBERS_AT_ONCE // (len(sent) * channel.inputs))
        groups = (slice(start, start + together) for start in range(0, len(numbers), together))
        tables = np.concatenate([channel.tables(sent[:, g], uniforms[:, g]) for g in groups], axis=2)
        return codewords, puncturing.filled(tables, axis=1)

    def transmit(self, channel: Channel, number: int) -> tuple[list[int], Received]:
        """One codeword, and the channel's output by its definition. That lacks the punctured columns."""
        codewords, uniforms = self._draw(channel, [number])
        sent = self.settings.puncturing.sent(codewords)
        return codewords[:, 0].tolist(), channel.transmit(sent[:, 0].tolist(), uniforms[:, 0].tolist())

    def _draw(self, channel: Channel, numbers: Sequence[int]) -> tuple[Integers, Floats]:
        """The codewords, and the uniform numbers for their noise, both with the words last."""
        steps = np.array(self.encoder.steps, dtype=float)[:, None]
        for_noise = channel.draws(self.settings.puncturing.sent_length)
        prefix = f"{self.settings.seed}/{channel.description}/"
        uniforms = uniform_streams(prefix, numbers, len(steps) + for_noise)
        multiples = (uniforms[: len(steps)] * steps).astype(np.intp)
        return self.encoder.encode(multiples), uniforms[len(steps) :]


def uniform_streams(prefix: str, numbers: Sequence[int], count: int) -> Floats:
    """Column k holds the first `count` values of Random(prefix + str(numbers[k])).random().

    That method joins the top 27 and 26 bits of two outputs of its generator, which `randbytes` gives in bulk.
    """
    random = Random(0)
    uniforms = np.empty((len(numbers), count))
    together = max(1, _NUMBERS_AT_ONCE // count)
    for start in range(0, len(numbers), together):
        streams = []
        for number in numbers[start : start + together]:
            random.seed(f"{prefix}{number}")
            streams.append(random.randbytes(8 * count))
        pairs = np.frombuffer(b"".join(streams), "<u8").reshape(-1, count)
        joined = (pairs & 0xFFFFFFE0) << 21 | pairs >> 38
        np.multiply(joined.view(np.int64), 2.0**-53, out=uniforms[start : start + together])
    return uniforms.T
