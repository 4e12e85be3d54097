"""On seeded damage to true certificates, neither Coq nor the Python checker accepts a false statement."""

import json
from collections import Counter
from random import Random

from lpverify.certificates.coq.coq_files import one_file
from tests.certificates.coq.batch import answers, translation_of
from tests.certificates.coq.certificates import BY_HAND
from tests.certificates.coq.truth import assert_true
from tests.checker.mutations import accepted, mutated

MUTANTS_OF_EACH = 6


def mutants(original, random):
    """Damaged copies that give Coq a file which it has not seen. The others only test the reading of JSON."""
    seen = {one_file(translation_of(original))}
    while len(seen) <= MUTANTS_OF_EACH:
        document = mutated(original, random)
        spares_the_ring = document.get("ring") == original["ring"] or random.random() < 0.2
        translation = translation_of(json.loads(json.dumps(document)))
        if spares_the_ring and translation and one_file(translation) not in seen:
            seen.add(one_file(translation))
            yield document


def test_no_false_statement_is_accepted(library):
    random = Random(0)
    documents = [document for original in BY_HAND.values() for document in mutants(original, random)]
    outcomes = Counter()
    for document, answer in zip(documents, answers(library, documents), strict=True):
        outcomes[answer.outcome] += 1
        if answer.outcome == "accepted":
            assert_true(document, answer.result)
        if result := accepted(document):
            assert_true(document, {"claims": {}} | result)
            assert answer.outcome == "accepted", document
    assert 0 < outcomes["accepted"] < outcomes["refused"]
