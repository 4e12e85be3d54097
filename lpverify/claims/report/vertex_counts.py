"""The vertex counts of `check`, for a terminal and as a section of its report."""

from collections.abc import Sequence

from lpverify.claims.check_format import ListCounts, RowClass, VertexCounts
from lpverify.claims.verdicts import Checked
from lpverify.projection.pseudocodewords.orbit_report import counts_text
from lpverify.reporting.markdown import escape, table
from lpverify.reporting.notation import entries_text
from lpverify.wording import counted, in_words

_MOST_PRINTED_ROWS = 4
_NO_VERDICT = "no verdict needs them"


def vertex_lines(vertices: VertexCounts, is_certified: bool) -> list[str]:
    """For a terminal: the counts that there are, and then one line for all that was not listed."""
    lines = []
    projection = vertices["projection"]
    if _is_complete(projection):
        standing = "certified" if is_certified else "not replayed"
        lines.append(f"the projection, {standing}: {_projection_text(projection)}")

    listed = _by_row([item for item in vertices["lists"] if _is_complete(item)])
    rows = sorted(row for row in listed if row is not None)[:_MOST_PRINTED_ROWS]
    if listed:
        lines.append("vertices of the formulations, not replayed:")
    for row in [*rows, None]:
        if row in listed:
            counts = ", ".join(f"{item['polytope']} {_count_text(item)}" for item in listed[row])
            lines.append(f"  {_scope(row):<12}{counts}")

    if missing := _not_listed(vertices):
        lines.append(f"not listed, for their size: the vertices {missing}; {_NO_VERDICT}")
    return lines


def vertex_section(checked: Checked, orbits: Sequence[str]) -> list[str]:
    """`orbits` are the paragraphs on the vertices of the projection, if those were listed."""
    vertices = checked.computed.get("vertices")
    if not vertices:
        return []
    blocks = ["## Vertices", *orbits]
    if any(item["status"] != "not attempted" for item in vertices["lists"]):
        blocks += _table_of_formulations(checked, vertices)
    if missing := _not_listed(vertices):
        blocks.append(f"The vertices {missing} were not listed, for their size; {_NO_VERDICT}.")
        blocks.append(_limits_reached(vertices))
    return blocks


def _table_of_formulations(checked: Checked, vertices: VertexCounts) -> list[str]:
    classes = checked.computed["classes"]
    labels: dict[int | None, str] = {item["row"]: _class_label(item) for item in classes}
    labels[None] = "all of H"
    lists = _by_row(vertices["lists"])
    polytopes = [item["polytope"] for item in lists[None]]
    rows = [[label, *map(_count_text, lists[row])] for row, label in labels.items()]
    blocks = [
        "The table counts the vertices of each formulation, with its auxiliary variables, for one row and "
        "for all of H. Each list was enumerated exactly. These counts are **computed, not certified**: the "
        "checker does not replay them, and no verdict rests on them.",
        table(["", *polytopes], rows, "l" + "r" * len(polytopes)),
    ]
    if left_out := len(checked.case.code.checks) - sum(item["rows"] for item in classes):
        blocks.append(f"The table leaves out {counted(left_out, 'row')} with other entries.")
    if "U-repaired" not in polytopes:
        blocks.append("Every entry of H is 0 or a unit, so U-repaired is U.")
    return blocks


def _class_label(item: RowClass) -> str:
    label = f"row {item['row']}, with entries like {entries_text(item['entries'])}"
    others = item["rows"] - 1
    if others:
        label += f"; {counted(others, 'more row')} of this class"
    return label


def _not_listed(vertices: VertexCounts) -> str:
    """Whose vertices are missing, as the words that follow "the vertices"; empty if none are."""
    missing = [item for item in vertices["lists"] if not _is_complete(item)]
    parts = []
    if not _is_complete(vertices["projection"]):
        parts.append("of the projection")
    if whole := [item["polytope"] for item in missing if item["row"] is None]:
        parts.append("of the whole " + in_words(whole))
    if any(item["row"] is not None for item in missing):
        parts.append("of single large rows")
    if len(parts) > 1:
        parts[-1] = "and " + parts[-1]
    return ", ".join(parts)


def _limits_reached(vertices: VertexCounts) -> str:
    reasons = [
        f"- {item['polytope']}, {_scope(item['row'])}: {escape(item['limit'])}."
        for item in vertices["lists"]
        if "limit" in item
    ]
    if "limit" in vertices["projection"]:
        reasons.append(f"- The projection: {escape(vertices['projection']['limit'])}.")
    body = "\n".join(reasons)
    return f"<details><summary>The limit that each list met</summary>\n\n{body}\n\n</details>"


def _is_complete(counts: ListCounts) -> bool:
    return counts["status"] == "complete"


def _by_row(lists: Sequence[ListCounts]) -> dict[int | None, list[ListCounts]]:
    """The lists of each row, and under None those of the whole polytopes."""
    rows: dict[int | None, list[ListCounts]] = {}
    for item in lists:
        rows.setdefault(item["row"], []).append(item)
    return rows


def _scope(row: int | None) -> str:
    return "all of H" if row is None else f"row {row}"


def _count_text(counts: ListCounts) -> str:
    if not _is_complete(counts):
        shown = f"at least {counts['found']:,}" if counts.get("found") else "not listed"
        return f"{shown} ({counts['why']})"
    parts = [f"{counts['vertices']:,}"]
    if counts["rays"]:
        parts.append(counted(counts["rays"], "ray"))
    if counts["lines"]:
        parts.append(counted(counts["lines"], "line"))
    return " and ".join(parts)


def _projection_text(counts: ListCounts) -> str:
    vertices = counts_text(counts["vertices"], counts["integral"], counts["rays"], counts["lines"])
    return f"{vertices}, {counted(counts['facets'], 'facet')}, dimension {counts['dimension']}"
