"""Words a second of `lpverify simulate`, beside the first release and beside belief propagation.

But for the second table, each figure is for a whole command, with its start-up and its checked sample.
"""

import argparse
import json
import tempfile
import time
from pathlib import Path

import numpy as np
from harness import LPVERIFY, ROOT, Run, print_table, released_checkout, timed
from inputs import write_ldpc

import lpverify

TANNER = ROOT / "cases/tanner.json"
COUNTS = ("words", "word_errors", "fractional_errors", "symbol_errors")
# The field of a (3,6) code of length 204, or None for the Tanner code; Es/N0; words then, and now.
BESIDE_RELEASE = [
    (None, "0", 800, 100_000),
    (None, "-1.34", 600, 12_000),
    ("GF(4)", "4.5", 250, 40_000),
    ("GF(3)", "3", 40, 40_000),
    ("GF(5)", "6.5", 8, 25_000),
    ("GF(4)", "2.5", 60, 200),
    ("GF(3)", "1.3", 15, 200),
]
BP_WORDS, BP_ITERATIONS = 5000, 100


def simulated(
    command: list, case: list, noise: str, words: int, workers: int = 1
) -> tuple[Run, dict[str, int]]:
    stop = ["--errors", str(words), "--max-words", str(words), "--seed", "1", "--workers", str(workers)]
    run = timed([*command, "simulate", *case, "--channel", *noise.split(), *stop, "--json"]).require_success()
    [level] = json.loads(run.output)["levels"]
    return run, {key: level[key] for key in COUNTS}


def beside_release(folder: Path, scaled) -> None:
    rows = []
    with released_checkout() as python:
        for field, snr, few, many in BESIDE_RELEASE:
            case, noise = [write_ldpc(folder, field, 204, 6) if field else TANNER], f"psk --snr {snr}"
            old, expected = simulated([*python, "-m", "lpverify"], case, noise, scaled(few))
            if simulated(LPVERIFY, case, noise, scaled(few))[1] != expected:
                raise SystemExit(f"{case[0].name} at {snr} dB: the counts differ from those of the release")
            new, counts = simulated(LPVERIFY, case, noise, scaled(many))
            before, now = scaled(few) / old.seconds, scaled(many) / new.seconds
            name = f"(3,6), n = 204, {field}" if field else "Tanner"
            wrong = f"{counts['word_errors']:,} of {counts['words']:,}"
            rows.append([f"{name}, {snr} dB", wrong, f"{before:.3g}", f"{now:,.0f}", f"{now / before:,.0f}"])
    print_table(["code, Es/N0", "wrong words", "50aa419, words/s", "words/s", "ratio"], rows)


def beside_belief_propagation(scaled) -> None:
    """The same arrays of ratios, for the zero word, go to `decode_many` and to the package ldpc."""
    try:
        from ldpc import BpDecoder
    except ImportError:
        print("Belief propagation is left out: the package ldpc is not installed.\n")
        return
    case, rows, words = lpverify.load_case(TANNER), [], scaled(BP_WORDS)
    lpverify.decode_many(case, llr=np.random.default_rng(0).normal(0, 1, (1, 155)))  # loads HiGHS
    for snr in (1, 0, -0.5, -1.34):
        mean = 4 * 10 ** (snr / 10)
        llr = np.random.default_rng(1).normal(mean, (2 * mean) ** 0.5, (words, 155))
        start = time.perf_counter()
        wrong = lpverify.decode_many(case, llr=llr).words.any(axis=1).sum()
        cells = [f"{words / (time.perf_counter() - start):,.0f} ({wrong})"]
        for method in ("product_sum", "minimum_sum"):
            options = {"max_iter": BP_ITERATIONS, "bp_method": method, "input_vector_type": "received_vector"}
            decoder = BpDecoder(np.array(case.code.dense(), np.uint8), error_rate=0.1, **options)
            start, wrong = time.perf_counter(), 0
            for doubts, bits in zip(1 / (1 + np.exp(abs(llr))), (llr < 0).astype(np.uint8), strict=True):
                decoder.update_channel_probs(doubts)
                wrong += decoder.decode(bits).any()
            cells.append(f"{words / (time.perf_counter() - start):,.0f} ({wrong})")
        rows.append([f"{snr} dB", *cells])
    print(f"Words a second, and the wrong ones among {words:,} words of the Tanner code:\n")
    print_table(["Es/N0", "exact LP", "ldpc, sum-product", "ldpc, min-sum"], rows)


def scaling(folder: Path, scaled, beidou: Path | None) -> None:
    jobs = [("Tanner, 0 dB", [TANNER], "psk --snr 0", words, 1) for words in (60_000, 600_000)]
    jobs.append(("Tanner, 0 dB, two workers", [TANNER], "psk --snr 0", 600_000, 2))
    for n in (200, 2000, 20_000):
        case = [write_ldpc(folder, "GF(2)", n, 6)]
        jobs.append((f"(3,6), n = {n:,}, GF(2), 1 dB", case, "psk --snr 1", 30_000_000 // n, 1))
    if beidou:
        case = [beidou, "--entries", "bits", "--modulus", "x^6+x+1"]
        jobs.append(("BeiDou, GF(64), Eb/N0 4.5 dB", case, "bpsk --ebn0 4.5", 2000, 1))
    case = [write_ldpc(folder, "GF(256)", 48, 4, column_weight=2)]
    jobs.append(("(2,4), n = 48, GF(256), Eb/N0 4.5 dB", case, "bpsk --ebn0 4.5", 300, 1))
    rows = []
    for name, case, noise, words, workers in jobs:
        run, _ = simulated(LPVERIFY, case, noise, scaled(words), workers)
        start_up = simulated(LPVERIFY, case, noise, 1)[0]
        speed = f"{scaled(words) / (run.seconds - start_up.seconds):,.0f}"
        rows.append(
            [name, f"{scaled(words):,}", run.time_text, start_up.time_text, speed, f"{run.megabytes:.0f}"]
        )
    print_table(["code, noise", "words", "s", "one word, s", "further words/s", "MB"], rows)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument(
        "--beidou", type=Path, metavar="FILE", help="the (96,48) code over GF(64), as an alist"
    )
    parser.add_argument("--scale", type=float, default=1, help="a factor on the numbers of words")
    args = parser.parse_args()

    def scaled(words: int) -> int:
        return max(1, round(words * args.scale))

    with tempfile.TemporaryDirectory() as scratch:
        beside_release(Path(scratch), scaled)
        beside_belief_propagation(scaled)
        scaling(Path(scratch), scaled, args.beidou)


if __name__ == "__main__":
    main()
