"""How many steps a piece of work costs. No verdict depends on this module, so a referee may skip it.

A step is about one operation of Python on short integers. Integers are measured in words of 256 bits. A sum
costs the size of its longer term. A product, a quotient or a gcd costs the product of the two sizes.
"""

from collections.abc import Iterable

from .reading import Number

_WORD_BITS = 256  # up to here, Python's overhead hides the length of an integer

NAME = 100
"""The price of a name that is made for a variable: it takes little time, but much memory."""


def size(numbers: Iterable[Number]) -> int:
    """The size of the longest number. That of a fraction includes its denominator."""
    bits = [x.bit_length() if type(x) is int else (x.numerator * x.denominator).bit_length() for x in numbers]
    return 1 + max(bits, default=0) // _WORD_BITS


def size_of_rows(rows: Iterable[Iterable[int]]) -> int:
    """The size of the longest integer in some rows."""
    distinct = {0}.union(*rows)  # usually few
    return 1 + max(map(int.bit_length, distinct)) // _WORD_BITS


def stored(count: int) -> int:
    """Of keeping `count` short integers in lists. It is their memory that counts."""
    return 4 * count


def products(count: int, size_a: int, size_b: int) -> int:
    """Of `count` products, quotients or gcds."""
    return count * size_a * size_b


def dot_products(count: int, width: int, size_a: int, size_b: int) -> int:
    """Of `count` dot products of rows of `width` integers. Their inner loop runs in C."""
    return products(1 + count * (2 + width // 8), size_a, size_b)


def cancellations(count: int, width: int, ray_size: int, value_size: int) -> int:
    """Of `count` calls of `rays.cancel`. The gcd of the results costs the most."""
    result_size = ray_size + value_size - 1
    return products(count * width, result_size, result_size)


def trellis(positions: int, q: int, cost_size: int) -> int:
    """Of a shortest path through that many sections of q states. Its inner loop runs in C."""
    return positions * (q + q * q // 2) * cost_size


def word_of_a_walk(length: int, cost_size: int) -> int:
    """Of adding up the costs of one word among many. The sum runs in C."""
    return (1 + length // 3) * cost_size


def permutations(count: int, width: int, ray_size: int) -> int:
    """Of permuting `count` rays and putting them in a set, with the memory that they take."""
    return count * (4 + width // 2) * ray_size


def incidence_table(rays: int, inequalities: int) -> int:
    """Of turning the tight inequalities of each ray into the tight rays of each inequality."""
    return rays * (1 + inequalities // 16) + inequalities * (inequalities // 256)


def adjacency_tests(candidates: int, intersections: int, rays: int, inequalities: int) -> int:
    """Of sifting `candidates` for the neighbours of one ray, with that many `intersections` of bit masks."""
    sifting = (inequalities + candidates) * (1 + inequalities // 2048)
    return (sifting + intersections * (1 + rays // 2048)) // 8


def power(base: int, exponent: int) -> int:
    """Of computing a power, and then working with it."""
    result_size = 1 + exponent * base.bit_length() // _WORD_BITS
    return result_size * result_size
