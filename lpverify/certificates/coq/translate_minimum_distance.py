"""Translates a certificate of `distance --hamming`: a codeword, and trees which show that none is lighter."""

from typing import Any

from lpverify.certificates.coq import terms, translate_trees
from lpverify.certificates.coq.coq_subject import read_integer, read_integers, read_pairs, read_table
from lpverify.certificates.coq.terms import Term
from lpverify.certificates.coq.translation import CODE, Translation, by_test
from lpverify.checker.reading import fields, listed, step


def translate(translation: Translation, document: dict[str, Any]) -> None:
    is_exhaustive = "exhaustive" in document
    proof_keys = ["exhaustive"] if is_exhaustive else ["even", "automorphisms", "inequalities", "trees"]
    fields(document, "format", "version", "name", "ring", "H", "lower", "codeword", *proof_keys)
    word = None if document["codeword"] is None else read_integers(document["codeword"])
    lower: int | None = 1  # which needs no proof
    if is_exhaustive:
        translate_trees.leave_out_exhaustive(translation, document["exhaustive"])
    else:
        lower = _claim_none_is_lighter(translation, document)
    upper = None if word is None else _claim_codeword(translation, word)
    translation.result["hamming"] = {"lower": lower, "upper": upper, "codeword": word}
    translation.decided &= lower == upper


def _claim_none_is_lighter(translation: Translation, document: dict[str, Any]) -> int | None:
    """Returns the lower bound, or None if that leaves the code no word but zero."""
    lower = read_integer(document["lower"])
    has_no_word = lower > translation.subject.length
    meaning = f"every nonzero codeword has a Hamming weight of at least {lower}"
    translation.claim(
        "none_is_lighter",
        meaning + (", so the code has no word but zero" if has_no_word else ""),
        terms.applied("minimum_distance_at_least", CODE, lower),
        by_test("hamming_test_sound", CODE, lower, _proof(translation, document)),
    )
    return None if has_no_word else lower


def _claim_codeword(translation: Translation, word: list[int]) -> int:
    """Claim that the word is a nonzero codeword. Returns its weight."""
    weight = len(word) - word.count(0)
    name = translation.state("light_word", "seq Z", terms.integers(word), "The symbols of a word.")
    support = " ".join(f"{column}:{symbol}" for column, symbol in enumerate(word, 1) if symbol)
    translation.claim(
        "one_is_this_light",
        f"a nonzero codeword has weight {weight}; as column:symbol it is {support}",
        terms.applied("nonzero_codeword", CODE, name, weight),
        by_test("weight_test_sound", CODE, name, weight),
    )
    return weight


def _proof(translation: Translation, document: dict[str, Any]) -> Term:
    inequalities = translate_trees.read_inequalities(document["inequalities"])
    stages = []
    for entry in listed(document["trees"]):
        column, nodes = fields(entry, "column", "nodes")
        with step(f"the tree of column {read_integer(column)}"):
            stages.append((column, translate_trees.read_nodes(nodes)))
    view = translate_trees.view_for(
        translation, inequalities, [node for _, nodes in stages for node in nodes]
    )
    written = (
        f"({terms.integer(column)}, {translate_trees.tree(translation, nodes, view)})"
        for column, nodes in stages
    )
    even = document["even"]
    proof = terms.applied(
        "HammingProof",
        "None" if even is None else terms.applied("Some", terms.pairs(read_pairs(even))),
        symmetries(translation, read_table(document["automorphisms"])),
        view,
        translate_trees.pool(translation, inequalities, view),
        translation.evidence_list("Z * tree", list(written)),
    )
    return translation.evidence("hamming_proof", proof)


def symmetries(translation: Translation, permutations: list[list[int]]) -> Term:
    """Permutations of the columns, for formal/checker/Symmetry.v."""
    subject = translation.subject
    translation.budget.spend(len(permutations) * (subject.length + len(subject.rows) ** 2))
    return translation.evidence_list("seq Z", map(terms.integers, permutations))
