"""Vectors in f, and their translation into the parts of formal/checker/Parts.v."""

import re
from collections import defaultdict
from collections.abc import Iterable, Mapping
from typing import Any

from lpverify.certificates.coq import terms
from lpverify.certificates.coq.coq_subject import Pairs
from lpverify.certificates.coq.terms import Term
from lpverify.certificates.coq.translation import Translation
from lpverify.checker.arithmetic import common_denominator, scaled
from lpverify.checker.reading import Number, Rejected, mapping, require, show, vector

Form = dict[tuple[int, int], Number]
"""A vector in f, by column and symbol."""

Parts = dict[int, Form]
"""A form for each of some rows."""

INDEX = "([1-9][0-9]{0,17})"
"""The pattern of a row, a column or a symbol within a name."""

BY_SYMBOL, BY_SUPPORT = "BySymbol", "BySupport"
"""The two views of formal/checker/Trellis.v. In the second, all nonzero symbols have the label 1."""


def read_index(name: str) -> int:
    require(re.fullmatch(INDEX, name), f"{show(name)} is not the number of a row or a column")
    return int(name)


def read_form(document: Any) -> Form:
    form = {}
    for name, value in vector(document).items():
        match = re.fullmatch(f"f_{INDEX}_{INDEX}", name)
        if match is None:
            raise Rejected(f"{show(name)} is not a variable of f")
        form[int(match[1]), int(match[2])] = value
    return form


def read_point(translation: Translation, document: Any) -> Form:
    """A point is written as a table, which has no place for another column or symbol."""
    point = read_form(document)
    for column, symbol in point:
        has_place = column <= translation.subject.length and symbol < translation.subject.q
        require(has_place, f'"f_{column}_{symbol}" is not a variable of f')
    return point


def read_parts(document: Any) -> Parts:
    return {read_index(row): read_form(form) for row, form in mapping(document).items()}


def parts_in_multipliers(multipliers: Any, pattern: str) -> Parts:
    """What the multipliers of (5) or (7) put on f. `pattern` finds row, column and symbol in a name."""
    parts: Parts = defaultdict(dict)
    for name, value in vector(multipliers).items():
        if match := re.fullmatch(pattern, name):
            row, column, symbol = map(int, match.groups())
            parts[row][column, symbol] = value
    return dict(parts)


def negated(parts: Parts) -> Parts:
    return {row: {place: -value for place, value in form.items()} for row, form in parts.items()}


def values_of(parts: Parts) -> list[Number]:
    return [value for form in parts.values() for value in form.values()]


def scale_for(translation: Translation, numbers: Iterable[Number]) -> int:
    """The least positive integer whose products with these numbers are integers."""
    return common_denominator(list(numbers), translation.budget)


def coefficients(values: Iterable[int]) -> Term:
    """The vector of one column, for the symbols from 1. Coq supplies the zeros at its end."""
    kept = list(values)
    while kept and kept[-1] == 0:
        kept.pop()
    return terms.integers(kept)


def column_vector(form: Mapping[tuple[int, int], Number], column: int, labels: int, scale: int) -> Term:
    return coefficients(scaled(form.get((column, label), 0), scale) for label in range(1, labels))


def label_count(translation: Translation, view: str) -> int:
    return translation.subject.q if view == BY_SYMBOL else 2


def part(translation: Translation, number: int, row: Pairs, form: Form, scale: int, view: str) -> Term:
    """The form as a part on a check. If it leaves the check, it gets a vector too many, and Coq refuses."""
    labels = label_count(translation, view)
    translation.budget.spend(len(row) * labels * labels)
    columns = [column for column, _ in row]
    vectors = [column_vector(form, column, labels, scale) for column in columns]
    inside = set(columns)
    if any(column not in inside or symbol >= labels for column, symbol in form):
        vectors.append("[::]")
    return terms.applied("Part", number, terms.sequence(vectors))


def parts_on_rows(translation: Translation, parts: Parts, scale: int, view: str = BY_SYMBOL) -> Term:
    row = translation.subject.row
    written = (part(translation, number, row(number), form, scale, view) for number, form in parts.items())
    return translation.evidence_list("part", written)
