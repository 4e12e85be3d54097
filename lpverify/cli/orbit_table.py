"""The orbits of pseudocodewords, as `lpverify vertices` shows them to people and to programs."""

from lpverify.cli.output import columns, printable
from lpverify.projection.pseudocodewords.orbit_report import (
    IN_USE,
    distance_notes,
    distance_statements,
    orbit_rows,
)
from lpverify.projection.pseudocodewords.vertices import Orbit, Pseudocodewords, Pseudodistance, Vertices


def standing(found: Vertices) -> str:
    state = "certified: the checker replayed it" if found.certificate else "complete"
    return f"the list is {state}" + (", and was resumed from a checkpoint" if found.resumed else "")


def orbit_document(found: Vertices, summary: Pseudocodewords, tight: bool) -> dict[str, object]:
    nearest = summary.minimum_distance
    orbits = [_orbit_document(orbit) for orbit in summary.orbits]
    if tight:
        for document, orbit in zip(orbits, summary.orbits, strict=True):
            document["tight"] = found.tight(orbit.f, ray=summary.cone)
    return {
        "facets": summary.facets,
        "cone": summary.cone,
        "channel": summary.channel,
        "labelling": summary.signals.labelling,
        "zero_word_only": summary.zero_word_only,
        "punctured_columns_counted": [i + 1 for i in found.punctured],
        "minimum_pseudodistance": _distance_document(summary.minimum_pseudodistance),
        "minimum_hamming_distance": nearest.hamming if nearest else None,
        "minimum_squared_distance": _distance_document(nearest.squared if nearest else None),
        "orbits": orbits,
    }


def _orbit_document(orbit: Orbit) -> dict[str, object]:
    return {
        "size": orbit.size,
        "denominator": orbit.denominator,
        "f": list(map(str, orbit.f)),
        "pseudodistance": _distance_document(orbit.pseudodistance),
    }


def _distance_document(distance: Pseudodistance | None) -> dict[str, object] | None:
    if distance is None:
        return None
    return {"exact": None if distance.exact is None else str(distance.exact), "approximate": float(distance)}


def orbit_lines(found: Vertices, summary: Pseudocodewords, top: int, tight: bool) -> list[str]:
    lines = [
        f"{printable(found.name)}: {_counts(summary)}",
        f"orbits {len(summary.orbits):,}, under a group of order {summary.group_order:,}; {standing(found)}",
    ]
    for name, value, conditions in distance_statements(summary, is_punctured=bool(found.punctured)):
        lines.append(f"{name} {value}{conditions}")
    if summary.spectrum is None and not found.stopped:
        remedy = "lpverify distance bounds" if summary.cone else "--cone gives"
        lines.append(f"There are too many to measure each; {remedy} the minimum pseudodistance.")
    lines += distance_notes(summary)
    if summary.orbits:
        lines += ["", *_table(found, summary, top, tight)]
    return lines


def _counts(summary: Pseudocodewords) -> str:
    where = f" {IN_USE}" if summary.lines else ""
    polytope = f"facets {summary.facets:,}, dimension {summary.dimension}"
    if summary.lines:
        polytope = f"lines {summary.lines:,}, {polytope}"
    if summary.cone:
        return f"rays at the zero word {summary.rays:,}{where}; the whole polytope has {polytope}"
    return f"vertices {summary.vertices:,} ({summary.integral:,} integral){where}, {polytope}"


def _table(found: Vertices, summary: Pseudocodewords, top: int, tight: bool) -> list[str]:
    header, *body = columns(orbit_rows(summary, top), right=4)
    lines = [header]
    for line, orbit in zip(body, summary.orbits, strict=False):
        lines.append(line)
        if tight:
            lines += [f"         tight: {text}" for text in found.tight(orbit.f, ray=summary.cone)]
    if len(summary.orbits) > top:
        lines.append(f"and {len(summary.orbits) - top:,} more orbits; --top N or --json shows them")
    if summary.spectrum:
        lines.append("Each representative has the least pseudodistance from the zero word in its orbit.")
    return lines
