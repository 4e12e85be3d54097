"""The vertex counts of `check`, in words and as a section of its report."""

from collections.abc import Sequence

from lpverify.paper.claims.certificate import ListCounts, VertexCounts
from lpverify.paper.claims.run import Checked
from lpverify.reports.markdown import escape, table
from lpverify.reports.notation import entries_text
from lpverify.reports.orbits import counts_text

_INSTEAD = "the paper's maps ran on samples instead"
_MOST_PRINTED = 4


def _directions(counts: ListCounts) -> str:
    numbers = {"ray": counts["rays"], "line": counts["lines"]}
    return "".join(f" and {n:,} {name}{'s' * (n > 1)}" for name, n in numbers.items() if n)


def _scope(row: int | None) -> str:
    return f"row {row}" if row else "the whole"


def _count_text(counts: ListCounts) -> str:
    if counts["status"] == "complete":
        return f"{counts['vertices']:,}{_directions(counts)}"
    shown = f"at least {counts['found']:,}" if counts.get("found") else "too large"
    return f"{shown} ({counts['why']})"


def scope_counts(vertices: VertexCounts) -> dict[int | None, dict[str, str]]:
    """For the first row of each class, and then for the whole (None): each polytope's count, or why not."""
    scopes: dict[int | None, dict[str, str]] = {}
    for item in vertices["lists"]:
        scopes.setdefault(item["row"], {})[item["polytope"]] = _count_text(item)
    return scopes


def projection_text(counts: ListCounts) -> str:
    if counts["status"] != "complete":
        return _count_text(counts)
    vertices = counts_text(counts["vertices"], counts["integral"], counts["rays"], counts["lines"])
    return f"{vertices}, {counts['facets']:,} facets, dimension {counts['dimension']}"


def vertex_lines(vertices: VertexCounts, is_certified: bool) -> list[str]:
    """For a terminal. Rows that are too large in every formulation are left to the report."""
    projection, lists = vertices["projection"], vertices["lists"]
    tried = {item["row"] for item in lists if item["status"] != "not attempted"}
    if not tried and projection["status"] == "not attempted":
        return [f"vertices: too large to list ({projection['why']}); {_INSTEAD}"]
    scopes = scope_counts(vertices)
    shown = [row for row in scopes if row and row in tried][:_MOST_PRINTED]
    lines = [
        f"  {_scope(row):<12}" + ", ".join(f"{kind} {n}" for kind, n in scopes[row].items())
        for row in [*shown, None]
    ]
    if any(item["status"] != "complete" for item in lists if item["row"] is None):
        lines.append(f"  {'':<12}{_INSTEAD}")
    standing = ", certified" if is_certified else ", not replayed" * (projection["status"] == "complete")
    return [
        "vertices of the formulations, not replayed:",
        *lines,
        f"the projection{standing}: {projection_text(projection)}",
    ]


def vertex_section(checked: Checked, orbits: Sequence[str]) -> list[str]:
    if not (vertices := checked.computed.get("vertices")):
        return []
    counts, projection = scope_counts(vertices), vertices["projection"]
    labels: dict[int | None, str] = {
        item["row"]: f"row {item['row']}, for the {item['rows']:,} of class {entries_text(item['entries'])}"
        for item in checked.computed["classes"]
    }
    labels[None] = "the whole"
    kinds = list(counts[None])
    reasons = [
        f"- {item['polytope']}, {_scope(item['row'])}: {escape(item['limit'])}."
        for item in vertices["lists"]
        if "limit" in item
    ]
    if "limit" in projection:
        reasons.append(f"- The projection: {escape(projection['limit'])}.")
    left_out = len(checked.case.code.checks) - sum(item["rows"] for item in checked.computed["classes"])
    others = [
        "Below, each list was enumerated exactly from that polytope's own constraints. These counts are "
        "**computed, not certified**: the checker does not replay them, and no verdict rests on them.",
        table(
            ["", *kinds],
            [[label, *counts[row].values()] for row, label in labels.items()],
            "l" + "r" * len(kinds),
        ),
        f"{left_out:,} rows are in other classes." if left_out else "",
        "" if "U-repaired" in kinds else "Every entry of H is 0 or a unit, so U-repaired is U.",
    ]
    if all(item["status"] == "not attempted" for item in vertices["lists"]):
        others = [f"Q, U and S are too large to list, even one row at a time; {_INSTEAD}."]
    return [
        "## Vertices",
        *(orbits or [f"The vertices of the projection of Q were not listed: {_count_text(projection)}."]),
        *others,
        "<details><summary>Why some lists are missing</summary>\n\n" + "\n".join(reasons) + "\n\n</details>"
        if reasons
        else "",
    ]
