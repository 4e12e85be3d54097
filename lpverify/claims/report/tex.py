"""Variables, written in TeX as the paper writes them."""

from collections.abc import Mapping, Sequence
from fractions import Fraction
from itertools import islice

from lpverify.paper.variables import Key, VarF, VarH, VarSigma, VarZ
from lpverify.reporting.notation import elided, math, word_text

_MOST_PRODUCTS = 12
_MOST_TERMS = 8


def block_tex(k: Sequence[Sequence[int]]) -> str:
    r"""A vector k, as the multiset of products that it counts.

    >>> print(block_tex([[1, 2], [3, 1]]), block_tex([]))
    \{1,1,3\} \emptyset
    """
    parts = [
        ",".join([str(alpha)] * count) if count < 5 else rf"{alpha}^{{\times {count}}}" for alpha, count in k
    ]
    return r"\{" + ",".join(elided(parts, _MOST_PRODUCTS, r"\dots")) + r"\}" if k else r"\emptyset"


def variable_tex(key: Key) -> str:
    r"""
    >>> print(variable_tex(VarZ(row=0, block=((2, 2),), column=2, symbol=1)))
    z_{3,1,\{2,2\}}^{(1)}
    """
    if isinstance(key, VarF):
        return f"f_{{{key.column + 1}}}^{{({key.symbol})}}"
    if isinstance(key, VarSigma):
        return rf"\sigma_{{{key.row + 1},{block_tex(key.block)}}}"
    if isinstance(key, VarZ):
        return f"z_{{{key.column + 1},{key.row + 1},{block_tex(key.block)}}}^{{({key.symbol})}}"
    if isinstance(key, VarH):
        return f"h_{{{key.row + 1},{key.link + 1}}}^{{({key.symbol})}}"
    section = "" if key.section is None else f"{key.section + 1},"
    return f"w_{{{key.row + 1},{section}{word_text(key.word)}}}"


def sum_tex(terms: Mapping[Key, Fraction]) -> str:
    """Only a plain sum, as a cap is, may be cut short."""
    parts = [{"1": "", "-1": "-"}.get(str(c), str(c)) + variable_tex(key) for key, c in terms.items()]
    most = _MOST_TERMS if set(terms.values()) == {1} else len(parts)
    return " + ".join(elided(parts, most, r"\dots")).replace("+ -", "- ") or "0"


def values_tex(values: Mapping[Key, object], most: int) -> str:
    shown = [math(f"{variable_tex(key)} = {value}") for key, value in islice(values.items(), most)]
    return ", ".join(shown + ["…"] * (len(values) > most))
