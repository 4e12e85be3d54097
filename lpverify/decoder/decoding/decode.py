"""The functions behind `lpverify decode`."""

import json
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import Literal, Unpack

import numpy as np
from numpy.typing import ArrayLike

from lpverify.algebra.structure import characteristic
from lpverify.certificates.documents import code_document
from lpverify.decoder.channels.channel_arguments import (
    BitOrder,
    ChannelName,
    Given,
    Level,
    costs_of_llr,
    costs_of_received,
    puncturing_of,
)
from lpverify.decoder.channels.costs import Costs
from lpverify.decoder.decoding.certified import certified
from lpverify.decoder.decoding.decode_result import Decoding, DecodingInterrupted
from lpverify.decoder.decoding.lp_decoder import Decoder, decoding_solver
from lpverify.decoder.decoding.word_arrays import Decodings, decode_arrays
from lpverify.decoder.small_codes.method_argument import Method, require_method
from lpverify.errors import InputError
from lpverify.formats.channels.cost_files import read_costs
from lpverify.inputs.cases import Case, File, MatrixOptions, as_case
from lpverify.limits import DEFAULT_LIMITS, Limits
from lpverify.paper.formulation import KINDS as KINDS, Kind
from lpverify.rows.signals import bits_per_symbol
from lpverify.runtime import stopping
from lpverify.runtime.arguments import CertificateWish, certificate_file, chosen_polytope
from lpverify.runtime.entry import entry_point
from lpverify.runtime.files import require_writable, write_text
from lpverify.runtime.workers import Workers

__all__ = ["Decoding", "DecodingInterrupted", "Decodings", "decode", "decode_many"]

Formulation = Kind | Literal["auto", "projection"]


@entry_point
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
    formulation: Formulation = "auto",
    polytope: Formulation | None = None,
    cuts: bool = False,
    ml: bool = False,
    method: Method = "auto",
    solver: str = "auto",
    certificate: CertificateWish = None,
    checkpoint: File | None = None,
    workers: int | None = 1,
    scheduler: str | None = None,
    time_limit: float | None = None,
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
        polytope: another name for `formulation`. Under either, "projection" means "auto".
        cuts: tighten the LP by redundant checks. The ring must be GF(2^m).
        ml: find a most likely codeword, over any ring. At `limits.nodes`, the status is "undecided".
        method: with `ml`, "tree" is branch and cut, "words" tries every codeword, and "trellis" goes through
            every syndrome. "auto" chooses by their costs.
        solver: who proposes the solutions of LPs.
        certificate: a file to write the proof to. The result holds it in any case.
        checkpoint: with `ml`, a file that saves a long search, and from which the same call resumes.
        workers, scheduler: with `ml`, the local processes (None for every core) or the Dask cluster that
            share a long search.
        time_limit: after so many seconds the status is "undecided", and the result says why it `stopped`.

    Raises:
        InputError: for bad input. LimitExceeded: if the LP or its certificate is too large.
        DecodingInterrupted: a KeyboardInterrupt whose `result` has the bounds proved so far. The
            certificate is written first.

    Message passing settles most words in time linear in the size of the rows' trellises, which is also the
    cost of the replay. The other words need an LP. For many words, `decode_many` is far faster.

    >>> from lpverify import make_case
    >>> parity = make_case("GF(2)", [[1, 1, 1]])
    >>> decode(parity, [[-2], ["-1/2"], [1]]).codeword
    (1, 1, 0)
    >>> decode(parity, received=[1, None, 0], channel="erasure", probability=0.1).codeword
    (1, 1, 0)
    """
    noise = {"probability": probability, "snr": snr, "ebn0": ebn0, "transitions": transitions}
    formulation = _chosen_formulation(formulation, polytope, cuts=cuts, ml=ml)
    require_method(method, checkpoint)
    for_a_search = {"checkpoint": checkpoint is not None, "scheduler": scheduler, "method": method != "auto"}
    for name, is_given in for_a_search.items():
        if is_given and not ml:
            raise InputError(f"--{name} needs --ml: no other decoding is a search")
    executor = Workers(workers, scheduler)
    file = certificate_file(certificate)
    require_writable(file)
    case = as_case(case, limits, **options)
    _require_one_source(costs=costs, llr=llr, received=received, channel=channel, **noise, digits=digits)
    sends_bits = channel == "bpsk" or (channel == "awgn" and characteristic(case.code.ring) == 2)
    _require_bit_order(bit_order, has_bits=llr is not None or sends_bits)
    word: Costs
    if costs is not None:
        word = read_costs(costs, case.code.length, case.code.ring.size)
        origin = f"read exactly from {costs}" if isinstance(costs, str | PathLike) else "as given"
    elif llr is not None:
        word, origin = costs_of_llr(case, llr, bit_order)
    elif received is not None and channel is not None:
        word, origin = costs_of_received(case, received, channel, noise, digits, bit_order, limits)

    def saved(result: Decoding) -> Decoding:
        if file:
            write_text(file, result.certificate)
        return replace(result, origin=origin)

    decoder = Decoder(case.code, decoding_solver(solver), limits)
    try:
        if cuts:
            from lpverify.decoder.decoding import tightened  # late, as it brings the LP solvers

            tightened.require_redundant_checks(case.code.ring)
        if ml:  # its tree uses redundant checks wherever `cuts` could
            return saved(_most_likely(case.name, decoder, word, method, checkpoint, executor))
        if cuts:
            return saved(tightened.certified_with_cuts(case.name, decoder, word))
        return saved(certified(case.name, decoder, word, formulation))
    except DecodingInterrupted as interruption:
        unfinished = interruption.result
    except KeyboardInterrupt:
        from lpverify.decoder.decoding.most_likely import certified_without_checks

        stopped = stopping.cut_short()
        unfinished = replace(certified_without_checks(case.name, decoder, word), stopped=stopped)
    raise DecodingInterrupted(saved(unfinished))


def _require_bit_order(bit_order: str, *, has_bits: bool) -> None:
    if bit_order not in ("lsb", "msb"):
        raise InputError(f"the bit order must be 'lsb' or 'msb', not {bit_order!r}")
    if bit_order == "msb" and not has_bits:
        raise InputError("--bit-order is for a word that is given by its bits: --llr, or --channel bpsk")


def _chosen_formulation(
    formulation: Formulation, polytope: Formulation | None, *, cuts: bool, ml: bool
) -> Formulation:
    chosen = chosen_polytope(None if formulation == "auto" else formulation, polytope) or formulation
    if (cuts or ml) and chosen not in ("auto", "projection"):
        raise InputError(f"--{'ml' if ml else 'cuts'} builds no whole formulation: leave out {chosen}")
    return chosen


def _most_likely(
    name: str, decoder: Decoder, costs: Costs, method: Method, checkpoint: File | None, workers: Workers
) -> Decoding:
    from lpverify.decoder.decoding.most_likely import certified_ml  # late, as it brings the LP solvers
    from lpverify.runtime.checkpoint import checkpointed

    purpose = (
        json.dumps(["most likely codeword", code_document(decoder.code), costs], default=str)
        if checkpoint
        else ""
    )
    with checkpointed(Path(checkpoint) if checkpoint else None, purpose) as store:
        return certified_ml(name, decoder, costs, workers, store, method)


@entry_point
def decode_many(
    case: Case | File,
    costs: ArrayLike | None = None,
    *,
    llr: ArrayLike | None = None,
    bit_order: BitOrder = "lsb",
    ml: bool = False,
    solver: str = "auto",
    time_limit: float | None = None,
    limits: Limits = DEFAULT_LIMITS,
    **options: Unpack[MatrixOptions],
) -> Decodings:
    """Decode an array of words at once, each to the same optimum as `decode` would.

    Args:
        case: the code, or its file, which `options` help to read as in `load_case`.
        costs: an array by word, position and nonzero symbol. Its last two axes may be one.
        llr: instead, log(p(y|0) / p(y|1)) by word, position and bit. Its last two axes may be one.
            Punctured positions may be left out.
        bit_order: whether the lowest or the highest bit of a symbol comes first.
        ml: find a most likely codeword for each word. One that reaches `limits.nodes` is left undecided.
        solver: who proposes the solutions of LPs.
        time_limit: after so many seconds, the words that are not finished are left undecided.

    Numbers are read exactly, and a float stands for the decimal that it prints as in double precision. Every
    optimum is proved in exact arithmetic, but a word goes through the checker only when it is indexed.

    Raises:
        InputError: for a wrong shape, or an entry that is no number. LimitExceeded: if an LP is too large.
        Interrupted: a KeyboardInterrupt whose `result` has the words that were finished.

    Arrays of floats or integers go at the speed of `simulate`. Fractions and strings are read one by one.

    >>> from lpverify import make_case
    >>> found = decode_many(make_case("GF(2)", [[1, 1, 1]]), llr=[[-2, -0.5, 1], [3, 1, -0.5]])
    >>> found.words.tolist(), found.is_codeword.tolist(), found[0].objective
    ([[1, 1, 0], [0, 0, 0]], [True, True], Fraction(-5, 2))
    """
    case = as_case(case, limits, **options)
    n, q = case.code.length, case.code.ring.size
    if (costs is None) == (llr is None):
        raise InputError("give costs or llr")
    _require_bit_order(bit_order, has_bits=llr is not None)
    what, given, width = ("costs", costs, q - 1) if llr is None else ("llr", llr, bits_per_symbol(q, "llr"))
    array = np.asarray(given) if isinstance(given, np.ndarray) else _as_array(given)
    puncturing = puncturing_of(case)
    sent = puncturing.sent_length
    if what == "llr" and sent < n and array.shape[1:] in ((sent, width), (sent * width,)):
        array = puncturing.filled(array.reshape(len(array), sent, width), axis=1)
    if array.shape[1:] not in ((n, width), (n * width,)) and array.shape != (0,):
        raise InputError(f"{what}: the shape is {array.shape}, but it must be (words, {n}, {width})")
    array = array.reshape(len(array), n, width)
    if bit_order == "msb":
        array = array[..., ::-1]
    decoder = Decoder(case.code, decoding_solver(solver), limits)
    return decode_arrays(case.name, decoder, array, are_bits=what == "llr", ml=ml)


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
