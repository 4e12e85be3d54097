"""Error rates with 95% confidence intervals. These are estimates, so floating point serves."""

from collections.abc import Callable, Sequence
from math import exp, isqrt, lgamma, log, log1p, sqrt
from typing import NamedTuple

import numpy as np

_TAIL = 0.025
_NORMAL_QUANTILE = 1.959964
_FEWEST_FOR_NORMAL = 10  # wrong words; with fewer, the approximation covers the true rate too seldom
_HALVINGS = 60  # of a bisection: enough for six digits of a rate of 1e-12


class Rate(NamedTuple):
    errors: int
    estimate: float
    low: float
    high: float


def word_rate(errors: int, words: int) -> Rate:
    """The Clopper-Pearson interval. It also holds when the run stops at a count of errors.

    >>> [round(bound, 4) for bound in word_rate(0, 100)[2:]]  # 1 − 0.025^(1/100)
    [0.0, 0.0362]
    """

    def chance_of_so_many(p: float) -> float:
        return _at_most(words - errors, words, log1p(-p), log(p))

    def chance_of_so_few(p: float) -> float:
        return _at_most(errors, words, log(p), log1p(-p))

    rate = errors / words
    low = _interval_end(chance_of_so_many, rate, 0) if errors else 0.0
    high = _interval_end(chance_of_so_few, rate, 1) if errors < words else 1.0
    return Rate(errors, rate, low, high)


def symbol_rate(wrong: Sequence[int], words: int, length: int) -> Rate:
    """From the wrong symbols in each wrong word, by the normal approximation over whole words.

    Wrong symbols come in bursts, so they are not independent trials. With under ten wrong words the
    approximation is not to be trusted. Then the ends of the word rate's interval are multiplied by the
    shortest and the longest burst seen, or by the whole length if none was.
    """
    total = sum(wrong)
    mean = total / words
    if len(wrong) < _FEWEST_FOR_NORMAL:
        by_word = word_rate(len(wrong), words)
        low, high = by_word.low * min(wrong, default=0), by_word.high * max(wrong, default=length)
    else:
        variance = max(0.0, sum(count * count for count in wrong) - total * mean) / (words - 1)
        margin = _NORMAL_QUANTILE * sqrt(variance / words)
        low, high = max(0.0, mean - margin), min(length, mean + margin)
    return Rate(total, mean / length, low / length, high / length)


def _at_most(count: int, trials: int, log_p: float, log_q: float) -> float:
    """A binomial tail below the mean. Its terms fall from the last, and vanish within ten deviations."""
    log_last_term = lgamma(trials + 1) - lgamma(count + 1) - lgamma(trials - count + 1)
    log_last_term += count * log_p + (trials - count) * log_q
    terms_that_matter = 50 + 10 * isqrt(min(count, trials - count))
    k = np.arange(count, max(0, count - terms_that_matter), -1)
    ratios_to_the_next = k / (trials - k + 1) * exp(log_q - log_p)
    return exp(log_last_term) * (1 + float(np.cumprod(ratios_to_the_next).sum()))


def _interval_end(tail: Callable[[float], float], inside: float, outside: float) -> float:
    """The probability between these two at which the tail falls to 2.5%."""
    for _ in range(_HALVINGS):
        middle = (inside + outside) / 2
        if middle in (inside, outside):
            break
        if tail(middle) > _TAIL:
            inside = middle
        else:
            outside = middle
    return inside
