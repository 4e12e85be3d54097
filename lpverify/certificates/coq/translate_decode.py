"""Translates a certificate of `decode`: an optimum of the LP over Q̄, and a most likely codeword."""

from collections import defaultdict
from typing import Any, NamedTuple

from lpverify.certificates.coq import forms, lifts, terms, translate_trees
from lpverify.certificates.coq.coq_subject import Pairs, Subject, read_integers, read_pairs
from lpverify.certificates.coq.forms import INDEX, Form, Parts
from lpverify.certificates.coq.terms import Term
from lpverify.certificates.coq.translation import CODE, Translation, by_test, sparse_rows
from lpverify.certificates.replay import MAX_DIGITS
from lpverify.checker.reading import Number, fields, listed, mapping, one_of, rational, require, step

Costs = list[list[Number | None]]  # by column and symbol; None bars the symbol

_COSTS = "costs"  # their name in the file
_POLYTOPES = ("projection", "Q", "U", "U-repaired", "S")
_POLYTOPES_SINCE_VERSION_2 = ("cuts", "code")

# For each formulation with the projection Q̄: how to read a point, and the constraints that tie it to f.
_FORMULATIONS = {
    "Q": (lifts.member_of_q_or_s, f"eq5_{INDEX}_f_{INDEX}_{INDEX}"),
    "S": (lifts.member_of_q_or_s, f"eq5_{INDEX}(?:s[0-9]+)?_f_{INDEX}_{INDEX}"),
    "U-repaired": (lifts.member_of_repaired_u, f"eq7_{INDEX}_{INDEX}_{INDEX}"),
}


class Relaxation(NamedTuple):
    """The matrix over whose Q̄ the LP was solved: H, and below it any redundant checks."""

    code: Term
    description: str
    rows: list[Pairs]
    combinations: Term = "[::]"


def translate(translation: Translation, document: dict[str, Any]) -> None:
    fields(document, "format", "version", "name", "ring", "H", "costs", "polytope", "status", "evidence")
    polytopes = _POLYTOPES + (_POLYTOPES_SINCE_VERSION_2 if document["version"] >= 2 else ())
    polytope = one_of(document["polytope"], polytopes, "polytope")
    if polytope == "U":
        translation.not_checked.append("a decoding over U as printed, which may be larger than Q")
        return
    statuses = ("optimal", "infeasible", "undecided") if polytope == "code" else ("optimal", "infeasible")
    status = one_of(document["status"], statuses, "status")
    with step("costs"):
        costs = _state_costs(translation, document["costs"])
    translation.result |= {"status": status, "objective": None, "f": None, "codeword": None}
    translation.not_checked.append("which optimum was chosen in a tie")
    with step(status):
        if polytope == "code" and "exhaustive" in mapping(document["evidence"]):
            _translate_exhaustive(translation, costs, status, document["evidence"])
        elif polytope == "code":
            _translate_search(translation, costs, status, document["evidence"])
        else:
            _translate_lp(translation, costs, polytope, status, document["evidence"])


def _state_costs(translation: Translation, document: Any) -> Costs:
    costs = [[None if cost is None else rational(cost) for cost in listed(line)] for line in listed(document)]
    lines = (
        terms.sequence("Barred" if cost is None else f"Cost {terms.fraction(cost)}" for cost in line)
        for line in costs
    )
    translation.costs = document
    comment = "A line for each column, with the cost of each symbol from 0. a # b is the fraction a/b."
    translation.state(_COSTS, "seq (seq price)", terms.lines(lines), comment)
    return costs


def _scale(translation: Translation, costs: Costs, *others: Number) -> int:
    return forms.scale_for(translation, [*others, *(cost for line in costs for cost in line if cost)])


def _translate_lp(translation: Translation, costs: Costs, polytope: str, status: str, evidence: Any) -> None:
    relaxation = Relaxation(CODE, "the projection of Q", translation.subject.rows)
    if polytope == "cuts":
        checks, evidence = fields(evidence, "checks", "projection")
        relaxation = _with_checks(translation, [read_pairs(check) for check in listed(checks)])
    fields(evidence, *(["objective", "point", "bound"] if status == "optimal" else ["bound"]))
    if polytope in _FORMULATIONS:
        read_member, pattern = _FORMULATIONS[polytope]
        parts = forms.negated(forms.parts_in_multipliers(evidence["bound"], pattern))
    else:
        read_member, parts = lifts.member_of_projection, forms.read_parts(evidence["bound"])

    objective = rational(evidence["objective"]) if status == "optimal" else 0
    scale = _scale(translation, costs, objective, *forms.values_of(parts))
    written_parts = _parts_on(translation, relaxation, parts, scale)
    split = terms.applied("SplitProof", scale, written_parts)
    if status == "infeasible":
        translation.claim(
            "no_point",
            f"there is no point in {_domain(translation, relaxation)}",
            terms.applied("lp_infeasible", relaxation.code, _COSTS),
            by_test("infeasible_test_sound", relaxation.code, _COSTS, split),
        )
        return

    f, member = read_member(translation, evidence["point"])
    _claim_optimum(translation, relaxation, f, objective, [member, split])
    if (word := _word_at(translation.subject, f)) is not None:
        # The bound of the LP is a tree of one leaf, which takes each part once.
        leaf = translate_trees.Leaf(1, [(number, 1) for number in range(1, len(parts) + 1)])
        pool = terms.applied("Pool", relaxation.combinations, written_parts)
        search = terms.applied(
            "SearchProof", scale, pool, translate_trees.tree(translation, [leaf], forms.BY_SYMBOL)
        )
        _claim_codeword(translation, word, objective, scale)
        _claim_none_costs_less(translation, objective, search)


def _domain(translation: Translation, relaxation: Relaxation) -> str:
    """The points that Statements.v calls feasible, in words."""
    used = {column for row in relaxation.rows for column, _ in row}
    has_zero_column = len(used) < translation.subject.length
    simplices = " (each zero column in its simplex)" if has_zero_column else ""
    return relaxation.description + simplices + _unbarred(translation)


def _unbarred(translation: Translation) -> str:
    return " with no barred symbol" if any(None in line for line in translation.costs) else ""


def _parts_on(translation: Translation, relaxation: Relaxation, parts: Parts, scale: int) -> Term:
    rows = dict(enumerate(relaxation.rows, 1))
    written = (
        forms.part(translation, number, rows.get(number, []), form, scale, forms.BY_SYMBOL)
        for number, form in parts.items()
    )
    return translation.evidence_list("part", written)


def _with_checks(translation: Translation, combinations: list[Pairs]) -> Relaxation:
    written = translate_trees.combinations(translation, combinations)
    checks = [_combined(translation.subject, combination) for combination in combinations]
    name = translation.state("more_checks", "seq (seq (Z * Z))", sparse_rows(checks), "Further rows for H.")
    translation.claim(
        "checks_hold",
        f"every codeword satisfies the redundant checks ({len(checks):,} of them)",
        terms.applied("checks_are_redundant", CODE, name),
        by_test("redundancy_test_sound", CODE, name, written),
    )
    code = terms.applied("with_checks", CODE, name)
    return Relaxation(
        code, "the projection of Q under those checks", translation.subject.rows + checks, written
    )


def _combined(subject: Subject, combination: Pairs) -> Pairs:
    entries: dict[int, int] = defaultdict(int)
    for row, factor in combination:
        for column, entry in subject.row(row):
            entries[column] = subject.plus(entries[column], subject.times(entry, factor))
    return [(column, entry) for column, entry in sorted(entries.items()) if entry]


def _claim_optimum(
    translation: Translation, relaxation: Relaxation, f: Form, objective: Number, proofs: list[Term]
) -> None:
    lines = _lines_of(translation, f)
    comment = "A line for each column, with its f for each symbol from 1."
    written = terms.lines(terms.sequence(map(terms.fraction, line)) for line in lines)
    point = translation.state("optimum", "seq (seq fraction)", written, comment)
    arguments = relaxation.code, _COSTS, point, terms.fraction(objective)
    translation.claim(
        "least_cost_of_a_point",
        f"the least cost over {_domain(translation, relaxation)} is {objective}, and the point f has it",
        terms.applied("lp_optimum", *arguments),
        by_test("optimum_test_sound", *arguments, *proofs),
    )
    translation.result |= {"objective": str(objective), "f": [str(share) for line in lines for share in line]}


def _lines_of(translation: Translation, f: Form) -> list[list[Number]]:
    q, length = translation.subject.q, translation.subject.length
    translation.budget.spend(length * q * q)
    return [[f.get((column, symbol), 0) for symbol in range(1, q)] for column in range(1, length + 1)]


def _word_at(subject: Subject, f: Form) -> list[int] | None:
    """The word whose indicator vector is f, if there is one."""
    symbols = dict(f.keys())
    if len(symbols) < len(f) or any(share != 1 for share in f.values()):
        return None
    return [symbols.get(column, 0) for column in range(1, subject.length + 1)]


def _claim_codeword(translation: Translation, word: list[int], cost: Number, scale: int) -> None:
    name = translation.state("decoded_word", "seq Z", terms.integers(word), "The symbols of a word.")
    arguments = CODE, _COSTS, name, terms.fraction(cost)
    translation.claim(
        "cost_of_the_word",
        f"the codeword {word} costs {cost}",
        terms.applied("codeword_costs", *arguments),
        by_test("word_cost_test_sound", *arguments, scale),
    )
    translation.result["codeword"] = word


def _claim_none_costs_less(translation: Translation, bound: Number, search: Term) -> None:
    arguments = CODE, _COSTS, terms.fraction(bound)
    translation.claim(
        "least_cost_of_a_codeword",
        f"no codeword{_unbarred(translation)} costs less than {bound}",
        terms.applied("no_codeword_costs_less", *arguments),
        by_test("search_test_sound", *arguments, search),
    )


def _translate_search(translation: Translation, costs: Costs, status: str, evidence: Any) -> None:
    lower, codeword, inequalities, nodes = fields(evidence, "lower", "codeword", "inequalities", "nodes")
    lower = rational(lower)
    scale = _scale(translation, costs, lower)
    pool = translate_trees.pool(translation, translate_trees.read_inequalities(inequalities), forms.BY_SYMBOL)
    root = translate_trees.tree(translation, translate_trees.read_nodes(nodes), forms.BY_SYMBOL)
    search = terms.applied("SearchProof", scale, pool, root)
    if status == "infeasible":
        translation.claim(
            "no_codeword",
            "every codeword has a symbol that is barred",
            terms.applied("every_codeword_is_barred", CODE, _COSTS),
            by_test("barred_test_sound", CODE, _COSTS, terms.fraction(lower), search),
        )
        return

    _claim_best_word(translation, costs, status, codeword, lower)
    _claim_none_costs_less(translation, lower, search)
    if status == "undecided":
        translation.result["lower"] = str(lower)
        translation.decided = False


def _translate_exhaustive(translation: Translation, costs: Costs, status: str, evidence: Any) -> None:
    lower, codeword, exhaustive = fields(evidence, "lower", "codeword", "exhaustive")
    translate_trees.leave_out_exhaustive(translation, exhaustive)
    translation.result["status"] = "undecided"
    if status != "infeasible":
        _claim_best_word(translation, costs, status, codeword, rational(lower))


def _claim_best_word(
    translation: Translation, costs: Costs, status: str, codeword: Any, lower: Number
) -> None:
    """The codeword that a search found. If it is called optimal, it must cost just the lower bound."""
    if codeword is None:
        require(status == "undecided", "there is no codeword")
        return
    word = read_integers(codeword)
    cost = lower if status == "optimal" else _cost_of(costs, word)
    _claim_codeword(translation, word, cost, _scale(translation, costs, lower))
    indicator: Form = dict.fromkeys(enumerate(word, 1), 1)
    f = [str(share) for line in _lines_of(translation, indicator) for share in line]
    translation.result |= {"objective": str(cost), "f": f}


def _cost_of(costs: Costs, word: list[int]) -> Number:
    """What the word would cost. Whether it has the right length and symbols is for Coq to say."""
    prices = (line[symbol] for line, symbol in zip(costs, word, strict=False) if 0 <= symbol < len(line))
    cost = sum(price or 0 for price in prices)
    require(
        max(abs(cost.numerator), cost.denominator) < 10**MAX_DIGITS, f"a cost has over {MAX_DIGITS:,} digits"
    )
    return cost
