"""Why a point lies in Q̄: its lift on each row, for formal/checker/Optimum.v."""

import re
from collections import defaultdict
from fractions import Fraction
from itertools import product
from typing import Any

from lpverify.certificates.coq import forms, terms
from lpverify.certificates.coq.coq_subject import Subject, read_integers
from lpverify.certificates.coq.forms import INDEX, Form
from lpverify.certificates.coq.points_of_u import read_blocks, written_blocks
from lpverify.certificates.coq.terms import Term
from lpverify.certificates.coq.translation import Translation
from lpverify.checker.arithmetic import scaled
from lpverify.checker.reading import Number, Rejected, Vector, fields, listed, rational, show, vector

Word = tuple[int, ...]
Mixture = list[tuple[Word, Number]]

_WEIGHT = rf"w_{INDEX}(?:s{INDEX})?_(empty|[0-9]{{1,18}}(?:\.[0-9]{{1,18}})*)"


def member_of_projection(translation: Translation, document: Any) -> tuple[Form, Term]:
    """f and its proof, from the weighted words of each row."""
    f, mixtures = _read_member(translation, document)
    return f, _by_words(translation, f, mixtures)


def spread_member(translation: Translation, document: Any) -> tuple[Form, Term]:
    """The same for a point x of the support code, which stands for f_i^(a) = x_i/(q − 1)."""
    subject = translation.subject
    x, mixtures = _read_member(translation, document)
    symbols = range(1, subject.q)
    translation.budget.spend(subject.q**2 * sum(len(word) for mixture in mixtures for word, _ in mixture))
    f: Form = {
        (column, a): Fraction(share, len(symbols)) for (column, _), share in x.items() for a in symbols
    }
    spread = []
    for number, mixture in enumerate(mixtures, 1):
        entries = [entry for _, entry in subject.row(number)]
        words: dict[Word, Number] = defaultdict(int)
        for (bits, weight), a in product(mixture, symbols):
            words[_spread_word(subject, entries, bits, a)] += Fraction(weight, len(symbols))
        spread.append(list(words.items()))
    return f, _by_words(translation, f, spread)


def _spread_word(subject: Subject, entries: list[int], bits: Word, a: int) -> Word:
    """The ones of a binary word come in pairs. The first of each becomes a, and the second cancels it."""
    word = [0] * len(entries)
    ones = [place for place, bit in enumerate(bits[: len(entries)]) if bit]
    for first, second in zip(ones[::2], ones[1::2], strict=False):
        term = subject.times(a, entries[first])
        cancelling = (
            b for b in range(subject.q) if not subject.plus(term, subject.times(b, entries[second]))
        )
        word[first], word[second] = a, next(cancelling, 0)
    return tuple(word)


def _read_member(translation: Translation, document: Any) -> tuple[Form, list[Mixture]]:
    f_document, rows = fields(document, "kept", "lift")
    mixtures = []
    for row in listed(rows):
        pairs = (listed(pair, 2) for pair in listed(row))
        mixtures.append([(tuple(read_integers(word)), rational(weight)) for word, weight in pairs])
    return forms.read_point(translation, f_document), mixtures


def member_of_q_or_s(translation: Translation, document: Any) -> tuple[Form, Term]:
    """f and its proof, from the variables w. The words of a cascade are joined into words of its row."""
    f, others = _split_point(translation, document)
    checks: dict[int, dict[int, dict[Word, Number]]] = defaultdict(lambda: defaultdict(dict))
    for name, weight in others.items():
        if match := re.fullmatch(_WEIGHT, name):
            word = () if match[3] == "empty" else tuple(map(int, match[3].split(".")))
            checks[int(match[1])][int(match[2] or 0)][word] = weight
        elif not name.startswith("h_"):  # the weights determine the h of a cascade
            raise Rejected(f"{show(name)} is not a variable of Q or S")
    cascades = (checks[row] for row in range(1, len(translation.subject.rows) + 1))
    mixtures = [_joined(translation, [links[place] for place in sorted(links)]) for links in cascades]
    return f, _by_words(translation, f, mixtures)


def member_of_repaired_u(translation: Translation, document: Any) -> tuple[Form, Term]:
    """f and its proof, from the variables σ and z."""
    f, others = _split_point(translation, document)
    scale = forms.scale_for(translation, [*f.values(), *others.values()])
    blocks = read_blocks(others)
    lifts = (
        terms.applied("ByBlocks", written_blocks(translation, row, blocks.get(row, {}), scale))
        for row in range(1, len(translation.subject.rows) + 1)
    )
    return f, terms.applied("MemberProof", scale, translation.evidence_list("lift", lifts))


def _split_point(translation: Translation, document: Any) -> tuple[Form, Vector]:
    """The f of a point of a formulation, and its other variables."""
    others = {name: value for name, value in vector(document).items() if not name.startswith("f_")}
    f_document = {name: value for name, value in document.items() if name.startswith("f_")}
    return forms.read_point(translation, f_document), others


def _joined(translation: Translation, links: list[dict[Word, Number]]) -> Mixture:
    """Chain a word of each check, so that neighbours agree on their χ, and take that chain out; and so on."""
    mixture: Mixture = []
    while links and links[0]:
        translation.budget.spend(sum(map(len, links)))
        chain = [next(iter(links[0]))]
        for link in links[1:]:
            following = next((word for word in link if word[:1] == chain[-1][-1:]), None)
            if following is None:
                return mixture  # its weights fall short of 1, which Coq sees
            chain.append(following)
        weight = min(link[word] for link, word in zip(links, chain, strict=True))
        for link, word in zip(links, chain, strict=True):
            link[word] -= weight
            if not link[word]:
                del link[word]
        symbols = chain[0]
        for word in chain[1:]:
            symbols = symbols[:-1] + word[1:]
        mixture.append((symbols, weight))
    return mixture


def _by_words(translation: Translation, f: Form, mixtures: list[Mixture]) -> Term:
    weights = [weight for mixture in mixtures for _, weight in mixture]
    scale = forms.scale_for(translation, [*f.values(), *weights])
    lifts = []
    for mixture in mixtures:
        translation.budget.spend(sum(len(word) * (len(word) + translation.subject.q) for word, _ in mixture))
        words = (
            terms.applied("Weighted", terms.integers(word), scaled(weight, scale)) for word, weight in mixture
        )
        lifts.append(terms.applied("ByWords", terms.sequence(words)))
    return terms.applied("MemberProof", scale, translation.evidence_list("lift", lifts))
