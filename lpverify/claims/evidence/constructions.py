"""Run the paper's constructions on real points, and hold each image to every constraint of its target."""

from collections import defaultdict
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from enum import StrEnum
from typing import NamedTuple

from lpverify.algebra.compositions import Composition
from lpverify.claims.check_format import Instance
from lpverify.claims.evidence.samples import MIXED_POSITIONS, mixtures, whole_vertices
from lpverify.claims.subject import Subject
from lpverify.claims.witnesses import pairs
from lpverify.errors import LimitExceeded, ProofError
from lpverify.paper.building import build_face
from lpverify.paper.formulation import Kind, Point, f_part
from lpverify.paper.maps_q_s import q_to_s, s_to_q
from lpverify.paper.maps_q_u import BlockTrace, q_to_u, u_to_q
from lpverify.paper.variables import VarF
from lpverify.polyhedra.system import Rational
from lpverify.runtime import progress

_MOST_INSTANCES = 40  # kept for the checker, the fractional ones first
_SMALL_POINT = 150  # nonzero variables of a point that makes a good example


class PointOrigin(StrEnum):
    ROW_VERTICES = "every vertex of a row"
    WHOLE_VERTICES = "every vertex of the whole"
    LISTED_VERTICES = "the first vertices listed"
    SAMPLED_VERTICES = "sampled vertices of the whole"
    MIXTURES = "mixtures of local codewords"


class Route(NamedTuple):
    origin: Kind
    target: Kind
    source: PointOrigin


@dataclass
class Tally:
    points: int = 0
    fractional: int = 0
    fractional_blocks: int = 0


class Example(NamedTuple):
    """A point of U or U-repaired, its image in Q, and what became of one fractional block."""

    route: Route
    point: Point
    image: Point
    trace: BlockTrace

    @property
    def rank(self) -> tuple[int, ...]:
        """Best is a block that really splits, in a small point, at a true vertex if possible."""
        splits = (len(self.trace.steps) < 2, len(self.trace.words) < 2)
        is_large, is_mixture = len(self.point) > _SMALL_POINT, self.route.source is PointOrigin.MIXTURES
        return (*splits, is_large, is_mixture, self.trace.total, len(self.point))


@dataclass
class Runs:
    """What the maps were run on. `outside` counts points of U that break a cap, so have no image."""

    tally: dict[Route, Tally] = field(default_factory=lambda: defaultdict(Tally))
    outside: int = 0
    skipped: list[str] = field(default_factory=list)
    example: Example | None = None

    def document(self) -> dict[str, object]:
        maps = [
            {"map": f"{origin} to {target}", "source": str(source)}
            | {"points": n.points, "fractional": n.fractional, "fractional blocks": n.fractional_blocks}
            for (origin, target, source), n in sorted(self.tally.items())
        ]
        return {"maps": maps, "outside": self.outside, "skipped": self.skipped}


class Constructions:
    def __init__(self, subject: Subject) -> None:
        self.subject, self.code, self.runs = subject, subject.code, Runs()
        self._traces: dict[tuple[Composition, int, str], BlockTrace] = {}

    def run_on_samples(self) -> None:
        code, settings = self.code, self.subject.settings
        classes, positions = list(self.subject.shown_classes.items()), 0
        for entries, (row, *_) in classes[-1:] + classes[:-1]:  # the heaviest, and then the lightest
            if positions and positions + len(entries) > MIXED_POSITIONS:
                break
            with self._skipping():
                settings.limits.require("sampled_variables", len(entries), f"positions of row {row + 1}")
                positions += len(entries)
                for point in mixtures(code, row):
                    for kind, image in self._from_q(row, PointOrigin.MIXTURES, point).items():
                        self.run(kind, row, PointOrigin.MIXTURES, [image])
        for kind in self.subject.distinct_kinds:
            progress.update(f"finding vertices of {kind}")
            with self._skipping():
                self.run(kind, None, PointOrigin.SAMPLED_VERTICES, whole_vertices(kind, code, settings))

    @contextmanager
    def _skipping(self) -> Iterator[None]:
        try:
            yield
        except LimitExceeded as error:
            self.runs.skipped.append(str(error))

    def run(self, kind: Kind, row: int | None, source: PointOrigin, points: Iterable[Point]) -> None:
        """Map points of the formulation of row `row`, or of the whole for None."""
        for point in {tuple(point.items()): point for point in points}.values():
            progress.update(f"mapping points of {kind}")
            route = Route(kind, "Q", source)
            if kind == "Q":
                self._from_q(row, source, point)
            elif kind == "S":
                self._confirm(route, row, point, s_to_q(self.code, point))
            elif kind == "U" and self._breaks_a_cap(point):
                self.runs.outside += 1
            else:
                image, traces = u_to_q(self.code, point)
                self._confirm(route, row, point, image)
                for trace in traces:
                    self._record(Example(route, point, image, trace))

    def _from_q(self, row: int | None, source: PointOrigin, point: Point) -> dict[Kind, Point]:
        in_u, in_s = q_to_u(self.code, point), q_to_s(self.code, point)
        images = {kind: in_s if kind == "S" else in_u for kind in self.subject.distinct_kinds[1:]}
        for kind, image in images.items():
            self._confirm(Route("Q", kind, source), row, point, image)
        return images

    def _breaks_a_cap(self, point: Point) -> bool:
        """Such a point of U as printed is what refutes u-equals-q."""
        sums: dict[int, Rational] = defaultdict(int)
        for key, value in point.items():
            if isinstance(key, VarF):
                sums[key.column] += value
        return any(total > 1 and self.code.columns[i] for i, total in sums.items())

    def _confirm(self, route: Route, row: int | None, point: Point, image: Point) -> None:
        name = f"the map from {route.origin} to {route.target}"
        if f_part(image) != f_part(point):
            raise ProofError(f"{name} changed f")
        face = build_face(
            route.target, self.code, range(len(self.code.checks)) if row is None else [row], image
        )
        if foreign := next(
            (key for key in image if key not in face.index and not isinstance(key, VarF)), None
        ):
            raise ProofError(f"{name} set {foreign}, which {route.target} does not have")
        if broken := face.system.violated({v: image.get(key, 0) for key, v in face.index.items()}):
            raise ProofError(f"{name} gave a point that breaks {broken.name}")
        self.runs.tally[route].points += 1
        self.runs.tally[route].fractional += any(value not in (0, 1) for value in point.values())

    def _record(self, example: Example) -> None:
        trace, best = example.trace, self.runs.example
        self._traces.setdefault((trace.k, trace.total, repr(trace.x)), trace)
        if trace.total > 1:
            self.runs.tally[example.route].fractional_blocks += 1
            self.runs.example = example if best is None or example.rank < best.rank else best

    def instances(self) -> list[Instance]:
        """Inputs that Proposition III.1 met on the way, with what it made of them."""
        return [
            {
                "k": pairs(trace.k),
                "M": trace.total,
                "x": [pairs(tuple(position.items())) for position in trace.x],
                "words": [(list(step.word), step.weight) for step in trace.steps],
            }
            for trace in sorted(self._traces.values(), key=lambda trace: -len(trace.steps))[:_MOST_INSTANCES]
        ]
