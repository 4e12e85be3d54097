"""Limits: what is left out, and the one limit of a replay."""

import pickle
from dataclasses import replace

import pytest

import lpverify
from lpverify import Limits
from lpverify.certificates.replay import steps_of
from lpverify.checker.main import DEFAULT_STEPS


def test_a_copy_remembers_which_limits_were_left_out():
    changed = pickle.loads(pickle.dumps(replace(Limits(length=9), nodes=7)))
    assert repr(changed) == "Limits(length=9, nodes=7)"
    assert not changed.is_chosen("enumeration")
    assert Limits(nodes=None) == Limits(nodes=300_000)


def test_what_can_be_written_by_default_can_be_verified_by_default():
    assert steps_of(Limits()) == DEFAULT_STEPS


def test_every_replay_obeys_the_one_limit(cli, tmp_path):
    path = tmp_path / "proof.json"
    lpverify.vertices(lpverify.make_case("Z4", [[1, 1, 1]]), certificate=path)
    with pytest.raises(lpverify.LimitExceeded, match="over the limit of 1; raise it with --max-replay"):
        lpverify.verify(path, limits=Limits(replay=1))
    [result] = lpverify.verify_all([path], limits=Limits(replay=1))
    assert result["exit_status"] == 3
    assert cli("verify", path, "--max-replay", 1).status == 3
    assert cli("verify", path, "--max-replay", "1e6").status == 0
    assert "one limit" in cli("verify", path, "--max-replay", 9, "--max-steps", 900).err
