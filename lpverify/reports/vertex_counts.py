"""The vertex counts of `check`, in words and as a section of its report."""

from lpverify.certificates.documents import Document
from lpverify.reports.markdown import escape, table
from lpverify.reports.notation import entries_text

_MOST_CLASSES = 24


def _directions(summary: Document) -> str:
    return "".join(
        f" and {summary[name]:,} {name[:-1] if summary[name] == 1 else name}"
        for name in ("rays", "lines")
        if summary[name]
    )


def scope_counts(vertices: Document) -> dict[int | None, dict[str, str]]:
    """For the first row of each class, and then for the whole (None): each polytope's count, or why not."""
    scopes: dict[int | None, dict[str, str]] = {}
    for item in vertices["lists"]:
        count = f"{item['vertices']:,}{_directions(item)}" if item["status"] == "complete" else item["status"]
        scopes.setdefault(item["row"], {})[item["polytope"]] = count
    return scopes


def projection_text(summary: Document) -> str:
    if summary["status"] != "complete":
        return str(summary["status"])
    return (
        f"{summary['vertices']:,} {'vertex' if summary['vertices'] == 1 else 'vertices'} "
        f"({summary['integral']:,} integral){_directions(summary)}, "
        f"{summary['facets']:,} facets, dimension {summary['dimension']}"
    )


def vertex_section(computed: Document) -> list[str]:
    if "vertices" not in computed:
        return []
    vertices = computed["vertices"]
    counts = scope_counts(vertices)
    labels: dict[int | None, str] = {
        item["row"]: f"row {item['row']}, for the {item['rows']:,} of class {entries_text(item['entries'])}"
        for item in computed["classes"][:_MOST_CLASSES]
    }
    labels[None] = "the whole"
    kinds = list(counts[None])
    reasons = [
        f"- {item['polytope']}, {labels[item['row']].partition(',')[0]}: {escape(item['limit'])}."
        for item in vertices["lists"]
        if "limit" in item and item["row"] in labels
    ]
    if "limit" in vertices["projection"]:
        reasons.append(f"- The projection: {escape(vertices['projection']['limit'])}.")
    return [
        "## Vertices",
        "Each number is the length of a complete list, enumerated exactly from that polytope's own "
        "constraints. These counts are **computed, not certified**: the checker does not replay them, and "
        "no verdict rests on them.",
        table(
            ["", *kinds],
            [[label, *counts[row].values()] for row, label in labels.items()],
            "l" + "r" * len(kinds),
        ),
        "" if "U-repaired" in kinds else "Every entry of H is 0 or a unit, so U-repaired is U.",
        f"The projection of Q: **{projection_text(vertices['projection'])}**.",
        "<details><summary>Why some lists are missing</summary>\n\n" + "\n".join(reasons) + "\n\n</details>"
        if reasons
        else "",
    ]
