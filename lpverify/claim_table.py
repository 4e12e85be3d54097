"""The claims of the paper. Each has an entry here, and a module with `prove(subject, claim) -> Proposal`."""

from typing import Literal, NamedTuple


class Claim(NamedTuple):
    """Where a case expects nothing, a theorem is expected to be certified and a remark is only reported."""

    kind: Literal["theorem", "remark"]
    statement: str
    module: str  # in this package; imported only when the claim is decided
    polytope: Literal["U", "U-repaired", "S"] | None = None  # the one that is said to have Q's projection


CLAIMS = {
    "u-equals-q": Claim("theorem", "Theorem III.2: U as printed has the projection of Q", "equality", "U"),
    "u-repaired-equals-q": Claim("theorem", "The same, with (11) repaired", "equality", "U-repaired"),
    "flow-decomposition": Claim(
        "theorem", "Proposition III.1: counts split into words", "flow_decomposition"
    ),
    "cascade-code": Claim("theorem", "Theorem IV.1: the cascade defines the local code", "cascade_code"),
    "s-equals-q": Claim("theorem", "Theorem IV.2: S has the projection of Q", "equality", "S"),
    "composition-set": Claim("remark", "Remark: the formula for T is the image of κ", "composition_set"),
    "implied-bounds": Claim("remark", "Remark: (12)-(14) follow from (7)-(11)", "implied_bounds"),
    "size-bounds": Claim("remark", "Remark: the printed bounds on sizes hold", "size_bounds"),
}
