"""Families of inequalities from the literature, written out from their formulas without lpverify.

An inequality is a row (b, a) of coprime integers, meaning b + a·f ≥ 0, with f by position and nonzero symbol.
"""

from collections.abc import Iterator, Sequence
from itertools import permutations, product
from math import gcd

Row = tuple[int, ...]
Line = Sequence[int]


def at_most(lines: Sequence[Line], bound: int) -> Row:
    """Σ_i Σ_α lines[i][α]·f_i^(α) ≤ bound, where the share of the symbol 0 is 1 less the others."""
    constant = bound - sum(line[0] for line in lines)
    row = [constant, *(line[0] - entry for line in lines for entry in line[1:])]
    divisor = gcd(*row)
    return tuple(entry // divisor for entry in row)


def simplices(q: int, weight: int) -> set[Row]:
    """f ≥ 0, for each position and each symbol, 0 included."""
    rows = set()
    for position, symbol in product(range(weight), range(q)):
        lines = [[0] * q for _ in range(weight)]
        lines[position][symbol] = -1
        rows.add(at_most(lines, 0))
    return rows


def binary_images(bits: int, weight: int) -> set[Row]:
    """Over GF(2^bits), the parity polytope of each sum of some bits of the symbols."""
    rows = set()
    for mask in range(1, 2**bits):
        image = [(symbol & mask).bit_count() % 2 for symbol in range(2**bits)]
        for signs in product((1, -1), repeat=weight):
            if signs.count(1) % 2 == 1:
                rows.add(at_most([[sign * bit for bit in image] for sign in signs], signs.count(1) - 1))
    return rows


def rosnes_helmling(p: int, weight: int) -> dict[str, set[Row]]:
    """Our reconstruction of their families for one check of ones over GF(p). See reports/facets."""
    strings = {5: ["00000", "01000"], 7: ["0000000", "0100000", "0101000", "0110010"]}[p]
    families = {f"Θ({bits})": _theta(bits, weight) for bits in strings}
    if p == 7:
        usual, special = _block("0010000"), _block("0110000")
        tables = _with_exceptions(usual, [special], weight)
        families["Θ5"] = _family(7, tables, shift_sum=2 * (weight - 1), bound=9 * (weight - 1))
        exceptions = [(0, 0, 0, -1, 0, -1, -1), (0, 1, 1, 0, 1, 0, 0)]
        tables = _with_exceptions((0, -1, -1, -1, -1, -1, -1), exceptions, weight)
        families["Θ6"] = _family(7, tables, shift_sum=0, bound=0)
    return families


def _block(bits: str) -> Line:
    return [j + len(bits) * int(bit) for j, bit in enumerate(bits)]


def _theta(bits: str, weight: int) -> set[Row]:
    block = _block(bits)
    greatest = max(block)
    shift_sum = (weight - 1) * block.index(greatest)
    return _family(len(bits), [[block] * weight], shift_sum, bound=(weight - 1) * greatest)


def _with_exceptions(usual: Line, exceptions: list[Line], weight: int) -> list[list[Line]]:
    """Every table with each exception at one position, and the usual line at the others."""
    tables = []
    for positions in permutations(range(weight), len(exceptions)):
        at = dict(zip(positions, exceptions, strict=True))
        tables.append([at.get(position, usual) for position in range(weight)])
    return tables


def _family(p: int, tables: list[list[Line]], shift_sum: int, bound: int) -> set[Row]:
    """Σ_i Σ_α T_i[(u·α + k_i) mod p]·f_i^(α) ≤ bound, for all u ≠ 0, and all k with the given sum."""
    rows = set()
    for table, u in product(tables, range(1, p)):
        shifted = [[[line[(u * alpha + k) % p] for alpha in range(p)] for k in range(p)] for line in table]
        for shifts in _words_with_sum(p, len(table), shift_sum):
            rows.add(at_most([by_shift[k] for by_shift, k in zip(shifted, shifts, strict=True)], bound))
    return rows


def _words_with_sum(p: int, length: int, total: int) -> Iterator[tuple[int, ...]]:
    for start in product(range(p), repeat=length - 1):
        yield (*start, (total - sum(start)) % p)
