"""The Markdown report of `distance`."""

from fractions import Fraction
from math import inf
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from lpverify.distances.results import (
    DistanceBounds,
    Distances,
    FractionalDistance,
    WorstPoint,
    counted,
    decimal_text,
)
from lpverify.reports import markdown
from lpverify.reports.distance_plots import MOST_DRAWN, draw_pseudocodeword, plot_low_spectrum
from lpverify.runtime.files import write_text

_TABLE_ROWS = 10
_SYMBOLS_SHOWN = 4


class ReportPaths(NamedTuple):
    report: Path
    certificate: Path
    spectrum: Path
    drawing: Path


def report_paths(folder: Path, name: str) -> ReportPaths:
    """They differ from those of `check`, so that one folder can hold both."""
    endings = ("md", "cert.json", "spectrum.svg", "worst.svg")
    return ReportPaths(*(folder / f"{name}.distance.{ending}" for ending in endings))


def written_paths(result: Distances, folder: Path) -> list[Path]:
    """A picture is drawn only if there is something to show."""
    wanted = (True, True, result.spectrum, result.worst)
    return [
        path for path, is_wanted in zip(report_paths(folder, result.name), wanted, strict=True) if is_wanted
    ]


def write_report(result: Distances, description: str, folder: Path) -> None:
    paths = report_paths(folder, result.name)
    write_text(paths.certificate, result.certificate)
    if result.spectrum:
        plot_low_spectrum(paths.spectrum, result)
    if result.worst:
        draw_pseudocodeword(paths.drawing, result, result.worst)
    write_text(paths.report, render(result, description, paths))
    for stale in set(paths) - set(written_paths(result, folder)):
        stale.unlink(missing_ok=True)


def render(result: Distances, description: str, paths: ReportPaths) -> str:
    code = result.code
    blocks = [
        f"# {markdown.escape(result.name)}: guarantees of the LP decoder",
        markdown.escape(description),
        f"The ring is {markdown.code(code.ring.name)}, and H is {len(code.checks)} × {code.length}. Columns "
        "count from 1, and x_i = Σ_α f_i^(α) is the part of column i that is not the symbol 0.",
        markdown.table(["", "result"], result.findings()),
        *(
            f"**Stopped:** {markdown.escape(reason)}. The bounds here still hold."
            for reason in result.stopped
        ),
        *map(markdown.escape, result.notes),
    ]
    if result.max_fractional_bounds.lower == inf:
        blocks.append(
            "The decoding polytope has no point but the zero word, so the decoder cannot return another."
        )
    else:
        blocks += _symbol_errors(result)
        blocks += _fractional_distance(result.fractional) if result.fractional else []
        blocks += _awgn(result, paths)
    blocks += [
        "## What this rests on",
        f"The checker accepted [{markdown.escape(paths.certificate.name)}]({_link(paths.certificate)}), "
        "which holds multipliers for each lower bound, a point for each upper bound and failure, and the "
        "automorphisms. `lpverify verify` replays it. The checker trusts the short arguments in "
        "docs/certificates.md.",
    ]
    if result.spectrum:
        blocks.append(
            "The other values of the spectrum belong to exact points that the certificate does not hold. "
            "That a search found nothing worse proves nothing."
        )
    return markdown.document(blocks)


def _link(path: Path) -> str:
    return quote(path.name)


def _symbol_errors(result: Distances) -> list[str]:
    orbits, labels = result.column_orbits, result.code.ring.labels
    blocks = [
        "## Symbol errors",
        "The max-fractional distance is the least Σx / max x on the cone at the zero word: "
        f"{result.max_fractional_bounds}. Under the automorphisms used, the {result.code.length:,} columns "
        f"form {counted(orbits, 'orbit')}, and each orbit is one LP. On the symmetric channel, after fewer "
        f"errors than half that distance, which here means at most {result.corrects}, the word sent is the "
        "only optimum. That holds for every codeword.",
    ]
    for errors, is_tie in result.failures:
        if result.code.ring.size == 2:
            pattern = f"errors in the columns {', '.join(str(i + 1) for i in errors)}"
        else:
            pattern = ", ".join(
                f"{markdown.code(labels[e])} added in column {i + 1}" for i, e in errors.items()
            )
        outcome = (
            "another point costs as little as the word sent, which then is not the only optimum"
            if is_tie
            else "another point costs less than the word sent, so the decoder fails however it breaks ties"
        )
        blocks.append(f"A pattern of {len(errors)}: with {pattern}, {outcome}.")
    return blocks


def _fractional_distance(fractional: FractionalDistance) -> list[str]:
    distance, parity, unit = fractional
    rows = [
        ["parity facets, Σ_V x − Σ_rest x = (size of V) − 1 for an odd set V of 3 or more", parity],
        ["x_i = 1", unit],
    ]
    if parity.lower == inf:
        verdict = "The polytope has no point on a parity facet of that kind."
    elif parity.lower > unit.upper:
        figure = f"{float(parity.lower):.4f}" if parity.exact else f"a value that is {parity}"
        verdict = (
            f"A computation that visits the parity facets alone therefore gives {figure}. That is too much: "
            f"a point with some x_i = 1 has the weight {DistanceBounds(unit.upper, unit.upper)}, and it lies "
            "in the polytope, on a face that misses the zero word. The certificate holds that point."
        )
    elif parity.upper <= unit.lower:
        verdict = "Here the parity facets hold a lightest vertex."
    else:
        verdict = "The bounds leave open which kind holds a lightest vertex."
    return [
        "## Fractional distance",
        f"The fractional distance is the least weight Σx of a vertex other than zero: {distance}. Each such "
        "vertex lies on a facet that misses the zero word, and those are of two kinds.",
        markdown.table(["facets", "least weight on them"], rows),
        verdict,
    ]


def _awgn_basis(result: Distances) -> str:
    if result.are_rays_certified:
        return f"That is the minimum over all {result.rays:,} edges of the cone, whose list was replayed."
    if result.pseudodistance.is_tight:
        return "The lower bound from Cauchy-Schwarz meets a point that was found."
    if result.rays:
        return (
            f"All {result.rays:,} edges of the cone were listed, and the upper bound is the least on them. "
            "That list is too costly to replay, so only the lower bound from Cauchy-Schwarz is certified."
        )
    return (
        "The lower bound is proved by Cauchy-Schwarz, and can be far from the truth. The upper bound is the "
        "worst point found."
    )


def _awgn(result: Distances, paths: ReportPaths) -> list[str]:
    q, bounds = result.code.ring.size, result.pseudodistance
    signals = (
        "The signals are ±1, so the pseudodistance is four times the usual pseudoweight (Σx)² / Σx²."
        if q == 2
        else f"The zero word is sent, and the symbol with integer code k is the signal exp(2πik/{q})."
    )
    blocks = ["## The AWGN channel", f"{signals} The least pseudodistance is {bounds}. {_awgn_basis(result)}"]
    if result.spectrum:
        unit, measure = (4, "pseudoweight") if q == 2 else (1, "pseudodistance")
        rows = [
            [decimal_text(distance / unit), trials, columns, "yes" if is_codeword else "no"]
            for distance, trials, columns, is_codeword in result.spectrum[:_TABLE_ROWS]
        ]
        blocks += [
            f"A search of {counted(result.trials, 'trial')} with the seed {result.seed} ended at these "
            "lowest values. How often it ends at a value says little about how many pseudocodewords have it.",
            f"![The low spectrum that the search found]({_link(paths.spectrum)})",
            markdown.table([measure, "trials", "columns", "a codeword"], rows, "rrrl"),
        ]
    return blocks + (_worst(result, result.worst, paths) if result.worst else [])


def _worst(result: Distances, worst: WorstPoint, paths: ReportPaths) -> list[str]:
    x = {i: sum(column.values(), Fraction(0)) for i, column in worst.f.items()}
    heaviest, labels = sorted(x, key=lambda i: (-x[i], i))[:_TABLE_ROWS], result.code.ring.labels
    header, rows = ["column", "x_i"], [[str(i + 1), decimal_text(x[i])] for i in heaviest]
    if result.code.ring.size > 2:
        header.append("symbols")
        for row, i in zip(rows, heaviest, strict=True):
            shares = sorted(worst.f[i].items(), key=lambda pair: -pair[1])
            shown = [
                f"{markdown.code(labels[b])}: {decimal_text(share)}" for b, share in shares[:_SYMBOLS_SHOWN]
            ]
            row.append(
                ", ".join(shown) + f", and {len(shares) - len(shown)} more" * (len(shares) > len(shown))
            )
    return [
        "## The worst pseudocodeword found",
        f"Its pseudodistance is {worst.pseudodistance}, and it is not zero in {len(x):,} of the columns. "
        f"Discs are {'those' if len(x) <= MOST_DRAWN else f'the heaviest {MOST_DRAWN} of those'} columns, "
        "with an area that grows with x_i, and squares are the rows that join them.",
        f"![The worst pseudocodeword on its part of the Tanner graph]({_link(paths.drawing)})",
        "Its heaviest columns:" * (len(x) > _TABLE_ROWS),
        markdown.table(header, rows, "rr"),
    ]
