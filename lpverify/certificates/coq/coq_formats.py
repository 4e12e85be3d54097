"""Picks the translator for the format of a certificate."""

from collections.abc import Callable
from typing import Any, NamedTuple

from lpverify.certificates.coq import (
    translate_check,
    translate_decode,
    translate_guarantee,
    translate_minimum_distance,
)
from lpverify.certificates.coq.coq_subject import read_subject
from lpverify.certificates.coq.translation import Translation, begin
from lpverify.checker.main import FORMATS
from lpverify.checker.reading import Budget, integer, mapping, one_of, parse, require, show, step, text
from lpverify.errors import LpverifyError


class NothingForCoq(LpverifyError):
    """The certificate holds no claim of a kind that Coq checks."""

    def __init__(self, held: list[str]) -> None:
        super().__init__(f"Coq checks nothing in this certificate. Not checked by Coq: {'; '.join(held)}")


class _Format(NamedTuple):
    latest_version: int
    translate: Callable[[Translation, dict[str, Any]], None]


_COVERED = {
    "lpverify-check": _Format(3, translate_check.translate),
    "lpverify-decode": _Format(3, translate_decode.translate),
    "lpverify-hamming": _Format(2, translate_minimum_distance.translate),
    "lpverify-distance": _Format(2, translate_guarantee.translate),
}
_NOT_COVERED = {
    "lpverify-vertices": "a list of vertices",
    "lpverify-facets": "a list of facets",
    "lpverify-compare": "a comparison of two polyhedra",
}


def translate(content: bytes, budget: Budget) -> Translation:
    """Raises Rejected only for text that does not have the shape of a certificate. No evidence is tested."""
    document = mapping(parse(content))
    require("format" in document, 'this is no certificate, as it has no key "format"')
    kind = one_of(document["format"], FORMATS, "format")
    if kind not in _COVERED:
        raise NothingForCoq([_NOT_COVERED.get(kind, kind)])
    with step("version"):
        version = integer(document.get("version"), 1)
    require(
        version <= _COVERED[kind].latest_version, f"format version {show(version)} needs a later lpverify"
    )

    translation = begin(read_subject(document), budget)
    with step("name"):
        translation.result |= {"name": text(document.get("name")), "claims": {}}
    _COVERED[kind].translate(translation, document)
    if len(translation.claims) == 1:  # the axioms of the ring
        raise NothingForCoq(translation.not_checked)
    return translation
