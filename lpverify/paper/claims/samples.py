"""Points of Q, U and S found by exact LP over their own constraints, with seeded objectives."""

from collections import defaultdict
from collections.abc import Iterator
from random import Random

from flint import fmpq

from lpverify.algebra.code import Code
from lpverify.algebra.compositions import composition
from lpverify.algebra.local_codes import random_local_word
from lpverify.errors import ProofError
from lpverify.paper.claims.base import Settings
from lpverify.paper.formulations import build, build_face
from lpverify.paper.formulations.base import Formulation, Key, Kind, Point, word_point
from lpverify.paper.formulations.sizes import size_of
from lpverify.paper.maps.theorem_s import q_to_s
from lpverify.polyhedra.lp.solver import Infeasible, Solver
from lpverify.polyhedra.system import Rational, Vector

_VARIABLES_TO_SPEND = 3_000  # on the LPs over one whole polytope, though one is always solved
_MOST_OBJECTIVES = 10
_FACE_VERTICES = 3


def whole_vertices(kind: Kind, code: Code, settings: Settings) -> list[Point]:
    """Vertices of the whole polytope. Raises LimitExceeded if it is too large for an LP."""
    variables = size_of(kind, code).variables
    settings.limits.require("sampled_variables", variables, f"variables of {kind}")
    count = max(1, min(_MOST_OBJECTIVES, _VARIABLES_TO_SPEND // variables))
    return list(_optima(build(kind, code, settings.limits), count, settings))


def face_points(kind: Kind, code: Code, j: int, settings: Settings) -> list[Point]:
    """Vertices of a small face of row j's formulation, and a point between them.

    Every vertex of one row is a codeword, so it is the last point that gives the flows work to do.
    """
    ring, entries = code.ring, code.checks[j].entries
    settings.limits.require("lp_variables", len(entries) * (ring.size - 1), f"variables f of row {j + 1}")
    random = Random(0)
    words = [random_local_word(ring, entries, random) for _ in range(2 * _FACE_VERTICES)]
    support: list[Key] = [key for word in words for key in word_point(code, j, word)]
    if kind == "S":
        support = list(q_to_s(code, dict.fromkeys(support, 1)))
    elif kind != "Q":
        blocks = [composition(ring, entries, word) for word in words]
        support = [("sigma", j, max(blocks, key=len))]
    vertices = list(_optima(build_face(kind, code, [j], support), _FACE_VERTICES, settings))
    between: defaultdict[Key, Rational] = defaultdict(int)
    for weight, vertex in enumerate(vertices, 1):
        for key, value in vertex.items():
            between[key] += value * fmpq(2 * weight, len(vertices) * (len(vertices) + 1))
    return [*vertices, dict(between)]


def _optima(formulation: Formulation, count: int, settings: Settings) -> Iterator[Point]:
    """An optimum for each of `count` random objectives, or the foot of the ray where there is none."""
    random, solver = Random(0), Solver(formulation.system, settings.solver)
    used = sorted({v for row in formulation.system.rows for v in row.terms})
    for number in range(count):
        # Costs on f alone lead to pseudocodewords; costs on every variable reach the other vertices too.
        costed = [v for v in used if number % 2 or formulation.keys[v][0] == "f"]
        objective: Vector = {v: random.choice((-1, 1)) * random.randrange(1, 1000) for v in costed}
        answer = solver.maximize(objective)
        if isinstance(answer, Infeasible):
            raise ProofError(f"{formulation.kind} has no point, although it should hold every codeword")
        yield formulation.point(answer.point)
