"""The optimum of one word as the checker accepted it, and the lines that tell it to people."""

from dataclasses import dataclass, field
from decimal import MAX_EMAX, MIN_EMIN, Context
from fractions import Fraction
from typing import Literal

from lpverify.errors import Interrupted
from lpverify.rows.indicators import f_by_column

Status = Literal["optimal", "infeasible", "unbounded", "undecided"]

_MOST_POSITIONS = 40  # fractional ones that are printed: about a screenful
_LONGEST_FRACTION = 40  # characters; a longer one is printed as a decimal
_NO_OPTIMUM = {
    "infeasible": "infeasible: every point uses a symbol that the costs rule out, so no codeword fits",
    "unbounded": "unbounded: U as printed has no optimum for these costs, since (11) leaves out the symbols "
    "that annihilate an entry of H. The repair sums over them too: use --formulation U-repaired",
}


@dataclass(frozen=True)
class Decoding:
    """What the checker accepted. `objective` and `f` are None if there is no optimum.

    `f` is ordered by position, then by symbol. `codeword` is None unless f is the indicator of a codeword,
    which then has maximum likelihood. `origin` says where the costs came from.

    The status is "undecided" only if the job was `stopped`. Then no codeword costs less than `lower`, and
    `codeword` is merely the best that was found, if any.

    `method` is that of the proof: "lp", "tree", "words" or "trellis".
    """

    status: Status
    objective: Fraction | None
    f: tuple[Fraction, ...] | None
    codeword: tuple[int, ...] | None
    certificate: str = field(repr=False)
    name: str = field(default="", repr=False, compare=False)
    formulation: str = field(default="auto", repr=False, compare=False)
    solver: str = field(default="", repr=False, compare=False)
    origin: str = field(default="", repr=False, compare=False)
    ring_size: int = field(default=2, repr=False, compare=False)
    omits_infinite_terms: bool = field(default=False, repr=False, compare=False)
    lower: Fraction | None = field(default=None, repr=False)
    stopped: str = field(default="", repr=False, compare=False)
    redundant_checks: int = field(default=0, repr=False, compare=False)
    method: str = field(default="lp", repr=False, compare=False)

    @property
    def shares(self) -> list[dict[int, Fraction]] | None:
        """f by position: the symbols whose share is not zero, the symbol 0 included."""
        if self.f is None:
            return None
        shares = []
        for column in f_by_column(self.ring_size, self.f):
            by_symbol = enumerate([Fraction(1) - sum(filter(None, column)), *column])
            shares.append({symbol: share for symbol, share in by_symbol if share})
        return shares

    @property
    def lines(self) -> list[str]:
        """The answer, for people."""
        if self.lower is not None:
            return self._undecided_lines(self.lower)
        if self.objective is None:
            return [_NO_OPTIMUM[self.status]]
        if self.codeword is not None:
            lines = [f"codeword: {' '.join(map(str, self.codeword))}", "It has maximum likelihood."]
        else:
            lines = _pseudocodeword_lines(self.shares or [])
        lines.append(f"objective: {_short(self.objective)}{self._left_out}")
        if self.redundant_checks:
            lines.append(f"redundant checks in the LP: {self.redundant_checks:,}")
        if self.stopped:
            lines.append(f"stopped: {self.stopped}; a codeword of the same cost may come before this one")
        return lines

    def _undecided_lines(self, lower: Fraction) -> list[str]:
        lines = [f"undecided: no codeword costs less than {_short(lower)}{self._left_out}"]
        if self.codeword is None or self.objective is None:
            lines.append("no codeword was found")
        else:
            lines.append(f"the best codeword found costs {_short(self.objective)}{self._left_out}")
            lines.append("  " + " ".join(map(str, self.codeword)))
        return [*lines, f"stopped: {self.stopped}"]

    @property
    def _left_out(self) -> str:
        return ", leaving out the terms that are -inf" if self.omits_infinite_terms else ""

    def _repr_markdown_(self) -> str:
        return "\n".join(["```text", *self.lines, "```"])


class DecodingInterrupted(Interrupted):
    """`decode` was stopped. `result` certifies the bounds that were proved by then."""

    result: Decoding


def _pseudocodeword_lines(shares: list[dict[int, Fraction]]) -> list[str]:
    unsettled = [(i, share) for i, share in enumerate(shares, 1) if len(share) > 1]
    return [
        f"no codeword: the optimum is a pseudocodeword, undecided at {len(unsettled):,} positions",
        "  " + " ".join("?" if len(share) > 1 else str(min(share)) for share in shares),
        *(
            f"  position {i}: " + ", ".join(f"{_short(x)} on {b}" for b, x in share.items())
            for i, share in unsettled[:_MOST_POSITIONS]
        ),
        *(["  --json has them all"] if len(unsettled) > _MOST_POSITIONS else []),
    ]


def _short(value: Fraction) -> str:
    """In full, or else to nine digits, whatever its size.

    >>> _short(Fraction(-15, 4)), _short(Fraction(-1, 10**400)), _short(1 + Fraction(1, 10**50))
    ('-15/4', '~-1e-400', '~1')
    """
    if len(text := str(value)) <= _LONGEST_FRACTION:
        return text
    context = Context(prec=9, Emax=MAX_EMAX, Emin=MIN_EMIN)
    rounded = context.divide(value.numerator, value.denominator).normalize(context)
    return f"~{float(rounded):.9g}" if abs(rounded.adjusted()) < 300 else f"~{rounded:e}"
