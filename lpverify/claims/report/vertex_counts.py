"""The vertex counts of `check`, for a terminal and as a section of its report."""

from collections.abc import Sequence

from lpverify.claims.verdicts import Checked
from lpverify.reporting.markdown import table


def vertex_section(checked: Checked, orbits: Sequence[str]) -> list[str]:
    """`orbits` are the paragraphs on the vertices of the projection, if those were listed."""
    rows = [
        [item["polytope"], item["row"] or "all of H", item["vertices"], item["rays"]]
        for item in checked.certified_lists
    ]
    blocks = [*orbits, *([table(["certified list", "row", "vertices", "rays"], rows)] if rows else [])]
    return ["## Vertices", *blocks] if blocks else []
