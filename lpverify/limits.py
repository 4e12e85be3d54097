"""Limits on work. They count sizes and steps, never seconds, so that runs repeat."""

from dataclasses import InitVar, dataclass, field, fields, replace
from typing import Any

from lpverify.errors import LimitExceeded

LONG_ENUMERATION = 10**12
"""The default of `enumeration` where the list is the job itself, as it is for the vertices command."""
QUICK_ENUMERATION = 200_000_000
"""Its default for a list that check can do without."""


def _limit(default: int, meaning: str) -> Any:
    return field(default=None, metadata={"default": default, "meaning": meaning})


@dataclass(frozen=True, kw_only=True, repr=False)
class Limits:
    """Each field `name` is set on the command line by `--max-name`. One that is left out has its default.

    >>> limits = Limits(nodes=500)
    >>> limits, limits.ring_size
    (Limits(nodes=500), 1024)
    """

    ring_size: int = _limit(1024, "elements of the ring")
    length: int = _limit(2_000_000, "rows or columns of H")
    variables: int = _limit(1_000_000, "variables of a formulation held in memory")
    replay: int = _limit(20_000_000, "nonzeros or trellis edges that the checker walks for one claim")
    lp_variables: int = _limit(50_000, "variables of one LP that a verdict needs")
    sampled_variables: int = _limit(10_000, "weight of the row on which a report mixes its example point")
    compositions: int = _limit(5_000, "vectors k of one row for which composition-set seeks a word")
    local_words: int = _limit(256, "local codewords of a row whose vertices check lists")
    listed_variables: int = _limit(600, "variables of a formulation whose vertices check lists")
    whole_dimension: int = _limit(40, "dimensions of a whole polytope whose vertices check lists")
    enumeration: int = _limit(2_000_000_000, "steps of one vertex or facet enumeration")
    generators: int = _limit(1_100, "vertices and rays of the projection of one component in compare")
    lp_work: int = _limit(
        20_000_000, "variables and constraints, summed over the LPs of one claim, inclusion or distance"
    )
    matrices: int = _limit(5_000_000, "matrices that a sweep visits for one ring and shape")
    core_entries: int = _limit(1_000_000_000, "entries of the dense core that the encoder holds")
    core_steps: int = _limit(100_000_000_000, "steps of the elimination in the dense core of the encoder")
    sweep_steps: int = _limit(1_000_000, "steps of one sweep of messages, which only a dense H makes many")
    nodes: int = _limit(300_000, "nodes of one branch-and-cut tree")
    lp_nonzeros: int = _limit(1_000_000, "nonzeros of one LP of distance")

    _left_out: InitVar[frozenset[str]] = frozenset()  # so that dataclasses.replace does not forget them

    def __post_init__(self, left_out_before: frozenset[str]) -> None:
        left_out = set()
        for limit in fields(self):
            value, default = getattr(self, limit.name), limit.metadata["default"]
            if value is None or (limit.name in left_out_before and value == default):
                left_out.add(limit.name)
                object.__setattr__(self, limit.name, default)
        object.__setattr__(self, "_left_out", frozenset(left_out))

    def __repr__(self) -> str:
        chosen = [limit.name for limit in fields(self) if self.is_chosen(limit.name)]
        return "Limits(" + ", ".join(f"{name}={getattr(self, name)}" for name in chosen) + ")"

    def for_listing(self) -> "Limits":
        """These limits where a list of vertices or facets is the job: `enumeration` has a higher default."""
        return self if self.is_chosen("enumeration") else replace(self, enumeration=LONG_ENUMERATION)

    @property
    def quick_enumeration(self) -> int:
        """`enumeration` for a list that check can do without: its default is lower."""
        return self.enumeration if self.is_chosen("enumeration") else QUICK_ENUMERATION

    def is_chosen(self, name: str) -> bool:
        """Whether the user set the limit `name`, even if to its default."""
        return name not in vars(self)["_left_out"]

    def require(self, name: str, size: int, what: str) -> None:
        """Raise LimitExceeded if `size`, the measure of `what`, is over the limit `name`."""
        limit = getattr(self, name)
        if size > limit:
            raise LimitExceeded(what, size, limit, option(name))


def option(name: str) -> str:
    """The command-line option that sets a field of Limits."""
    return "--max-" + name.replace("_", "-")


DEFAULT_LIMITS = Limits()
