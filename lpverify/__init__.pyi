"""The public API. `lazy_loader` reads this list, and imports each name when it is first used."""

from .certificates.verify import (
    CertifiedList as CertifiedList,
    ClaimVerdict as ClaimVerdict,
    Verification as Verification,
    verify as verify,
    verify_all as verify_all,
    verify_all_with_coq as verify_all_with_coq,
    verify_with_coq as verify_with_coq,
)
from .claims.check import (
    BrokenBound as BrokenBound,
    CaseOutcome as CaseOutcome,
    CheckResult as CheckResult,
    CheckRun as CheckRun,
    ClaimResult as ClaimResult,
    ExceededSizes as ExceededSizes,
    ListCounts as ListCounts,
    MissedComposition as MissedComposition,
    SeparatingPoint as SeparatingPoint,
    VarF as VarF,
    VarH as VarH,
    VarSigma as VarSigma,
    VarW as VarW,
    VarZ as VarZ,
    VertexCounts as VertexCounts,
    check as check,
    check_all as check_all,
)
from .claims.mapping.map_point import map_point as map_point
from .claims.mapping.map_result import MappedPoint as MappedPoint
from .claims.sizes import SizeBound as SizeBound, SizeCounts as SizeCounts, Sizes as Sizes, sizes as sizes
from .claims.sweep import (
    Counterexample as Counterexample,
    Finding as Finding,
    FormulationSweep as FormulationSweep,
    SweepResult as SweepResult,
    sweep as sweep,
)
from .decoder.decoding.decode import (
    Decoding as Decoding,
    DecodingInterrupted as DecodingInterrupted,
    Decodings as Decodings,
    decode as decode,
    decode_many as decode_many,
)
from .decoder.distances.distance import (
    DistanceBounds as DistanceBounds,
    DistanceInterrupted as DistanceInterrupted,
    Distances as Distances,
    ErrorPattern as ErrorPattern,
    FractionalDistance as FractionalDistance,
    SpectrumValue as SpectrumValue,
    WorstPoint as WorstPoint,
    distance as distance,
)
from .decoder.minimum_distance.minimum_distance import (
    HammingDistance as HammingDistance,
    HammingInterrupted as HammingInterrupted,
    minimum_distance as minimum_distance,
)
from .decoder.simulation.simulate import (
    ErrorRates as ErrorRates,
    LevelRates as LevelRates,
    simulate as simulate,
)
from .errors import (
    InputError as InputError,
    InputWarning as InputWarning,
    Interrupted as Interrupted,
    LimitExceeded as LimitExceeded,
    LpverifyError as LpverifyError,
    ProofError as ProofError,
)
from .exporting.copies import copy_checker as copy_checker, copy_examples as copy_examples
from .exporting.export import export as export
from .inputs.cases import Case as Case, load_case as load_case, make_case as make_case
from .inputs.model import Model as Model, ModelConstraint as ModelConstraint
from .limits import Limits as Limits
from .paper.as_model import formulation as formulation
from .projection.comparison.compare import (
    ComparedSide as ComparedSide,
    Comparison as Comparison,
    Inclusion as Inclusion,
    Witness as Witness,
    compare as compare,
)
from .projection.facets.facets import (
    FacetOrbit as FacetOrbit,
    Facets as Facets,
    RowFacets as RowFacets,
    UnfinishedClass as UnfinishedClass,
    facets as facets,
)
from .projection.pseudocodewords.vertices import (
    MinimumDistance as MinimumDistance,
    Orbit as Orbit,
    Pseudocodewords as Pseudocodewords,
    Pseudodistance as Pseudodistance,
    Vertices as Vertices,
    vertices as vertices,
)

__version__: str
