"""The Markdown report of a comparison, and the sentences that the terminal shares with it."""

import json
import shlex
from collections import Counter
from collections.abc import Sequence
from fractions import Fraction

from lpverify import __version__
from lpverify.certificates.documents import Document
from lpverify.comparison.run import Comparison, Inclusion, Witness
from lpverify.reports.markdown import code, document, escape, fenced, table
from lpverify.reports.notation import constraint_text

MEANINGS = {
    "equal": "A and B have the same projection",
    "subset": "the projection of A is strictly smaller than that of B",
    "superset": "the projection of A is strictly larger than that of B",
    "incomparable": "neither projection contains the other",
    "undecided": "a limit was hit before both inclusions were settled",
}
_METHODS = {
    "shared": "are constraints of the other side too",
    "multiple": "are multiples of a row of the other side",
    "proofs": "are single constraints, each derived from the other side by exact multipliers",
    "facets": "were projected: each facet of the hull of their generators is derived from the other side",
}
_MOST_NAMES = 40


def point_text(point: dict[str, Fraction]) -> str:
    return ", ".join(
        [*(f"{name} = {value}" for name, value in point.items()), "the rest 0" if point else "all 0"]
    )


def inequality_text(witness: Witness) -> str:
    return constraint_text(witness.terms, "<=", witness.rhs)


def render(result: Comparison, name: str, solver: str, warnings: Sequence[str]) -> str:
    certificate = json.loads(result.certificate)
    a, b = certificate["A"], certificate["B"]
    file = shlex.quote(f"./{name}.cert.json")
    return document(
        [
            f"# {escape(a['label'])} against {escape(b['label'])}",
            f"**{result.relation.capitalize()}**: {MEANINGS[result.relation]}.",
            table(["side", "input", "what it is", "fingerprint"], [_side_row("A", a), _side_row("B", b)]),
            _matching(a, b),
            "\n".join(f"- Warning: {escape(warning)}" for warning in warnings),
            *_direction("A", "B", result.a_in_b, certificate["A in B"]),
            *_direction("B", "A", result.b_in_a, certificate["B in A"]),
            "## Replay",
            fenced(f"lpverify verify {file}", "sh"),
            "The certificate holds both inputs as they were read, and each fingerprint is the SHA-256 of "
            "that content. The answer trusts Python, the checker, the argument in lpverify's "
            "`docs/certificates.md`, and that the inputs were read rightly: `verify --full` prints them.",
            f"Written by lpverify {__version__} with the LP solver `{solver}`.",
        ]
    )


def _side_row(letter: str, side: Document) -> list[str]:
    content = side["content"]
    if "H" in content:
        shape = f"{len(content['H']['rows']):,} × {content['H']['length']:,}"
        what = f"the decoding polytope of a {shape} matrix over {code(content['ring']['name'])}"
    else:
        what = f"{len(content['constraints']):,} constraints, projected on {len(content['kept']):,} variables"
    return [letter, code(side["label"]), what, f"`{side['fingerprint']}`"]


def _kept(side: Document) -> list[str]:
    content = side["content"]
    if "H" not in content:
        return list(content["kept"])
    symbols = range(1, len(content["ring"]["add"]))
    return [f"f_{i}_{alpha}" for i in range(1, content["H"]["length"] + 1) for alpha in symbols]


def _matching(a: Document, b: Document) -> str:
    pairs = [code(x) if x == y else f"{code(x)} ↔ {code(y)}" for x, y in zip(_kept(a), _kept(b), strict=True)]
    more = f", and {len(pairs) - _MOST_NAMES:,} more" if len(pairs) > _MOST_NAMES else ""
    return f"Kept variables: {', '.join(pairs[:_MOST_NAMES])}{more}."


def _direction(inner: str, outer: str, inclusion: Inclusion, evidence: Document) -> list[str]:
    heading = f"## Does {inner} lie in {outer}?"
    if witness := inclusion.witness:
        return [
            heading,
            f"❌ **No.** This point is in the projection of {inner}; the certificate has its lift.",
            fenced(point_text(witness.point)),
            f"It breaks this inequality, which holds on all of {outer}, by {witness.value - witness.rhs}.",
            fenced(inequality_text(witness)),
        ]
    if inclusion.limit:
        return [heading, f"❔ **Undecided.** {escape(inclusion.limit)}."]
    if "empty" in evidence:
        return [heading, f"✅ **Yes.** {inner} is empty: multipliers derive 0 ≤ −1 from its constraints."]
    counts = Counter(
        method for block in evidence["blocks"].values() for method in _METHODS if method in block
    )
    return [
        heading,
        f"✅ **Yes**, for all points. {outer} falls into blocks that share only kept variables, and "
        f"{inner} lies in the projection of each.",
        "\n".join(f"- Blocks that {_METHODS[method]}: {count:,}." for method, count in counts.items()),
    ]
