import csv
import json
import math
import os
import shutil
import signal
import subprocess
from decimal import Decimal
from fractions import Fraction
from pathlib import Path
from random import Random

import numpy as np
import pytest

from lpverify import (
    InputError,
    InputWarning,
    LevelRates,
    LimitExceeded,
    Limits,
    ProofError,
    make_case,
    simulate,
    verify,
)
from lpverify.algebra.codewords import Encoder
from lpverify.decoder.simulation import audit, batches, experiment, measurement as simulation
from lpverify.decoder.simulation.batches import Route
from lpverify.decoder.simulation.rates import symbol_rate, word_rate
from tests.support import LPVERIFY, wait_until, write_case

# Both were written by commit 50aa419, and are never regenerated.
STORED = Path(__file__).parent / "stored"
RELEASED_COUNTS = json.loads((STORED / "counts.json").read_text())
PAIR = make_case("GF(2)", [[1, 1]])


def command(root, errors):
    case = root / "cases/tetracode.json"
    return ["simulate", case, "--channel", "psk", "--snr", "0,2", "--seed", 7, "--errors", errors, "--json"]


def test_a_repetition_code_meets_its_closed_form():
    # The majority of three is wrong with probability 3p²(1 − p) + p³ = 0.104, and LP is ML on a tree.
    case = make_case("GF(2)", [[1, 1, 0], [0, 1, 1]])
    [level] = simulate(case, "symmetric", ["0.2"], errors=200, ml=True)
    assert level["word_error_rate_low"] < 0.104 < level["word_error_rate_high"]
    assert (level["word_errors"], level["ml_word_errors"], level["symbol_errors"]) == (200, 200, 600)


def test_clopper_pearson_against_its_tables():
    assert word_rate(5, 20)[2:] == pytest.approx((0.0866, 0.4910), abs=1e-4)


def test_workers_change_nothing_and_the_seed_does(cli, root, tmp_path):
    alone = cli(
        *command(root, 30), "--workers", 1, "--out", tmp_path / "r.csv", "--plot", tmp_path / "r.svg"
    ).json
    assert alone == cli(*command(root, 30), "--workers", 3).json
    other = cli(*command(root, 30), "--workers", 1, "--seed", 8).json
    assert [level["words"] for level in other["levels"]] != [level["words"] for level in alone["levels"]]
    with (tmp_path / "r.csv").open() as file:
        assert [(row["snr"], row["word_errors"]) for row in csv.DictReader(file)] == [
            ("0", "30"),
            ("2", "30"),
        ]
    assert "LP, words" in (tmp_path / "r.svg").read_text()


def test_a_killed_run_resumes_with_nothing_lost_or_counted_twice(cli, root, tmp_path):
    state = tmp_path / "state"
    endless = [*LPVERIFY, *map(str, command(root, 10**6)), "--max-words", "1000000", "--checkpoint", state]
    with subprocess.Popen(endless, start_new_session=True) as process:
        try:
            wait_until(lambda: state.exists() and "failures" in state.read_text())
        finally:
            os.killpg(process.pid, signal.SIGKILL)
    [saved] = json.loads(state.read_text().splitlines()[1]).values()
    rest = [*command(root, len(saved["failures"]) + 20), "--snr", "0", "--max-words", 10**6, "--workers", 1]
    resumed = cli(*rest, "--checkpoint", state).json
    assert resumed["levels"][0]["words"] > saved["words"]
    assert resumed == cli(*rest).json


@pytest.mark.parametrize("arguments", RELEASED_COUNTS)
def test_a_seed_gives_the_counts_of_the_first_release(cli, root, arguments):
    case, *options = arguments.split()
    levels = cli("simulate", root / case, *options, "--workers", 1, "--check-words", 1, "--json").json[
        "levels"
    ]
    expected = RELEASED_COUNTS[arguments]
    assert [{key: level[key] for key in expected[0]} for level in levels] == expected


def test_a_checkpoint_of_the_first_release_resumes(root, tmp_path, monkeypatch):
    state, drawn = shutil.copy(STORED / "gf4_hamming.checkpoint", tmp_path), []
    monkeypatch.setattr(
        simulation, "run_batch", lambda batch: drawn.append(batch) or batches.run_batch(batch)
    )
    levels = simulate(
        root / "cases/gf4_hamming.json", "psk", [1, 4], seed=3, ml=True, errors=25, checkpoint=state
    )
    keys = ("words", "symbol_errors", "fractional_errors", "ml_word_errors")
    assert [[level[key] for key in keys] for level in levels] == [[107, 88, 12, 19], [535, 85, 15, 13]]
    assert [min(b.numbers.start for b in drawn if b.level == k) for k in (0, 1)] == [57, 144]


def test_streams_are_those_of_pythons_generator():
    generators = [Random(f"x/{number}") for number in (5, 70)]
    expected = [[random.random() for _ in range(700)] for random in generators]
    assert experiment.uniform_streams("x/", [5, 70], 700).T.tolist() == expected


def test_python_returns_every_column_of_the_csv(root, tmp_path):
    case, table = root / "cases/hamming_7_4.json", tmp_path / "r.csv"
    rates = simulate(case, "bpsk", ebn0="1:2:1", errors=5, ml=True, out=table)
    assert isinstance(rates, list) and all(type(level) is dict for level in rates)
    with table.open() as file:
        assert list(csv.DictReader(file)) == [{k: str(v) for k, v in level.items()} for level in rates]
    assert set(rates[0]) == {key for key in LevelRates.__annotations__ if not key.startswith("plain_")} - {
        "name",
        "probability",
        "transitions",
        "punctured",
        "code_rate",
    }
    assert "| ebn0 | words |" in rates._repr_markdown_()


def test_eb_n0_counts_the_true_rate_and_bpsk_meets_its_closed_form():
    # The rows are dependent: the rate is 1/3, not 0. Repetition gains nothing, so each of a symbol's two
    # bits is wrong with probability Q(√(2·Eb/N0)), which is 0.0786 at 0 dB.
    case = make_case("GF(4)", [[1, 1, 0], [0, 1, 1], [1, 0, 1]])
    [level] = simulate(case, "bpsk", ebn0=0, errors=2000, max_words=20_000)
    assert float(level["snr"]) == pytest.approx(10 * math.log10(1 / 3), abs=1e-6)
    assert level["word_error_rate_low"] < 1 - (1 - math.erfc(1) / 2) ** 2 < level["word_error_rate_high"]
    [by_psk] = simulate(case, "psk", ebn0=0, max_words=1)
    assert float(by_psk["snr"]) == pytest.approx(10 * math.log10(2 / 3), abs=1e-6)


@pytest.mark.parametrize("noise", ["bpsk --snr 0", "psk --ebn0 1", "erasure --probability 2/3"])
def test_each_failure_is_kept_and_decodes_to_its_certificate(cli, root, tmp_path, noise):
    case, kept, channel = root / "cases/gf4_hamming.json", tmp_path / "kept", ["--channel", *noise.split()]
    result = cli("simulate", case, *channel, "--errors", 3, "--workers", 1, "--keep-failures", kept)
    certificates = sorted(kept.glob("*.cert.json"))
    assert len(certificates) == 3 and "and every wrong one" in result.out
    for certificate in certificates:
        stem, accepted = str(certificate).removesuffix(".cert.json"), verify(certificate)
        again = cli("decode", case, *channel, "--received", f"{stem}.received.txt", "--json").json
        assert (again["objective"], again["f"]) == (accepted["objective"], accepted["f"])
        assert accepted["codeword"] != list(map(int, Path(f"{stem}.sent.txt").read_text().split()))


def test_the_sample_catches_a_wrong_count(root, monkeypatch):
    monkeypatch.setattr(batches.Trials, "run", lambda self, batch: batches.Counted(batch.numbers, [], {}))
    with pytest.raises(ProofError, match="was not counted as the checker decodes it"):
        simulate(root / "cases/tetracode.json", "psk", [-10], max_words=50)


def test_batches_do_not_grow_with_the_number_of_words(monkeypatch):
    sizes = []
    monkeypatch.setattr(
        batches.Trials, "run", lambda _, b: sizes.append(len(b.numbers)) or batches.Counted(b.numbers, [], {})
    )
    [level] = simulate(make_case("GF(2)", [[1, 1]]), "erasure", [0], max_words=10**7)
    assert sum(sizes) == level["words"] == 10**7 and max(sizes) < 20_000


@pytest.mark.parametrize(
    ("errors", "words", "expected"),
    [  # from scipy.stats.beta.ppf
        (50_000, 100_000, (0.49689606, 0.50310394)),
        (3, 10**10, (6.1867212e-11, 8.7672731e-10)),
        (999_990, 10**6, (0.99998161, 0.9999952)),
    ],
)
def test_clopper_pearson_for_large_counts(errors, words, expected):
    assert word_rate(errors, words)[2:] == pytest.approx(expected, rel=1e-5 if errors > 3 else 1e-3)


@pytest.mark.parametrize("wrong_words", [2, 5, 9])
def test_the_symbol_interval_of_a_few_wrong_words_says_something_and_covers(wrong_words):
    # One word in ten has a burst of 1 to 9 wrong symbols out of 500, so the true rate is 0.001.
    random, covered = Random(wrong_words), 0
    for _ in range(100):
        bursts = [random.randint(1, 9) for _ in range(10 * wrong_words) if random.random() < 0.1][:9]
        rate = symbol_rate(bursts, 10 * wrong_words, 500)
        covered += rate.low <= 0.001 <= rate.high
        assert not bursts or rate.high < 60 * rate.estimate
    assert covered >= 93


@pytest.mark.parametrize(
    ("options", "message"),
    [
        ("bpsk --snr 1", "needs a ring of 2^m elements"),
        ("bsc --probability 0.1", "its 3-ary form is --channel symmetric"),
        ("psk --snr 1 --ebn0 1", "give --snr or --ebn0, not both"),
        ("symmetric --ebn0 1", "takes --probability, not --ebn0"),
        ("psk --snr 0:1:0.3", "--snr: '0:1:0.3' is not a range"),
        ("psk --snr 1 --keep-failures README.md", "cannot write"),
    ],
)
def test_bad_options(cli, root, monkeypatch, options, message):
    monkeypatch.chdir(root)
    result = cli("simulate", "cases/tetracode.json", "--channel", *options.split())
    assert (result.status, message in result.err) == (2, True)


@pytest.mark.parametrize(
    ("text", "advice"),
    [
        ("1:1:4", "write '1:4:1'"),
        ("0:0.5:3", "write '0:3:0.5'"),
        ("4:-1:1", "write '4:1:-1'"),
        ("2:2:1", "last"),
    ],
)
def test_a_range_in_matlabs_order_is_refused_with_both_orders_named(text, advice):
    with pytest.raises(InputError, match=f"FIRST:LAST:STEP .* FIRST:STEP:LAST, .*{advice}"):
        simulate(PAIR, "bpsk", snr=text)


def test_a_range_that_both_orders_could_mean_is_questioned():
    with pytest.warns(InputWarning, match="so it ends at 1.* write '-3:2:1'"):
        rates = simulate(PAIR, "bpsk", snr="-3:1:2", max_words=1)
    assert [level["snr"] for level in rates] == ["-3", "-1", "1"]


@pytest.mark.filterwarnings("ignore::PendingDeprecationWarning")
def test_whole_numbers_of_any_type_give_the_same_counts():
    expected = simulate(PAIR, "bpsk", [0], seed=1, errors=100, max_words=1000, digits=3, check_words=2)
    for kind in (float, np.int64, np.float32, Fraction, Decimal):
        given = {"seed": 1, "errors": 100, "max_words": 1000, "digits": 3, "check_words": 2, "workers": 1}
        found = simulate(PAIR, "bpsk", np.matrix([[0]]), **{name: kind(x) for name, x in given.items()})
        assert json.dumps(found) == json.dumps(expected)


@pytest.mark.parametrize("name", ["seed", "errors", "max_words"])
@pytest.mark.parametrize("value", [None, 1.5, math.inf, math.nan, True, "many", [1]])
def test_other_values_are_refused_by_name(name, value):
    with pytest.raises(InputError, match=f"^{name} must be a whole number"):
        simulate(PAIR, "bpsk", [0], **{name: value})


@pytest.mark.parametrize(
    ("ring", "alias", "proper"),
    [("Z2", "awgn", "bpsk"), ("GF(4)", "awgn", "bpsk"), ("Z4", "awgn", "psk"), ("Z2", "bsc", "symmetric"),
     ("Z2", "bec", "erasure")],
)  # fmt: skip
def test_the_usual_names_of_channels(ring, alias, proper):
    case = make_case(ring, [[1, 1]])
    assert simulate(case, alias, [0.4], errors=5) == simulate(case, proper, [0.4], errors=5)


@pytest.mark.parametrize(
    ("error", "arguments"),
    [
        (InputError, {"ebn0": "1:1:4"}),
        (InputError, {"ebn0": 1000}),
        (InputError, {"ebn0": 1, "digits": 99}),
        (InputError, {"ebn0": 1, "probability": 0.1}),
        (InputError, {"ebn0": 1, "solver": "none"}),
        (InputError, {"ebn0": 1, "checkpoint": __file__}),
        (LimitExceeded, {"ebn0": 1, "limits": Limits(variables=1)}),
        (LimitExceeded, {"ebn0": 1, "limits": Limits(sweep_steps=1)}),
    ],
)
def test_arguments_and_limits_are_checked_before_the_encoder_is_built(error, arguments, monkeypatch):
    monkeypatch.delattr(Encoder, "__init__")
    with pytest.raises(error):
        simulate(PAIR, "bpsk", **arguments)


# Erasures leave ties, which an LP settles: as the right word, as a wrong one, or as a fractional optimum.
EVERY_ROUTE = {"channel": "erasure", "probability": 0.4, "max_words": 60, "check_words": 2}


def spoil(monkeypatch, is_spoilt):
    """Miscount the words of one route, as a fault in that part of the decoder would."""
    by_lp = batches.Trials._by_lp

    def spoilt(*given):
        outcome = by_lp(*given)
        return outcome._replace(wrong_symbols=outcome.wrong_symbols + 1) if is_spoilt(outcome) else outcome

    monkeypatch.setattr(batches.Trials, "_by_lp", spoilt)


@pytest.mark.parametrize("is_fractional", [False, True])
def test_the_sample_catches_a_miscounted_wrong_word(root, monkeypatch, is_fractional):
    [level] = simulate(root / "cases/hamming_7_4.json", **EVERY_ROUTE)
    assert (level["checked_words"], level["checked_errors"]) == (2, 3)
    spoil(monkeypatch, lambda outcome: outcome.wrong_symbols and outcome.is_fractional == is_fractional)
    with pytest.raises(ProofError, match="was not counted as the checker decodes it"):
        simulate(root / "cases/hamming_7_4.json", **EVERY_ROUTE)


def test_the_sample_catches_an_lp_that_calls_every_word_right(root, monkeypatch):
    monkeypatch.setattr(batches.Trials, "_by_lp", lambda _, number, *rest: batches.Outcome(number))
    with pytest.raises(ProofError, match="was not counted as the checker decodes it"):
        simulate(root / "cases/tanner.json", "bpsk", ebn0=2.5, max_words=60, check_words=1)


def test_the_sample_takes_a_word_of_each_route():
    wrong = [batches.Outcome(number, 3) for number in (1, 2, 8)]
    fractional = [batches.Outcome(number, 3, True) for number in (3, 4)]
    examples = {Route(True, True): 0, Route(False, True): 7, Route(True, False): 1, Route(False, False): 8}
    measurement = simulation.Measurement(100, None, 2, None, None, sorted(wrong + fractional), examples)
    assert [word.number for word in audit.sample_of_right_words(measurement, 4)] == [7, 0, 50, 75]
    assert [word.number for word in audit.sample_of_failures(measurement)] == [8, 1, 3]


def test_a_certificate_over_the_limit_costs_no_counts(monkeypatch):
    def too_large(_):
        raise LimitExceeded("the replay", 2, 1, "--max-replay")

    monkeypatch.setattr(audit, "replays", too_large)
    with pytest.warns(InputWarning, match="word 0 is left out of the checked sample"):
        [level] = simulate(PAIR, "bec", [0], max_words=1)
    assert (level["words"], level["checked_words"]) == (1, 0)


@pytest.mark.parametrize(
    ("argument", "message"),
    [
        ({"max_word": 5}, "no argument 'max_word'; the nearest is 'max_words'"),
        ({"ring": "Z4"}, "ring='Z4' contradicts the case"),
        ({"workers": 2, "scheduler": "a cluster"}, "--workers or --scheduler, not both"),
        ({"transitions": [[1, 0], [0, 1]]}, "not --transitions"),
        ({"snr": 1}, "levels or snr, not both"),
    ],
)
def test_no_argument_is_ignored(argument, message):
    with pytest.raises(InputError, match=message):
        simulate(PAIR, "bpsk", [0], **argument)


def test_a_kept_failure_of_a_code_of_length_one_decodes_again(cli, tmp_path):
    case, channel = write_case(tmp_path, "GF(8)", [[0]]), ["--channel", "bpsk", "--snr", -3]
    cli("simulate", case, *channel, "--errors", 1, "--workers", 1, "--keep-failures", tmp_path / "kept")
    [received] = tmp_path.glob("kept/*.received.txt")
    symbol = sum((sample < 0) << bit for bit, sample in enumerate(map(float, received.read_text().split())))
    assert cli("decode", case, *channel, "--received", received, "--json").json["codeword"] == [symbol]
