"""Whatever is printed as checked by Coq is what Coq saw.

A stand-in for Coq keeps the file and gives a set answer. The file is read back here, and compared with the
certificate and with claims that are written by hand. That Coq accepts these files is in test_forgeries.py.
"""

import ast
import json
import re
import subprocess
from fractions import Fraction
from itertools import chain, product
from types import SimpleNamespace

import pytest

from lpverify import InputError, LimitExceeded, LpverifyError, ProofError
from lpverify.certificates.coq import coq_replay, terms
from lpverify.certificates.verify import verify_all_with_coq, verify_with_coq
from tests.certificates.coq import certificates as true
from tests.certificates.coq.certificates import changed
from tests.checker.by_hand import check_certificate, sum_mod, tables, triangular

CLOSED = "Closed under the global context\n"


@pytest.fixture(autouse=True)
def coq(monkeypatch):
    def compile_(file):
        stand_in.saw = file.read_text("utf-8")
        return subprocess.CompletedProcess([], *stand_in.answer(stand_in.saw))

    stand_in = SimpleNamespace(compile=compile_, answer=lambda text: (0, CLOSED, ""), folder="cache")
    monkeypatch.setattr(coq_replay, "built_library", lambda: stand_in)
    return stand_in


def verified(document, **options):
    return verify_with_coq(json.dumps(document), **options)


def value_of(term):
    """The value of a term of Coq that is made of lists, pairs, integers, fractions and prices."""
    term = re.sub(r"\((\S+) # (\w+)\)", r"Fraction(\1, \2)", term.replace("Cost ", ""))
    term = (
        term.replace("[::", "[").replace(";", ",").replace("Barred", "None").replace("(flatten ", "flatten(")
    )
    return _evaluated(ast.parse(term.strip(), mode="eval").body)


def _evaluated(node):
    if isinstance(node, ast.List):
        return [_evaluated(item) for item in node.elts]
    if isinstance(node, ast.Call):
        function = {"Fraction": Fraction, "flatten": lambda lists: list(chain(*lists))}[node.func.id]
        return function(*map(_evaluated, node.args))
    return ast.literal_eval(node)


def read_back(text):
    """The values that the claims speak of, and the claims of the conclusion as (comment, statement)."""
    head = text.partition("End Certificate1.")[0]
    values = {
        name: value_of(term) for name, term in re.findall(r"Definition (\w+) : seq .* :=([^.]*)\.", head)
    }
    values["length"] = int(re.search(r"code_length := (\d+);", head)[1])
    found = re.findall(r"\(\* (.*) \*\)\nDefinition (claim_\w+) : Prop := (.*)\.", head)
    claims = {name: (comment, statement) for comment, name, statement in found}
    in_conclusion = re.search(r"Definition all_claims : Prop :=([^.]*)\.", head)[1].split("/\\")
    return values, [claims[name.strip()] for name in in_conclusion]


def verdict(claim, word="certified", evidence=None):
    return check_certificate(4, [[1, 2]], claim, evidence or {}, word)


def with_claim(document, claim, word):
    return changed(document, "claims", claim, {"verdict": word, "evidence": {}})


def by_exhaustion(document, version, method):
    if "trees" in document:
        kept = {key: document[key] for key in ("format", "name", "ring", "H", "lower", "codeword")}
        return kept | {"version": version, "exhaustive": {"method": method}}
    evidence = {key: document["evidence"][key] for key in ("lower", "codeword")}
    return document | {"version": version, "evidence": evidence | {"exhaustive": {"method": method}}}


def example(document, claims, keys, *not_checked, decided=True, **values):
    return document, claims, keys | {"decided": decided, "not_checked": list(not_checked)}, values


def of_check(document, claim, word, meaning, statement, theorem, *not_checked, **undecided):
    kind = {"certified": "theorem", "refuted": "witness"}[word]
    entry = {"verdict": word, "evidence": kind, "basis": f"Coq proved that {meaning}", "theorems": [theorem]}
    keys = {"claims": {claim: entry, **undecided}, "certified_lists": []}
    claims = [(f"{claim} {word}: {meaning}", statement)]
    return example(document, claims, keys, *not_checked, 'all under "computed"', decided=not undecided)


def decoded(status, objective=None, f=None, codeword=None, **more):
    return {"status": status, "objective": objective, "f": f and f.split(), "codeword": codeword, **more}


def hamming(lower, upper, codeword):
    return {"hamming": {"lower": lower, "upper": upper, "codeword": codeword}}


def bounds(lower, upper):
    return {"bounds": {"max_fractional": [lower, upper]}, "corrects": 1, "fails": None}


def none_less(bound, term, condition=""):
    return f"no codeword{condition} costs less than {bound}", f"no_codeword_costs_less the_code costs {term}"


def word_costs(word, cost, term):
    return f"the codeword {word} costs {cost}", f"codeword_costs the_code costs decoded_word {term}"


def at_least(weight, remark=""):
    meaning = f"every nonzero codeword has a Hamming weight of at least {weight}{remark}"
    return meaning, f"minimum_distance_at_least the_code {weight}"


def light(weight, support):
    meaning = f"a nonzero codeword has weight {weight}; as column:symbol it is {support}"
    return meaning, f"nonzero_codeword the_code light_word {weight}"


def left_out(method):
    return f"the lower bound, which is proved by {method} (`--method tree` gives a proof that Coq checks)"


TIE = "which optimum was chosen in a tie"
HALF = Fraction(1, 2)
SAME_AS_Q = "U as printed has the same projection as Q", "u_is_q printed the_code", "u_equals_q_iff_caps"
OUTSIDE = "some point of U as printed projects outside the projection of Q"
LARGER = OUTSIDE, "u_is_larger_than_q printed the_code", "q_bound"
FLOW = "Proposition III.1 holds over every finite ring, if the products of k add up to 0 (Σ α·k_α = 0)"
NOTHING = {"verdict": "undecided", "evidence": None, "basis": "nothing is shown", "theorems": []}
WORD_110 = word_costs([1, 1, 0], -1, "((-1) # 1)")
AT_LEAST_3 = "the max-fractional distance is at least 3", "max_fractional_distance_at_least the_code (3 # 1)"
CORRECTS = (
    "on the symmetric channel with no column punctured, "
    "after any 1 or fewer symbol errors the word sent is the only optimum",
    "corrects_errors the_code 1",
)
FROM_A_VERTEX = changed(true.WITNESS, "claims", "u-equals-q", "evidence", "list", "U")
UNDECIDED = changed(true.STOPPED, "evidence", "lower", "-5/2")

# fmt: off
EXAMPLES = {
    "caps": of_check(true.CAPS, "u-equals-q", "certified", *SAME_AS_Q),
    "witness": of_check(true.WITNESS, "u-equals-q", "refuted", *LARGER),
    "a witness from a list": of_check(
        FROM_A_VERTEX | {"version": 3, "lists": {"U": {}}}, "u-equals-q", "refuted", *LARGER,
        "the lists of vertices",
    ),
    "a remark and a list": of_check(
        with_claim(true.CAPS, "size-bounds", "certified") | {"vertices": {}}, "u-equals-q", "certified",
        *SAME_AS_Q, "the remark size-bounds", "the lists of vertices",
    ),
    "undecided": of_check(
        with_claim(true.CAPS, "s-equals-q", "undecided"), "u-equals-q", "certified", *SAME_AS_Q,
        "s-equals-q, which is undecided", **{"s-equals-q": NOTHING},
    ),
    "repaired": of_check(
        verdict("u-repaired-equals-q"), "u-repaired-equals-q", "certified",
        "U with (11) repaired has the same projection as Q", "u_is_q repaired the_code",
        "u_repaired_equals_q",
    ),
    "flow": of_check(
        verdict("flow-decomposition"), "flow-decomposition", "certified",
        FLOW, "flow_decomposition_statement", "flow_decomposition",
    ),
    "cascade": of_check(
        verdict("cascade-code"), "cascade-code", "certified",
        "the cascade of each row has the words of that row", "cascade_has_the_code the_code", "cascade_code",
    ),
    "S denied": of_check(
        verdict("s-equals-q", "refuted"), "s-equals-q", "refuted",
        "it is false that S has the same projection as Q", "not (s_is_q the_code)", "s_equals_q",
    ),
    "fractional": example(
        true.FRACTIONAL,
        [("the least cost over the projection of Q is -1, and the point f has it",
          "lp_optimum the_code costs optimum ((-1) # 1)")],
        decoded("optimal", "-1", "1 1/2 1/2 1/2 0"), TIE, optimum=[[1], [HALF], [HALF], [HALF], [0]],
    ),
    "infeasible": example(
        true.INFEASIBLE,
        [("there is no point in the projection of Q with no barred symbol", "lp_infeasible the_code costs")],
        decoded("infeasible"), TIE,
    ),
    "cuts": example(
        true.CUTS,
        [("every codeword satisfies the redundant checks (1 of them)",
          "checks_are_redundant the_code more_checks"),
         ("the least cost over the projection of Q under those checks (each zero column in its simplex) "
          "is -1/3, and the point f has it",
          "lp_optimum (with_checks the_code more_checks) costs optimum ((-1) # 3)"),
         word_costs([0, 0, 1, 0, 0], "-1/3", "((-1) # 3)"), none_less("-1/3", "((-1) # 3)")],
        decoded("optimal", "-1/3", "0 0 1 0 0", [0, 0, 1, 0, 0]), TIE,
        more_checks=[[(4, 1)]], optimum=[[0], [0], [1], [0], [0]], decoded_word=[0, 0, 1, 0, 0],
    ),
    "search": example(
        changed(true.SEARCH, "costs", 2, 1, None),
        [WORD_110, none_less(-1, "((-1) # 1)", " with no barred symbol")],
        decoded("optimal", "-1", "1 1 0", [1, 1, 0]), TIE, decoded_word=[1, 1, 0],
    ),
    "stopped": example(
        UNDECIDED, [WORD_110, none_less("-5/2", "((-5) # 2)")],
        decoded("undecided", "-1", "1 1 0", [1, 1, 0], lower="-5/2"), TIE,
        decided=False, decoded_word=[1, 1, 0],
    ),
    "a cost that is too low": example(
        changed(true.SEARCH, "evidence", "lower", "-2"),
        [word_costs([1, 1, 0], -2, "((-2) # 1)"), none_less(-2, "((-2) # 1)")],
        decoded("optimal", "-2", "1 1 0", [1, 1, 0]), TIE, decoded_word=[1, 1, 0],
    ),
    "symbols with no cost": example(
        changed(UNDECIDED, "evidence", "codeword", [-1, 2, 1]) | {"costs": [["0", "7"]] * 2 + [["0", None]]},
        [word_costs([-1, 2, 1], 0, "(0 # 1)"), none_less("-5/2", "((-5) # 2)", " with no barred symbol")],
        decoded("undecided", "0", "0 0 1", [-1, 2, 1], lower="-5/2"), TIE,
        decided=False, decoded_word=[-1, 2, 1],
    ),
    "two symbols in a column": example(
        true.decoding(3, [[1]], [["0", "1", "2"]], "projection", "optimal",
                      {"objective": "3", "point": {"kept": true.ones(1, 2), "lift": []}, "bound": {}}),
        [("the least cost over the projection of Q is 3, and the point f has it",
          "lp_optimum the_code costs optimum (3 # 1)")],
        decoded("optimal", "3", "1 1"), TIE, optimum=[[1, 1]],
    ),
    "stopped with no word": example(
        changed(UNDECIDED, "evidence", "codeword", None), [none_less("-5/2", "((-5) # 2)")],
        decoded("undecided", lower="-5/2"), TIE, decided=False,
    ),
    "barred": example(
        true.BARRED,
        [("every codeword has a symbol that is barred", "every_codeword_is_barred the_code costs")],
        decoded("infeasible"), TIE,
    ),
    "a decoding by the trellis": example(
        by_exhaustion(true.SEARCH, 3, "trellis"), [WORD_110], decoded("undecided", "-1", "1 1 0", [1, 1, 0]),
        TIE, left_out("the trellis of syndromes"), decided=False, decoded_word=[1, 1, 0],
    ),
    "checks on rows that H lacks": example(
        changed(true.INFEASIBLE | {"polytope": "cuts"}, "evidence",
                {"checks": [[[0, 1]], [[2, 1]]], "projection": true.INFEASIBLE["evidence"]}),
        [("every codeword satisfies the redundant checks (2 of them)",
          "checks_are_redundant the_code more_checks"),
         ("there is no point in the projection of Q under those checks with no barred symbol",
          "lp_infeasible (with_checks the_code more_checks) costs")],
        decoded("infeasible"), TIE, more_checks=[[], []],
    ),
    "a distance": example(
        true.SUPPORTS, [at_least(3), light(3, "1:1 2:2 3:2")], hamming(3, 3, [1, 2, 2]), light_word=[1, 2, 2]
    ),
    "a gap": example(
        true.SUPPORTS | {"lower": 1, "codeword": [2, 0, 1]}, [at_least(1), light(2, "1:2 3:1")],
        hamming(1, 2, [2, 0, 1]), decided=False, light_word=[2, 0, 1],
    ),
    "no word was found": example(
        true.SUPPORTS | {"codeword": None}, [at_least(3)], hamming(3, None, None), decided=False
    ),
    "no word but zero": example(
        true.SUPPORTS | {"lower": 4, "codeword": None}, [at_least(4, ", so the code has no word but zero")],
        hamming(None, None, None),
    ),
    "a distance by all words": example(
        by_exhaustion(true.SUPPORTS, 2, "words"), [light(3, "1:1 2:2 3:2")], hamming(1, 3, [1, 2, 2]),
        left_out("walking all codewords"), decided=False, light_word=[1, 2, 2],
    ),
    "both bounds": example(
        true.ATTAINED,
        [AT_LEAST_3,
         ("the max-fractional distance is at most 3", "max_fractional_distance_at_most the_code (3 # 1)"),
         CORRECTS],
        bounds("3", "3"), "the pseudodistance",
    ),
    "a lower bound, and more": example(
        true.GUARANTEE | {"claims": true.GUARANTEE["claims"] | {"fractional": {}, "failures": [{}]}},
        [AT_LEAST_3, CORRECTS], bounds("3", "infinite"), "the pseudodistance", "the fractional distance",
        "the patterns of errors on which the decoder fails", decided=False,
    ),
    "infinite": example(
        true.INFINITE | {"version": 2},
        [("the polytope has no point but zero, so the max-fractional distance is infinite",
          "polytope_is_zero the_code"), CORRECTS],
        bounds("infinite", "infinite"), "the pseudodistance",
    ),
}
# fmt: on


@pytest.mark.parametrize(("document", "claims", "keys", "values"), EXAMPLES.values(), ids=EXAMPLES)
def test_the_file_the_lines_and_the_keys_say_the_same(document, claims, keys, values, coq, tmp_path):
    [result] = verify_all_with_coq(true.written(tmp_path, document))
    ring, matrix = document["ring"], document["H"]
    values = values | {"addition": ring["add"], "multiplication": ring["mul"], "length": matrix["length"]}
    values["rows_of_H"] = [[tuple(pair) for pair in row] for row in matrix["rows"]]
    if "costs" in document:
        values["costs"] = [[cost and Fraction(cost) for cost in line] for line in document["costs"]]
    claims = [("the two tables are those of a ring with 1", "tables_form_a_ring the_code"), *claims]
    assert read_back(coq.saw) == (values, claims)

    lines = result.pop("statement")
    rest = ["not checked by Coq: " + "; ".join(keys["not_checked"])] if keys["not_checked"] else []
    proved = lines[lines.index("proved in Coq, from no assumption:") + 1 :]
    assert proved == [f"  {meaning}" for meaning, _ in claims] + rest
    common = {"file": str(tmp_path / "x.cert.json"), "name": document["name"], "accepted": True, "claims": {}}
    assert result == common | keys | {"checked_by": "coq", "exit_status": 0 if keys["decided"] else 3}


def test_the_ring_the_matrix_and_the_costs_are_readable():
    assert verified(changed(true.SEARCH, "costs", 2, [None, "10/4"]))["statement"][1:10] == [
        "  + [[0, 1], [1, 0]]",
        "  * [[0, 0], [0, 1]]",
        "  the elements are the integers modulo 2",
        "H with 1 row and 3 columns, as column:entry",
        "  1:1 2:1 3:1",
        "costs of the symbols 0 to 1, by column",
        "  1: 0 -3",
        "  2: 0 2",
        "  3: barred 5/2",
    ]


@pytest.mark.parametrize(
    ("length", "full", "is_printed"), [(200, False, True), (201, False, False), (201, True, True)]
)
def test_many_costs_are_printed_only_in_full(length, full, is_printed):
    document = changed(true.BARRED, "H", "length", length) | {"costs": [["0", "7"]] * length}
    lines = verified(document, full=full)["statement"]
    assert (f"  {length}: 0 7" in lines) == is_printed
    assert any(line.startswith("costs SHA-256") for line in lines) != is_printed


def test_a_cost_may_have_4000_digits():
    assert (
        verified(true.STOPPED | {"costs": [["0", "9" * 4000], ["0", "0"], ["0", "0"]]})["objective"]
        == "9" * 4000
    )


def polynomials(modulus, degree, next_power):
    """The ring in which a^degree has these coefficients. The constant comes last."""

    def times(x, y):
        result = [0] * degree
        for digit in x:
            top, *shifted = *result, 0
            result = [
                (s + top * p + digit * b) % modulus for s, p, b in zip(shifted, next_power, y, strict=True)
            ]
        return tuple(result)

    return tables(list(product(range(modulus), repeat=degree)), sum_mod(modulus), times)


LEGENDS = {
    "the elements are polynomials modulo 2 with a^2 = a+1: 0 is 0, 1 is 1, 2 is a, 3 is a+1": (
        polynomials(2, 2, [1, 1])
    ),
    "the elements are polynomials modulo 3 with a^3 = a+2: "
    "1 is 1, 3 is a, 9 is a^2, and the others are their sums": (polynomials(3, 3, [0, 1, 2])),
    "the elements are the integers modulo 3: 0 is 0, 1 is 2, 2 is 1": (
        tables([0, 2, 1], lambda a, b: (a + b) % 3, lambda a, b: a * b % 3)
    ),
    "the elements are polynomials modulo 3 with a^2 = 2: "
    "0 is 0, 1 is 1, 2 is 2, 3 is a, 4 is a+1, 5 is a+2, 6 is 2a, 7 is 2a+1, 8 is 2a+2": polynomials(
        3, 2, [0, 2]
    ),
    "the element 5 is the identity": triangular(),
}


@pytest.mark.parametrize(("legend", "ring"), LEGENDS.items())
def test_the_legend_comes_from_the_tables(legend, ring, coq):
    assert verified(check_certificate(ring, [[1]], "s-equals-q", {}))["statement"][3] == f"  {legend}"
    assert legend in coq.saw


@pytest.mark.parametrize(
    ("add", "mul"),
    [
        ([[0, 1], [1, 0]], [[0, 0], [0, 0]]),
        ([[0, 1], [1, 0]], [[0, 1, 9], [0, 1]]),
        (
            [[0, 1, 2, 3], [1, 0, 3, 2], [2, 3, 0, 1], [3, 2, 1, 0]],
            [[0, 0, 0, 0], [0, 1, 2, 3], [0, 2, 9, 1], [0, 3, 1, 2]],
        ),
    ],
)
def test_tables_that_are_no_ring_are_left_to_coq(add, mul, coq):
    coq.answer = error_at("Theorem claim_ring_axioms_")
    document = verdict("s-equals-q") | {"ring": {"name": "", "add": add, "mul": mul}}
    with pytest.raises(ProofError, match="the two tables are those of a ring"):
        verified(changed(document, "H", "rows", [[[1, 1]]]))


@pytest.mark.parametrize("count", [0, 400, 401, 1000])
def test_long_lists_and_numbers_keep_their_values(count):
    numbers = [(-3) ** k for k in range(count)]
    assert value_of(terms.integers(numbers)) == numbers


@pytest.mark.parametrize(
    ("document", "reason"),
    [
        (changed(true.CAPS, "H", "rows", 1, [[1, 1], [1, 3]]), "H: row 2: .* from 2 to 1, but found 1"),
        (changed(true.CAPS, "H", "rows", 0, [[2, 1]]), "H: row 1: .* from 1 to 1, but found 2"),
        (changed(true.CAPS, "H", "rows", 0, [[-4, 1]]), "but found -4"),
        (changed(true.CAPS, "H", "rows", 0, [[1, 6]]), "from 1 to 5, but found 6"),
        (changed(true.CAPS, "H", "rows", 0, [[1, 0]]), "from 1 to 5, but found 0"),
        (changed(true.CAPS, "H", "rows", []), "there is no row"),
        (changed(true.CAPS, "H", "length", 0), "from 1, but found 0"),
        (changed(true.CAPS, "ring", "add", 0, 0, "0"), 'ring: expected an integer, but found "0"'),
        ({}, "this is no certificate"),
        (true.CAPS | {"version": 0}, "version: "),
        (true.CAPS | {"version": 4}, "needs a later lpverify"),
        (true.SEARCH | {"version": 4}, "needs a later lpverify"),
        (true.EVEN | {"version": 3}, "needs a later lpverify"),
        (true.GUARANTEE | {"version": 3}, "needs a later lpverify"),
        (verdict("s-equals-q", "likely"), "unknown verdict"),
        (true.EVEN | {"upper": 4}, '"upper" does not belong'),
        (true.SEARCH | {"objective": "4"}, '"objective" does not belong'),
        (changed(true.INFEASIBLE, "evidence", "objective", "4"), '"objective" does not belong'),
        (by_exhaustion(true.SEARCH, 3, "words") | {"polytope": "Q"}, "expected exactly the keys objective"),
        (true.SEARCH | {"version": 1}, "unknown polytope"),
        (true.FRACTIONAL | {"status": "undecided"}, "unknown status"),
        (changed(true.SEARCH, "evidence", "codeword", None), "there is no codeword"),
        (changed(true.GUARANTEE, "claims", "max_fractional", 1, "3"), "no point attains the upper bound"),
        (true.STOPPED | {"costs": [["0", "-5" + "0" * 3999]] * 3}, "a cost has over 4,000 digits"),
        (changed(true.GUARANTEE, "claims", "corrects", -1), "from 0, but found -1"),
    ],
)
def test_what_could_mislead_a_reader_is_rejected(document, reason):
    with pytest.raises(ProofError, match=reason):
        verified(document)


@pytest.mark.parametrize(
    ("document", "held"),
    [
        (verdict("size-bounds"), "the remark size-bounds"),
        (true.FRACTIONAL | {"polytope": "U"}, "a decoding over U as printed"),
        (by_exhaustion(true.BARRED, 3, "words"), "walking all codewords"),
        ({"format": "lpverify-facets"}, "a list of facets"),
    ],
)
def test_the_ring_alone_is_no_result(document, held):
    with pytest.raises(LpverifyError, match=f"Coq checks nothing in this certificate.*{held}"):
        verified(document)


def error_at(start, message="Error: no."):
    def answer(text):
        line = text[: text.index(start)].count("\n") + 1
        return 1, "", f'File "./Replay.v", line {line}, characters 0-4:\n{message}\n'

    return answer


@pytest.mark.parametrize(
    ("answer", "status", "error"),
    [
        (error_at("Theorem claim_attained_"), 1, "this claim: the max-fractional distance is at most 3"),
        (error_at("Theorem claim_attained_", "Error: Stack overflow."), 3, "had decided: Stack overflow"),
        (error_at("Definition evidence_1"), 3, "before it had decided: no"),
        (lambda text: (-9, CLOSED, ""), 3, "Coq ended with the status -9"),
        (lambda text: (0, "Axioms:\n" + CLOSED, ""), 3, "rests on assumptions"),
    ],
)
def test_only_a_closed_proof_is_accepted(answer, status, error, coq, tmp_path):
    coq.answer = answer
    [result] = verify_all_with_coq(true.written(tmp_path, true.ATTAINED))
    assert (result["accepted"], result["exit_status"], result["claims"]) == (False, status, {})
    assert error in result["error"]
    assert "bounds" not in result


def test_what_never_reaches_coq(tmp_path):
    with pytest.raises(InputError, match="not valid JSON"):
        verify_with_coq("{")
    with pytest.raises(LimitExceeded, match="--max-replay") as error:
        verified(changed(true.CAPS, "H", "length", 1000), max_steps=700)
    assert error.value.limit == 7
    assert error.value.size == 1002  # 100 steps a column and 4 · 6² for the ring, rounded up
    empty, missing = verify_all_with_coq([tmp_path, tmp_path / "missing"])
    assert empty["error"] == "cannot be read: the folder holds no *.cert.json"
    assert missing["error"] == "cannot be read: No such file or directory"


def test_the_kept_files_are_what_coq_saw(coq, tmp_path):
    result = verified(true.SEARCH, keep=tmp_path)
    assert result["coq_file"] == str(tmp_path / "Certificate1.v")
    assert result["coq_file"] in result["statement"][-1]
    claims, evidence, conclusion = (
        (tmp_path / f"{name}1.v").read_text("utf-8") for name in ("Certificate", "Evidence", "Conclusion")
    )
    evidence = evidence.removeprefix("Require Certificate1.\n")
    conclusion = conclusion.removeprefix("Require Certificate1 Evidence1.\n")
    modules = (
        f"Module Certificate1.\n{claims}End Certificate1.\nModule Evidence1.\n{evidence}End Evidence1.\n"
    )
    assert coq.saw == f"From LPVerify Require Checker.\n{modules}{conclusion}"
    assert coq.saw.endswith(
        "Definition all_claims_hold : Certificate1.all_claims := Evidence1.all_claims_hold.\n"
        "Print Assumptions all_claims_hold.\n"
    )
