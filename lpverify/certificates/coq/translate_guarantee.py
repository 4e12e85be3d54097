"""Translates a certificate of `distance`: its bounds on the max-fractional distance, and `corrects`."""

from collections import defaultdict
from collections.abc import Iterator
from fractions import Fraction
from typing import Any, NamedTuple

from lpverify.certificates.coq import forms, lifts, terms
from lpverify.certificates.coq.coq_subject import Subject, read_integer, read_table
from lpverify.certificates.coq.terms import Term
from lpverify.certificates.coq.translate_minimum_distance import symmetries
from lpverify.certificates.coq.translation import CODE, Translation, by_test
from lpverify.checker.arithmetic import scaled
from lpverify.checker.reading import Number, fields, integer, listed, mapping, one_of, rational, require, step

_INFINITE = "infinite"


class ColumnProof(NamedTuple):
    """scale·Σx − multiplier·x_column is at least 0, by these parts."""

    column: int
    scale: Number
    multiplier: Number
    parts: forms.Parts


def translate(translation: Translation, document: dict[str, Any]) -> None:
    claims = mapping(document.get("claims"))
    with step("max_fractional"):
        lower, upper = listed(claims.get("max_fractional"), 2)
        distance, attained = _read_bound(lower), _read_bound(upper)
        proof = _columns_proof(translation, document.get("columns"))
    with step("corrects"):
        errors = integer(claims.get("corrects"), 0)

    top, bottom = (1, 0) if distance is None else (distance.numerator, distance.denominator)
    test = terms.applied("columns_test", terms.applied("tables_of", CODE), top, bottom, proof)
    tested = translation.passed_test("max_fractional_distance", test)  # both claims rest on it
    _claim_distance(translation, distance, proof, tested)
    if attained is not None:
        with step("points"):
            _claim_attained(translation, attained, listed(document.get("points")))
    translation.claim(
        "guarantee",
        "on the symmetric channel with no column punctured, "
        f"after any {errors} or fewer symbol errors the word sent is the only optimum",
        terms.applied("corrects_errors", CODE, errors),
        by_test("correction_test_sound", CODE, errors, top, bottom, proof, tested),
    )

    bounds = [_INFINITE if bound is None else str(bound) for bound in (distance, attained)]
    translation.result |= {"bounds": {"max_fractional": bounds}, "corrects": errors, "fails": None}
    translation.decided = distance == attained
    translation.not_checked.append("the pseudodistance")
    if claims.get("fractional") is not None:
        translation.not_checked.append("the fractional distance")
    if claims.get("failures"):
        translation.not_checked.append("the patterns of errors on which the decoder fails")


def _read_bound(document: Any) -> Fraction | None:
    return None if document == _INFINITE else Fraction(rational(document))


def _claim_distance(translation: Translation, distance: Fraction | None, proof: Term, tested: Term) -> None:
    if distance is None:
        meaning = "the polytope has no point but zero, so the max-fractional distance is infinite"
        statement = terms.applied("polytope_is_zero", CODE)
        theorem = terms.applied("@zero_test_sound", CODE, proof, tested)
    else:
        meaning = f"the max-fractional distance is at least {distance}"
        statement = terms.applied("max_fractional_distance_at_least", CODE, terms.fraction(distance))
        theorem = terms.applied("@distance_test_sound", CODE, terms.fraction(distance), proof, tested)
    translation.claim("max_fractional_distance", meaning, statement, f"exact {theorem}.")


def _claim_attained(translation: Translation, upper: Fraction, points: list[Any]) -> None:
    translation.claim(
        "attained",
        f"the max-fractional distance is at most {upper}",
        terms.applied("max_fractional_distance_at_most", CODE, terms.fraction(upper)),
        by_test("attained_test_sound", CODE, terms.fraction(upper), *_best_point(translation, points)),
    )


def _best_point(translation: Translation, points: list[Any]) -> tuple[Term, int, Term]:
    """The point with the least Σx / max x, the column of its largest x, and its lifts."""
    require(points, "no point attains the upper bound")
    over, member = fields(min(points, key=_ratio), "over", "member")
    is_spread = one_of(over, ("ring", "support"), "code") == "support"
    f, proof = (lifts.spread_member if is_spread else lifts.member_of_projection)(translation, member)
    x = _masses(f)
    subject = translation.subject
    translation.budget.spend((subject.length + len(x) * subject.q) * subject.q)
    lines = (
        terms.sequence(terms.fraction(f.get((column, a), 0)) for a in range(1, subject.q) if column in x)
        for column in range(1, subject.length + 1)
    )
    return translation.evidence_list("seq fraction", lines), max(x, key=x.__getitem__), proof


def _ratio(point: Any) -> Fraction:
    _, member = fields(point, "over", "member")
    x = _masses(forms.read_form(mapping(member).get("kept"))).values()
    require(x and max(x) > 0, "a point is zero")
    return Fraction(sum(x), max(x))


def _masses(f: forms.Form) -> dict[int, Number]:
    """x, by column."""
    x: dict[int, Number] = defaultdict(int)
    for (column, _), share in f.items():
        x[column] += share
    return x


def _columns_proof(translation: Translation, document: Any) -> Term:
    over, automorphisms, listed_proofs = fields(document, "over", "automorphisms", "proofs")
    permutations = read_table(automorphisms)
    proofs = [_read_proof(translation, *listed(pair, 2)) for pair in listed(listed_proofs)]
    view = forms.BY_SYMBOL
    if one_of(over, ("ring", "support"), "code") == "support":
        # These permutations may change the entries of H, so Coq gets a proof for every column instead.
        proofs = [moved for proof in proofs for moved in _along_orbit(translation, proof, permutations)]
        permutations, view = [], forms.BY_SUPPORT
    written = [_written(translation, proof, view) for proof in proofs]
    proof = terms.applied(
        "ColumnsProof",
        symmetries(translation, permutations),
        view,
        translation.evidence_list("column_proof", written),
    )
    return translation.evidence("columns_proof", proof)


def _read_proof(translation: Translation, column: Any, document: Any) -> ColumnProof:
    scale, multiplier, parts = fields(document, "scale", "multiplier", "parts")
    return ColumnProof(read_integer(column), rational(scale), rational(multiplier), forms.read_parts(parts))


def _written(translation: Translation, proof: ColumnProof, view: str) -> Term:
    translation.budget.spend(translation.subject.length * forms.label_count(translation, view))
    common = forms.scale_for(translation, [proof.scale, proof.multiplier, *forms.values_of(proof.parts)])
    scale, multiplier = scaled(proof.scale, common), scaled(proof.multiplier, common)
    parts = forms.parts_on_rows(translation, proof.parts, common, view)
    return terms.applied("ColumnProof", proof.column, scale, multiplier, parts)


def _along_orbit(
    translation: Translation, first: ColumnProof, permutations: list[list[int]]
) -> Iterator[ColumnProof]:
    """The proof, moved to each column of its orbit."""
    moves = [_Move(translation.subject, images) for images in permutations]
    reached, waiting = {first.column}, [first]
    while waiting:
        proof = waiting.pop()
        yield proof
        for move in moves:
            if move.column(proof.column) not in reached:
                reached.add(move.column(proof.column))
                waiting.append(move.proof(proof))


class _Move:
    """A permutation of the columns that should take the support of each row to that of a row.

    Where it does not, the image is the row or column 0, which Coq refuses.
    """

    def __init__(self, subject: Subject, images: list[int]) -> None:
        self._images = dict(enumerate(images, 1))
        supports = {
            number: frozenset(column for column, _ in row) for number, row in enumerate(subject.rows, 1)
        }
        row_with = {support: number for number, support in supports.items()}
        self._rows = {
            number: row_with.get(frozenset(map(self.column, support)), 0)
            for number, support in supports.items()
        }

    def column(self, column: int) -> int:
        return self._images.get(column, 0)

    def proof(self, proof: ColumnProof) -> ColumnProof:
        parts: forms.Parts = {}
        for row, form in proof.parts.items():
            moved = parts.setdefault(self._rows.get(row, 0), {})  # rows with one support share their image
            for (column, label), value in form.items():
                place = self.column(column), label
                moved[place] = moved.get(place, 0) + value
        return proof._replace(column=self.column(proof.column), parts=parts)
