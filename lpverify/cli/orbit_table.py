"""The orbits of pseudocodewords, as `lpverify vertices` shows them to people and to programs."""

from typing import Any

from lpverify.cli.output import columns
from lpverify.polyhedra.integers import sparse
from lpverify.polyhedra.system import Constraint, System, Vector, dot
from lpverify.pseudocodewords.distances import LABELLING, Distance
from lpverify.pseudocodewords.enumeration import Enumeration
from lpverify.pseudocodewords.spectrum import Orbit, Spectrum
from lpverify.reports.notation import constraint_text
from lpverify.reports.vertex_files import fraction_text

Nearest = tuple[int, Distance] | None


def tight_rows(system: System, point: Vector, *, is_ray: bool) -> list[Constraint]:
    """The inequalities that hold with equality at a vertex, or all along a ray from the origin."""
    return [r for r in system.rows if r.sense != "=" and dot(r.terms, point) == (0 if is_ray else r.rhs)]


def _tight(system: System, orbit: Orbit) -> list[str]:
    t, *f = orbit.row.tolist()
    rows = [row for row in tight_rows(system, sparse(f, t or 1), is_ray=not t) if t or not row.rhs]
    return [
        constraint_text({system.names[v]: c for v, c in row.terms.items()}, row.sense, row.rhs)
        for row in rows
    ]


def _distance_document(distance: Distance | None) -> dict[str, Any] | None:
    if distance is None:
        return None
    if distance.coefficients is None:
        return {"exact": "infinite", "approximate": None}
    return {"exact": distance.rational and str(distance.rational), "approximate": float(distance)}


def orbit_document(
    found: Enumeration, spectrum: Spectrum, nearest: Nearest, system: System | None
) -> dict[str, Any]:
    """With a `system` of facets, each orbit also has its tight constraints."""
    table = []
    for orbit in spectrum.orbits:
        t, *f = orbit.row.tolist()
        table.append(
            {
                "size": orbit.size,
                "denominator": t or None,
                "f": [fraction_text(value, t or 1) for value in f],
                "pseudodistance": _distance_document(orbit.distance),
                **({"tight": _tight(system, orbit)} if system else {}),
            }
        )
    return {
        "facets": len(found.polytope.description.facets),
        "dimension": found.polytope.dimension,
        "cone": found.cone,
        "resumed": found.resumed,
        "group_order": found.group.order,
        "labelling": LABELLING,
        "minimum_pseudodistance": _distance_document(min(spectrum.counts) if spectrum.counts else None),
        "minimum_hamming_distance": nearest and nearest[0],
        "minimum_squared_distance": _distance_document(nearest[1] if nearest else None),
        "orbits": table,
    }


def _with_decimal(distance: Distance | None) -> str:
    if distance is None:
        return "-"
    is_fraction = distance.rational is not None and distance.rational.q != 1
    return f"{distance} ({float(distance):.4g})" if is_fraction else str(distance)


def orbit_lines(
    name: str, found: Enumeration, spectrum: Spectrum, nearest: Nearest, system: System | None, top: int
) -> list[str]:
    polytope, q, orbits = found.polytope, found.polytope.code.ring.size, spectrum.orbits
    count = (
        f"rays at the zero word {found.count:,}"
        if found.cone
        else f"vertices {found.count:,} ({found.integral:,} integral)"
    )
    lines = [
        f"{name}: {count}, facets {len(polytope.description.facets):,}, dimension {polytope.dimension}",
        f"orbits {len(orbits):,}, under a group of order {found.group.order:,}; the list is complete"
        + ", and was resumed from a checkpoint" * found.resumed,
    ]
    if polytope.line_count:
        lines.append(
            f"H has zero columns. Their {polytope.line_count} variables are free, and are left at 0 below."
        )
    if spectrum.counts:
        lines.append(f"minimum pseudodistance {_with_decimal(min(spectrum.counts))}")
    elif spectrum.counts is None:
        lines.append("There are too many to measure each; --cone gives the minimum pseudodistance.")
    if nearest:
        lines.append(f"minimum distance of the code {_with_decimal(nearest[1])}, Hamming weight {nearest[0]}")
    lines.append(f"Distances are squared, for {q}-PSK of unit energy: {LABELLING}.")
    if not orbits:
        return lines

    heading = "representative" + ("" if found.cone else ", times the denominator")
    table = [["orbit", "size", "denominator", "pseudodistance", heading]]
    for number, orbit in enumerate(orbits[:top], 1):
        t, *f = orbit.row.tolist()
        positions = (" ".join(map(str, f[start : start + q - 1])) for start in range(0, len(f), q - 1))
        representative = (" | " if q > 2 else " ").join(positions)
        table.append(
            [str(number), f"{orbit.size:,}", str(t or "-"), _with_decimal(orbit.distance), representative]
        )
    header, *body = columns(table, right=4)
    lines += ["", header]
    for line, orbit in zip(body, orbits, strict=False):
        lines += [line, *(f"         tight: {text}" for text in (_tight(system, orbit) if system else ()))]
    if len(orbits) > top:
        lines.append(f"and {len(orbits) - top:,} more orbits; --top N or --json shows them")
    if spectrum.counts:
        lines.append("Each representative has the least pseudodistance in its orbit.")
    return lines
