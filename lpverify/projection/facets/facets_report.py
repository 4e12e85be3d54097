"""The orbits of facets in words and tables, for a terminal and for a report."""

from collections.abc import Iterator
from itertools import groupby
from pathlib import Path
from urllib.parse import quote

from lpverify.algebra.ring import Ring
from lpverify.formats.rings.ring_names import ring_description
from lpverify.projection.facets.facets_result import FacetOrbit, FacetsFields, RowFacets, UnfinishedClass
from lpverify.reporting import markdown
from lpverify.reporting.notation import constraint_text, elided, entries_text, math
from lpverify.rows.indicators import f_name
from lpverify.wording import counted

_MOST_ROWS_NAMED = 8
_MOST_ORBITS_IN_REPORT = 200
_MOST_EQUATIONS_IN_REPORT = 50


def class_title(found: RowFacets | UnfinishedClass) -> str:
    numbers = ", ".join(elided(list(map(str, found.rows)), _MOST_ROWS_NAMED))
    rows = f"row {numbers}" if len(found.rows) == 1 else f"rows {numbers}"
    return f"{rows}, of class {entries_text(found.entries)}" if found.entries else f"{rows}, all zero"


def class_counts(found: RowFacets) -> str:
    counts = f"{counted(found.facets, 'facet')} in {counted(len(found.orbits), 'orbit')}"
    equations = f", with {counted(len(found.equations), 'equation')}" if found.equations else ""
    return f"{counts}; {counted(found.words, 'local codeword')}, dimension {found.dimension}{equations}"


def orbit_counts(orbit: FacetOrbit) -> str:
    return f"{counted(orbit.size, 'facet')}, with {counted(orbit.words, 'word')} on each"


def table_cells(orbit: FacetOrbit) -> Iterator[list[str]]:
    """The lines of a table after their positions. Equal lines that follow one another are given once."""
    first = 1
    for line, repeats in groupby(orbit.table):
        last = first + len(list(repeats)) - 1
        yield [f"position {first}" if first == last else f"positions {first}-{last}", *map(str, line)]
        first = last + 1


def equation_texts(found: RowFacets, ring: Ring) -> Iterator[str]:
    """In the variables of the class, whose positions count from 1."""
    for constant, *coefficients in found.equations:
        terms = {f_name(ring.size, variable): c for variable, c in enumerate(coefficients) if c}
        yield constraint_text(terms, "=", -constant)


def unfinished_text(found: UnfinishedClass) -> str:
    bound = f"; at least {counted(found.at_least, 'facet')}, not replayed" if found.at_least else ""
    return f"{class_title(found)}: not finished{bound}"


def standing(found: FacetsFields) -> str:
    if found.unfinished:
        cause = f"The work was {found.stopped}."
        if not found.classes:
            return f"{cause} No class of row was finished."
        if found.certificate is None:
            return f"{cause} The finished classes were computed exactly, but not replayed."
        return f"{cause} The independent checker replayed the finished classes: its H has only their rows."
    if found.certificate is None:
        return "The list was computed exactly, but not replayed: --certificate FILE has the checker do so."
    return "The independent checker replayed the list, and found it complete."


def render(found: FacetsFields, certificate_file: Path | None = None) -> str:
    """The report. `certificate_file` must lie beside it."""
    ring = found.code.ring
    blocks = [
        f"# The facets of each row of {markdown.escape(found.name)}",
        f"The ring is {markdown.code(ring_description(ring))}. "
        "The polytope of a row is the convex hull of its local codewords. "
        "Rows of one class have the same polytope, up to the names of positions and symbols.",
        "A table T with the bound r stands for the inequality "
        + math(r"\sum_i \sum_\alpha T_{i,\alpha} f_i^{(\alpha)} \ge r")
        + ", where the symbol 0 is included. Its orbit comes from adding local codewords, from exchanging "
        "positions, and from renaming the symbols by automorphisms of addition.",
        standing(found),
    ]
    if certificate_file:
        link = f"[{markdown.escape(certificate_file.name)}]({quote(certificate_file.name)})"
        blocks.append(f"`lpverify verify` on {link} replays it again.")
    blocks += [f"Of {unfinished_text(each)}." for each in found.unfinished]
    for each in found.classes:
        blocks += _class_section(each, ring)
    return markdown.document(blocks)


def _class_section(found: RowFacets, ring: Ring) -> Iterator[str]:
    yield f"## The polytope of {class_title(found)}"
    yield f"It has {class_counts(found)}."
    if found.equations:
        equations = elided(list(equation_texts(found, ring)), _MOST_EQUATIONS_IN_REPORT)
        yield markdown.fenced("\n".join(equations))
    yield from orbit_blocks(found.orbits[:_MOST_ORBITS_IN_REPORT], ring)
    if len(found.orbits) > _MOST_ORBITS_IN_REPORT:
        left_out = counted(len(found.orbits) - _MOST_ORBITS_IN_REPORT, "more orbit")
        yield f"This page leaves out {left_out}. `lpverify facets --json` gives all tables."


def orbit_blocks(orbits: tuple[FacetOrbit, ...], ring: Ring) -> Iterator[str]:
    header = ["symbol", *map(markdown.escape, ring.labels)]
    for number, orbit in enumerate(orbits, 1):
        yield f"**Orbit {number}**: {orbit_counts(orbit)}. The bound is {orbit.bound}."
        yield markdown.table(header, table_cells(orbit), "l" + "r" * ring.size)
