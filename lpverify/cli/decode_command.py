"""`lpverify decode`: minimise equation (2) exactly."""

import argparse
from pathlib import Path

from lpverify.cli import options
from lpverify.cli.channel_options import add_channel_options, channel_options
from lpverify.cli.matrix_options import add_matrix_options, add_puncture_option, case_from
from lpverify.cli.output import print_json, printable
from lpverify.decoder.decoding.decode import KINDS, Decoding, DecodingInterrupted, decode
from lpverify.errors import EXIT_INTERRUPTED, EXIT_OK, EXIT_UNDECIDED, EXIT_UNEXPECTED
from lpverify.runtime import progress

_PROOFS = {"words": " over all codewords", "trellis": " on the trellis of syndromes"}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file or a matrix file")
    word = parser.add_argument_group("the word, as one of")
    word.add_argument(
        "--costs", type=Path, metavar="FILE", help="n lines of q-1 costs: integers, decimals, fractions, ±inf"
    )
    word.add_argument(
        "--llr", type=Path, metavar="FILE", help="log(p(y|0)/p(y|1)) for each bit of each symbol, if q = 2^m"
    )
    word.add_argument(
        "--received",
        type=Path,
        metavar="FILE",
        help="the output of --channel: n symbols (? for an erasure), for psk n lines 'real imaginary', "
        "for bpsk a number for each bit",
    )
    parser.add_argument(
        "--bit-order",
        choices=["lsb", "msb"],
        default="lsb",
        help="whether a symbol's lowest or highest bit comes first, for --llr and bpsk (default lsb)",
    )
    parser.add_argument(
        "--formulation",
        "--polytope",
        choices=["auto", "projection", *KINDS],
        default="auto",
        help="the polytope (default auto: the projection, which is the fastest)",
    )
    parser.add_argument(
        "--cuts", action="store_true", help="tighten the LP by redundant checks, over GF(2^m)"
    )
    parser.add_argument("--ml", action="store_true", help="find a most likely codeword")
    options.add_method_option(parser, "--ml")
    parser.add_argument(
        "--certificate", type=options.output_file, metavar="FILE", help="write the proof, for verify"
    )
    parser.add_argument(
        "--checkpoint",
        type=options.output_file,
        metavar="FILE",
        help="save the search of --ml here, and resume from it",
    )
    options.add_solver_option(parser)
    options.add_executor_options(parser)
    add_channel_options(parser)
    add_puncture_option(parser)
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables", "replay", "nodes", "core_entries", "core_steps")


def run(args: argparse.Namespace) -> int:
    case = case_from(args, args.case)
    try:
        result = decode(
            case,
            args.costs,
            llr=args.llr,
            received=args.received,
            **channel_options(args),
            bit_order=args.bit_order,
            formulation=args.formulation,
            cuts=args.cuts,
            ml=args.ml,
            method=args.method,
            solver=args.solver,
            certificate=args.certificate,
            checkpoint=args.checkpoint,
            workers=args.workers,
            scheduler=args.scheduler,
            limits=options.limits_from(args),
        )
        status = _exit_status(result)
    except DecodingInterrupted as interruption:
        result, status = interruption.result, EXIT_INTERRUPTED

    if args.json:
        print_json(_document(result))
        return status
    progress.clear()
    print(*result.lines, f"costs: {result.origin}", sep="\n")
    if case.is_bare_matrix:
        print(f"code: {printable(case.summary)}")
    print(f"The checker replayed the proof{_PROOFS.get(result.method, '')}, which is exact for these costs.")
    if args.certificate:
        print(f"wrote {args.certificate}")
    return status


def _exit_status(result: Decoding) -> int:
    if result.stopped:
        return EXIT_UNDECIDED
    return EXIT_OK if result.status == "optimal" else EXIT_UNEXPECTED


def _document(result: Decoding) -> dict[str, object]:
    document: dict[str, object] = {
        "name": result.name,
        "status": result.status,
        "objective": None if result.objective is None else str(result.objective),
        "f": result.f and list(map(str, result.f)),
        "codeword": result.codeword,
        "formulation": result.formulation,
        "method": result.method,
        "solver": result.solver,
        "costs": result.origin,
    }
    if result.f is None:
        document["message"] = result.lines[0]
    if result.lower is not None:
        document["lower"] = str(result.lower)
    if result.redundant_checks:
        document["redundant_checks"] = result.redundant_checks
    if result.stopped:
        document["stopped"] = [result.stopped]
    return document
