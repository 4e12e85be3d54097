"""The orbits of pseudocodewords, in words and as a table. Each statement carries its own conditions."""

from urllib.parse import quote

from lpverify.projection.pseudocodewords.pseudodistance import Pseudodistance
from lpverify.projection.pseudocodewords.spectrum import Orbit, Pseudocodewords
from lpverify.reporting.markdown import escape, table
from lpverify.rows.indicators import f_by_column

IN_USE = "on the columns in use"
_MOST_ORBITS = 20


def counts_text(vertices: int, integral: int | None, rays: int, lines: int) -> str:
    """`integral` is None where lines leave that count without meaning. A code's lines are its zero columns.

    >>> counts_text(1, 1, 0, 2)
    '1 vertex (1 integral) on the columns in use and 2 lines'
    >>> counts_text(1, None, 1, 1)
    '1 minimal face and 1 ray and 1 line'
    """
    if integral is None:
        text = f"{vertices:,} minimal {'face' if vertices == 1 else 'faces'}"
    else:
        text = f"{vertices:,} {'vertex' if vertices == 1 else 'vertices'} ({integral:,} integral)"
        text += f" {IN_USE}" if lines else ""
    for count, noun in ((rays, "ray"), (lines, "line")):
        if count:
            text += f" and {count:,} {noun}{'s' if count > 1 else ''}"
    return text


def with_decimal(distance: Pseudodistance | None) -> str:
    if distance is None:
        return "-"
    is_fraction = distance.exact is not None and distance.exact.denominator != 1
    return f"{distance} ({float(distance):.4g})" if is_fraction else str(distance)


def distance_statements(summary: Pseudocodewords, is_punctured: bool = False) -> list[tuple[str, str, str]]:
    """Each distance as its name, its value, and the conditions under which it holds, if there are any."""
    conditions = ", for the zero word only" if summary.zero_word_only else ""
    conditions += ", if the punctured columns were sent too" if is_punctured else ""
    statements = []
    if summary.minimum_pseudodistance is not None:
        statements.append(
            ("minimum pseudodistance", with_decimal(summary.minimum_pseudodistance), conditions)
        )
    if nearest := summary.minimum_distance:
        statements.append(
            ("squared distance to the nearest codeword", with_decimal(nearest.squared), conditions)
        )
        counting = ", counting the punctured columns" if is_punctured else ""
        statements.append(("minimum Hamming distance", str(nearest.hamming), counting))
    return statements


def distance_notes(summary: Pseudocodewords) -> list[str]:
    """Sentences on how the distances are to be read."""
    signals = summary.signals
    notes = [
        f"Euclidean distances are squared, for {signals.title} of unit energy with no column punctured: "
        f"{signals.labelling}."
    ]
    if summary.zero_word_only:
        notes.append(
            "Over this ring, adding a symbol can change the distance between two signals. So the Euclidean "
            "distances hold for the zero word only, and another word sent may have nearer neighbours."
        )
    if summary.lines:
        notes.append(
            "H has a zero column, whose variables are free. The list leaves them at 0. A single symbol there "
            "is a codeword, and it attains the minimum distances."
        )
    return notes


def orbit_rows(summary: Pseudocodewords, most: int) -> list[list[str]]:
    """A header, and the first orbits."""
    representative = "representative" if summary.cone else "representative, times the denominator"
    rows = [["orbit", "size", "denominator", "pseudodistance", representative]]
    for number, orbit in enumerate(summary.orbits[:most], 1):
        denominator, distance = str(orbit.denominator or "-"), with_decimal(orbit.pseudodistance)
        rows.append([str(number), f"{orbit.size:,}", denominator, distance, _numerators(orbit, summary.q)])
    return rows


def _numerators(orbit: Orbit, q: int) -> str:
    columns = (" ".join(map(str, column)) for column in f_by_column(q, orbit.numerators))
    return (" | " if q > 2 else " ").join(columns)


def orbit_section(summary: Pseudocodewords, picture: str | None, certified: bool) -> list[str]:
    """Paragraphs of Markdown. `picture` is the file name of the spectrum, beside the report."""
    statements = [
        f"The {name} is **{escape(value)}**{conditions}."
        for name, value, conditions in distance_statements(summary)
    ]
    header, *rows = orbit_rows(summary, _MOST_ORBITS)
    cells = [[cell if cell == "-" else escape(cell) for cell in row] for row in rows]
    shown_by = ", each by its member nearest to the zero word" if summary.spectrum else ""
    unshown = len(summary.orbits) - len(rows)
    return [
        f"{_counts_sentence(summary)} {_standing(summary, certified)}",
        " ".join([*statements, *distance_notes(summary)]) if statements else "",
        f"![How many vertices have each pseudodistance]({quote(picture)})" if picture else "",
        f"The orbits of a group of order {summary.group_order:,}{shown_by}:",
        table(header, cells, "rrrrl"),
        f"`lpverify vertices` lists the {unshown:,} others." if unshown else "",
    ]


def _counts_sentence(summary: Pseudocodewords) -> str:
    if summary.cone:
        where = f" {IN_USE}" if summary.lines else ""
        return f"The cone of Q̄ at the zero word: **{summary.rays:,} rays{where}**."
    counts = counts_text(summary.vertices, summary.integral, summary.rays, summary.lines)
    return f"The projection of Q: **{counts}, {summary.facets:,} facets, dimension {summary.dimension}**."


def _standing(summary: Pseudocodewords, certified: bool) -> str:
    if not certified:
        return "This list is **computed, not certified**."
    member = "an extreme ray" if summary.cone else "a vertex"
    return (
        f"The checker replayed this list: each point is {member}, none is missing, the inequalities are "
        "those of Q̄, and the counts and the minimum pseudodistance are right. It does not replay the other "
        "distances."
    )
