"""What `facets` and `vertices` hold after a stop, and that their results can be sent to another process."""

import json
import pickle

import pytest

import lpverify
from lpverify import InputError, InputWarning, facets, make_case, vertices
from lpverify.errors import Interrupted
from lpverify.polyhedra.enumeration import orbit_walk
from lpverify.projection.pseudocodewords import spectrum
from lpverify.rows.local_facets import facet_walk, normal_forms

TETRACODE = make_case("GF(3)", [[1, 1, 1, 0], [0, 1, 2, 1]])  # 27 vertices, in three orbits of 9
TWO_CLASSES = {"ring": "GF(2)", "H": [[1, 1, 1, 0, 0], [1, 1, 1, 1, 1]]}  # 4 and 26 facets


def press_ctrl_c(*_):
    raise KeyboardInterrupt


@pytest.fixture
def stop_in_the_heavy_row(monkeypatch):
    visit = facet_walk._quick_visit
    monkeypatch.setattr(
        facet_walk,
        "_quick_visit",
        lambda row, *rest: (press_ctrl_c if row.weight == 5 else visit)(row, *rest),
    )


def test_facets_certifies_the_finished_classes(stop_in_the_heavy_row, cli, tmp_path):
    case, certificate = tmp_path / "two.json", tmp_path / "two.cert.json"
    case.write_text(json.dumps(TWO_CLASSES))
    run = cli("facets", case, "--certificate", certificate, "--out", tmp_path / "out", "--json")
    assert run.status == 130
    assert run.json["stopped"] == "cut short by Ctrl-C"
    assert [each["facets"] for each in run.json["classes"]] == [4]
    assert run.json["unfinished"] == [{"entries": [1] * 5, "rows": [2], "at_least": 16}]  # the odd sets
    assert "cut short by Ctrl-C" in (tmp_path / "out/two.facets.md").read_text(encoding="utf-8")
    assert cli("verify", certificate).status == 0
    assert json.loads(certificate.read_text(encoding="utf-8"))["H"]["rows"] == [[[1, 1], [2, 1], [3, 1]]]


def test_a_list_that_lacks_rows_is_not_written(stop_in_the_heavy_row, cli, tmp_path):
    (tmp_path / "two.json").write_text(json.dumps(TWO_CLASSES))
    assert cli("facets", tmp_path / "two.json", "--out", tmp_path / "rows.lp").status == 130
    assert not (tmp_path / "rows.lp").exists()
    with pytest.raises(Interrupted) as stop:
        facets(tmp_path / "two.json")
    with pytest.raises(InputError, match="cut short"):
        stop.value.result.text("lp")


def test_an_unfinished_walk_gives_a_bound_and_no_count(monkeypatch, cli, root, tmp_path):
    monkeypatch.setattr(orbit_walk._Walk, "try_next", press_ctrl_c)
    run = cli("vertices", root / "cases/hamming_7_4.json", "--json", "--out", tmp_path / "list.ext")
    assert (run.status, run.json["vertices"], run.json["at_least"]) == (130, None, 16)  # the codewords
    assert not (tmp_path / "list.ext").exists()
    with pytest.raises(Interrupted) as stop:
        vertices(root / "cases/hamming_7_4.json")
    result = pickle.loads(pickle.dumps(stop.value.result))
    assert (result.stopped, result.is_complete, result.orbits) == ("cut short by Ctrl-C", False, None)
    with pytest.raises(InputError, match="at least 16"):
        result.generators()


@pytest.mark.parametrize("certifies", [False, True])
def test_a_stop_while_measuring_keeps_the_counts(certifies, monkeypatch, cli, root, tmp_path):
    monkeypatch.setattr(spectrum, "_measure_all", press_ctrl_c)
    options = ["--certificate", tmp_path / "list.json"] * certifies
    run = cli("vertices", root / "cases/hamming_7_4.json", "--json", *options)
    assert (run.status, run.json["vertices"], run.json["minimum_pseudodistance"]) == (130, 96, None)
    assert (run.json["stopped"], run.json["certified"]) == ("cut short by Ctrl-C", False)


@pytest.mark.parametrize("choice", [{}, {"cone": True}, {"polytope": "U"}])
def test_vertices_can_be_pickled(choice):
    found = vertices(TETRACODE, **choice)
    text = list(found.text("csv"))
    assert list(pickle.loads(pickle.dumps(found)).text("csv")) == text


def test_facets_can_be_pickled():
    found = facets(make_case("Z4", [[1, 1, 1], [1, 2, 0], [0, 0, 0]]))
    assert list(pickle.loads(pickle.dumps(found)).text("lp")) == list(found.text("lp"))


def test_a_task_leaves_behind_the_cache_that_grows():
    [row] = facets(ring="GF(3)", weight=3).classes
    forms = normal_forms.NormalForms(row.listing.ring, row.entries)
    before = pickle.dumps(forms)
    forms.of(row.listing.orbits[1].table[None])
    assert pickle.dumps(forms) == before


def test_formulation_and_polytope_are_one_choice(root):
    case = lpverify.load_case(root / "cases/hamming_7_4.json")
    assert vertices(case, formulation="U").name == "U of hamming_7_4"
    assert vertices(case, formulation="U", polytope="U").vertices == 132
    with pytest.raises(InputError, match="two names"):
        vertices(case, formulation="U", polytope="projection")


def test_a_polyhedron_has_no_ring(tmp_path):
    (tmp_path / "segment.lp").write_text("Minimize\n obj: x\nSubject To\n c: x <= 1\nEnd\n")
    with pytest.warns(InputWarning, match="ring is ignored"):
        assert vertices(tmp_path / "segment.lp", ring="Z4").vertices == 2
