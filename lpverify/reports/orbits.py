"""The orbits of pseudocodewords, in words and as a table."""

from urllib.parse import quote

from lpverify.pseudocodewords.distances import Pseudodistance
from lpverify.pseudocodewords.spectrum import Pseudocodewords
from lpverify.reports.markdown import escape, table

LABELLING = "the symbol with integer code k is sent as exp(2πik/q)"
_MOST_ORBITS = 20


def counts_text(vertices: int, integral: int, rays: int, lines: int) -> str:
    """
    >>> counts_text(1, 1, 0, 2)
    '1 vertex (1 integral) and 2 lines'
    """
    directions = (f" and {n:,} {noun}{'s' * (n > 1)}" for n, noun in ((rays, "ray"), (lines, "line")) if n)
    name = "vertex" if vertices == 1 else "vertices"
    return f"{vertices:,} {name} ({integral:,} integral){''.join(directions)}"


def projection_text(summary: Pseudocodewords) -> str:
    counts = counts_text(summary.vertices, summary.integral, summary.rays, summary.lines)
    return f"{counts}, {summary.facets:,} facets, dimension {summary.dimension}"


def with_decimal(distance: Pseudodistance | None) -> str:
    if distance is None:
        return "-"
    is_fraction = distance.exact is not None and distance.exact.denominator != 1
    return f"{distance} ({float(distance):.4g})" if is_fraction else str(distance)


def orbit_rows(summary: Pseudocodewords, most: int) -> list[list[str]]:
    """A header, and the first orbits."""
    heading = "representative" + ("" if summary.cone else ", times the denominator")
    rows, symbols = [["orbit", "size", "denominator", "pseudodistance", heading]], summary.q - 1
    for number, (size, denominator, f, distance) in enumerate(summary.orbits[:most], 1):
        positions = (" ".join(map(str, f[start : start + symbols])) for start in range(0, len(f), symbols))
        representative = (" | " if symbols > 1 else " ").join(positions)
        rows.append(
            [str(number), f"{size:,}", str(denominator or "-"), with_decimal(distance), representative]
        )
    return rows


def orbit_section(summary: Pseudocodewords, picture: str | None, certified: bool) -> list[str]:
    """Paragraphs of Markdown. `picture` is the file name of the spectrum, beside the report."""
    subject = "The cone of Q̄ at the zero word" if summary.cone else "The projection of Q"
    standing = (
        "The checker replayed this list: each point is a vertex, none is missing, the inequalities are "
        "those of Q̄, and the counts and the minimum pseudodistance are right. It does not replay the other "
        "distances."
        if certified
        else "This list is **computed, not certified**."
    )
    distances = [f"Distances are squared, for {summary.q}-PSK of unit energy: {LABELLING}."]
    if nearest := summary.minimum_distance:
        distances.insert(0, f"That of the nearest codeword is {escape(with_decimal(nearest.squared))}.")
    distances.insert(
        0, f"The minimum pseudodistance is **{escape(with_decimal(summary.minimum_pseudodistance))}**."
    )
    header, *rows = orbit_rows(summary, _MOST_ORBITS)
    more = len(summary.orbits) - len(rows)
    return [
        f"{subject}: **{projection_text(summary)}**. {standing}",
        " ".join(distances) if summary.spectrum else "",
        f"![How many vertices have each pseudodistance]({quote(picture)})" if picture else "",
        f"The orbits of a group of order {summary.group_order:,}, each by its nearest member:",
        table(header, [[cell if cell == "-" else escape(cell) for cell in row] for row in rows], "rrrrl"),
        f"`lpverify vertices` lists the {more:,} others." if more else "",
    ]
