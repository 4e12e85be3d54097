"""Words a second of `lpverify simulate`, beside the last release and beside belief propagation."""

import argparse
import json
import tempfile
import time
from collections.abc import Callable
from pathlib import Path
from typing import NamedTuple
from unittest import mock

import numpy as np
from harness import LPVERIFY, ROOT, SECOND_RELEASE, Run, print_table, released_checkout, timed
from inputs import write_ldpc

import lpverify
from lpverify.decoder.decoding.lp_choice import Programs
from lpverify.decoder.decoding.messages import MessagePassing
from lpverify.decoder.simulation.experiment import Experiment

TANNER = ROOT / "cases/tanner.json"
COUNTS = ("words", "word_errors", "fractional_errors", "symbol_errors")
BP_WORDS, BP_ITERATIONS = 5000, 100


class Job(NamedTuple):
    """`reading` holds the options that the matrix file needs, and `noise` is snr or ebn0."""

    code: str
    file: Path
    channel: str
    noise: str
    decibels: str
    words: int
    reading: tuple[tuple[str, str | int], ...] = ()

    @property
    def name(self) -> str:
        return f"{self.code}, {'Es' if self.noise == 'snr' else 'Eb'}/N0 {self.decibels} dB"

    def run(self, command: list, workers: int = 1) -> tuple[Run, dict[str, int]]:
        options = dict(self.reading) | {"channel": self.channel, self.noise: self.decibels, "seed": 1}
        options |= {"errors": self.words, "max-words": self.words, "workers": workers}
        flags = [f"--{option}={value}" for option, value in options.items()]
        run = timed([*command, "simulate", self.file, *flags, "--json"]).require_success()
        [level] = json.loads(run.output)["levels"]
        return run, {key: level[key] for key in COUNTS}


class Jobs:
    """The jobs of one run. Those whose public matrix is missing are left out."""

    def __init__(self, scratch: Path, matrices: Path | None, scale: float) -> None:
        self.scratch, self.matrices, self.scale = scratch, matrices, scale

    def tanner(self, snr: str, words: int) -> list[Job]:
        return [Job("Tanner", TANNER, "psk", "snr", snr, self.scaled(words))]

    def regular(self, field: str, snr: str, words: int, length: int = 204) -> list[Job]:
        file = write_ldpc(self.scratch, field, length, 6)
        return [Job(f"(3,6), n = {length:,}, {field}", file, "psk", "snr", snr, self.scaled(words))]

    def large_field(self, words: int) -> list[Job]:
        file = write_ldpc(self.scratch, "GF(256)", 48, 4, column_weight=2)
        return [Job("(2,4), n = 48, GF(256)", file, "bpsk", "ebn0", "4.5", self.scaled(words))]

    def public(self, code: str, file: str, ebn0: str, words: int, **reading: str | int) -> list[Job]:
        if not self.matrices or not (self.matrices / file).exists():
            return []
        return [
            Job(code, self.matrices / file, "bpsk", "ebn0", ebn0, self.scaled(words), (*reading.items(),))
        ]

    def scaled(self, words: int) -> int:
        return max(1, round(words * self.scale))


def beside_release(jobs: Jobs) -> None:
    """Whole commands, with their start-up and their checked sample, on the same words."""
    beidou = {"entries": "bits", "modulus": "x^6+x+1"}
    chosen = [
        *jobs.public("5G, base graph 1, Z = 16", "NR_1_0_16.txt", "7", 500, lift=16),
        *jobs.public("802.11n, n = 648", "N648_R12.qc", "4.5", 500),
        *jobs.tanner("-1.34", 12_000),
        *jobs.regular("GF(4)", "2.5", 1000),
        *jobs.regular("GF(3)", "1.3", 200),
        *jobs.tanner("0", 60_000),
        *jobs.regular("GF(4)", "4.5", 20_000),
        *jobs.regular("GF(3)", "3", 20_000),
        *jobs.regular("GF(5)", "6.5", 15_000),
        *jobs.public("BeiDou, GF(64)", "gf64_beidou_96_48_davey.alist", "4.5", 1500, **beidou),
    ]
    rows = []
    with released_checkout(SECOND_RELEASE) as python:
        for job in chosen:
            old, expected = best_run(job, [*python, "-m", "lpverify"])
            new, counts = best_run(job, LPVERIFY)
            if counts != expected:
                raise SystemExit(f"{job.name}: the counts differ from those of the release")
            wrong = f"{counts['word_errors']:,} of {job.words:,}"
            speeds = [speed_text(job.words, run.cpu_seconds) for run in (old, new)]
            rows.append([job.name, wrong, *speeds, f"{old.cpu_seconds / new.cpu_seconds:.1f}"])
    print_table(["code, noise", "wrong words", f"{SECOND_RELEASE}, words/s", "words/s", "ratio"], rows)


def best_run(job: Job, command: list) -> tuple[Run, dict[str, int]]:
    """The faster of two runs, or the only one if it takes over ten seconds."""
    results = [job.run(command)]
    if results[0][0].cpu_seconds < 10:
        results.append(job.run(command))
    return min(results, key=lambda result: result[0].cpu_seconds)


def beside_belief_propagation(jobs: Jobs) -> None:
    """The same arrays of ratios, for the zero word, go to `decode_many` and to the package ldpc."""
    try:
        from ldpc import BpDecoder
    except ImportError:
        print("Belief propagation is left out: the package ldpc is not installed.\n")
        return
    case, words = lpverify.load_case(TANNER), jobs.scaled(BP_WORDS)
    matrix = np.array(case.code.dense(), np.uint8)
    lpverify.decode_many(case, llr=np.random.default_rng(0).normal(0, 1, (1, 155)))  # loads HiGHS

    def wrong_by_lp(llr: np.ndarray) -> int:
        return lpverify.decode_many(case, llr=llr).words.any(axis=1).sum()

    def wrong_by_bp(llr: np.ndarray, method: str) -> int:
        options = {"max_iter": BP_ITERATIONS, "bp_method": method, "input_vector_type": "received_vector"}
        decoder, wrong = BpDecoder(matrix, error_rate=0.1, **options), 0
        for doubts, bits in zip(1 / (1 + np.exp(abs(llr))), (llr < 0).astype(np.uint8), strict=True):
            decoder.update_channel_probs(doubts)
            wrong += decoder.decode(bits).any()
        return wrong

    def cell(decode: Callable[..., int], *arguments: object) -> str:
        start = time.process_time()
        wrong = decode(*arguments)
        return f"{speed_text(words, time.process_time() - start)} ({wrong})"

    rows = []
    for snr in (1, 0, -0.5, -1.34):
        mean = 4 * 10 ** (snr / 10)
        llr = np.random.default_rng(1).normal(mean, (2 * mean) ** 0.5, (words, 155))
        by_bp = [cell(wrong_by_bp, llr, method) for method in ("product_sum", "minimum_sum")]
        rows.append([f"{snr} dB", cell(wrong_by_lp, llr), *by_bp])
    print(f"Words a second, and the wrong ones among {words:,} words of the Tanner code:\n")
    print_table(["Es/N0", "exact LP", "ldpc, sum-product", "ldpc, min-sum"], rows)


def scaling(jobs: Jobs) -> None:
    """Whole commands by the clock. A run of one word shows what start-up, encoder and checker cost."""
    one_worker = [
        *jobs.tanner("0", 20_000),
        *jobs.tanner("0", 200_000),
        *jobs.regular("GF(2)", "1", 50_000, length=200),
        *jobs.regular("GF(2)", "1", 5000, length=2000),
        *jobs.regular("GF(2)", "1", 500, length=20_000),
        *jobs.public("5G, Z = 16, punctured", "NR_1_0_16.txt", "7", 2000, lift=16, puncture="1-32"),
        *jobs.public("5G, Z = 384, punctured", "NR_1_1_384.txt", "8", 100, lift=384, puncture="1-768"),
        *jobs.large_field(200),
    ]
    rows = []
    for job, workers in [*((job, 1) for job in one_worker), (one_worker[1], 2)]:
        run, _ = job.run(LPVERIFY, workers)
        one_word, _ = job._replace(words=1).run(LPVERIFY)
        name = job.name if workers == 1 else f"{job.name}, two workers"
        further = speed_text(job.words, run.seconds - one_word.seconds)
        rows.append(
            [name, f"{job.words:,}", run.time_text, one_word.time_text, further, f"{run.megabytes:.0f}"]
        )
    print_table(["code, noise", "words", "s", "one word, s", "further words/s", "MB"], rows)


def where_time_goes(jobs: Jobs) -> None:
    """Shares of the CPU time of `lpverify.simulate`, without Python's start-up."""
    chosen = [
        *jobs.tanner("0", 20_000),
        *jobs.tanner("-1.34", 5000),
        *jobs.regular("GF(4)", "4.5", 10_000),
        *jobs.regular("GF(4)", "2.5", 300),
        *jobs.public("5G, Z = 16", "NR_1_0_16.txt", "7", 1500, lift=16),
    ]
    rows = []
    for job in chosen:
        seconds = {"transmit_many": 0.0, "prove": 0.0, "optimum": 0.0}
        with (
            clocked(Experiment, "transmit_many", seconds),
            clocked(MessagePassing, "prove", seconds),
            clocked(Programs, "optimum", seconds),
        ):
            options = dict(job.reading) | {job.noise: job.decibels}
            start = time.process_time()
            lpverify.simulate(job.file, job.channel, seed=1, errors=job.words, max_words=job.words, **options)
            whole = time.process_time() - start
        parts = [*seconds.values(), whole - sum(seconds.values())]
        rows.append([job.name, *(f"{part / whole:.0%}" for part in parts)])
    print_table(["code, noise", "words and noise", "messages", "LPs", "the rest"], rows)


def clocked(owner: type, name: str, seconds: dict[str, float]):
    """Within this context, the time of a method is added to `seconds[name]`."""
    method = getattr(owner, name)

    def with_clock(*arguments, **options):
        start = time.process_time()
        result = method(*arguments, **options)
        seconds[name] += time.process_time() - start
        return result

    return mock.patch.object(owner, name, with_clock)


def speed_text(words: int, seconds: float) -> str:
    speed = words / seconds
    return f"{speed:,.0f}" if speed >= 10 else f"{speed:.1f}"


TABLES = {
    "release": beside_release,
    "propagation": beside_belief_propagation,
    "scaling": scaling,
    "time": where_time_goes,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--matrices", type=Path, metavar="DIR", help="the folder of the public matrices")
    parser.add_argument("--only", choices=TABLES, help="one of the tables")
    parser.add_argument("--scale", type=float, default=1, help="a factor on the numbers of words")
    args = parser.parse_args()
    with tempfile.TemporaryDirectory() as scratch:
        for name in [args.only] if args.only else TABLES:
            TABLES[name](Jobs(Path(scratch), args.matrices, args.scale))


if __name__ == "__main__":
    main()
