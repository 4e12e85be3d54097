"""A certificate on its way to Coq: what it states, and its evidence."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from lpverify.certificates.coq import terms
from lpverify.certificates.coq.coq_subject import Pairs, Subject
from lpverify.certificates.coq.legend import legend
from lpverify.certificates.coq.terms import Term
from lpverify.checker.reading import Budget

CODE = "the_code"
"""The name of the ring and H in the file."""

_CHARACTERS_IN_A_DEFINITION = 20_000  # Coq reads many short definitions faster than one long one
_STEPS_OF_A_COLUMN = 100  # Coq builds several tables with an entry for each


class Claim(NamedTuple):
    """One theorem of the file."""

    name: str
    meaning: str  # the statement in words, which is what `verify --coq` prints
    statement: Term
    proof: str  # tactics


@dataclass
class Translation:
    subject: Subject
    budget: Budget  # for the work that Coq will do, so that no short certificate can keep it busy for ever
    claims: list[Claim] = field(default_factory=list)
    result: dict[str, Any] = field(default_factory=dict)  # the claims again, for programs
    not_checked: list[str] = field(default_factory=list)  # what else the certificate holds
    decided: bool = True
    costs: Any = None  # of a decoding, as the certificate has them
    stated: list[str] = field(default_factory=list)  # the definitions that people read
    pieces: list[str] = field(default_factory=list)  # those of the evidence

    def state(self, name: str, kind: str, value: Term, comment: str) -> Term:
        """Define something that the claims speak of, in the file that people read."""
        self.stated.append(f"(* {comment} *)\nDefinition {name} : {kind} :=\n  {value}.")
        return name

    def claim(self, name: str, meaning: str, statement: Term, proof: str) -> None:
        self.claims.append(Claim(name, meaning, statement.removeprefix("(").removesuffix(")"), proof))

    def evidence(self, kind: str, value: Term) -> Term:
        """Define a piece of evidence, and return its name."""
        name = f"evidence_{len(self.pieces) + 1}"
        self.pieces.append(f"Definition {name} : {kind} := {value}.")
        return name

    def evidence_list(self, kind: str, items: Iterable[Term]) -> Term:
        """Define a list of any length, in pieces."""
        groups: list[list[Term]] = [[]]
        size = 0
        for item in items:
            if size > _CHARACTERS_IN_A_DEFINITION:
                groups.append([])
                size = 0
            groups[-1].append(item)
            size += len(item)
        names = [self.evidence(f"seq ({kind})", terms.lines(group)) for group in groups]
        return names[0] if len(names) == 1 else terms.applied("flatten", terms.sequence(names))

    def passed_test(self, claim: str, test: Term) -> Term:
        """Have Coq run a test of this claim once, and return the name of the fact that it gave true."""
        self.pieces.append(f"Theorem claim_{claim}_tested : is_true {test}. Proof. run_test. Qed.")
        return f"claim_{claim}_tested"


def by_test(theorem: str, *arguments: Term | int) -> str:
    """The proof that applies a theorem of formal/checker, and has Coq run the test that it asks for."""
    return f"refine {terms.applied('@' + theorem, *arguments, '_')}; run_test."


def sparse_rows(rows: Iterable[Pairs]) -> Term:
    return terms.lines(map(terms.pairs, rows))


def begin(subject: Subject, budget: Budget) -> Translation:
    """State the ring and H, and claim the axioms of the ring. Without that, other claims could be vacuous."""
    q = subject.q
    budget.spend(_STEPS_OF_A_COLUMN * subject.length + q * q * (q // 16 + 4 * len(subject.generators)))
    translation = Translation(subject, budget)
    for name, sign, table in (("addition", "+", subject.add), ("multiplication", "times", subject.mul)):
        comment = f"Line a, entry b is a {sign} b. Both count from 0."
        translation.state(name, "seq (seq Z)", terms.lines(map(terms.integers, table)), comment)
    comment = "Each row of H as its pairs (column, nonzero entry). Columns count from 1."
    translation.state("rows_of_H", "seq (seq (Z * Z))", sparse_rows(subject.rows), comment)
    code = (
        "{| add_table := addition; mul_table := multiplication;\n"
        f"     code_length := {terms.integer(subject.length)}; sparse_rows := rows_of_H |}}"
    )
    translation.state(CODE, "code", code, f"The ring and H. In the ring, {legend(subject)}.")
    translation.claim(
        "ring_axioms",
        "the two tables are those of a ring with 1",
        terms.applied("tables_form_a_ring", CODE),
        by_test("ring_test_sound", CODE, subject.one, terms.integers(subject.generators)),
    )
    return translation
