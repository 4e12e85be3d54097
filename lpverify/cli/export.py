"""`lpverify export`: write a formulation for other tools."""

import argparse
import json
from collections.abc import Iterator
from pathlib import Path

from lpverify.cli import options
from lpverify.cli.matrix_options import add_matrix_options, case_from
from lpverify.cli.output import emit
from lpverify.errors import EXIT_OK, InputError
from lpverify.formats.cases.case_file import Case, case_document
from lpverify.formats.programs.writers import lp_lines, mps_lines
from lpverify.limits import LONG_ENUMERATION
from lpverify.paper.formulations import build
from lpverify.paper.formulations.base import KINDS
from lpverify.polyhedra.system import System, Vector

_FORMATS = ("lp", "mps", "ine", "json")
_DENSE_ENTRIES_PER_VARIABLE = 100


def add_arguments(parser: argparse.ArgumentParser) -> None:
    parser.add_argument("case", type=Path, metavar="CASE", help="a case file or a matrix file")
    parser.add_argument("--format", choices=_FORMATS, help="json is the case itself, with a dense integer H")
    parser.add_argument(
        "--formulation",
        choices=[*KINDS, "projection"],
        default="Q",
        help="default Q; projection is the equations and facets of the decoding polytope",
    )
    parser.add_argument("--costs", type=Path, metavar="FILE", help="write the LP that decodes these costs")
    parser.add_argument("--out", type=Path, metavar="FILE", help="default: standard output")
    add_matrix_options(parser)
    options.add_limit_options(parser, "variables", "enumeration", enumeration=LONG_ENUMERATION)


def run(args: argparse.Namespace) -> int:
    layout = args.format or (args.out.suffix.lower()[1:] if args.out else "json" if args.json else None)
    if layout not in _FORMATS:
        raise InputError(f"give --format: {', '.join(_FORMATS)}")
    if args.costs and layout not in ("lp", "mps"):
        raise InputError(f"--costs needs --format lp or mps; {layout} has no objective")
    case = case_from(args, args.case)
    lines = _case_lines(args, case) if layout == "json" else _system_lines(args, case, layout)
    if args.json and not args.out and layout != "json":
        options.print_json({"format": layout, "text": "".join(line + "\n" for line in lines)})
        return EXIT_OK
    emit(lines, args.out)
    if args.json and args.out:
        options.print_json({"format": layout, "file": str(args.out)})
    return EXIT_OK


def _require_dense(args: argparse.Namespace, entries: int) -> None:
    size = entries // _DENSE_ENTRIES_PER_VARIABLE
    options.limits_from(args).require("variables", size, "hundreds of entries in a dense matrix")


def _case_lines(args: argparse.Namespace, case: Case) -> Iterator[str]:
    _require_dense(args, len(case.code.checks) * case.code.length)
    fields = {key: json.dumps(value) for key, value in case_document(case).items()}
    fields["H"] = fields["H"].replace("], [", "],\n        [")
    return iter(["{", ",\n".join(f'  "{key}": {text}' for key, text in fields.items()), "}"])


def _system_lines(args: argparse.Namespace, case: Case, layout: str) -> Iterator[str]:
    system, objective = _system(args, case)
    comments = [
        f"{args.formulation} of {case.name} over {case.code.ring.name}, written by lpverify",
        "f_I_A is the share of the symbol A at position I; a row eqN is equation (N) of the paper",
    ]
    if layout == "ine":
        from lpverify.formats.programs.cdd import ine_lines

        _require_dense(args, len(system.rows) * len(system.names))
        return ine_lines(system, comments)
    return (lp_lines if layout == "lp" else mps_lines)(system, objective, comments)


def _system(args: argparse.Namespace, case: Case) -> tuple[System, Vector]:
    code, limits = case.code, options.limits_from(args)
    if args.formulation == "projection":
        from lpverify.pseudocodewords.polytope import decoding_polytope

        system = decoding_polytope(code, limits.enumeration)
    else:
        system = build(args.formulation, code, limits).system
    if not args.costs:
        return system, {}
    from lpverify.decoding.costs import constrain_columns, objective_of
    from lpverify.formats.channels.costs import read_costs

    costs = read_costs(args.costs, code.length, code.ring.size)
    constrain_columns(system, code, costs)
    return system, objective_of(costs)
