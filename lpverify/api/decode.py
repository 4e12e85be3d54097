"""The functions behind `lpverify decode`."""

from collections.abc import Iterable
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike

from lpverify.algebra.code import Code
from lpverify.api.cases import Case, File, MatrixOptions, as_case
from lpverify.api.channels import BitOrder, ChannelName, Given, Level, noises, received_costs
from lpverify.decoding.bits import bits_per_symbol, costs_of_bits
from lpverify.decoding.costs import Costs
from lpverify.decoding.decoder import Decoding, certified, decoding_solver
from lpverify.decoding.many import Decodings, decode_arrays
from lpverify.decoding.stages import Decoder
from lpverify.errors import InputError
from lpverify.formats.channels.costs import read_bit_values, read_costs
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.formulations.base import KINDS as KINDS
from lpverify.paper.formulations.base import Kind
from lpverify.runtime.files import require_writable, write_text

__all__ = ["Decoding", "Decodings", "decode", "decode_many"]

_ORDERS = {"lsb": ", the lowest bit of each symbol first", "msb": ", the highest bit of each symbol first"}


def decode(
    case: Case | File,
    costs: Given | None = None,
    *,
    llr: Given | None = None,
    received: Given | None = None,
    channel: ChannelName | None = None,
    probability: Level | None = None,
    snr: Level | None = None,
    ebn0: Level | None = None,
    transitions: Given | None = None,
    digits: int | None = None,
    bit_order: BitOrder = "lsb",
    formulation: Kind | Literal["auto"] = "auto",
    solver: str = "auto",
    certificate: File | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> Decoding:
    """Minimise the paper's cost (2) exactly for one word, and have the checker replay the proof.

    Args:
        case: the code, or its file, which `options` help to read as in `load_case`.
        costs: n rows of q − 1 costs. This and the next two are each a file's name or Python values, and
            exactly one is given. A float stands for the decimal that it prints as.
        llr: log(p(y|0) / p(y|1)) for each bit of each symbol, where q is a power of 2.
        received: the output of `channel`, whose noise is one of `probability`, `snr` (Es/N0 in dB), `ebn0`
            and `transitions`. None marks an erasure. Logarithms are rounded to `digits` places, by default 6.
        bit_order: whether the lowest or the highest bit of a symbol comes first, in `llr` and for "bpsk".
        formulation: the whole polytope to build. "auto" decodes over Q̄ and builds only what the word needs.
        solver: who proposes the solutions of LPs.
        certificate: a file to write the proof to. The result holds it in any case.

    Raises:
        InputError: for bad input. LimitExceeded: if the LP or its certificate is too large.

    Message passing settles most words in time linear in the size of the rows' trellises, which is also the
    cost of the replay. The other words need an LP. For many words, `decode_many` is far faster.

    >>> from lpverify import make_case
    >>> parity = make_case("GF(2)", [[1, 1, 1]])
    >>> decode(parity, [[-2], ["-1/2"], [1]]).codeword
    (1, 1, 0)
    >>> decode(parity, received=[1, None, 0], channel="erasure", probability=0.1).codeword
    (1, 1, 0)
    """
    require_writable(Path(certificate) if certificate else None)
    case = as_case(case, limits, **options)
    code, q = case.code, case.code.ring.size
    noise = {"probability": probability, "snr": snr, "ebn0": ebn0, "transitions": transitions}
    _require_one_source(costs=costs, llr=llr, received=received, channel=channel, **noise, digits=digits)
    order = _ORDERS.get(bit_order, "") if q > 2 and (llr is not None or channel == "bpsk") else ""
    word: Costs
    if costs is not None:
        word, origin = read_costs(costs, code.length, q), _read_from(costs)
    elif llr is not None:
        bits = bits_per_symbol(q, "--llr")
        word = costs_of_bits(read_bit_values(llr, "llr", code.length, bits, bit_order), bits)
        origin = f"sums of the log-likelihood ratios {_read_from(llr)}"
    elif received is not None and channel is not None:
        levels = noises(channel, noise, digits, q, lambda: _rate(code))
        if len(levels) != 1:
            raise InputError("one received word takes one level of noise")
        [(_, built)] = levels
        word = received_costs(received, channel, built, code, bit_order)
        origin = f"{built.description}, logarithms rounded to {built.digits} decimal places"
    result = certified(case.name, Decoder(code, decoding_solver(solver), limits), word, formulation)
    if certificate:
        write_text(Path(certificate), result.certificate)
    return replace(result, origin=origin + order)


def decode_many(
    case: Case | File,
    costs: ArrayLike | None = None,
    *,
    llr: ArrayLike | None = None,
    bit_order: BitOrder = "lsb",
    solver: str = "auto",
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> Decodings:
    """Decode an array of words at once, each to the same optimum as `decode` would.

    Args:
        case: the code, or its file, which `options` help to read as in `load_case`.
        costs: an array by word, position and nonzero symbol. Its last two axes may be one.
        llr: instead, log(p(y|0) / p(y|1)) by word, position and bit. Its last two axes may be one.
        bit_order: whether the lowest or the highest bit of a symbol comes first.
        solver: who proposes the solutions of LPs.

    Numbers are read exactly, and a float stands for the decimal that it prints as in double precision. Every
    optimum is proved in exact arithmetic, but a word goes through the checker only when it is indexed.

    Raises:
        InputError: for a wrong shape, or an entry that is no number. LimitExceeded: if an LP is too large.

    Arrays of floats or integers go at the speed of `simulate`. Fractions and strings are read one by one.

    >>> from lpverify import make_case
    >>> found = decode_many(make_case("GF(2)", [[1, 1, 1]]), llr=[[-2, -0.5, 1], [3, 1, -0.5]])
    >>> found.words.tolist(), found.is_codeword.tolist(), found[0].objective
    ([[1, 1, 0], [0, 0, 0]], [True, True], Fraction(-5, 2))
    """
    case = as_case(case, limits, **options)
    n, q = case.code.length, case.code.ring.size
    if (costs is None) == (llr is None) or bit_order not in _ORDERS:
        raise InputError("give costs or llr, and a bit_order of 'lsb' or 'msb'")
    what, given, width = ("costs", costs, q - 1) if llr is None else ("llr", llr, bits_per_symbol(q, "llr"))
    array = given if isinstance(given, np.ndarray) else _as_array(given)
    if array.shape[1:] not in ((n, width), (n * width,)) and array.shape != (0,):
        raise InputError(f"{what}: the shape is {array.shape}, but it must be (words, {n}, {width})")
    array = array.reshape(len(array), n, width)[..., :: -1 if what == "llr" and bit_order == "msb" else 1]
    return decode_arrays(case.name, Decoder(case.code, decoding_solver(solver), limits), array, what == "llr")


def _as_array(values: ArrayLike | None) -> np.ndarray:
    """Lists become floats only if they hold floats, or integers that lose nothing."""
    array = np.array(values, dtype=object)
    is_plain = all(isinstance(x, float) or (isinstance(x, int) and abs(x) < 10**15) for x in array.flat)
    return array.astype(float) if is_plain else array


def _require_one_source(**options: object) -> None:
    given = [name for name, value in options.items() if value is not None]
    sources = [name for name in given if name in ("costs", "llr", "received")]
    if len(sources) > 1:
        raise InputError(f"give --{sources[0]} or --{sources[1]}, not both")
    if not given:
        raise InputError("give --costs FILE, --llr FILE, or --received FILE with --channel")
    for_channel = [name for name in given if name not in ("costs", "llr")]
    for needed in ("received", "channel"):
        if for_channel and needed not in given:
            raise InputError(f"--{for_channel[0]} needs --{needed}")


def _read_from(given: str | PathLike[str] | Iterable[object]) -> str:
    return f"read exactly from {given}" if isinstance(given, str | PathLike) else "as given"


def _rate(code: Code) -> float:
    from lpverify.algebra.codewords import Encoder

    return Encoder(code).bits / code.length
