"""The vertex counts of `check`, in words and as a section of its report."""

from collections.abc import Sequence

from lpverify.paper.claims.certificate import ListCounts, VertexCounts
from lpverify.paper.claims.run import Checked
from lpverify.reports.markdown import escape, table
from lpverify.reports.notation import entries_text
from lpverify.reports.orbits import counts_text

_TOO_LARGE = "too large"
_MOST_PRINTED = 4


def _directions(counts: ListCounts) -> str:
    numbers = {"ray": counts["rays"], "line": counts["lines"]}
    return "".join(f" and {n:,} {name}{'s' * (n > 1)}" for name, n in numbers.items() if n)


def _scope(row: int | None) -> str:
    return f"row {row}" if row else "the whole"


def _count_text(counts: ListCounts) -> str:
    if counts["status"] == "complete":
        return f"{counts['vertices']:,}{_directions(counts)}"
    return f"at least {counts['found']:,}" if counts.get("found") else _TOO_LARGE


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
    projection = f"{'projection':<12}{projection_text(vertices['projection'])}"
    *rows, whole = scope_counts(vertices).items()
    shown = [(row, counts) for row, counts in rows if set(counts.values()) != {_TOO_LARGE}][:_MOST_PRINTED]
    lines = [
        f"{_scope(row):<12}" + ", ".join(f"{kind} {n}" for kind, n in counts.items())
        for row, counts in [*shown, whole]
    ]
    if not any(item["status"] != "not attempted" for item in [*vertices["lists"], vertices["projection"]]):
        return ["vertices: too many variables to list; the paper's maps ran on samples instead"]
    if any(item["status"] != "complete" for item in vertices["lists"] if item["row"] is None):
        lines[-1] += "; the paper's maps ran on samples instead"
    first = ["vertices, certified:", "  " + projection] if is_certified else []
    lines += [] if is_certified else [projection]
    return [*first, "vertices, computed but not certified:", *("  " + line for line in lines)]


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
    return [
        "## Vertices",
        *(orbits or ["The projection of Q is too large to list here."]),
        "Below, each list was enumerated exactly from that polytope's own constraints. These counts are "
        "**computed, not certified**: the checker does not replay them, and no verdict rests on them.",
        table(
            ["", *kinds],
            [[label, *counts[row].values()] for row, label in labels.items()],
            "l" + "r" * len(kinds),
        ),
        f"{left_out:,} rows are in other classes." if left_out else "",
        "" if "U-repaired" in kinds else "Every entry of H is 0 or a unit, so U-repaired is U.",
        "<details><summary>Why some lists are missing</summary>\n\n" + "\n".join(reasons) + "\n\n</details>"
        if reasons
        else "",
    ]
