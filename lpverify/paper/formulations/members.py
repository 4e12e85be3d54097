"""A point of Q̄ as certificates write it."""

from collections.abc import Sequence

from lpverify.certificates.documents import Document
from lpverify.paper.formulations.base import Point, Weights, f_part, variable_name


def member_document(point: Point, weights: Sequence[Weights]) -> Document:
    """A point of Q̄: its f, and for each row the weights of the local codewords."""
    return {
        "kept": {variable_name(key): str(share) for key, share in f_part(point).items()},
        "lift": [[[list(word), str(weight)] for word, weight in row.items()] for row in weights],
    }
