"""The orbits of pseudocodewords, as `lpverify vertices` shows them to people and to programs."""

from lpverify.api.vertices import Pseudocodewords, Pseudodistance, Vertices
from lpverify.cli.output import columns, printable
from lpverify.reports.orbits import LABELLING, orbit_rows, with_decimal


def standing(found: Vertices) -> str:
    state = "certified: the checker replayed it" if found.certificate else "complete"
    return f"the list is {state}" + ", and was resumed from a checkpoint" * found.resumed


def _distance_document(distance: Pseudodistance | None) -> dict[str, object] | None:
    if distance is None:
        return None
    return {"exact": distance.exact and str(distance.exact), "approximate": float(distance)}


def orbit_document(found: Vertices, summary: Pseudocodewords, tight: bool) -> dict[str, object]:
    nearest = summary.minimum_distance
    return {
        "facets": summary.facets,
        "cone": summary.cone,
        "labelling": LABELLING,
        "minimum_pseudodistance": _distance_document(summary.minimum_pseudodistance),
        "minimum_hamming_distance": nearest and nearest.hamming,
        "minimum_squared_distance": _distance_document(nearest.squared if nearest else None),
        "orbits": [
            {
                "size": orbit.size,
                "denominator": orbit.denominator,
                "f": list(map(str, orbit.f)),
                "pseudodistance": _distance_document(orbit.pseudodistance),
                **({"tight": found.tight(orbit.f, ray=summary.cone)} if tight else {}),
            }
            for orbit in summary.orbits
        ],
    }


def orbit_lines(found: Vertices, summary: Pseudocodewords, top: int, tight: bool) -> list[str]:
    orbits, count = summary.orbits, f"vertices {summary.vertices:,} ({summary.integral:,} integral)"
    if summary.cone:
        count = f"rays at the zero word {summary.rays:,}"
    lines = [
        f"{printable(found.name)}: {count}, facets {summary.facets:,}, dimension {summary.dimension}",
        f"orbits {len(orbits):,}, under a group of order {summary.group_order:,}; {standing(found)}",
    ]
    if summary.lines:
        lines.append(
            f"H has zero columns. Their {summary.lines} variables are free, and are left at 0 below."
        )
    if summary.spectrum:
        lines.append(f"minimum pseudodistance {with_decimal(summary.minimum_pseudodistance)}")
    elif summary.spectrum is None:
        lines.append("There are too many to measure each; --cone gives the minimum pseudodistance.")
    if nearest := summary.minimum_distance:
        lines.append(
            f"minimum distance of the code {with_decimal(nearest.squared)}, Hamming weight {nearest.hamming}"
        )
    lines.append(f"Distances are squared, for {summary.q}-PSK of unit energy: {LABELLING}.")
    if not orbits:
        return lines

    header, *body = columns(orbit_rows(summary, top), right=4)
    lines += ["", header]
    for line, orbit in zip(body, orbits, strict=False):
        constraints = found.tight(orbit.f, ray=summary.cone) if tight else []
        lines += [line, *(f"         tight: {text}" for text in constraints)]
    if len(orbits) > top:
        lines.append(f"and {len(orbits) - top:,} more orbits; --top N or --json shows them")
    if summary.spectrum:
        lines.append("Each representative has the least pseudodistance in its orbit.")
    return lines
