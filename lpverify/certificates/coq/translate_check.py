"""Translates a certificate of `check`: the verdicts of the paper's five theorems."""

from typing import Any, NamedTuple

from lpverify.certificates.coq import forms, terms
from lpverify.certificates.coq.coq_subject import read_integer
from lpverify.certificates.coq.forms import INDEX
from lpverify.certificates.coq.points_of_u import read_blocks, written_blocks, zero_word
from lpverify.certificates.coq.terms import Term
from lpverify.certificates.coq.translation import CODE, Translation, by_test
from lpverify.checker.arithmetic import scaled
from lpverify.checker.reading import (
    Vector,
    fields,
    listed,
    mapping,
    one_of,
    rational,
    step,
    vector,
)


class Theorem(NamedTuple):
    meaning: str
    statement: Term
    proof: str  # of a theorem that needs no evidence
    cited: str  # the statement of Statements.v behind it


_THEOREMS = {
    "u-equals-q": Theorem(
        "U as printed has the same projection as Q", f"(u_is_q printed {CODE})", "", "u_equals_q_iff_caps"
    ),
    "u-repaired-equals-q": Theorem(
        "U with (11) repaired has the same projection as Q",
        f"(u_is_q repaired {CODE})",
        f"exact (@repaired_u_is_q {CODE}).",
        "u_repaired_equals_q",
    ),
    "flow-decomposition": Theorem(
        "Proposition III.1 holds over every finite ring, if the products of k add up to 0 (Σ α·k_α = 0)",
        "flow_decomposition_statement",
        "exact flow_decomposition.",
        "flow_decomposition",
    ),
    "cascade-code": Theorem(
        "the cascade of each row has the words of that row",
        f"(cascade_has_the_code {CODE})",
        f"exact (@cascade_always_has_the_code {CODE}).",
        "cascade_code",
    ),
    "s-equals-q": Theorem(
        "S has the same projection as Q", f"(s_is_q {CODE})", f"exact (@s_is_always_q {CODE}).", "s_equals_q"
    ),
}
_REMARKS = ("composition-set", "implied-bounds", "size-bounds")
_NO_WITNESS = "(Witness 1 [::] [::] (Part 0 [::]) 0)"  # it claims that 0 < 0
_ORIGIN_OF_A_WITNESS = ("list", "generator")  # the vertex or ray that gave it
_VERSIONS_OF_U = {"u-equals-q": "printed", "u-repaired-equals-q": "repaired"}


def translate(translation: Translation, document: dict[str, Any]) -> None:
    results = translation.result["claims"] = {}
    for claim, entry in mapping(document.get("claims")).items():
        if one_of(claim, [*_THEOREMS, *_REMARKS], "claim") in _REMARKS:
            translation.not_checked.append(f"the remark {claim}")
            continue
        with step(claim):
            verdict, evidence = fields(entry, "verdict", "evidence")
            one_of(verdict, ("certified", "refuted", "undecided"), "verdict")
            results[claim] = {"verdict": verdict, **_translate_verdict(translation, claim, verdict, evidence)}
    translation.result["certified_lists"] = []
    if "vertices" in document or document.get("lists"):
        translation.not_checked.append("the lists of vertices")
    translation.not_checked.append('all under "computed"')


def _translate_verdict(translation: Translation, claim: str, verdict: str, evidence: Any) -> dict[str, Any]:
    """Add the claim that the verdict makes. Returns what it rests on."""
    if verdict == "undecided":
        translation.decided = False
        translation.not_checked.append(f"{claim}, which is undecided")
        return {"evidence": None, "basis": "nothing is shown", "theorems": []}
    theorem = _THEOREMS[claim]
    meaning, statement, proof, cited = theorem
    if verdict == "certified" and claim == "u-equals-q":
        proof = by_test("caps_test_sound", CODE, _caps(translation, mapping(evidence)))
    elif verdict == "refuted" and claim in _VERSIONS_OF_U:
        version = _VERSIONS_OF_U[claim]
        meaning, cited = f"some point of U as {version} projects outside the projection of Q", "q_bound"
        statement = terms.applied("u_is_larger_than_q", version, CODE)
        proof = by_test("witness_test_sound", CODE, version, _witness(translation, evidence))
    elif verdict == "refuted":  # the theorem has no exception, so Coq refuses this
        meaning, statement = f"it is false that {theorem.meaning}", terms.applied("not", statement)
    translation.claim(claim.replace("-", "_"), f"{claim} {verdict}: {meaning}", statement, proof)
    kind = "theorem" if verdict == "certified" else "witness"
    return {"evidence": kind, "basis": f"Coq proved that {meaning}", "theorems": [cited]}


def _caps(translation: Translation, evidence: dict[str, Any]) -> Term:
    """The caps of the columns with no unit. All but evidence by theorem gives them as multipliers."""
    caps = []
    for column, proof in mapping(evidence.get("columns", {})).items():
        if "theorem" in evidence:
            upper_parts = forms.read_parts(proof)
        else:
            _, multipliers = fields(proof, "rows", "multipliers")
            upper_parts = forms.parts_in_multipliers(multipliers, f"eq7_{INDEX}_{INDEX}_{INDEX}")
        parts = forms.negated(upper_parts)  # Coq bounds everything from below
        scale = forms.scale_for(translation, forms.values_of(parts))
        written = forms.parts_on_rows(translation, parts, scale)
        caps.append(terms.applied("Cap", forms.read_index(column), scale, written))
    return translation.evidence_list("cap", caps)


def _witness(translation: Translation, evidence: Any) -> Term:
    """A point of U, and an inequality of one row of Q that it breaks."""
    if "point" not in mapping(evidence):
        return _NO_WITNESS
    needed = {key: value for key, value in evidence.items() if key not in _ORIGIN_OF_A_WITNESS}
    point, row, inequality = fields(needed, "point", "row", "inequality")
    left_side, right_side = fields(inequality, "terms", "rhs")
    row, bound = read_integer(row), -rational(right_side)
    broken = forms.negated({row: forms.read_form(left_side)})[row]
    scale = forms.scale_for(translation, [bound, *broken.values()])
    part = forms.part(translation, row, translation.subject.row(row), broken, scale, forms.BY_SYMBOL)
    return translation.evidence(
        "witness", terms.applied("Witness", *_point_of_u(translation, point), part, scaled(bound, scale))
    )


def _point_of_u(translation: Translation, document: Any) -> tuple[int, Term, Term]:
    """The scale of the point, its f, and the blocks of each row. A row not listed holds the zero word."""
    subject = translation.subject
    f_document, listed_rows = fields(document, "f", "rows")
    f = forms.read_point(translation, f_document)
    values: Vector = {}
    for entry in listed(listed_rows):
        values |= vector(fields(entry, "row", "blocks", "values")[2])
    scale = forms.scale_for(translation, [*f.values(), *values.values()])

    translation.budget.spend(subject.length * subject.q)
    vectors = (forms.column_vector(f, column, subject.q, scale) for column in range(1, subject.length + 1))
    blocks = read_blocks(values)
    rows = (
        written_blocks(translation, row, blocks.get(row, zero_word()), scale)
        for row in range(1, len(subject.rows) + 1)
    )
    return scale, translation.evidence_list("seq Z", vectors), translation.evidence_list("seq block", rows)
