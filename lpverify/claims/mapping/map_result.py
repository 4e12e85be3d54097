"""What `map_point` gives: the image of a point, or the reason why it has none."""

from collections.abc import Iterator
from dataclasses import KW_ONLY, dataclass, field
from fractions import Fraction
from pathlib import Path

from lpverify.claims.mapping.point_names import title
from lpverify.claims.witnesses import SeparatingPoint
from lpverify.errors import EXIT_OK, EXIT_UNEXPECTED
from lpverify.paper.formulation import PolytopeName, named_point
from lpverify.reporting.markdown import document
from lpverify.reporting.notation import constraint_text
from lpverify.reporting.passages import Heading, Passage, Table, as_markdown

_TINY = Fraction(1, 1000)  # a breach up to this may come from a solver's tolerance, or from printing


@dataclass(frozen=True)
class MappedPoint:
    """`point` has the nonzero variables of the image by name, f included. It is None if there is no image."""

    source: PolytopeName
    target: PolytopeName
    point: dict[str, Fraction] | None = None
    _: KW_ONLY
    broken: str | None = None
    """If the point is not in the source: the name of the constraint that it breaks most."""
    amount: Fraction | None = None
    """By how much the point breaks that constraint, or else the separating inequality."""
    separating: SeparatingPoint | None = field(default=None, repr=False)
    """If f is not in the projection of Q: an inequality that holds there, and that f breaks."""
    name: str = field(default="", repr=False, compare=False)
    summary: str = field(default="", repr=False, compare=False)
    """The name of the case, and what was read: the ring, the shape, the nonzeros and the layout."""
    denominator: int | None = field(default=None, repr=False, compare=False)
    """The largest denominator, if the point was rounded."""
    files: tuple[Path, Path] | None = field(default=None, repr=False, compare=False)
    """The report and the JSON file, if they were written."""
    _steps: tuple[Passage, ...] = field(default=(), repr=False, compare=False)

    @property
    def exit_status(self) -> int:
        return EXIT_UNEXPECTED if self.point is None else EXIT_OK

    @property
    def conclusion(self) -> str:
        """The outcome, in a few sentences."""
        source, target = title(self.source), title(self.target)
        subject = "The rounded point" if self.denominator else "The point"
        if self.point is not None:
            return f"{subject} lies in {source}. Its image lies in {target} and has the same f."
        if self.broken and not self.separating:
            return f"{subject} is not in {source}: it breaks {self.broken} by {_size(self.amount)}."

        assert self.separating
        failure = f"is not in {source}" if self.broken else f"lies in {source} but has no image in {target}"
        return (
            f"{subject} {failure}. Every local codeword of row {self.separating.row + 1}, and so every point "
            f"of Q, satisfies {_inequality(self.separating)}. The point breaks that by {_size(self.amount)}."
        )

    @property
    def advice(self) -> str:
        """What to try if the point misses by very little. Otherwise it is empty."""
        if self.amount is None or self.amount > _TINY:
            return ""
        if self.denominator:
            return "So small a breach may come from the rounding: try another --denominator."
        return (
            "So small a breach is usual in a solver's solution, since decimals are read exactly. Add "
            "--denominator 1000 to round each value to the nearest fraction with a denominator up to 1000."
        )

    @property
    def report(self) -> str:
        """The steps and the image, in Markdown."""
        heading = Heading(f"{self.name}: a point from {title(self.source)} to {title(self.target)}")
        parts = [f"{self.summary}.", *self.passages()]
        return document([as_markdown(heading, 1), *(as_markdown(part, 2) for part in parts)])

    def passages(self) -> Iterator[Passage]:
        """The report as plain paragraphs, headings and tables."""
        yield from self._steps
        if self.point:
            yield Heading(f"The image in {title(self.target)}")
            yield Table.of(["nonzero variable", "value"], self.point.items())
        yield self.conclusion
        if self.advice:
            yield self.advice

    def document(self) -> dict[str, object]:
        """As JSON has it. Rationals are strings."""
        keys: dict[str, object] = {"name": self.name, "source": self.source, "target": self.target}
        if self.point is not None:
            return keys | {"point": {name: str(value) for name, value in self.point.items()}}
        if self.broken:
            keys["broken"] = self.broken
        if self.separating:
            keys["separating"] = {
                "terms": named_point(self.separating.terms),
                "rhs": str(self.separating.rhs),
                "value": str(self.separating.value),
                "row": self.separating.row + 1,
            }
        return keys | {"amount": str(self.amount), "conclusion": f"{self.conclusion} {self.advice}".strip()}

    def _repr_markdown_(self) -> str:
        return self.report


def _inequality(separating: SeparatingPoint) -> str:
    return constraint_text({str(key): c for key, c in separating.terms.items()}, "<=", separating.rhs)


def _size(amount: Fraction | None) -> str:
    """Exactly, and as a decimal too where the fraction is hard to take in."""
    assert amount is not None
    return f"{amount} (about {float(amount):.2g})" if amount < 1 and amount.denominator > 99 else str(amount)
