import itertools
import subprocess
import sys
import threading

import pytest

from lpverify import InputError, InputWarning, Limits, Model, check, formulation, make_case, sweep, verify


def without_11(case):
    model = formulation(case, "U")
    model.remove("eq11_*")  # a zero row has none
    return model


def test_u_without_11_is_refuted_over_z2(cli, tmp_path):
    """On [[1, 1]], the block of two ones then lets f be (2, 0)."""
    command = ["sweep", "--rings", "Z2", "--shapes", "1x3", "1x2", "--workers", 1, "--out", tmp_path]
    result = cli(
        *command, "--formulation", "U", "--without", "eq11_*", "--json", "--report", tmp_path / "r.md"
    )
    assert (result.status, result.json["relations"]) == (1, {"equal": 4, "superset": 3})
    assert [each["H"] for each in result.json["counterexamples"]] == [[[1, 1]], [[0, 1, 1]], [[1, 1, 1]]]
    smallest = result.json["counterexamples"][0]
    assert smallest["point"].get("f_1_1") != smallest["point"].get("f_2_1")
    assert verify(smallest["certificate"])["relation"] == "superset"
    assert "superset on [[1, 1]] over Z2" in (tmp_path / "r.md").read_text()
    assert cli(*command, "--formulation", "U").status == 0


def test_u_as_a_function_gets_the_verdicts_of_check_on_every_matrix():
    found = sweep(["Z4"], [(1, 2), (2, 1)], formulation=lambda case: formulation(case, "U"))
    pairs = list(itertools.product(range(4), repeat=2))
    matrices = [[[a, b]] for a, b in pairs] + [[[a], [b]] for a, b in pairs]
    claim = "u-equals-q"
    refuted = [
        H for H in matrices if check(make_case("Z4", H), claims=[claim]).claims[claim].verdict == "refuted"
    ]
    assert sorted(each.H for each in found.counterexamples) == sorted(refuted)
    assert found.relations == {"equal": 32 - len(refuted), "superset": len(refuted)}
    assert {verify(each.certificate)["relation"] for each in found.counterexamples} == {"superset"}


@pytest.mark.parametrize(
    ("kind", "without", "checked"),
    [("U", [], 3), ("S", [], 3), ("U", ["eq1*"], 3), ("U", ["eq11_*_1"], 9), ("S", ["eq4_*"], 9)],
)
def test_symmetries_are_used_only_where_they_are_known(kind, without, checked):
    assert sweep(["Z3"], [(1, 2)], formulation=kind, without=without).checked == checked


def test_a_formulation_that_is_too_small_lacks_a_point():
    def only_zero(case):
        model = Model()
        for row in case.H:
            for i in (i for i, entry in enumerate(row, 1) if entry):
                model.add({f"f_{i}_1": 1}, "=", 0)
        return model

    found = sweep(["Z2"], [(1, 2)], formulation=only_zero)
    [example] = found.counterexamples
    assert (example.H, example.relation, example.is_too_large) == ([[1, 1]], "subset", False)
    assert example.point == {"f_1_1": 1, "f_2_1": 1}


def test_a_function_travels_to_dask():
    distributed = pytest.importorskip("distributed")
    local = {
        "host": "127.0.0.1",
        "protocol": "tcp",
        "dashboard_address": "127.0.0.1:0",
        "n_workers": 1,
        "threads_per_worker": 1,
    }
    with distributed.LocalCluster(processes=False, **local) as cluster:
        found = sweep(["Z2"], [(1, 2)], formulation=without_11, scheduler=cluster.scheduler_address)
    assert found.relations == {"equal": 3, "superset": 1}


def test_a_function_of_a_notebook_travels_to_workers(root):
    """As in a notebook, `python -c` has a main module that no worker can import."""
    program = (
        "import lpverify; KIND = 'U'\n"
        "def mine(case): return lpverify.formulation(case, KIND)\n"
        "print(lpverify.sweep(['Z4'], [(1, 1)], formulation=mine, workers=2).counterexamples[0].H)"
    )
    assert subprocess.check_output([sys.executable, "-c", program], text=True, cwd=root) == "[[2]]\n"


def locked(lock=threading.Lock()):  # noqa: B008
    return lambda case: lock and formulation(case)


@pytest.mark.parametrize(
    ("options", "reason"),
    [
        ({"without": "eq11_*"}, "--without needs --formulation"),
        ({"out": "folder"}, "--out needs --formulation"),
        ({"formulation": "u"}, "did you mean 'U'"),
        ({"formulation": Model()}, "a name or a function"),
        ({"formulation": "Q", "without": "eq11_*"}, r"no constraint fits 'eq11_\*'"),
        ({"formulation": lambda case: formulation(case).remove("eq4_1")}, r"H = \[\[0\]\]: .* not None"),
        ({"formulation": lambda case: Model()}, r"H = \[\[1\]\]: the model lacks f_1_1"),
        ({"formulation": locked(), "workers": 2}, "cannot be sent to a worker"),
    ],
)
def test_bad_input(options, reason):
    with pytest.raises(InputError, match=reason):
        sweep(["Z2"], [(1, 1)], **options)


def test_an_error_of_the_function_names_the_matrix():
    with pytest.raises(IndexError) as raised:
        sweep(["Z2"], [(1, 1)], formulation=lambda case: case.H[1])
    assert "over Z2, H = [[0]]" in raised.value.__notes__[0]


def test_a_limit_leaves_a_matrix_undecided():
    found = sweep(["Z2"], [(1, 6)], formulation="Q", limits=Limits(variables=37))  # the full row: 6 + 32
    assert (found.relations, found.exit_status) == ({"equal": 6, "undecided": 1}, 3)
    [(_, matrix, limit)] = found.undecided
    assert matrix == [[1] * 6] and "--max-variables" in limit


def test_a_stop_keeps_the_smallest_matrices(tmp_path):
    def stop_at_three_columns(case):
        if case.length == 3:
            raise KeyboardInterrupt
        return without_11(case)

    with pytest.raises(KeyboardInterrupt) as raised:
        sweep(
            ["Z2"],
            [(1, 3), (1, 2)],
            formulation=stop_at_three_columns,
            report=tmp_path / "r.md",
            out=tmp_path,
        )
    [example] = raised.value.result.counterexamples
    assert verify(example.certificate_file)["relation"] == "superset"
    assert "cut short by Ctrl-C, after 4 of the 12 matrices" in (tmp_path / "r.md").read_text()


def test_a_sweep_of_the_claims_is_cut_short_too(cli):
    result = cli("sweep", "--rings", "Z6", "--shapes", "2x4", "--workers", 1, "--time-limit", 1, "--json")
    assert (result.status, result.json["stopped"]) == (3, "cut short by the time limit of 1 s")
    assert result.json["checked"] < result.json["classes"]


def test_a_seed_without_a_sample_is_not_ignored_in_silence():
    with pytest.warns(InputWarning, match="--seed"):
        sweep(["Z2"], [(1, 1)], formulation="Q", seed=1)
