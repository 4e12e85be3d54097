"""README.md in a folder of reports: a table of their verdicts."""

import json
from collections.abc import Mapping
from pathlib import Path
from urllib.parse import quote

from lpverify.algebra.code import Code
from lpverify.claim_table import CLAIMS
from lpverify.reporting.markdown import code, document, escape, table
from lpverify.runtime.files import write_text

_INDEX_MARK = "<!-- lpverify index: `lpverify check` rewrites this file -->"
_REPORT_MARK = "<!-- lpverify report "
_MARKS = {"certified": "✅", "refuted": "❌", "undecided": "❔", None: ""}
_LONGEST_LINE = 10_000


def summary_comment(checked: Code, verdicts: Mapping[str, str]) -> str:
    """The first line of a report. It lets the index be rebuilt without opening large certificates."""
    summary = {
        "ring": checked.ring.name,
        "shape": f"{len(checked.checks)} × {checked.length}",
        "verdicts": list(map(verdicts.get, CLAIMS)),
    }
    return _REPORT_MARK + json.dumps(summary).replace(">", "\\u003e") + " -->"


def _first_line(path: Path) -> str:
    try:
        with path.open(encoding="utf-8", errors="replace") as file:
            return file.readline(_LONGEST_LINE).strip()
    except OSError:
        return ""


def write_index(folder: Path) -> None:
    """Index the reports in `folder`. A README.md that somebody else wrote is left alone."""
    index = folder / "README.md"
    if index.exists() and _first_line(index) != _INDEX_MARK:
        return
    rows, others = [], []
    for path in sorted([*folder.glob("*.md"), *folder.glob("*/README.md")], key=str):
        line, link = _first_line(path), quote(path.relative_to(folder).as_posix(), errors="replace")
        if line.startswith("# "):
            others.append(f"- [{escape(line[2:])}]({link})")
        elif line.startswith(_REPORT_MARK):
            try:
                summary = json.loads(line.removeprefix(_REPORT_MARK).removesuffix("-->"))
                marks = [_MARKS[verdict] for verdict in summary["verdicts"]]
                rows.append(
                    [
                        f"[{escape(path.stem)}]({link})",
                        code(summary["ring"]),
                        escape(summary["shape"]),
                        *marks,
                    ]
                )
            except (ValueError, KeyError, TypeError, RecursionError):
                others.append(f"- [{escape(path.stem)}]({link})")
    blocks = [
        _INDEX_MARK,
        "# Reports",
        "✅ certified, ❌ refuted, ❔ undecided. "
        "`lpverify verify` on this folder replays every certificate in it.",
        table(["case", "ring", "H", *CLAIMS], rows),
        *(["## Also here", "\n".join(others)] if others else []),
    ]
    write_text(index, document(blocks))
