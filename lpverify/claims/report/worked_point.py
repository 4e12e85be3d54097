"""The part of a report that takes one fractional point through the four maps."""

from collections import Counter, defaultdict
from collections.abc import Iterator
from itertools import islice
from random import Random
from typing import NamedTuple

from flint import fmpq

from lpverify.algebra.code import Code, Word
from lpverify.algebra.compositions import composition
from lpverify.algebra.ring import Ring
from lpverify.claims.mapping.legs import run_map
from lpverify.claims.mapping.map_steps import leg_steps
from lpverify.claims.mapping.membership import lift
from lpverify.claims.verdicts import Checked
from lpverify.errors import LimitExceeded
from lpverify.paper.formulation import Point, word_point
from lpverify.paper.polytope_s import has_cascade
from lpverify.paper.variables import VarF, VarW
from lpverify.reporting.passages import Passage, Table, within
from lpverify.rows.indicators import f_place
from lpverify.rows.local_codes import random_local_word

_MOST_ORBITS = 10  # that are lifted in search of a good example
_MIXED_POSITIONS = 6
_MOST_DRAWS = 20
_MOST_LINES = 16
_MOST_COLUMNS = 8


class _Example(NamedTuple):
    """A fractional point of Q, on `rows`, and the words that say what it is."""

    origin: str
    point: Point
    rows: list[int]


def worked_point(checked: Checked) -> list[Passage]:
    """Each image is held to the constraints of its polytope, so this raises ProofError if a map is wrong."""
    code = checked.case.code
    try:
        example = _choose(checked)
    except LimitExceeded as error:
        return [f"No point is shown, since a limit was reached: {error}."]
    if example is None:
        return ["No point is shown: no row that was tried has two local codewords to mix."]

    to_u = run_map(code, "Q", "U", example.point, example.rows)
    from_u = run_map(code, "U", "Q", to_u.image, example.rows)
    to_s = run_map(code, "Q", "S", example.point, example.rows)
    from_s = run_map(code, "S", "Q", to_s.image, example.rows)

    words = Counter(key.row for key in example.point if isinstance(key, VarW))
    with_blocks = min(_split_rows(code, example.point), default=max(words, key=words.__getitem__))
    with_cascade = max(words, key=lambda j: (has_cascade(code.checks[j]), j == with_blocks, words[j]))
    others = "The steps are shown for one row, and the other rows go alike. " if len(words) > 1 else ""
    passages = [
        f"This is {example.origin}. Its f has these shares of the nonzero symbols, and no others:",
        _f_table(example.point),
        f"{others}Each image has this f, and was tested exactly against the constraints of its polytope. The "
        "point is only an illustration, and the command lpverify map does the same with any other.",
        *leg_steps(code, to_u, [with_blocks]),
        *leg_steps(code, from_u, [with_blocks]),
        *leg_steps(code, to_s, [with_cascade]),
        *leg_steps(code, from_s, [with_cascade]),
    ]
    return within(passages, _MOST_LINES, _MOST_COLUMNS)


def _f_table(point: Point) -> Table:
    f = [key for key in point if isinstance(key, VarF)]
    columns, symbols = sorted({key.column for key in f}), sorted({key.symbol for key in f})
    lines = ([f"symbol {alpha}", *(point.get(VarF(i, alpha), 0) for i in columns)] for alpha in symbols)
    return Table.of(["column", *(i + 1 for i in columns)], lines)


def _choose(checked: Checked) -> _Example | None:
    """A true vertex if one gives the flows something to split, and otherwise a point made for that."""
    code = checked.case.code
    splitting = (example for example in _vertices(checked) if _split_rows(code, example.point))
    return next(splitting, None) or _mixture(checked)


def _split_rows(code: Code, point: Point) -> list[int]:
    """The rows on which two words of a point of Q share a block."""
    blocks = Counter(
        (key.row, composition(code.ring, code.checks[key.row].entries, key.word))
        for key in point
        if isinstance(key, VarW)
    )
    return [j for (j, _), words in blocks.items() if words > 1]


def _vertices(checked: Checked) -> Iterator[_Example]:
    """Those of the whole Q, and then those of its projection, the simplest first."""
    code = checked.case.code
    rows = list(range(len(code.checks)))
    for listed in checked.lists:
        if listed.polytope == "Q" and listed.row is None:
            for vertex in sorted(listed.vertices, key=len):
                yield _Example("a vertex of the whole Q, from its list", vertex, rows)

    orbits = checked.projection.orbits if checked.projection else ()
    for orbit in islice((orbit for orbit in orbits if (orbit.denominator or 1) > 1), _MOST_ORBITS):
        f: Point = {
            VarF(*f_place(code.ring.size, v)): fmpq(numerator, orbit.denominator or 1)
            for v, numerator in enumerate(orbit.numerators)
            if numerator
        }
        if isinstance(point := lift(code, f, checked.limits), dict):
            yield _Example("a fractional vertex of the projection, lifted to Q", point, rows)


def _mixture(checked: Checked) -> _Example | None:
    """Three local codewords of the lightest row that has a cascade, or else of the heaviest row."""
    code = checked.case.code
    weights = [len(check.columns) for check in code.checks]
    with_cascade = [len(check.columns) for check in code.checks if has_cascade(check)]
    j = weights.index(min(with_cascade, default=max(weights)))
    checked.limits.require("sampled_variables", weights[j], f"positions of row {j + 1}")

    words = _three_words(code.ring, code.checks[j].entries[:_MIXED_POSITIONS])
    if len(set(words)) < 2:
        return None
    point: Point = defaultdict(int)
    for word, weight in zip(words, (fmpq(1, 2), fmpq(1, 4), fmpq(1, 4)), strict=True):
        for key in word_point(code, j, word + (0,) * (weights[j] - len(word))):
            point[key] += weight
    return _Example(f"a point of Q for row {j + 1} alone, a mixture of its local codewords", dict(point), [j])


def _three_words(ring: Ring, entries: tuple[int, ...]) -> list[Word]:
    """If a few seeded draws allow it, the words differ and the first two share a block."""
    random = Random(0)
    draws = []
    for _ in range(_MOST_DRAWS):
        first, other = (random_local_word(ring, entries, random) for _ in range(2))
        draws.append([first, _rearranged(ring, entries, first, random), other])
        if len(set(draws[-1])) == 3:
            break
    return max(draws, key=lambda words: (words[0] != words[1], len(set(words))))


def _rearranged(ring: Ring, entries: tuple[int, ...], word: Word, random: Random) -> Word:
    """A word with the same products: they are shuffled among the entries that can give the same ones."""
    piles = defaultdict(list)
    for b, h in zip(word, entries, strict=True):
        piles[ring.left_ideal([h])].append(ring.mul[b][h])
    for pile in piles.values():
        random.shuffle(pile)

    symbols = []
    for h in entries:
        product = piles[ring.left_ideal([h])].pop()
        symbols.append(random.choice([b for b in range(ring.size) if ring.mul[b][h] == product]))
    return tuple(symbols)
