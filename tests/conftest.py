import json
import signal
from contextlib import suppress
from pathlib import Path
from types import SimpleNamespace

import pytest
from hypothesis import HealthCheck, settings

from lpverify.cli.main import main
from tests.support import without_progress

ROOT = Path(__file__).resolve().parent.parent

# A job in the background has Ctrl-C ignored, and the commands that tests stop would inherit that.
with suppress(ValueError):  # only the main thread may set a handler
    signal.signal(signal.SIGINT, signal.default_int_handler)

settings.register_profile(
    "seeded", derandomize=True, database=None, deadline=None, suppress_health_check=list(HealthCheck)
)
settings.load_profile("seeded")


@pytest.fixture(scope="session")
def root():
    """The top of the checkout."""
    return ROOT


@pytest.fixture(scope="session")
def shared():
    """The folder of outside reference data beside the checkout. Tests that need it skip without it."""
    folder = ROOT.parent / "shared"
    if not (folder / "known-values.json").is_file():
        pytest.skip("no reference data beside the checkout")
    return folder


@pytest.fixture
def cli(capfd):
    """Run a command in this process. The result has `status`, `out`, `err`, and `json` with --json."""

    def run(*arguments):
        arguments = [str(argument) for argument in arguments]
        try:
            status = main(arguments)
        except SystemExit as stop:
            status = stop.code
        out, err = capfd.readouterr()
        document = json.loads(out) if "--json" in arguments and out else None
        return SimpleNamespace(status=status, out=out, err=without_progress(err), json=document)

    return run
