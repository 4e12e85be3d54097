"""Bounds on the minimum Hamming distance as the checker accepted them, and the lines that tell them."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from lpverify.algebra.code import Code, Word
from lpverify.certificates.documents import code_document
from lpverify.certificates.layout import certificate_text
from lpverify.certificates.replay import replayed_unless_stopped
from lpverify.errors import Interrupted
from lpverify.limits import Limits


@dataclass(frozen=True)
class HammingDistance:
    """Bounds on the least weight of a nonzero codeword, as the checker accepted them.

    `codeword` weighs `upper`; both are None if no nonzero codeword was found. `lower` is None too if the code
    was proved to have none. `stopped` says why the bounds are apart, if they are. Weights count every column
    of H, punctured or not.

    `method` is that of the proof: "tree", "words" or "trellis". Only a tree has leaves and orbits.
    """

    name: str
    lower: int | None
    upper: int | None
    codeword: tuple[int, ...] | None
    leaves: int = field(compare=False)
    column_orbits: int = field(compare=False)
    is_even: bool = field(compare=False)
    stopped: str = field(compare=False)
    certificate: str = field(repr=False, compare=False)
    method: str = field(default="tree", compare=False)

    @property
    def is_exact(self) -> bool:
        return self.lower == self.upper

    @property
    def value(self) -> str:
        """The bounds, in words."""
        if self.lower is None:
            return "none, as the code has no word but zero"
        if self.upper is None:
            return f"at least {self.lower}"
        return str(self.lower) if self.is_exact else f"from {self.lower} to {self.upper}"

    @property
    def lines(self) -> list[str]:
        """The answer, for people."""
        lines = [f"minimum Hamming distance: {self.value}"]
        if self.codeword is not None:
            pairs = " ".join(f"{column}:{symbol}" for column, symbol in enumerate(self.codeword, 1) if symbol)
            lines.append(f"a codeword of weight {self.upper}, as column:symbol: {pairs}")
        if self.stopped:
            lines.append(f"stopped: {self.stopped}; the bounds above still hold")
        return lines

    def _repr_markdown_(self) -> str:
        return "\n".join(["```text", *self.lines, "```"])


class HammingInterrupted(Interrupted):
    """`minimum_distance` was stopped. `result` certifies the bounds that were proved by then."""

    result: HammingDistance


def certified_bounds(
    name: str, code: Code, lower: int, word: Word | None, proof: Mapping[str, object], limits: Limits
) -> HammingDistance:
    """Write the certificate, whose last keys are `proof`, and return what the checker makes of it."""
    certificate = certificate_text(
        {
            "format": "lpverify-hamming",
            "version": 2 if "exhaustive" in proof else 1,
            "name": name,
            **code_document(code),
            "lower": lower,
            "codeword": word,
            **proof,
        }
    )
    accepted = replayed_unless_stopped(certificate, limits)["hamming"]
    return HammingDistance(
        name,
        accepted["lower"],
        accepted["upper"],
        None if accepted["codeword"] is None else tuple(accepted["codeword"]),
        leaves=0,
        column_orbits=0,
        is_even=False,
        stopped="",
        certificate=certificate,
    )
