"""Break the prover on purpose. Wherever the break matters, the run must not end as if all were well."""

import pytest

from lpverify import ProofError, check, make_case
from lpverify.algebra import row_classes
from lpverify.checker import formulations as checker_formulations
from lpverify.claims import verdicts
from lpverify.claims.evidence import by_vertices, direct
from lpverify.paper import maps_q_s, maps_q_u, polytope_s, polytope_u, word_splitting
from lpverify.paper.formulation import Formulation
from lpverify.paper.variables import VarF

TERNARY = ("GF(3)", [[1, 1, 2, 1], [0, 1, 1, 2]])
TETRACODE = ("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]])  # its whole U has fractional vertices
RESCUED = ("Z4", [[1, 1, 2], [0, 1, 1]])
BREAKS = {
    "dropped": lambda terms, sense, rhs: None,
    "shifted": lambda terms, sense, rhs: (terms, sense, rhs + (-1 if sense == ">=" else 1)),
    "tightened": lambda terms, sense, rhs: (terms, sense, rhs + (1 if sense == ">=" else -1)),
}


def assert_caught(ring, matrix, **options):
    with pytest.raises(ProofError):
        check(make_case(ring, matrix), **options)


def break_family(monkeypatch, family, change):
    original = Formulation.constrain

    def constrain(self, name, terms, sense, rhs=0):
        if row := change(terms, sense, rhs) if name.startswith(f"{family}_") else (terms, sense, rhs):
            original(self, name, *row)

    monkeypatch.setattr(Formulation, "constrain", constrain)


@pytest.mark.parametrize("case", [TERNARY, RESCUED])
def test_the_unbroken_prover_passes(case):
    assert check(make_case(*case)).exit_status == 0


@pytest.mark.parametrize("how", BREAKS)
@pytest.mark.parametrize("family", ["eq3", "eq4", "eq5", "eq7", "eq8", "eq9", "eq10", "eq11"])
def test_each_family_of_constraints(monkeypatch, family, how):
    break_family(monkeypatch, family, BREAKS[how])
    assert_caught(*TERNARY, claims=["u-equals-q", "s-equals-q"])


@pytest.mark.parametrize("family", ["eq9", "eq11"])
def test_structural_evidence_is_read_off_the_real_rows(monkeypatch, family):
    break_family(monkeypatch, family, BREAKS["dropped"])
    assert_caught(*TERNARY, claims=["u-equals-q"], evidence="structural")


@pytest.mark.parametrize("family", ["eq9", "eq11"])
def test_a_formulation_that_is_wrong_in_the_checker_too_is_refuted(monkeypatch, family):
    original = checker_formulations.u_block

    def u_block(*arguments):
        return {name: row for name, row in original(*arguments).items() if not name.startswith(f"{family}_")}

    break_family(monkeypatch, family, BREAKS["dropped"])
    monkeypatch.setattr(checker_formulations, "u_block", u_block)
    result = check(make_case(*TERNARY), claims=["u-equals-q"], evidence="direct")
    assert result.claims["u-equals-q"].verdict == "refuted"


@pytest.mark.parametrize(
    ("claim", "evidence"),
    [("cascade-code", "structural"), ("s-equals-q", "auto"), ("s-equals-q", "direct")],
)
def test_a_wrong_sign_in_the_cascade(monkeypatch, claim, evidence):
    original = polytope_s.cascade

    def cascade(code, j):
        *first, last = original(code, j)
        return [*first, last._replace(entries=(1, *last.entries[1:]))] if first else [last]

    monkeypatch.setattr(polytope_s, "cascade", cascade)
    monkeypatch.setattr("lpverify.claims.evidence.structural.cascade", cascade)
    assert_caught(*TERNARY, claims=[claim], evidence=evidence)


def test_a_block_left_out(monkeypatch):
    original = polytope_u.compositions
    monkeypatch.setattr(polytope_u, "compositions", lambda *arguments: list(original(*arguments))[:-1])
    assert_caught(*TERNARY)


def test_a_facet_left_out(monkeypatch):
    original = direct.local_inequalities
    monkeypatch.setattr(direct, "local_inequalities", lambda *arguments: original(*arguments)[1:])
    assert_caught(*TERNARY, claims=["s-equals-q"], evidence="direct")


def test_a_relabelling_by_a_zero_divisor(monkeypatch):
    for module in (row_classes, verdicts):
        monkeypatch.setattr(module, "normalising_units", lambda code: {1: 2, 2: 1})
    assert_caught(*RESCUED, claims=["u-repaired-equals-q"])


@pytest.mark.parametrize("damage", ["f", "lost", "doubled"])
@pytest.mark.parametrize("name", ["q_to_u", "u_to_q", "q_to_s", "s_to_q"])
def test_each_map(monkeypatch, name, damage):
    original = getattr(by_vertices, name)

    def broken(code, point):
        result = original(code, point)
        image = result[0] if name == "u_to_q" else result
        key = (
            VarF(1, 1) if damage == "f" else next(key for key in reversed(image) if not isinstance(key, VarF))
        )
        image[key] = 0 if damage == "lost" else 2 * image.get(key, 1)
        return result

    monkeypatch.setattr(by_vertices, name, broken)
    assert_caught(*TERNARY, claims=["u-equals-q", "s-equals-q"])


@pytest.mark.parametrize(
    ("module", "step", "replacement", "case"),
    [
        (maps_q_u, "_rehouse_annihilated", lambda *_: None, RESCUED),
        (maps_q_u, "lcm", lambda *_: 1, TETRACODE),
        (maps_q_u, "_deal", lambda step, _: [(step.word, step.weight)], TETRACODE),
        (
            word_splitting,
            "fill_positions",
            lambda _, choices: tuple(symbols[-1] for symbols in choices),
            TETRACODE,
        ),
        (maps_q_s, "syndrome", lambda *_: 0, TERNARY),
    ],
)
def test_each_step_within_the_maps(monkeypatch, module, step, replacement, case):
    monkeypatch.setattr(module, step, replacement)
    assert_caught(*case, claims=["u-equals-q", "s-equals-q"])
