"""The trellises in arrays, against a list of the local codewords."""

import numpy as np
import pytest
from flint import fmpq

from lpverify import make_case
from lpverify.rows import trellis_arrays
from lpverify.rows.trellis_arrays import layers_of, messages_by_variable
from tests.decoder.decoding.small_words import SMALL
from tests.support import words_of

CEILING = 10**9


def local_codewords(code, layer, r):
    """Of the layer's row number r, as labels."""
    label_of = layer.symbols[..., r].argsort(axis=1)
    words = words_of(code.ring, [code.checks[layer.rows[r]].entries])
    return [tuple(label_of[p, symbol] for p, symbol in enumerate(word)) for word in words]


@pytest.mark.parametrize("numbers_at_once", [1, 150, 10**6])
@pytest.mark.parametrize("name", SMALL)
def test_least_costs_against_the_list(name, numbers_at_once, monkeypatch):
    monkeypatch.setattr(trellis_arrays, "_NUMBERS_AT_ONCE", numbers_at_once)
    code, random = make_case(*SMALL[name]).code, np.random.default_rng(2)
    for layer in layers_of(code):
        costs = random.integers(-50, 50, (*layer.cells.shape, 20))
        least, marginals = layer.least(costs, CEILING), layer.min_marginals(costs, CEILING)
        for r in range(len(layer.rows)):
            words = local_codewords(code, layer, r)
            cost_of = {word: sum(costs[p, label, r] for p, label in enumerate(word)) for word in words}
            assert least[r].tolist() == np.min(list(cost_of.values()), axis=0).tolist()
            for p, label in {pair for word in words for pair in enumerate(word)}:
                through_label = [cost for word, cost in cost_of.items() if word[p] == label]
                assert marginals[p, label, r].tolist() == np.min(through_label, axis=0).tolist()


@pytest.mark.parametrize("name", ["tetracode", "z4", "z6", "matrices"])
def test_cheapest_words_against_the_list(name):
    code, random = make_case(*SMALL[name]).code, np.random.default_rng(2)
    for layer in layers_of(code):
        costs = random.integers(-50, 50, layer.cells.shape)
        found, totals = layer.cheapest_words(costs, 3, CEILING)
        for r in range(len(layer.rows)):
            words = local_codewords(code, layer, r)
            cost_of = {word: sum(costs[p, label, r] for p, label in enumerate(word)) for word in words}
            assert totals[r].tolist() == sorted(cost_of.values())[:3]
            assert totals[r].tolist() == [cost_of[tuple(word)] for word in found[r].tolist()]


@pytest.mark.parametrize("name", ["irregular", "tetracode", "z4", "z6", "matrices"])
def test_the_syndrome_is_zero_on_the_local_codewords_alone(name):
    code = make_case(*SMALL[name]).code
    q = code.ring.size
    for layer in layers_of(code):
        every_word = np.indices([q] * layer.weight).reshape(layer.weight, -1)
        is_chosen = every_word[:, None, None] == np.arange(q)[:, None, None]
        for r, syndromes in enumerate(layer.syndromes(is_chosen)):
            found = map(tuple, every_word.T[syndromes == 0].tolist())
            assert set(found) == set(local_codewords(code, layer, r))


def test_layers_hold_every_nonzero_row_once_and_share_no_column():
    random = np.random.default_rng(0)
    matrix = (random.random((60, 20)) < 0.12).astype(int)
    layers = layers_of(make_case("GF(2)", matrix).code)
    assert sorted(j for layer in layers for j in layer.rows) == np.flatnonzero(matrix.any(axis=1)).tolist()
    assert all(matrix[layer.rows].sum(axis=0).max() == 1 for layer in layers)


def test_messages_become_a_form_in_f():
    # Over GF(3) the entry 2 swaps the labels of the symbols 1 and 2. The variables of column 2 are 4 and 5.
    layers = layers_of(make_case("GF(3)", [[1, 0, 2]]).code)
    messages = np.array([[1, 5, 1], [0, 2, 6]])[..., None]
    assert messages_by_variable(layers, [messages], fmpq(1, 2)) == {0: {0: 2, 5: 1, 4: 3}}
