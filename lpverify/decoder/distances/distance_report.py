"""The Markdown report of `distance`."""

from collections.abc import Sequence
from fractions import Fraction
from math import floor, inf, log10
from pathlib import Path
from typing import NamedTuple
from urllib.parse import quote

from flint import fmpq

from lpverify.algebra.ring import Ring
from lpverify.certificates.documents import rational_text
from lpverify.decoder.distances.distance_plots import (
    MOST_DRAWN,
    draw_pseudocodeword,
    measure_of,
    plot_low_spectrum,
)
from lpverify.decoder.distances.distance_result import (
    DistanceBounds,
    Distances,
    FractionalDistance,
    WorstPoint,
    decimal_text,
)
from lpverify.formats.cases.puncturing import columns_as_text
from lpverify.formats.rings.ring_names import ring_description
from lpverify.projection.pseudocodewords.pseudodistance import squared_distances_below
from lpverify.reporting import markdown
from lpverify.runtime.files import write_text
from lpverify.wording import counted

_LOWEST_VALUES = 10  # of the spectrum, in its table
_LONGEST_OPEN_TABLE = 30  # rows; a longer one is folded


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
    paths = report_paths(folder, result.name)
    written = [paths.report, paths.certificate]
    written += [paths.spectrum] if result.spectrum else []
    written += [paths.drawing] if result.worst else []
    return written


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
        f"The ring is {markdown.code(ring_description(code.ring))}, and H is "
        f"{len(code.checks)} × {code.length}. Columns count from 1, and x_i = Σ_α f_i^(α) is the part of "
        "column i that is not the symbol 0.",
        markdown.table(["", "result"], result.findings()),
        *(
            f"**Stopped:** {markdown.escape(reason)}. The bounds here still hold."
            for reason in result.stopped
        ),
        *map(markdown.escape, result.notes),
    ]
    if result.punctured:
        blocks.append(f"**Punctured:** {puncturing_note(result)}")
    if result.max_fractional_bounds.lower == inf:
        blocks.append(
            "The decoding polytope has no point but the zero word, so the decoder returns no other."
        )
    else:
        blocks += _symbol_errors(result)
        blocks += _fractional_distance(result.fractional) if result.fractional else []
        blocks += _awgn(result, paths)
        blocks += _beside_the_code(result, result.hamming) if result.hamming else []
        blocks += _worst(result, result.worst, paths) if result.worst else []
    return markdown.document(blocks + _evidence(result, paths))


def _link(path: Path) -> str:
    return quote(path.name)


def _symbol_errors(result: Distances) -> list[str]:
    orbits, labels = result.column_orbits, result.code.ring.labels
    blocks = [
        "## Symbol errors",
        "The max-fractional distance is the least Σx / max x on the cone at the zero word: "
        f"{result.max_fractional_bounds}. Under the automorphisms used, the {result.code.length:,} columns "
        f"form {counted(orbits, 'orbit')}, and each orbit is one LP. On the symmetric channel, after fewer "
        "errors than half that distance, the word sent is the only optimum. So any "
        f"{result.corrects} or fewer are corrected{_if_sent(result)}. That holds for every codeword.",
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
        blocks.append(f"A pattern of {len(errors)}: with {pattern}, {outcome}{_if_sent(result)}.")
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


def _awgn(result: Distances, paths: ReportPaths) -> list[str]:
    if result.code.ring.size == 2:
        signals = "The signals are ±1, so the pseudodistance is four times the pseudoweight (Σx)² / Σx²."
    else:
        signals = f"The signals are {result.signals.title}: {result.signals.labelling}."
    if result.zero_word_only:
        scope = (
            ", for the zero word only. Over this ring, adding a symbol can change the distance between two "
            "signals, so another word sent may have nearer neighbours"
        )
    else:
        scope = ", whichever codeword is sent"
    least = f"The least pseudodistance is {result.pseudodistance}{_if_sent(result)}{scope}."
    blocks = ["## The AWGN channel", f"{signals} {least} {_awgn_basis(result)}"]
    return blocks + (_search(result, paths) if result.spectrum else [])


def _awgn_basis(result: Distances) -> str:
    if result.are_rays_certified:
        return f"That is the minimum over all {result.rays:,} rays of the cone, whose list was replayed."
    if result.pseudodistance.is_tight:
        return "The lower bound from Cauchy-Schwarz meets a point that was found."
    if result.rays:
        return (
            f"All {result.rays:,} rays of the cone were listed, and the upper bound is the least on them. "
            "That list is too costly to replay, so only the lower bound from Cauchy-Schwarz is certified."
        )
    upper = " The upper bound is the worst point found." if result.worst else ""
    return f"The lower bound is proved by Cauchy-Schwarz, and can be far from the truth.{upper}"


def _search(result: Distances, paths: ReportPaths) -> list[str]:
    name, divisor = measure_of(result)
    rows = [
        [decimal_text(distance / divisor), trials, columns, "yes" if is_codeword else "no"]
        for distance, trials, columns, is_codeword in result.spectrum[:_LOWEST_VALUES]
    ]
    return [
        f"A search of {counted(result.trials, 'trial')} with the seed {result.seed} ended at these lowest "
        "values. How often it ends at a value says little about how many pseudocodewords have it.",
        f"![The low spectrum that the search found]({_link(paths.spectrum)})",
        markdown.table([name, "trials", "columns", "a codeword"], rows, "rrrl"),
    ]


def _beside_the_code(result: Distances, hamming: DistanceBounds) -> list[str]:
    """What the LP decoder loses against the decoder that returns the nearest codeword."""
    if hamming.lower == inf:
        return ["## Beside the code", "The code has no word but zero, so it has no minimum distance."]
    of_the_code = [str(hamming), f"at least {(int(hamming.lower) - 1) // 2}"]
    of_the_lp = [str(result.max_fractional_bounds), f"at least {result.corrects}"]
    labels = ["Hamming distance, and max-fractional distance", "symbol errors always corrected"]
    if result.pseudoweight:
        labels.append("Hamming distance, and AWGN pseudoweight")
        of_the_code.append(str(hamming))
        of_the_lp.append(str(result.pseudoweight))
    else:
        # Two codewords differ in so many symbols, each by at least the least distance between two signals.
        squared = hamming.lower * min(squared_distances_below(result.signals, 10**9))
        labels.append("squared Euclidean distance, and pseudodistance")
        of_the_code.append(str(DistanceBounds(squared, inf)))
        of_the_lp.append(
            str(result.pseudodistance) + (", for the zero word only" if result.zero_word_only else "")
        )
    blocks = [
        "## Beside the code",
        f"The minimum Hamming distance is **{hamming}**{_counting(result)}. Every codeword is a point of the "
        "decoding polytope, so no distance of the LP decoder exceeds that of the code. The gap is what "
        "the LP loses against a decoder that returns the nearest codeword.",
        markdown.table(["", "the code", "the LP decoder"], zip(labels, of_the_code, of_the_lp, strict=True)),
    ]
    if result.pseudoweight and result.pseudoweight.upper < hamming.lower and not result.punctured:
        decibels = floor(100 * 10 * log10(hamming.lower / result.pseudoweight.upper)) / 100
        blocks.append(f"As the noise on the AWGN channel vanishes, the LP loses at least {decibels:.2f} dB.")
    if word := result.lightest_codeword:
        blocks.append(f"A codeword of weight {hamming.upper} has {_symbols_in_columns(result, word)}.")
    return blocks


def _symbols_in_columns(result: Distances, word: Sequence[int]) -> str:
    ring = result.code.ring
    support = [i for i, symbol in enumerate(word) if symbol]
    if ring.size == 2:
        return f"its ones in the columns {', '.join(str(i + 1) for i in support)}"
    return ", ".join(f"{markdown.code(ring.labels[word[i]])} in column {i + 1}" for i in support)


def _worst(result: Distances, worst: WorstPoint, paths: ReportPaths) -> list[str]:
    ring, x = result.code.ring, worst.x
    header, rows = ["column", "x_i", "exactly"], []
    for i, weight in x.items():
        exactly = _exact(weight) if ring.size == 2 else _shares(ring, worst.f[i])
        rows.append([i + 1, decimal_text(weight), exactly])
    table = markdown.table(header, rows, "rrl")
    if len(rows) > _LONGEST_OPEN_TABLE:
        table = f"<details><summary>All {len(rows):,} columns</summary>\n\n{table}\n\n</details>"
    drawn = "those" if len(x) <= MOST_DRAWN else f"the heaviest {MOST_DRAWN} of those"
    return [
        "## The worst pseudocodeword found",
        f"Its pseudodistance from the zero word is {worst.pseudodistance}{_if_sent(result)}. "
        f"It is not zero in {len(x):,} of the columns. Discs are {drawn} columns, with an area that grows "
        "with x_i, and squares are the rows that join them.",
        f"![The worst pseudocodeword on its part of the Tanner graph]({_link(paths.drawing)})",
        "The table has the whole point, the heaviest column first.",
        table,
    ]


def _exact(value: Fraction) -> str:
    return rational_text(fmpq(*value.as_integer_ratio()))


def _shares(ring: Ring, column: dict[int, Fraction]) -> str:
    return ", ".join(
        f"{markdown.code(symbol)}: {_exact(share)}" for symbol, share in labelled_shares(ring, column)
    )


def labelled_shares(ring: Ring, column: dict[int, Fraction]) -> list[tuple[str, Fraction]]:
    """One column of a point: each symbol with its share, the greatest first."""
    if len(column) == ring.size - 1 > 2 and len(set(column.values())) == 1:
        return [("each nonzero symbol", column[1])]
    return [(ring.labels[symbol], column[symbol]) for symbol in sorted(column, key=lambda b: -column[b])]


def _evidence(result: Distances, paths: ReportPaths) -> list[str]:
    blocks = [
        "## What this rests on",
        f"The checker accepted [{markdown.escape(paths.certificate.name)}]({_link(paths.certificate)}), "
        "which holds multipliers for each lower bound of the LP decoder, a point for each upper bound and "
        "failure, and the automorphisms. `lpverify verify` replays it. The checker trusts the short "
        "arguments in docs/formats/distance.md.",
    ]
    if result.hamming:
        blocks.append(
            "The checker also replayed a proof of what is said of the minimum Hamming distance. That proof "
            "can be large, and is not kept here. `lpverify distance CASE --hamming --certificate FILE` "
            "writes one."
        )
    if result.spectrum:
        blocks.append(
            "The other values of the spectrum belong to exact points that the certificate does not hold. "
            "That a search found nothing worse proves nothing."
        )
    return blocks


def _if_sent(result: Distances) -> str:
    return " if the punctured columns were sent too" if result.punctured else ""


def _counting(result: Distances) -> str:
    return ", counting the punctured columns" if result.punctured else ""


def puncturing_note(result: Distances) -> str:
    return (
        f"The case punctures the columns {columns_as_text(result.punctured)}, and these results treat them "
        "as sent. They are no guarantee for the code as it is really sent."
    )
