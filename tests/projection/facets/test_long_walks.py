"""Checkpoints and workers must not change a list."""

import json

import pytest

from lpverify import InputError, Limits
from lpverify.errors import LimitExceeded
from lpverify.projection.facets.facets import facets
from lpverify.rows.local_facets import faces, facet_walk


@pytest.fixture(autouse=True)
def walks_within_walks(monkeypatch):
    monkeypatch.setattr(faces, "QUICK_HULL", 1)


def test_a_walk_that_was_stopped_many_times_is_certified(tmp_path):
    checkpoint, steps, stops = tmp_path / "walk", 15_000_000, 0
    while True:
        try:
            limits = Limits(enumeration=steps)
            found = facets(ring="GF(5)", weight=4, checkpoint=checkpoint, limits=limits, certificate=True)
            break
        except LimitExceeded:
            steps, stops = steps * 3 // 2, stops + 1
    assert stops > 2 and found.resumed and found.classes[0].facets == 1020
    assert any("/" in name for name in json.loads(checkpoint.read_text().splitlines()[1]))
    with pytest.raises(InputError, match="another input"):
        facets(ring="GF(5)", weight=3, checkpoint=checkpoint)


def test_a_stored_checkpoint_resumes(root, tmp_path):
    checkpoint = tmp_path / "walk"
    checkpoint.write_bytes((root / "tests/projection/facets/stored/z4_weight_4.checkpoint").read_bytes())
    found = facets(ring="Z4", weight=4, checkpoint=checkpoint, certificate=True)
    assert found.resumed and found.classes[0].facets == 216  # as cdd gives


def test_workers_give_the_same_certificate(monkeypatch):
    monkeypatch.undo()  # the workers would not see it
    alone = facets(ring="GF(7)", weight=3, certificate=True)
    monkeypatch.setattr(facet_walk, "_WORTH_A_POOL", -1)
    monkeypatch.setattr(facet_walk, "_ORBITS_IN_TASK", 2)
    spread = []
    original = facet_walk._Walk.spread
    monkeypatch.setattr(facet_walk._Walk, "spread", lambda *args: spread.append(args) or original(*args))
    assert facets(ring="GF(7)", weight=3, certificate=True, workers=2).certificate == alone.certificate
    assert spread
