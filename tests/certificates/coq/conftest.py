import shutil

import pytest

from lpverify.certificates.coq.library import built_library


@pytest.fixture(scope="session")
def cache_home(request, tmp_path_factory):
    """One cache for all workers. Where pytest keeps its own, it serves later runs too."""
    kept = getattr(request.config, "cache", None)
    return kept.mkdir("coq") if kept else tmp_path_factory.getbasetemp().parent / "coq"


@pytest.fixture
def library(cache_home, monkeypatch):
    """The proofs, built once. A test that asks for them skips where Coq is absent."""
    if not (shutil.which("coqc") or shutil.which("rocq")):
        pytest.skip("Coq is not installed")
    monkeypatch.setenv("XDG_CACHE_HOME", str(cache_home))
    return built_library()
