import pytest

from lpverify.decoder.distances import stages


@pytest.fixture
def no_listing(monkeypatch):
    """Treat a short code as a long one, whose cone cannot be listed."""
    monkeypatch.setattr(stages, "_list_rays", lambda found, plan: None)
