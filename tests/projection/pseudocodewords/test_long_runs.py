"""Limits, checkpoints and workers. Never regenerate the checkpoints stored under checkpoints1 and 2."""

import json
import shutil
from pathlib import Path

import pytest

from lpverify import LimitExceeded, Limits, vertices
from lpverify.polyhedra.enumeration import orbit_walk
from lpverify.projection.pseudocodewords import spectrum
from lpverify.runtime.workers import Workers
from tests.projection.pseudocodewords.routes import force, walk_formulations

STORED = Path(__file__).parent / "checkpoints1"


@pytest.mark.parametrize(
    ("name", "case", "options", "counts"),
    [
        ("walk", "gf4_hamming", {}, (6784, 0)),
        ("inner_walk", "gf4_hamming", {}, (6784, 0)),
        ("cone", "gf4_hamming", {"cone": True}, (1, 1140)),
        ("formulation", "hamming_7_4", {"polytope": "Q"}, (560, 0)),
        ("no_symmetry", "hamming_7_4", {"symmetry": False}, (96, 0)),
        ("flat", "z4_rescued", {}, (8, 0)),
    ],
)
def test_checkpoints_of_version_1_resume(root, tmp_path, name, case, options, counts):
    state = shutil.copy(STORED / name, tmp_path)
    found = vertices(root / f"cases/{case}.json", checkpoint=state, certificate=True, **options)
    assert (found.vertices, found.rays, found.resumed) == (*counts, True)


@pytest.mark.parametrize(
    ("route", "case", "polytope", "count", "limit"),
    [
        ("plain", "gf4_hamming", "projection", 6784, 35_000_000),
        ("deep", "gf4_hamming", "projection", 6784, 70_000_000),
        ("section", "hamming_7_4", "Q", 560, 30_000_000),
    ],
)
def test_runs_that_each_hit_a_limit_add_up(root, tmp_path, monkeypatch, route, case, polytope, count, limit):
    force(monkeypatch, route)
    walk_formulations(monkeypatch)
    case, options, stops = root / f"cases/{case}.json", {"polytope": polytope, "certificate": True}, 0
    while True:
        try:
            found = vertices(case, checkpoint=tmp_path / "state", limits=Limits(enumeration=limit), **options)
            break
        except LimitExceeded:
            stops, limit = stops + 1, limit * 5 // 4
    assert stops >= 2 and (found.vertices, found.resumed) == (count, True)
    assert found.certificate == vertices(case, **options).certificate


def test_a_limit_gives_no_list_but_a_lower_bound(cli, root, tmp_path):
    command = ["vertices", root / "cases/gf4_hamming.json", "--checkpoint", tmp_path / "state"]
    files = ["--out", tmp_path / "p.ext", "--certificate", tmp_path / "p.cert.json"]
    stopped = cli(*command, *files, "--max-enumeration", 50_000_000)
    assert (stopped.status, stopped.out) == (3, "") and "the walk had met" in stopped.err
    assert [path.name for path in tmp_path.iterdir()] == ["state"]
    other = cli("vertices", root / "cases/tetracode.json", "--checkpoint", tmp_path / "state")
    assert other.status == 2 and "checkpoint of another input" in other.err


def test_a_list_too_long_to_replay_is_not_certified(cli, root, tmp_path):
    result = cli(
        "vertices", root / "cases/tetracode.json", "--certificate", tmp_path / "c", "--max-replay", 20
    )
    assert result.status == 3 and "--max-replay" in result.err and not (tmp_path / "c").exists()


def test_other_limits_leave_that_of_the_enumeration(root, monkeypatch):
    monkeypatch.setattr("lpverify.limits.LONG_ENUMERATION", 1234)
    with pytest.raises(LimitExceeded, match="over the limit of 1,234"):
        vertices(root / "cases/tetracode.json", limits=Limits(ring_size=4096))


@pytest.fixture
def pools(monkeypatch):
    """The arguments of each use of the workers."""
    calls, run = [], Workers.run

    def recorded(workers, function, items):
        calls.append({"workers": workers.count, "scheduler": workers.scheduler})
        return run(workers, function, items)

    monkeypatch.setattr(Workers, "run", recorded)
    return calls


def test_workers_do_not_change_the_certificate(root, tmp_path, monkeypatch, pools):
    case = root / "cases/gf4_hamming.json"
    alone = vertices(case, certificate=True, workers=2)
    assert not pools  # a short run is not worth their start
    monkeypatch.setattr(orbit_walk, "_WORTH_A_POOL", 0)
    spread = vertices(case, certificate=True, workers=2, checkpoint=tmp_path / "state")
    assert pools[0] == {"workers": 2, "scheduler": None} and spread.certificate == alone.certificate
    assert json.loads((tmp_path / "state").read_text().splitlines()[1])["vertices"]["done"] == 10


def test_a_dask_cluster(cli, root, pools):
    distributed = pytest.importorskip("distributed")
    options = {"processes": False, "dashboard_address": None, "protocol": "tcp", "host": "127.0.0.1"}
    with distributed.LocalCluster(n_workers=2, threads_per_worker=1, **options) as cluster:
        address = cluster.scheduler_address
        found = cli("vertices", root / "cases/gf4_hamming.json", "--scheduler", address, "--json").json
    assert found["vertices"] == 6784 and pools[0]["scheduler"] == address


def test_workers_do_not_change_the_spectrum(root, monkeypatch, pools):
    alone = vertices(root / "cases/gf4_hamming.json").pseudocodewords
    monkeypatch.setattr(spectrum, "_WORTH_A_POOL", 0)
    monkeypatch.setattr(spectrum, "_WORK_PER_PORTION", 1000)
    assert vertices(root / "cases/gf4_hamming.json", workers=2).pseudocodewords == alone
    assert pools == [{"workers": 2, "scheduler": None}]


@pytest.mark.parametrize("name", ["walk", "deep_walk"])
def test_checkpoints_of_version_2_resume(root, tmp_path, name):
    state = shutil.copy(STORED.with_name("checkpoints2") / name, tmp_path)
    found = vertices(root / "cases/gf4_hamming.json", checkpoint=state, certificate=True)
    assert (found.vertices, found.resumed) == (6784, True)
