"""What a map did to a point, row by row. `lpverify map` and the reports of `check` both show this."""

from collections import defaultdict
from collections.abc import Iterable, Iterator, Sequence

from lpverify.algebra.code import Code, Word
from lpverify.algebra.compositions import Composition, composition
from lpverify.claims.mapping.legs import Leg
from lpverify.claims.mapping.point_names import title
from lpverify.paper.formulation import Point
from lpverify.paper.maps_q_s import sections_of
from lpverify.paper.maps_q_u import BlockTrace, q_to_u
from lpverify.paper.polytope_s import has_cascade
from lpverify.paper.variables import VarF, VarW, VarZ
from lpverify.polyhedra.system import Rational
from lpverify.reporting.notation import block_text
from lpverify.reporting.passages import Heading, Passage, Table
from lpverify.rows.local_codes import Weights

_METHODS = {
    ("projection", "Q"): "On each row, f is written as a mixture of local codewords, with the weights w.",
    ("Q", "U"): (
        "Theorem III.2, first part. Each local codeword goes to the block of its nonzero products, symbol "
        "times entry. The weight σ of a block is the sum of the weights w of its words, and its z is their "
        "part of f."
    ),
    ("U", "Q"): (
        "Theorem III.2, second part. Each block is scaled to integers x, which count how often each column "
        "has each product in M words. By Proposition III.1 such words exist: a maximum flow finds one that "
        "has a nonzero product in each critical column, where the counts add up to M, and it is taken as "
        "often as the counts allow. Symbols with those products then give local codewords."
    ),
    ("Q", "S"): (
        "Theorem IV.2. The cascade (23)-(25) splits a row into checks of weight 3, linked by the partial "
        "sums χ. A local codeword is a path through it, and adds its weight to the word that it has in each "
        "check."
    ),
    ("S", "Q"): (
        "Theorem IV.2. The weights in the checks of a cascade agree on each partial sum χ, so they are a "
        "flow. Paths are peeled off it, each with the least weight that it meets, and each is a local "
        "codeword."
    ),
}


def leg_steps(code: Code, leg: Leg, rows: Iterable[int]) -> Iterator[Passage]:
    """A heading, the method, and then the steps on each of `rows`."""
    route = (leg.source.removesuffix("-repaired"), leg.target.removesuffix("-repaired"))
    yield Heading(f"From {title(leg.source)} to {leg.target}")
    yield _METHODS[route]

    points, images = _by_row(leg.point), _by_row(leg.image)
    traces: dict[int, list[BlockTrace]] = defaultdict(list)
    for trace in leg.blocks:
        traces[trace.row].append(trace)
    for j in rows:
        weights = _weights(points[j] if leg.source == "Q" else images[j])
        if route == ("projection", "Q"):
            yield f"Row {j + 1}:"
            yield mixture_table(weights)
        elif route == ("Q", "U"):
            yield from _into_blocks(code, j, weights)
        elif route == ("U", "Q"):
            yield from _moved_shares(j, points[j], q_to_u(code, images[j]))
            yield from _out_of_blocks(code, j, traces[j])
        elif not has_cascade(code.checks[j]):
            yield f"Row {j + 1} has a weight below 4, so it has no cascade, and its weights w stay."
        elif route == ("Q", "S"):
            yield f"Row {j + 1}:"
            yield _paths(code, j, weights)
        else:
            yield f"Row {j + 1} has this flow, which splits into the paths below it:"
            yield _flow(points[j])
            yield _paths(code, j, weights)


def _by_row(point: Point) -> dict[int, Point]:
    """The auxiliary variables of each row."""
    rows: dict[int, Point] = defaultdict(dict)
    for key, value in point.items():
        if not isinstance(key, VarF):
            rows[key.row][key] = value
    return rows


def _weights(point: Point) -> Weights:
    return dict(sorted((key.word, value) for key, value in point.items() if isinstance(key, VarW)))


def _word(word: Word) -> str:
    return "(" + ", ".join(map(str, word)) + ")"


def _products(code: Code, j: int, word: Word) -> Word:
    return tuple(code.ring.mul[b][h] for b, h in zip(word, code.checks[j].entries, strict=True))


def mixture_table(weights: Weights) -> Table:
    return Table.of(["local codeword", "w"], ([_word(word), weight] for word, weight in weights.items()))


def _into_blocks(code: Code, j: int, weights: Weights) -> Iterator[Passage]:
    blocks: dict[Composition, Weights] = defaultdict(dict)
    for word, weight in weights.items():
        blocks[composition(code.ring, code.checks[j].entries, word)][word] = weight
    lines = [
        [_word(word), weight, _word(_products(code, j, word)), block_text(k), sum(members.values())]
        for k, members in blocks.items()
        for word, weight in members.items()
    ]
    yield f"Row {j + 1}:"
    yield Table.of(["local codeword", "w", "products", "block", "σ of the block"], lines)


def _moved_shares(j: int, before: Point, after: Point) -> Iterator[Passage]:
    keys = [key for key in before | after if isinstance(key, VarZ) and before.get(key) != after.get(key)]
    if keys:
        yield (
            f"In row {j + 1}, (11) as printed lets a symbol whose product is 0 sit in a block with no room "
            "for it. Such shares first move to blocks that have room:"
        )
        lines = ([key, before.get(key, 0), after.get(key, 0)] for key in keys)
        yield Table.of(["variable", "before", "after"], lines)


def _out_of_blocks(code: Code, j: int, traces: Sequence[BlockTrace]) -> Iterator[Passage]:
    if single := [trace for trace in traces if trace.total == 1]:
        yield f"Row {j + 1}, blocks with M = 1. Each is a single word, which gets the weight w = σ:"
        lines = ([block_text(t.k), t.sigma, _word(t.steps[0].word), _word(t.words[0][0])] for t in single)
        yield Table.of(["block", "σ", "products", "local codeword"], lines)
    for trace in traces:
        if trace.total > 1:
            yield from _split_block(code.checks[j].columns, trace)


def _split_block(columns: Sequence[int], trace: BlockTrace) -> Iterator[Passage]:
    unit = trace.sigma / trace.total
    yield (
        f"Row {trace.row + 1}, block {block_text(trace.k)}, has σ = {trace.sigma}. With M = {trace.total}, "
        "its integers x are:"
    )
    counts = ([f"product {alpha}", *(position.get(alpha, 0) for position in trace.x)] for alpha, _ in trace.k)
    yield Table.of(["column", *(i + 1 for i in columns)], counts)

    flows = []
    for number, step in enumerate(trace.steps, 1):
        critical = ", ".join(str(columns[p] + 1) for p in step.critical)
        flows.append([number, _word(step.word), step.weight, critical or "none"])
    yield Table.of(["flow", "products", "copies", "critical columns"], flows)

    yield f"Each copy has the weight σ/M = {unit}:"
    words = ([_word(word), copies, unit * copies] for word, copies in trace.words)
    yield Table.of(["local codeword", "copies", "w"], words)


def _paths(code: Code, j: int, weights: Weights) -> Table:
    checks = range(1, len(code.checks[j].columns) - 1)
    lines = ([_word(word), w, *map(_word, sections_of(code, j, word))] for word, w in weights.items())
    return Table.of(["local codeword", "w", *(f"check {number}" for number in checks)], lines)


def _flow(point: Point) -> Table:
    weights: dict[tuple[int, Word], Rational] = {
        (key.section, key.word): value
        for key, value in point.items()
        if isinstance(key, VarW) and key.section is not None
    }
    lines = ([section + 1, _word(word), weight] for (section, word), weight in sorted(weights.items()))
    return Table.of(["check", "word", "weight"], lines)
