"""Costs, ratios and received words: a header or an index column is never taken for data."""

import random
import warnings

import pytest
from flint import fmpq

from lpverify import InputError, InputWarning, make_case
from lpverify.formats.channels.cost_files import read_bit_values, read_costs
from lpverify.formats.channels.numbers import Length
from lpverify.formats.channels.received import read_samples, read_symbols, read_transitions

pytestmark = pytest.mark.filterwarnings("error::lpverify.errors.InputWarning")

RATIOS = [fmpq(-5, 2), fmpq(5, 4), fmpq(3, 1), fmpq(-1, 2)]
COLUMN = "-2.5\n1.25\n3.0\n-0.5\n"
INDEXED = "0,-2.5\n1,1.25\n2,3.0\n3,-0.5\n"


def read_ratios(given, length, bits):
    return read_bit_values(given, "llr", length, bits)


@pytest.fixture
def saved(tmp_path):
    def saved(content, name="y.csv"):
        (tmp_path / name).write_text(content, "utf-8")
        return tmp_path / name

    return saved


@pytest.mark.parametrize(
    "content",
    [
        ",0\n" + INDEXED,
        ",llr\n" + INDEXED,
        "bit,llr\n" + INDEXED,
        "Unnamed: 0,0\n" + INDEXED,
        INDEXED,
        "0\n" + COLUMN,
        "\ta\tb\tc\td\n0\t-2.5\t1.25\t3.0\t-0.5\n",
        "pos,llr\n" + INDEXED.replace(",", ".0,"),
        "0,1,2,3\n-2.5,1.25,3.0,-0.5\n",
        ",0,1,2,3\n0,-2.5,1.25,3.0,-0.5\n",
        '"","x"\n"1",-2.5\n"2",1.25\n"3",3\n"4",-0.5\n',
        "      0\n" + INDEXED.replace(",", "  "),
        ";llr\n1;-2,5\n2;1,25\n3;3\n4;-0,5\n",
        '"-2,5"\n"1,25"\n3\n"-0,5"\n',
        "snr =\n3\nllr =\n" + COLUMN,
        "llr = [-2.5, 1.25, 3, -0.5];",
    ],
)
def test_labels_are_left_out(saved, content):
    assert read_ratios(saved(content), Length(4), 1) == RATIOS


@pytest.mark.parametrize(
    ("content", "length", "bits", "message"),
    [
        ("0\n" + COLUMN, Length(5, 1), 1, "'0' may be the header.*header=False"),
        ("0\n" + COLUMN, Length(5), 1, "'0' may be the header"),
        ("0\n3\n-2\n", Length(3, 1), 1, "'0' may be the header"),
        ("0,1\n-2.5,1.5\n", Length(2), 2, "'0 1' may be the header"),
        (",llr\n" + INDEXED, Length(4), 2, "4 numbers, but the code has 4 symbols of 2 bits, so 8"),
        ("i,llr\n" + INDEXED, Length(4), 2, "'0 1 2 3' may be the index.*index=False"),
        (INDEXED.replace(",", " "), Length(4), 2, "may be the index"),
        (",llr\n2,0.5\n0,1.5\n1,2.5\n", Length(3), 1, "the index column does not count up"),
        (",llr\n0,0.5\n1,\n2,2.5\n", Length(3, 1), 1, "a cell is empty"),
        ("pos,llr\n0,\n1,\n2,\n", Length(3), 1, "0 numbers"),
        ("index,llr\n0,0.5\n2,1.5\n5,2.5\n", Length(3), 2, "the index column does not count up"),
        ("-2,5\n1,25\n3\n", Length(3), 1, "decimal comma"),
        ("-2,5\n-0,5\n", Length(2), 2, "line 2: this has a decimal comma"),
        ("llr =\n\n 1.0e+03 *\n\n -0.0025 2.7500\n", Length(2), 1, "line 3: this is MATLAB's.*writematrix"),
        ("llr =\nColumns 1 through 2\n1.5 2.5\nColumn 3\n0.5\n", Length(3), 1, "MATLAB's display"),
        ("[1] -2.5 1.5\n", Length(3), 1, "R's display"),
        ("x =\n1.5 2.5\nllr =\n0.5 1.5\n", Length(4), 1, "both 'x' and 'llr'"),
        (COLUMN + "dtype: float64\n", Length(4), 1, "line 5: 'dtype: float64' follows the data"),
    ],
)
def test_what_may_be_a_label_is_refused(saved, content, length, bits, message):
    with pytest.raises(InputError, match=message):
        read_ratios(saved(content), length, bits)


def test_a_first_ratio_of_0_is_data_where_nothing_else_fits(saved):
    assert read_ratios(saved("0.0\n" + COLUMN), Length(5, 1), 1) == [0, *RATIOS]
    assert read_ratios([0, -2.5, 1.25, 3.0, -0.5], Length(5, 1), 1) == [0, *RATIOS]
    with pytest.warns(InputWarning, match="read as data"):
        assert read_ratios(saved("0\n" + COLUMN, "y.txt"), Length(5), 1) == [0, *RATIOS]


@pytest.mark.parametrize(
    ("content", "message"), [("-1,5\n2,25\n3,0\n", "decimal comma"), ("0 -1\n1 3\n2 2\n", "may be the index")]
)
def test_real_samples_are_not_taken_for_pairs(saved, content, message):
    with pytest.raises(InputError, match=message):
        read_samples(saved(content, "y.txt"), Length(3), real=True)


def test_a_header_of_0_is_refused_in_tsv_too(saved):
    with pytest.raises(InputError, match="'0' may be the header"):
        read_ratios(saved("0\n" + COLUMN, "y.tsv"), Length(5), 1)


def test_the_bits_of_a_single_symbol_may_have_a_line_each(saved):
    assert read_bit_values(saved("-2.5\n1.25\n3\n"), "received", 1, 3) == RATIOS[:3]


GF4 = make_case("GF(4)", [[1]]).ring
READERS = {
    "costs": (3, lambda path, n: read_costs(path, n, 4)),
    "ratios": (1, lambda path, n: read_ratios(path, Length(n + 1, 1), 1)),
    "ratios of two bits": (2, lambda path, n: read_ratios(path, Length(n + 1, 1), 2)),
    "samples": (2, lambda path, n: read_samples(path, Length(n))),
    "real samples": (1, lambda path, n: read_samples(path, Length(n), real=True)),
    "symbols": (1, lambda path, n: read_symbols(path, GF4, Length(n))),
    "transitions": (2, read_transitions),
}


@pytest.mark.parametrize("kind", READERS)
def test_a_disturbed_file_gives_the_same_numbers_or_a_refusal(saved, kind):
    pandas, rng, (width, read) = pytest.importorskip("pandas"), random.Random(kind), READERS[kind]
    for _ in range(4):
        n = rng.randint(3, 6)
        rows = [[rng.randint(-40, 40) / 8 for _ in range(width)] for _ in range(n)]
        if kind == "symbols":
            rows = [[rng.randrange(4)] for _ in range(n)]
        if kind == "transitions":
            rows = [[p := rng.randint(0, 8) / 8, 1 - p] for _ in range(n)]
        frame, meant = pandas.DataFrame(rows), read(rows, n)
        plain = frame.to_csv(header=False, index=False)
        assert read(saved(plain), n) == read(saved(frame.to_csv()), n) == meant

        lines, place = plain.splitlines(), rng.randint(0, n)
        variants = [f"{plain}\nother =\n{plain}", f"{plain}\n{plain}", str(frame)]
        variants += ["\n".join([*lines[:place], stray, *lines[place:]]) for stray in ("stray words", "x =")]
        for labelled in (
            frame,
            frame.add_prefix("b"),
            frame.rename_axis("i"),
            frame.set_axis(range(1, n + 1)),
        ):
            for options in (
                {},
                {"header": False},
                {"index": False},
                {"sep": "\t"},
                {"sep": ";", "decimal": ","},
            ):
                variants.append(labelled.to_csv(**options))
        for variant in variants:
            with warnings.catch_warnings(action="ignore"):
                try:
                    assert read(saved(variant), n) == meant, variant
                except InputError:
                    continue
