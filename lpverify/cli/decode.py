"""`lpverify decode`: minimise equation (2) exactly."""

import argparse
from fractions import Fraction
from pathlib import Path

from lpverify.algebra.code import Code
from lpverify.cli import options
from lpverify.cli.channel_options import add_channel_options, received_costs
from lpverify.cli.matrix_options import add_matrix_options, case_from
from lpverify.decoding.costs import SymbolCosts
from lpverify.decoding.decoder import Decoding, decode_costs, decoding_solver
from lpverify.errors import EXIT_OK, EXIT_UNEXPECTED, InputError
from lpverify.formats.channels.costs import read_costs
from lpverify.paper.formulations.base import KINDS
from lpverify.runtime import progress
from lpverify.runtime.files import write_text

_MOST_POSITIONS = 40
_LONGEST_FRACTION = 40
_NO_OPTIMUM = {
    "infeasible": "infeasible: every point uses a symbol that the costs rule out, so no codeword fits",
    "unbounded": "unbounded: U as printed has no optimum for these costs, since (11) leaves out the symbols "
    "that annihilate an entry of H. The repair sums over them too: use --formulation U-repaired",
}


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file or a matrix file")
    parser.add_argument(
        "--costs", type=Path, metavar="FILE", help="n lines of q-1 costs: integers, decimals, fractions, ±inf"
    )
    parser.add_argument(
        "--formulation", choices=["auto", *KINDS], default="auto", help="the polytope (default auto: fastest)"
    )
    parser.add_argument("--certificate", type=Path, metavar="FILE", help="write the proof, for verify")
    options.add_solver_option(parser)
    add_channel_options(parser)
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables", "replay")


def _costs(args: argparse.Namespace, code: Code) -> tuple[list[SymbolCosts], str]:
    if args.costs and args.received:
        raise InputError("give --costs or --received, not both")
    if received := received_costs(args, code):
        return received
    if args.costs is None:
        raise InputError("give --costs FILE, or --received FILE with --channel")
    return read_costs(args.costs, code.length, code.ring.size), f"read exactly from {args.costs}"


def run(args: argparse.Namespace) -> int:
    case = case_from(args, args.case)
    costs, origin = _costs(args, case.code)
    result = decode_costs(
        case.name, case.code, costs, args.formulation, args.solver, options.limits_from(args)
    )
    if args.certificate:
        write_text(args.certificate, result.certificate)
    if args.json:
        options.print_json(
            {
                "name": case.name,
                "status": result.status,
                "objective": None if result.objective is None else str(result.objective),
                "f": result.f and list(map(str, result.f)),
                "codeword": result.codeword,
                "formulation": args.formulation,
                "solver": decoding_solver(args.solver),
                "costs": origin,
                **({} if result.f else {"message": _NO_OPTIMUM[result.status]}),
            }
        )
    else:
        progress.clear()
        print(*_describe(result, case.code, costs), f"costs: {origin}", sep="\n")
        print("The checker replayed the proof, which is exact for these costs.")
        if args.certificate:
            print(f"wrote {args.certificate}")
    return EXIT_OK if result.status == "optimal" else EXIT_UNEXPECTED


def _short(value: Fraction) -> str:
    text = str(value)
    return text if len(text) <= _LONGEST_FRACTION or abs(value) > 10**300 else f"~{float(value):.9g}"


def _describe(result: Decoding, code: Code, costs: list[SymbolCosts]) -> list[str]:
    if result.f is None or result.objective is None:
        return [_NO_OPTIMUM[result.status]]
    symbols = code.ring.size - 1
    if result.codeword is not None:
        lines = [f"codeword: {' '.join(map(str, result.codeword))}", "It has maximum likelihood."]
    else:
        positions = (result.f[start : start + symbols] for start in range(0, len(result.f), symbols))
        shares = [{b: x for b, x in enumerate([1 - sum(f, Fraction()), *f]) if x} for f in positions]
        unsettled = [(i, share) for i, share in enumerate(shares, 1) if len(share) > 1]
        lines = [
            f"no codeword: the optimum is a pseudocodeword, undecided at {len(unsettled):,} positions",
            "  " + " ".join("?" if len(share) > 1 else str(min(share)) for share in shares),
            *(
                f"  position {i}: " + ", ".join(f"{_short(x)} on {b}" for b, x in share.items())
                for i, share in unsettled[:_MOST_POSITIONS]
            ),
            *(["  --json has them all"] if len(unsettled) > _MOST_POSITIONS else []),
        ]
    left_out = ", leaving out the terms that are -inf" if any(row[0] is None for row in costs) else ""
    return [*lines, f"objective: {_short(result.objective)}{left_out}"]
