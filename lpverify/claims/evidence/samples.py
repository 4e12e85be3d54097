"""Seeded points on which the paper's maps are run."""

from collections import defaultdict
from collections.abc import Iterator
from random import Random

from flint import fmpq

from lpverify.algebra.code import Code, Word
from lpverify.algebra.ring import Ring
from lpverify.claims.subject import Settings
from lpverify.errors import ProofError
from lpverify.paper.building import build
from lpverify.paper.counts import size_of
from lpverify.paper.formulation import Kind, Point, word_point
from lpverify.paper.variables import VarF
from lpverify.polyhedra.lp.solver import Infeasible, Solver
from lpverify.polyhedra.system import Vector
from lpverify.rows.local_codes import random_local_word

# These four trade the size of the sample against the time of `check`. No verdict depends on them.
_VARIABLES_TO_SPEND = 3_000  # on the LPs over one whole polytope, though one is always solved
_MOST_OBJECTIVES = 10
MIXED_POSITIONS = 300  # in the mixtures of one row, and in all the rows mixed, though one is always made
_MOST_MIXTURES = 3


def whole_vertices(kind: Kind, code: Code, settings: Settings) -> Iterator[Point]:
    """Optima of random objectives, or the foot of the ray where there is none. Raises LimitExceeded."""
    variables = size_of(kind, code).variables
    settings.limits.require("sampled_variables", variables, f"variables of {kind}")
    formulation = build(kind, code, settings.limits)
    random, solver = Random(0), Solver(formulation.system, settings.solver_for(variables))
    used = sorted({v for row in formulation.system.rows for v in row.terms})
    for number in range(max(1, min(_MOST_OBJECTIVES, _VARIABLES_TO_SPEND // variables))):
        # Costs on f alone lead to pseudocodewords; costs on every variable reach the other vertices too.
        costed = [v for v in used if number % 2 or isinstance(formulation.keys[v], VarF)]
        objective: Vector = {v: random.choice((-1, 1)) * random.randrange(1, 1000) for v in costed}
        answer = solver.maximize(objective)
        if isinstance(answer, Infeasible):
            raise ProofError(f"{kind} has no point, although it should hold every codeword")
        yield formulation.point(answer.point)


def mixtures(code: Code, j: int) -> Iterator[Point]:
    """Points of Q_j on four local codewords. Three share a composition, so that their block is fractional."""
    ring, entries, random = code.ring, code.checks[j].entries, Random(0)
    for _ in range(max(1, min(_MOST_MIXTURES, MIXED_POSITIONS // max(1, len(entries))))):
        other, *drawn = (random_local_word(ring, entries, random) for _ in range(3))
        first = max(drawn, key=lambda word: len(set(word)))
        words = [
            first,
            _rearranged(ring, entries, first, random),
            _rearranged(ring, entries, first, random),
            other,
        ]
        point: Point = defaultdict(int)
        for share, word in enumerate(words, 1):
            for key in word_point(code, j, word):
                point[key] += fmpq(share, 10)
        yield dict(point)


def _rearranged(ring: Ring, entries: tuple[int, ...], word: Word, random: Random) -> Word:
    """A word with the same products: they are shuffled among the entries that can give the same ones."""
    preimages: dict[int, dict[int, list[int]]] = {h: defaultdict(list) for h in set(entries)}
    for h, by_product in preimages.items():
        for b in range(ring.size):
            by_product[ring.mul[b][h]].append(b)
    products = defaultdict(list)
    for b, h in zip(word, entries, strict=True):
        products[ring.left_ideal([h])].append(ring.mul[b][h])
    for pile in products.values():
        random.shuffle(pile)
    return tuple(random.choice(preimages[h][products[ring.left_ideal([h])].pop()]) for h in entries)
