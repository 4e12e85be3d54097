"""A point of Q̄ as certificates write it."""

from collections.abc import Sequence
from typing import TypedDict

from lpverify.certificates.documents import NamedVector
from lpverify.paper.formulation import Point, f_part, named_point
from lpverify.rows.local_codes import Weights


class Member(TypedDict):
    kept: NamedVector
    lift: list[list[tuple[list[int], str]]]


def member_document(point: Point, weights: Sequence[Weights]) -> Member:
    """A point of Q̄: its f, and for each row the weights of the local codewords."""
    return {
        "kept": named_point(f_part(point)),
        "lift": [[(list(word), str(weight)) for word, weight in row.items()] for row in weights],
    }
