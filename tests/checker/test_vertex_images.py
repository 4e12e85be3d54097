"""Evidence by vertices: a certificate written by hand, the stored ones of version 3, and their forgeries."""

import copy

import pytest

from lpverify.checker.vertex_images import VertexList, require_outside
from tests.checker.by_hand import basis, check_certificate, code_document, refusal, rejection, shown, stored


def repeated_bit():
    """S = Q for the check [1 1] over Z2, whose words are 00 and 11. The orders of the variables differ."""
    order = ["eq3_1_0.0", "eq3_1_1.1", "eq4_1", "eq5_1_f_1_1", "eq5_1_f_2_1"]
    q_rows, s_rows = [[1, 0, 0, 1, 0], [1, 1, 1, 0, 1]], [[1, 1, 0, 0, 0], [1, 0, 1, 1, 1]]
    q = {"variables": ["f_1_1", "f_2_1", "w_1_0.0", "w_1_1.1"], "rows": q_rows, "images": {"S": s_rows}}
    s = {"variables": ["w_1_0.0", "f_2_1", "w_1_1.1", "f_1_1"], "rows": s_rows, "images": {"Q": q_rows}}
    lists = {name: copy.deepcopy(item | {"order": order, "flat": []}) for name, item in (("Q", q), ("S", s))}
    evidence = {"lists": ["Q", "S"], "columns": {}}
    return check_certificate(2, [[1, 1]], "s-equals-q", evidence, version=3) | {"lists": lists}


def counts(document):
    lists = shown(document).result["certified_lists"]
    return [(item["polytope"], item["row"], item["vertices"], item["rays"]) for item in lists]


def evidence_of(document, claim="u-equals-q"):
    return document["claims"][claim]["evidence"]


def test_the_certificate_by_hand():
    document = repeated_bit()
    assert basis(document) == ("every vertex of the whole Q and S mapped", [])
    assert counts(document) == [("Q", None, 2, 0), ("S", None, 2, 0)]
    assert "the list of S for all of H is complete: vertices 2, rays 0" in shown(document).lines


def test_an_image_need_not_be_in_lowest_terms():
    document = repeated_bit()
    document["lists"]["S"]["images"]["Q"][1] = [3, 3, 3, 0, 3]
    assert shown(document).decided


@pytest.mark.parametrize(("source", "target"), ["QS", "SQ"])
@pytest.mark.parametrize("place", [0, 1])
def test_a_dropped_vertex(source, target, place):
    document = repeated_bit()
    del document["lists"][source]["rows"][place], document["lists"][source]["images"][target][place]
    assert f'list "{source}": the vertex or ray' in (reason := rejection(document))
    assert reason.endswith("is missing")


def test_a_point_that_is_no_vertex():
    document = repeated_bit()
    document["lists"]["Q"]["rows"].append([2, 1, 1, 1, 1])
    assert "[2, 1, 1, 1, 1] does not belong here" in rejection(document)


@pytest.mark.parametrize(
    ("image", "reason"),
    [
        ([1, 1, 1, 1, 1], "image 2 breaks an equation"),
        ([1, 2, 2, -1, 2], "image 2 breaks an inequality"),
        ([-1, -1, -1, 0, -1], "image 2 breaks an inequality"),
        ([1, 0, 0, 1, 0], "image 2 changes f"),
        ([2, 1, 1, 1, 1], "image 2 changes f"),
        ([0, 0, 0, 0, 0], "image 2 changes f"),
        ([1, 1, 1, 0], "expected a list of 5"),
    ],
)
def test_a_forged_image(image, reason):
    document = repeated_bit()
    document["lists"]["S"]["images"]["Q"][1] = image
    assert 'images of "S" in "Q"' in (found := rejection(document))
    assert reason in found


@pytest.mark.parametrize(("source", "target"), ["QS", "SQ"])
def test_both_directions_need_all_their_images(source, target):
    document = repeated_bit()
    images = document["lists"][source]["images"]
    images[target].pop()
    assert "expected a list of 2, but found one of 1" in rejection(document)
    images.clear()
    assert "expected a list, but found null" in rejection(document)


def test_an_inequality_may_not_be_taken_for_an_equation():
    document = repeated_bit()
    document["lists"]["Q"] |= {"flat": [[0, 0, 0, 0, 1]], "rows": [[1, 0, 0, 1, 0]]}
    assert "flat: these inequalities do not add up to zero" in rejection(document)


def test_nothing_stands_in_the_lists_unreplayed():
    document = repeated_bit()
    document["lists"]["Q"]["images"]["U"] = []
    assert 'the map ["Q", "U"] does not belong here' in rejection(document)
    document["lists"]["U"] = document["lists"]["S"]
    assert 'the list "U" does not belong here' in rejection(document)


@pytest.mark.parametrize(
    ("claim", "names", "reason"),
    [
        ("s-equals-q", ["Q", "T"], 'unknown list "T"'),
        ("s-equals-q", ["Q"], "expected a list of 2"),
        ("u-equals-q", ["Q", "Q"], "it is also given as the list of another formulation"),
        ("u-equals-q", ["Q", "S"], 'list "S": the variable "sigma_1_0" is missing'),
        ("cascade-code", ["Q", "S"], "only an equality takes evidence by vertices"),
    ],
)
def test_lists_for_another_claim(claim, names, reason):
    entry = {"verdict": "certified", "evidence": {"lists": names, "columns": {}}}
    assert reason in rejection(repeated_bit() | {"claims": {claim: entry}})


def test_version_2_has_no_lists():
    assert 'the key "lists" does not belong here' in rejection(repeated_bit() | {"version": 2})


# The stored certificates


@pytest.mark.parametrize(
    ("name", "in_words", "theorems"),
    [
        ("whole", "every vertex of the whole Q and U mapped", []),
        ("fractional", "every vertex of the whole Q and U mapped", []),
        ("classes", "every vertex of Q and U mapped, for each class of row", []),
        ("ray", "a ray of U breaks an inequality that row 1 of Q implies", ["q_bound"]),
        ("vertex", "a vertex of U breaks an inequality that row 1 of Q implies", ["q_bound"]),
    ],
)
def test_what_the_stored_certificates_show(name, in_words, theorems):
    claim = shown(stored(f"check3/{name}")).result["claims"]["u-equals-q"]
    assert (claim["evidence"], claim["basis"], claim["theorems"]) == ("vertices", in_words, theorems)


def test_the_counts_of_an_unbounded_u():
    # Z4, [1 2], with the words 00, 02, 21 and 23. The z of the annihilated 2 is free in each of
    # the blocks 0, 1x1.3x1 and 2x2. That gives three rays, and 02 is no vertex.
    assert counts(stored("check3/ray"))[:2] == [("U", None, 3, 3), ("Q", None, 4, 0)]


def test_a_class_is_named_by_its_first_row():
    document = stored("check3/classes")  # Z4: the rows [1 2], [1 3] and [3 3], each with four words
    assert sorted(item for item in counts(document) if item[0] == "Q") == [("Q", 1, 4, 0), ("Q", 2, 4, 0)]
    assert "the list of Q for the class of row 2 is complete: vertices 4, rays 0" in shown(document).lines


def claiming_that_u_is_q():
    """For Z4 and [1 2], where that is false. Every vertex of U has its image, and only the rays have none."""
    document = stored("check3/ray")
    q, u = document["lists"]["Q"], document["lists"]["U"]
    q["images"] = {"U": q["images"]["U-repaired"]}
    in_q = {tuple(row[:7]): row for row in q["rows"]}
    u["images"] = {"Q": [in_q.get(tuple(row[:7]), [0] * 11) for row in u["rows"]]}
    entry = {"verdict": "certified", "evidence": {"lists": ["Q", "U"], "columns": {}}}
    return document | {"claims": {"u-equals-q": entry}, "lists": {"Q": q, "U": u}}


def test_a_ray_needs_an_image_too():
    assert 'images of "U" in "Q": image 4 changes f' in rejection(claiming_that_u_is_q())


def test_dropped_rays():
    document = claiming_that_u_is_q()
    del document["lists"]["U"]["rows"][3:], document["lists"]["U"]["images"]["Q"][3:]
    assert 'list "U": the vertex or ray [0, 0, 0, 0, 0, 1, 0,' in rejection(document)


def test_a_cap_that_no_row_gives():
    """Without its second and third row, nothing caps column 2, although the capped list of [1 2] is right."""
    document = stored("check3/classes")
    evidence = evidence_of(document)
    evidence["classes"] = [item for item in evidence["classes"] if item["row"] == [1, 2]]
    document |= code_document(4, [[1, 2]]) | {"units": {"1": 1, "2": 1}}
    assert 'the column bounds are not those needed: column "2" is missing' in rejection(document)
    evidence["columns"] = {"2": {"rows": [1], "multipliers": {"cap_2": "1"}}}
    assert '"cap_2" has a multiplier, but there is no constraint' in rejection(document)


def test_a_row_must_give_the_caps_of_its_units():
    document = stored("check3/classes")
    proof = evidence_of(document)["classes"][0]["evidence"]
    proof["caps"][0] = None
    assert "cap of position 1: it needs multipliers" in rejection(document)
    del proof["caps"]
    assert 'the key "caps" is missing' in rejection(document)


def test_rows_of_units_need_no_caps():
    document = repeated_bit()
    item = {"row": [1, 1], "kind": "vertices", "evidence": {"lists": ["Q", "S"]}}
    document["claims"]["s-equals-q"]["evidence"] = {"classes": [item], "columns": {}}
    assert counts(document) == [("Q", 1, 2, 0), ("S", 1, 2, 0)]

    document = stored("check3/fractional")  # Z2, where U is U-repaired, so both claims cite one list
    assert evidence_of(document)["lists"] == evidence_of(document, "u-repaired-equals-q")["lists"]
    item = {"row": [1, 1, 1], "kind": "vertices", "evidence": {"lists": ["Q", "U"], "caps": []}}
    document["claims"]["u-equals-q"]["evidence"] = {"classes": [item], "columns": {}}
    assert 'the key "caps" does not belong here' in rejection(document)


def test_the_caps_for_coq_are_replayed_beside_whole_lists():
    document = stored("check3/whole")  # Z6, [[2, 0], [3, 0]]
    evidence_of(document)["columns"]["1"]["multipliers"] = {}
    assert "column 1: the multipliers give other terms" in rejection(document)


def test_a_row_that_is_not_in_the_class_that_stands_for_it():
    document = stored("check3/classes")
    document["H"]["rows"][2] = [[2, 2], [3, 2]]
    assert "the class [2, 2] is missing" in rejection(document)
    classes = evidence_of(document)["classes"]
    classes.append(next(item for item in classes if item["row"] == [1, 2]) | {"row": [2, 2]})
    classes[-1]["evidence"] = classes[-1]["evidence"] | {"caps": [None, None]}
    assert "it is also given as the list of another formulation" in rejection(document)
    classes.pop()
    document["units"]["1"] = 2
    assert "is not a unit" in rejection(document)


@pytest.mark.parametrize(
    ("changes", "reason"),
    [
        ({"generator": 1}, "row 1 of the list satisfies the inequality"),
        ({"generator": 0}, "expected an integer from 1 to 6"),
        ({"generator": 7}, "expected an integer from 1 to 6"),
        ({"list": "Q"}, 'list "Q": the variable'),
        ({"inequality": {"terms": {"f_2_2": "1"}, "rhs": "0"}}, "the inequality does not hold on Q"),
    ],
)
def test_a_forged_refutation(changes, reason):
    document = stored("check3/ray")
    evidence_of(document).update(changes)
    assert reason in rejection(document)


def test_which_rows_break_an_inequality():
    """x ≤ 2 holds at the points 2 and 3/2, and along the ray −1. It fails at 5/2, and along the ray 1."""
    source = VertexList({}, ["x"], None, [(1, 2), (2, 5), (2, 3), (0, 1), (0, -1)])
    inequality = {"x": 1}, 2
    assert [require_outside(source, number, inequality) for number in (2, 4)] == ["vertex", "ray"]
    for number in (1, 3, 5):
        assert "satisfies the inequality" in refusal(require_outside, source, number, inequality)


def test_only_the_terms_of_an_inequality_count():
    """−x ≤ 0 holds at (1, 5), whatever y is, and fails at (−1, 0)."""
    source = VertexList({}, ["x", "y"], None, [(1, 1, 5), (1, -1, 0)])
    inequality = {"x": -1}, 0
    assert "satisfies the inequality" in refusal(require_outside, source, 1, inequality)
    assert require_outside(source, 2, inequality) == "vertex"


def test_no_vertex_refutes_a_remark():
    document = stored("check3/ray")
    document["claims"] = {"implied-bounds": document["claims"]["u-equals-q"]}
    assert "expected exactly the keys point, variable" in rejection(document)


def test_one_class_with_direct_evidence_makes_the_evidence_direct():
    document, direct = stored("check3/classes"), stored("version1/direct")  # both have the row [1 2] over Z4
    classes = evidence_of(document, "u-repaired-equals-q")["classes"]
    assert classes[0]["row"] == [1, 2]
    [classes[0]] = evidence_of(direct, "u-repaired-equals-q")["classes"]
    del document["lists"]["U-repaired of [1, 2]"]
    del document["lists"]["Q of [1, 2]"]["images"]["U-repaired of [1, 2]"]
    assert shown(document).result["claims"]["u-repaired-equals-q"]["evidence"] == "direct"


def test_proposition_iii_1_with_no_runs():
    evidence = {"theorem": "flow_decomposition", "instances": []}
    assert (
        basis(check_certificate(2, [[1]], "flow-decomposition", evidence))[0] == "theorem flow_decomposition"
    )
