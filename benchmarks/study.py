"""Write the data and plots of reports/study. The error rates are seeded; the times depend on the machine."""

import argparse
import math
import statistics
import tempfile
from pathlib import Path

from harness import LPVERIFY, ROOT, timed
from inputs import noisy_costs, write_costs, write_golay_24, write_ldpc

import lpverify
from lpverify.reporting.markdown import table
from lpverify.reporting.plots import Curve, plot_rates
from lpverify.runtime.files import write_text

STUDY = ROOT / "reports/study"
GOLAY, LDPC = ROOT / "cases/ternary_golay.json", ROOT / "cases/gf4_ldpc.json"
TANNER = ROOT / "cases/tanner.json"
# The ML word error rates in the channel codes database of Kaiserslautern, by Eb/N0 in dB.
PUBLISHED_GOLAY = {2: 4.89e-2, 3: 1.114e-2, 4: 1.869e-3}
PUBLISHED_TANNER = {2: 4.747e-3, 3: 6.369e-5, 4: 2.9e-7}
# The words at each level of noise, where ML needs branch and cut.
TANNER_ML_WORDS = {2: 2400, 3: 220_000}
LDPC_ML_WORDS = {2: 250, 3: 4000, 3.5: 20_000, 4: 100_000}
DECODERS = {
    "LP": "plain_word_error_rate",
    "LP with redundant checks": "word_error_rate",
    "ML": "ml_word_error_rate",
}
THREE_DECODERS = ["words", "errors of the three", *DECODERS]
# q and the row weight.
SHAPES = [(2, 4), (2, 6), (2, 8), (2, 12), (2, 16), (3, 4), (3, 6), (3, 8), (3, 12), (4, 4), (4, 6), (4, 8),
          (5, 4), (5, 6), (8, 4), (8, 6), (16, 4)]  # fmt: skip
LENGTH, WORDS, TIMEOUT = 48, 3, 20


def psk_symbol_error(q: int, decibels: float) -> float:
    """Craig's integral for q-PSK, by the midpoint rule."""
    steps, end = 20_000, math.pi * (q - 1) / q
    exponent = 10 ** (decibels / 10) * math.sin(math.pi / q) ** 2
    values = (math.exp(-exponent / math.sin((k + 0.5) * end / steps) ** 2) for k in range(steps))
    return math.fsum(values) * end / steps / math.pi


def golay_hard_decisions(decibels: float) -> float:
    """The code is perfect, so the nearest codeword is wrong exactly when three or more symbols are."""
    p = psk_symbol_error(3, decibels)
    return sum(math.comb(11, k) * p**k * (1 - p) ** (11 - k) for k in range(3, 12))


def simulated(
    name: str, case: Path, channel: str, args: argparse.Namespace, *runs: dict
) -> list[dict[str, float]]:
    """The levels of all runs, which also go into NAME.csv."""
    checkpoint = args.checkpoints and args.checkpoints / f"{name}.checkpoint"
    rates = lpverify.ErrorRates()
    for options in runs:
        rates += lpverify.simulate(
            case, channel, seed=1, workers=args.workers, checkpoint=checkpoint, **options
        )
    write_text(STUDY / f"{name}.csv", rates.csv)
    return [{key: float(value) for key, value in level.items() if key != "channel"} for level in rates]


def curve(label: str, levels: list[dict[str, float]], rate: str) -> Curve:
    intervals = [(level[f"{rate}_low"], level[f"{rate}_high"]) for level in levels]
    return Curve(label, [(level.get("ebn0", level["snr"]), level[rate]) for level in levels], intervals)


def estimate(level: dict[str, float], rate: str) -> str:
    return "{:.2e} [{:.1e}, {:.1e}]".format(*(level[rate + end] for end in ("", "_low", "_high")))


def counts(level: dict[str, float]) -> list[str]:
    return [f"{level[key]:,.0f}" for key in ("words", "word_errors", "fractional_errors")]


def published_text(rates: dict[int, float], level: dict[str, float]) -> str:
    return f"{rates[level['ebn0']]:.2e}" if level["ebn0"] in rates else ""


def tanner(args: argparse.Namespace) -> str:
    levels = simulated("tanner", TANNER, "bpsk", args, {"ebn0": "1.5:4.5:0.5,4.75", "max_words": 3_000_000})
    curves = [curve("LP, words", levels, "word_error_rate"), curve("LP, bits", levels, "symbol_error_rate")]
    curves.append(Curve("ML, words, as published", list(PUBLISHED_TANNER.items())))
    plot_rates(STUDY / "tanner.svg", "Tanner [155,64] code, BPSK", "Eb/N0 in dB", curves)
    rows = []
    for level in levels:
        rates = [estimate(level, "word_error_rate"), estimate(level, "symbol_error_rate")]
        rows.append([f"{level['ebn0']:g}", *counts(level), *rates, published_text(PUBLISHED_TANNER, level)])
    header = ["Eb/N0, dB", "words", "errors", "fractional", "word rate", "bit rate", "published ML word rate"]
    return table(header, rows, "r" * len(header))


def tanner_ml(args: argparse.Namespace) -> str:
    runs = with_fixed_words("ebn0", TANNER_ML_WORDS, cuts=True, ml=True)
    levels = simulated("tanner_ml", TANNER, "bpsk", args, *runs)
    curves = [curve(label, levels, rate) for label, rate in DECODERS.items()]
    published = [(x, rate) for x, rate in PUBLISHED_TANNER.items() if x <= max(TANNER_ML_WORDS) + 0.5]
    curves.append(Curve("ML, as published", published))
    plot_rates(STUDY / "tanner_ml.svg", "Tanner [155,64] code, BPSK: wrong words", "Eb/N0 in dB", curves)
    rows = [
        [f"{level['ebn0']:g}", *three_decoders(level), published_text(PUBLISHED_TANNER, level)]
        for level in levels
    ]
    header = ["Eb/N0, dB", *THREE_DECODERS, "published ML"]
    return table(header, rows, "r" * len(header))


def ldpc_ml(args: argparse.Namespace) -> str:
    runs = with_fixed_words("snr", LDPC_ML_WORDS, cuts=True, ml=True)
    levels = simulated("ldpc_ml", LDPC, "psk", args, *runs)
    curves = [curve(label, levels, rate) for label, rate in DECODERS.items()]
    title = "[78,39] LDPC code over GF(4), 4-PSK: wrong words"
    plot_rates(STUDY / "ldpc_ml.svg", title, "Es/N0 in dB", curves)
    rows = [[f"{level['snr']:g}", *three_decoders(level)] for level in levels]
    header = ["Es/N0, dB", *THREE_DECODERS]
    return table(header, rows, "r" * len(header))


def with_fixed_words(noise: str, words: dict[float, int], **options: bool) -> list[dict]:
    """A run for each level. A count of errors would end it by another decoder's errors than ML's."""
    return [{noise: x, "errors": count, "max_words": count, **options} for x, count in words.items()]


def three_decoders(level: dict[str, float]) -> list[str]:
    errors = ", ".join(f"{level[rate.replace('error_rate', 'errors')]:.0f}" for rate in DECODERS.values())
    return [f"{level['words']:,.0f}", errors, *(estimate(level, rate) for rate in DECODERS.values())]


def golay_24(args: argparse.Namespace) -> str:
    runs = with_fixed_words("ebn0", {2: 10_000, 3: 30_000, 4: 100_000}, ml=True)
    with tempfile.TemporaryDirectory() as scratch:
        levels = simulated("golay_24", write_golay_24(Path(scratch)), "bpsk", args, *runs)
    rows = []
    for level in levels:
        ml = [f"{level['ml_word_errors']:,.0f}", estimate(level, "ml_word_error_rate")]
        ml.append(published_text(PUBLISHED_GOLAY, level))
        rows.append([f"{level['ebn0']:g}", counts(level)[0], *ml, estimate(level, "word_error_rate")])
    header = ["Eb/N0, dB", "words", "ML errors", "ML", "published ML", "LP"]
    return table(header, rows, "r" * len(header))


def golay(args: argparse.Namespace) -> str:
    run = {"snr": "0:6:1", "ml": True, "errors": 300, "max_words": 400_000}
    levels = simulated("golay", GOLAY, "psk", args, run)
    hard = Curve("hard decisions, closed form", [(x / 4, golay_hard_decisions(x / 4)) for x in range(25)])
    curves = [curve("LP", levels, "word_error_rate"), curve("ML", levels, "ml_word_error_rate"), hard]
    plot_rates(STUDY / "golay.svg", "Ternary Golay code, 3-PSK: wrong words", "Es/N0 in dB", curves)
    rows = []
    for level in levels:
        closed = golay_hard_decisions(level["snr"])
        rates = [estimate(level, "word_error_rate"), estimate(level, "ml_word_error_rate"), f"{closed:.2e}"]
        rows.append([f"{level['snr']:g}", *counts(level), *rates, f"{level['word_error_rate'] / closed:.2f}"])
    header = ["Es/N0, dB", "words", "LP errors", "fractional", "LP", "ML", "hard decisions", "LP / hard"]
    return table(header, rows, "r" * len(header))


def ldpc(args: argparse.Namespace) -> str:
    levels = simulated("ldpc", LDPC, "psk", args, {"snr": "1:5.5:0.5", "max_words": 1_500_000})
    uncoded = Curve("uncoded symbols", [(x / 4, psk_symbol_error(4, x / 4)) for x in range(4, 23)])
    curves = [
        curve("LP, words", levels, "word_error_rate"),
        curve("LP, symbols", levels, "symbol_error_rate"),
    ]
    plot_rates(STUDY / "ldpc.svg", "[78,39] LDPC code over GF(4), 4-PSK", "Es/N0 in dB", [*curves, uncoded])
    rows = []
    for level in levels:
        rates = [estimate(level, "word_error_rate"), estimate(level, "symbol_error_rate")]
        rows.append([f"{level['snr']:g}", *counts(level), *rates, f"{psk_symbol_error(4, level['snr']):.2e}"])
    header = ["Es/N0, dB", "words", "errors", "fractional", "word rate", "symbol rate", "uncoded symbols"]
    return table(header, rows, "r" * len(header))


def median_time(case: Path, cost_files: list[Path], formulation: str, optima: dict[Path, str]) -> str:
    times = []
    for costs in cost_files:
        run = timed([*LPVERIFY, "decode", case, "--costs", costs, "--formulation", formulation], TIMEOUT)
        if run.status in (None, 3):
            return "too large" if run.status else f"over {TIMEOUT}"
        optimum = run.require_success().output.partition("objective:")[2].split()[0]
        if optima.setdefault(costs, optimum) != optimum:
            raise SystemExit(f"{case.name}: {formulation} has another optimum")
        times.append(run.seconds)
    return f"{statistics.median(times):.2f}"


def formulations(_: argparse.Namespace) -> str:
    rows = []
    with tempfile.TemporaryDirectory() as scratch:
        for q, weight in SHAPES:
            case = write_ldpc(Path(scratch), f"GF({q})", LENGTH, weight)
            # Where about one symbol in eight is wrong.
            decibels = min(range(-5, 20), key=lambda x: abs(psk_symbol_error(q, x) - 1 / 8))
            files = [
                write_costs(Path(scratch, f"{seed}.txt"), noisy_costs(q, LENGTH, decibels, seed))
                for seed in range(WORDS)
            ]
            sizes, optima = lpverify.sizes(case), {}
            cells = [f"{sizes[kind]['variables']:,} + {sizes[kind]['constraints']:,}" for kind in "QUS"]
            cells += [median_time(case, files, kind, optima) for kind in ("Q", "U", "S", "auto")]
            rows.append([str(q), str(weight), *cells])
    header = ["q", "d", *(f"size of {kind}" for kind in "QUS"), "Q, s", "U, s", "S, s", "auto, s"]
    return table(header, rows, "r" * len(header))


PARTS = {
    "tanner": tanner,
    "tanner_ml": tanner_ml,
    "ldpc": ldpc,
    "ldpc_ml": ldpc_ml,
    "golay_24": golay_24,
    "golay": golay,
    "formulations": formulations,
}


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--only", choices=PARTS, help="one part of the study")
    parser.add_argument("--workers", type=int, help="processes (default: every core)")
    parser.add_argument("--checkpoints", type=Path, metavar="DIR", help="save progress there, and resume")
    args = parser.parse_args()
    page = STUDY / "README.md"
    for name in [args.only] if args.only else PARTS:
        rendered = PARTS[name](args)
        # Each table replaces the one after its mark. The prose around it is left alone.
        before, mark, rest = page.read_text("utf-8").partition(f"<!-- table: {name} -->\n\n")
        write_text(page, before + mark + rendered + "\n\n" + rest.partition("\n\n")[2])
        print(rendered, end="\n\n", flush=True)


if __name__ == "__main__":
    main()
