"""`lpverify distance --hamming`: the minimum Hamming distance alone."""

import argparse

from lpverify.cli import options
from lpverify.cli.output import print_json, printable
from lpverify.decoder.minimum_distance.minimum_distance import HammingInterrupted, minimum_distance
from lpverify.decoder.minimum_distance.minimum_distance_report import proof_in_words, report_paths
from lpverify.errors import EXIT_INTERRUPTED, EXIT_OK, EXIT_UNDECIDED
from lpverify.inputs.cases import Case
from lpverify.runtime import progress


def run(args: argparse.Namespace, case: Case) -> int:
    try:
        result = minimum_distance(
            case,
            method=args.method,
            symmetry=not args.no_symmetry,
            certificate=args.certificate,
            checkpoint=args.checkpoint,
            out=args.out,
            workers=args.workers,
            scheduler=args.scheduler,
            limits=options.limits_from(args),
        )
        status = EXIT_OK if result.is_exact else EXIT_UNDECIDED
    except HammingInterrupted as interruption:
        result, status = interruption.result, EXIT_INTERRUPTED

    if args.json:
        hamming = {"lower": result.lower, "upper": result.upper, "codeword": result.codeword}
        stopped = [result.stopped] if result.stopped else []
        proof = {"method": result.method, "leaves": result.leaves}
        print_json({"name": result.name, "hamming": hamming, **proof, "stopped": stopped})
        return status
    lines = [*result.lines, proof_in_words(result)]
    if case.punctured:
        lines.append("These weights count the punctured columns too.")
    written = [*filter(None, [args.certificate]), *(report_paths(args.out, case.name) if args.out else ())]
    lines += [f"wrote {printable(str(path))}" for path in written]
    progress.clear()
    print(f"{result.name}: {printable(case.summary)}", *lines, sep="\n  ")
    return status
