"""`lpverify decode`: minimise equation (2) exactly."""

import argparse
from pathlib import Path

from lpverify.api.decode import KINDS, decode
from lpverify.cli import options
from lpverify.cli.channel_options import add_channel_options, channel_options
from lpverify.cli.matrix_options import add_matrix_options, case_from
from lpverify.cli.output import print_json, printable
from lpverify.errors import EXIT_OK, EXIT_UNEXPECTED
from lpverify.runtime import progress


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
        "--formulation", choices=["auto", *KINDS], default="auto", help="the polytope (default auto: fastest)"
    )
    parser.add_argument("--certificate", type=Path, metavar="FILE", help="write the proof, for verify")
    options.add_solver_option(parser)
    add_channel_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables", "replay")


def run(args: argparse.Namespace) -> int:
    case = case_from(args, args.case)
    result = decode(
        case,
        args.costs,
        llr=args.llr,
        received=args.received,
        **channel_options(args),
        bit_order=args.bit_order,
        formulation=args.formulation,
        solver=args.solver,
        certificate=args.certificate,
        limits=options.limits_from(args),
    )
    if args.json:
        print_json(
            {
                "name": result.name,
                "status": result.status,
                "objective": None if result.objective is None else str(result.objective),
                "f": result.f and list(map(str, result.f)),
                "codeword": result.codeword,
                "formulation": result.formulation,
                "solver": result.solver,
                "costs": result.origin,
                **({} if result.f else {"message": result.lines[0]}),
            }
        )
    else:
        progress.clear()
        print(*result.lines, f"costs: {result.origin}", sep="\n")
        if case.is_bare_matrix:
            print(f"code: {printable(case.summary)}")
        print("The checker replayed the proof, which is exact for these costs.")
        if args.certificate:
            print(f"wrote {args.certificate}")
    return EXIT_OK if result.status == "optimal" else EXIT_UNEXPECTED
