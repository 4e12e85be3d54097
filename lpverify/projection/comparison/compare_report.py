"""The Markdown report of a comparison, and what the commands share with it."""

import shlex
from fractions import Fraction
from pathlib import Path

from flint import fmpq

from lpverify import __version__
from lpverify.projection.comparison.compare_result import ComparisonFields, Inclusion, Method, Witness
from lpverify.reporting.markdown import code, document, escape, fenced, table
from lpverify.reporting.notation import constraint_text

MEANINGS = {
    "equal": "A and B have the same projection",
    "subset": "the projection of A is strictly smaller than that of B",
    "superset": "the projection of A is strictly larger than that of B",
    "incomparable": "neither projection contains the other",
    "undecided": "the work ended before both inclusions were settled",
}
_METHODS: dict[Method, str] = {
    "shared": "are constraints of the other side too",
    "multiple": "are multiples of a row of the other side",
    "constraint": "are single constraints, each derived from the other side by exact multipliers",
    "facets": "are rows with a certified list of facets, each of which holds on the other side",
    "hull": "were projected: each facet of the hull of their generators is derived from the other side",
    "lifts": "hold a lift of each local codeword of one row of the other side",
    "vertices": "are rows, and hold every vertex that some constraints of the other side have",
}
_MOST_NAMES = 40


def point_text(point: dict[str, Fraction]) -> str:
    return ", ".join(
        [*(f"{name} = {value}" for name, value in point.items()), "the rest 0" if point else "all 0"]
    )


def inequality_text(witness: Witness) -> str:
    return constraint_text(witness.terms, "<=", witness.rhs)


def long_text(number: Fraction) -> str:
    """A number that may have more digits than Python prints."""
    return str(fmpq(number.numerator, number.denominator))


def witness_lines(witness: Witness, inner: str, outer: str) -> list[str]:
    has, satisfies = f"{inner} has the point", f"{outer} satisfies"
    width = max(len(has), len(satisfies)) + 3
    return [
        has.ljust(width) + point_text(witness.point),
        satisfies.ljust(width) + inequality_text(witness),
        f"which the point breaks by {long_text(witness.value - witness.rhs)}",
    ]


def witness_document(witness: Witness) -> dict[str, object]:
    point, terms = ({name: str(x) for name, x in part.items()} for part in (witness.point, witness.terms))
    inequality = {"terms": terms, "sense": "<=", "rhs": str(witness.rhs)}
    return {"point": point, "inequality": inequality, "value": long_text(witness.value)}


def pairing_text(result: ComparisonFields, most: int) -> str:
    """The first few kept variables, each with its partner in B if that has another name."""
    pairing = result.pairing
    pairs = [x if x == y else f"{x} with {y}" for x, y in pairing[:most]]
    more = f" and {len(pairing) - most:,} more" if len(pairing) > most else ""
    how = "by name" if all(x == y for x, y in pairing) else "in order, A with B"
    return f"paired {how}: {', '.join(pairs) or 'no variable'}{more}"


def render(result: ComparisonFields, certificate: Path | None) -> str:
    """The report, which says how to replay the certificate if that is a file beside it."""
    sides = [
        [letter, code(side.label), escape(side.description), f"`{side.fingerprint}`"]
        for letter, side in zip("AB", result.sides, strict=False)
    ]
    return document(
        [
            "# " + " against ".join(escape(side.label) for side in result.sides),
            f"**{result.relation.capitalize()}**: {MEANINGS[result.relation]}.",
            table(["side", "input", "what was read", "fingerprint"], sides),
            f"The kept variables are {escape(pairing_text(result, _MOST_NAMES))}.",
            "\n".join(f"- Warning: {escape(warning)}" for warning in result.warnings),
            *_direction("A", "B", result.a_in_b),
            *_direction("B", "A", result.b_in_a),
            "## Replay",
            fenced(f"lpverify verify {shlex.quote(f'./{certificate.name}')}", "sh") if certificate else "",
            "The certificate holds both inputs as they were read, and each fingerprint is the SHA-256 of "
            "that content. The answer trusts Python, the checker, the argument in lpverify's "
            "`docs/certificates.md`, and that the inputs were read rightly: `verify --full` prints them.",
            f"Written by lpverify {__version__} with the LP solver `{result.solver}`.",
        ]
    )


def _direction(inner: str, outer: str, inclusion: Inclusion) -> list[str]:
    heading = f"## Does {inner} lie in {outer}?"
    if witness := inclusion.witness:
        excess = long_text(witness.value - witness.rhs)
        return [
            heading,
            f"❌ **No.** This point is in the projection of {inner}; the certificate has its lift.",
            fenced(point_text(witness.point)),
            f"It breaks this inequality, which holds on all of {outer}, by {excess}.",
            fenced(inequality_text(witness)),
        ]
    if inclusion.limit:
        return [heading, f"❔ **Undecided.** {escape(inclusion.limit)}."]
    if "empty" in inclusion.methods:
        return [heading, f"✅ **Yes.** {inner} is empty: multipliers derive 0 ≤ −1 from its constraints."]
    return [
        heading,
        f"✅ **Yes**, for all points. {outer} falls into components that share only kept variables, and "
        f"{inner} lies in the projection of each.",
        "\n".join(
            f"- Components that {_METHODS[method]}: {count:,}." for method, count in inclusion.methods.items()
        ),
    ]
