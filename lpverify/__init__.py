"""Exact, replayable verification of LP decoding polytopes for codes over finite rings.

The names in `__all__` are the public API. Everything in the subpackages may change.
"""

from importlib import import_module
from typing import TYPE_CHECKING, Any

__version__ = "0.3.0"

# The public names by their module. Each is imported on first use, so a command loads only what it needs.
_PUBLIC = {
    "inputs.cases": ["Case", "load_case", "make_case"],
    "claims.check": [
        "BrokenBound",
        "CaseOutcome",
        "CheckResult",
        "CheckRun",
        "ClaimResult",
        "ExceededSizes",
        "ListCounts",
        "MissedComposition",
        "SeparatingPoint",
        "VarF",
        "VarH",
        "VarSigma",
        "VarW",
        "VarZ",
        "VertexCounts",
        "check",
        "check_all",
    ],
    "projection.comparison.compare": ["ComparedSide", "Comparison", "Inclusion", "Witness", "compare"],
    "exporting.copies": ["copy_checker", "copy_examples"],
    "decoder.decoding.decode": ["Decoding", "DecodingInterrupted", "Decodings", "decode", "decode_many"],
    "decoder.distances.distance": [
        "DistanceBounds",
        "DistanceInterrupted",
        "Distances",
        "ErrorPattern",
        "FractionalDistance",
        "SpectrumValue",
        "WorstPoint",
        "distance",
    ],
    "exporting.export": ["export"],
    "projection.facets.facets": ["FacetOrbit", "Facets", "RowFacets", "facets"],
    "decoder.minimum_distance.minimum_distance": [
        "HammingDistance",
        "HammingInterrupted",
        "minimum_distance",
    ],
    "inputs.model": ["Model"],
    "decoder.simulation.simulate": ["ErrorRates", "LevelRates", "simulate"],
    "claims.sizes": ["SizeBound", "SizeCounts", "Sizes", "sizes"],
    "claims.sweep": ["Finding", "SweepResult", "sweep"],
    "certificates.verify": [
        "ClaimVerdict",
        "Verification",
        "verify",
        "verify_all",
        "verify_all_with_coq",
        "verify_with_coq",
    ],
    "projection.pseudocodewords.vertices": [
        "MinimumDistance",
        "Orbit",
        "Pseudocodewords",
        "Pseudodistance",
        "Vertices",
        "vertices",
    ],
    "errors": ["InputError", "InputWarning", "LimitExceeded", "LpverifyError", "ProofError"],
    "limits": ["Limits"],
}
_HOMES = {name: module for module, names in _PUBLIC.items() for name in names}
__all__ = [
    "BrokenBound",
    "Case",
    "CaseOutcome",
    "CheckResult",
    "CheckRun",
    "ClaimResult",
    "ClaimVerdict",
    "ComparedSide",
    "Comparison",
    "Decoding",
    "DecodingInterrupted",
    "Decodings",
    "DistanceBounds",
    "DistanceInterrupted",
    "Distances",
    "ErrorPattern",
    "ErrorRates",
    "ExceededSizes",
    "FacetOrbit",
    "Facets",
    "Finding",
    "FractionalDistance",
    "HammingDistance",
    "HammingInterrupted",
    "Inclusion",
    "InputError",
    "InputWarning",
    "LevelRates",
    "LimitExceeded",
    "Limits",
    "ListCounts",
    "LpverifyError",
    "MinimumDistance",
    "MissedComposition",
    "Model",
    "Orbit",
    "ProofError",
    "Pseudocodewords",
    "Pseudodistance",
    "RowFacets",
    "SeparatingPoint",
    "SizeBound",
    "SizeCounts",
    "Sizes",
    "SpectrumValue",
    "SweepResult",
    "VarF",
    "VarH",
    "VarSigma",
    "VarW",
    "VarZ",
    "Verification",
    "VertexCounts",
    "Vertices",
    "Witness",
    "WorstPoint",
    "check",
    "check_all",
    "compare",
    "copy_checker",
    "copy_examples",
    "decode",
    "decode_many",
    "distance",
    "export",
    "facets",
    "load_case",
    "make_case",
    "minimum_distance",
    "simulate",
    "sizes",
    "sweep",
    "verify",
    "verify_all",
    "verify_all_with_coq",
    "verify_with_coq",
    "vertices",
]

if TYPE_CHECKING:
    from lpverify.certificates.verify import (
        ClaimVerdict,
        Verification,
        verify,
        verify_all,
        verify_all_with_coq,
        verify_with_coq,
    )
    from lpverify.claims.check import (
        BrokenBound,
        CaseOutcome,
        CheckResult,
        CheckRun,
        ClaimResult,
        ExceededSizes,
        ListCounts,
        MissedComposition,
        SeparatingPoint,
        VarF,
        VarH,
        VarSigma,
        VarW,
        VarZ,
        VertexCounts,
        check,
        check_all,
    )
    from lpverify.claims.sizes import SizeBound, SizeCounts, Sizes, sizes
    from lpverify.claims.sweep import Finding, SweepResult, sweep
    from lpverify.decoder.decoding.decode import Decoding, DecodingInterrupted, Decodings, decode, decode_many
    from lpverify.decoder.distances.distance import (
        DistanceBounds,
        DistanceInterrupted,
        Distances,
        ErrorPattern,
        FractionalDistance,
        SpectrumValue,
        WorstPoint,
        distance,
    )
    from lpverify.decoder.minimum_distance.minimum_distance import (
        HammingDistance,
        HammingInterrupted,
        minimum_distance,
    )
    from lpverify.decoder.simulation.simulate import ErrorRates, LevelRates, simulate
    from lpverify.errors import InputError, InputWarning, LimitExceeded, LpverifyError, ProofError
    from lpverify.exporting.copies import copy_checker, copy_examples
    from lpverify.exporting.export import export
    from lpverify.inputs.cases import Case, load_case, make_case
    from lpverify.inputs.model import Model
    from lpverify.limits import Limits
    from lpverify.projection.comparison.compare import ComparedSide, Comparison, Inclusion, Witness, compare
    from lpverify.projection.facets.facets import FacetOrbit, Facets, RowFacets, facets
    from lpverify.projection.pseudocodewords.vertices import (
        MinimumDistance,
        Orbit,
        Pseudocodewords,
        Pseudodistance,
        Vertices,
        vertices,
    )


def __getattr__(name: str) -> Any:
    if name not in _HOMES:
        raise AttributeError(f"module 'lpverify' has no attribute {name!r}")
    return getattr(import_module(f"lpverify.{_HOMES[name]}"), name)


def __dir__() -> list[str]:
    return [*__all__, "__version__"]
