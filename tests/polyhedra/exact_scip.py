"""The mark of the tests that need SCIP's exact mode."""

import os

import pytest

from lpverify.polyhedra.lp.choice import has_exact_scip

# CI sets the variable where it has built that SCIP, so that these tests fail there and do not skip.
needs_exact_scip = pytest.mark.skipif(
    not has_exact_scip() and not os.environ.get("REQUIRE_EXACT_SCIP"), reason="SCIP has no exact mode here"
)
