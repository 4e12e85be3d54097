"""What Coq has proved, for people."""

from typing import Any

from lpverify.certificates.coq.coq_subject import Subject
from lpverify.certificates.coq.legend import legend
from lpverify.certificates.coq.translation import Translation
from lpverify.checker.algebra import Code, Ring, describe
from lpverify.checker.decoding import describe_costs
from lpverify.checker.reading import rational

_MOST_PRINTED_COSTS = 400
_LINES_OF_THE_RING = 3  # its size and its two tables


def statement_of(translation: Translation, in_full: bool) -> list[str]:
    """A line for each theorem, after what they speak of. Coq must have accepted them."""
    lines = describe(_as_code(translation.subject), in_full)
    lines.insert(_LINES_OF_THE_RING, f"  {legend(translation.subject)}")
    if translation.costs is not None:
        lines += _cost_lines(translation.costs, in_full)
    lines.append("proved in Coq, from no assumption:")
    lines += [f"  {claim.meaning}" for claim in translation.claims]
    if translation.not_checked:
        lines.append(f"not checked by Coq: {'; '.join(translation.not_checked)}")
    return lines


def _cost_lines(costs: list[list[Any]], in_full: bool) -> list[str]:
    if not in_full and sum(map(len, costs)) > _MOST_PRINTED_COSTS:
        return [f"{describe_costs(costs, in_full)} (--full prints them)"]
    lines = [f"costs of the symbols 0 to {len(costs[0]) - 1}, by column"]
    for column, line in enumerate(costs, 1):
        prices = ("barred" if cost is None else str(rational(cost)) for cost in line)
        lines.append(f"  {column}: {' '.join(prices)}")
    return lines


def _as_code(subject: Subject) -> Code:
    negatives = [line.index(0) for line in subject.add]
    ring = Ring(subject.ring_label, subject.q, subject.add, subject.mul, negatives, subject.one)
    return Code(ring, subject.length, [tuple(row) for row in subject.rows])
