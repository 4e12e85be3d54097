"""Run the paper's constructions on real points, and hold each image to every constraint of its target.

The inputs that Proposition III.1 meets on the way are the evidence for flow-decomposition.
"""

from collections import Counter
from dataclasses import dataclass, field

from lpverify.algebra.code import Code
from lpverify.algebra.row_classes import row_classes
from lpverify.certificates.documents import Document
from lpverify.errors import LimitExceeded, ProofError
from lpverify.paper.claims.base import Proposal, Settings, distinct_kinds, has_zero_divisors
from lpverify.paper.claims.documents import block_document, named_point
from lpverify.paper.claims.samples import face_points, whole_vertices
from lpverify.paper.formulations import build_face
from lpverify.paper.formulations.base import Kind, Point, f_part, variable_name
from lpverify.paper.maps.theorem_s import q_to_s, s_to_q
from lpverify.paper.maps.theorem_u import BlockTrace, q_to_u, u_to_q
from lpverify.polyhedra.system import Rational
from lpverify.runtime import progress

ENUMERATED_ROW = "every vertex of a row"
ENUMERATED_WHOLE = "every vertex of the whole"
SAMPLED_WHOLE = "sampled vertices of the whole"
SAMPLED_ROW = "sampled points of a row"


@dataclass
class Constructions:
    code: Code
    settings: Settings
    tally: dict[tuple[str, str], Counter[str]] = field(default_factory=dict)
    skipped: list[LimitExceeded] = field(default_factory=list)
    instances: dict[str, Document] = field(default_factory=dict)
    example: tuple[tuple[int, ...], Document] | None = None

    def run_on_samples(self) -> None:
        code, settings = self.code, self.settings
        firsts = [rows[0] for rows in row_classes(code).values()]
        for kind in distinct_kinds(code):
            for row in [*firsts, None]:
                progress.update(f"finding points of {kind}")
                try:
                    if row is None:
                        self.run(kind, None, SAMPLED_WHOLE, whole_vertices(kind, code, settings))
                    else:
                        self.run(kind, row, SAMPLED_ROW, face_points(kind, code, row, settings))
                except LimitExceeded as error:
                    self.skipped.append(error)

    def run(self, kind: Kind, row: int | None, source: str, points: list[Point]) -> None:
        """Map points of the formulation of row `row`, or of the whole for None."""
        code = self.code
        for point in {tuple(point.items()): point for point in points}.values():
            progress.update(f"mapping points of {kind}")
            if kind == "Q":
                lifted = q_to_u(code, point)
                for target in ("U", "U-repaired") if has_zero_divisors(code) else ("U",):
                    self._confirm(kind, target, row, source, point, lifted)
                self._confirm(kind, "S", row, source, point, q_to_s(code, point))
            elif kind == "S":
                self._confirm(kind, "Q", row, source, point, s_to_q(code, point))
            elif kind == "U" and self._overfills_a_column(point):
                self.tally.setdefault(("U to Q", source), Counter())["outside"] += 1
            else:
                image, traces = u_to_q(code, point)
                counts = self._confirm(kind, "Q", row, source, point, image)
                counts["fractional blocks"] += sum(trace.total > 1 for trace in traces)
                for trace in traces:
                    self._record(kind, source, point, image, trace)

    def _overfills_a_column(self, point: Point) -> bool:
        """Such a point of U as printed has no image: it is what refutes u-equals-q."""
        sums: dict[int, Rational] = {}
        for (_, i, _), value in f_part(point).items():
            sums[i] = sums.get(i, 0) + value
        return any(total > 1 and self.code.columns[i] for i, total in sums.items())

    def _confirm(
        self, kind: Kind, target: Kind, row: int | None, source: str, point: Point, image: Point
    ) -> Counter[str]:
        name = f"{kind} to {target}"
        if f_part(image) != f_part(point):
            raise ProofError(f"the map from {name} changed f")
        face = build_face(target, self.code, None if row is None else [row], image)
        for key in image:
            if key not in face.index:
                raise ProofError(
                    f"the map from {name} set {variable_name(key)}, which {target} does not have"
                )
        if broken := face.system.violated(face.vector(image)):
            raise ProofError(f"the map from {name} gave a point that breaks {broken.name}")
        counts = self.tally.setdefault((name, source), Counter())
        counts["points"] += 1
        counts["fractional"] += any(value not in (0, 1) for value in point.values())
        return counts

    def _record(self, kind: Kind, source: str, point: Point, image: Point, trace: BlockTrace) -> None:
        instance = {
            "k": block_document(trace.k),
            "M": trace.total,
            "x": [[list(pair) for pair in position.items()] for position in trace.x],
            "words": [[list(step.word), step.weight] for step in trace.steps],
        }
        self.instances.setdefault(repr(instance), instance)
        # The report's example: a block that really splits, at a true vertex if possible, and small.
        is_vertex = source != SAMPLED_ROW
        rank = (
            len(trace.steps) < 2,
            len(trace.words) < 2,
            len(point) > 150,
            not is_vertex,
            trace.total,
            len(point),
        )
        if trace.total > 1 and (self.example is None or rank < self.example[0]):
            j = trace.row
            columns = self.code.checks[j].columns
            self.example = (
                rank,
                {
                    **instance,
                    "polytope": kind,
                    "source": source,
                    "row": j + 1,
                    "sigma": str(trace.sigma),
                    "f": named_point({key: v for key, v in f_part(point).items() if key[1] in columns}),
                    "blocks": [
                        [block_document(key[2]), str(v)]
                        for key, v in point.items()
                        if key[:2] == ("sigma", j)
                    ],
                    "critical": [[columns[p] + 1 for p in step.critical] for step in trace.steps],
                    "codewords": [[list(word), count] for word, count in trace.words],
                    "image": [[list(key[3]), str(v)] for key, v in image.items() if key[:2] == ("w", j)],
                },
            )

    def summary(self) -> Document:
        names = ("points", "fractional", "fractional blocks", "outside")
        return {
            "maps": [
                {"map": name, "source": source, **{count: counts[count] for count in names}}
                for (name, source), counts in sorted(self.tally.items())
            ],
            "skipped": list(dict.fromkeys(map(str, self.skipped))),
            "example": self.example[1] if self.example else None,
        }

    def prove_flow_decomposition(self) -> Proposal:
        if not self.instances:
            raise self.skipped[0]
        return Proposal("certified", {"instances": list(self.instances.values())})
