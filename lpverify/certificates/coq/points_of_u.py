"""The variables σ and z of one row of U, as the blocks of formal/checker/PointsOfU.v."""

import re
from collections import defaultdict
from dataclasses import dataclass, field

from lpverify.certificates.coq import terms
from lpverify.certificates.coq.forms import INDEX
from lpverify.certificates.coq.terms import Term
from lpverify.certificates.coq.translation import Translation
from lpverify.checker.arithmetic import scaled
from lpverify.checker.reading import Number, Rejected, Vector, show

_LABEL = r"(0|[1-9][0-9]{0,17}x[1-9][0-9]{0,17}(?:\.[1-9][0-9]{0,17}x[1-9][0-9]{0,17})*)"


@dataclass
class Block:
    sigma: Number = 0
    z: dict[tuple[int, int], Number] = field(default_factory=dict)  # by column and symbol


Blocks = dict[str, Block]
"""By the label of k, such as `1x1.3x1`."""


def read_blocks(values: Vector) -> dict[int, Blocks]:
    """The blocks of each row, from variables such as `sigma_2_1x2` and `z_2_1x2_5_1`."""
    rows: dict[int, Blocks] = defaultdict(lambda: defaultdict(Block))
    for name, value in values.items():
        if match := re.fullmatch(f"sigma_{INDEX}_{_LABEL}", name):
            rows[int(match[1])][match[2]].sigma = value
        elif match := re.fullmatch(f"z_{INDEX}_{_LABEL}_{INDEX}_{INDEX}", name):
            rows[int(match[1])][match[2]].z[int(match[3]), int(match[4])] = value
        else:
            raise Rejected(f"{show(name)} is not a variable of U")
    return dict(rows)


def zero_word() -> Blocks:
    return {"0": Block(sigma=1)}


def written_blocks(translation: Translation, row: int, blocks: Blocks, scale: int) -> Term:
    places = (1 + len(translation.subject.row(row))) * translation.subject.q
    written = []
    for label, block in blocks.items():
        translation.budget.spend(places * (1 + len(block.z)))
        arcs = (terms.applied("Arc", *place, scaled(value, scale)) for place, value in block.z.items())
        k = terms.integers(_composition(translation, label))
        written.append(terms.applied("Block", k, scaled(block.sigma, scale), terms.sequence(arcs)))
    return terms.sequence(written)


def _composition(translation: Translation, label: str) -> list[int]:
    """Each symbol as often as the label counts it: `1x2.3x1` is 1, 1, 3."""
    symbols = []
    for piece in label.split(".") if label != "0" else []:
        symbol, count = map(int, piece.split("x"))
        translation.budget.spend(100 * count)
        symbols += [symbol] * count
    return symbols
