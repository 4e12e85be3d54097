"""Small pieces of GitHub Markdown. Users' text goes through `escape` or `code`, so that it stays text."""

import re
from collections.abc import Iterable, Sequence

_MARKUP = re.compile(
    r"""(?P<harmless> \[ [0-9][0-9,\ ]* \] (?![(\[:]) )  # such as [7,4], which starts no link
    | [\\`*\[\]<>|~$&@] | (?<![^\W_])_ | _(?![^\W_])     # an underscore within a word is only that
    | :(?=//) | :(?=[\w+-]+:) | (?<=www)\.               # a link or an emoji
    | ^[-+=\#] | \#$ | (?<=^\d)[.)] | (?<=^\d\d)[.)]     # a list or a heading
    """,
    re.VERBOSE,
)


def _one_line(text: str) -> str:
    return " ".join("".join(c if c.isprintable() else " " for c in text).split())


def escape(text: str) -> str:
    r"""Text that renders as itself, in a paragraph, a heading or a table cell.

    >>> print(escape("a|b <i>*c*</i>\nnext"))
    a\|b &lt;i&gt;\*c\*&lt;/i&gt; next
    >>> print(escape("z4_long: the [7,4] code, _not_ [1](x)"))
    z4_long: the [7,4] code, \_not\_ \[1\](x)
    """
    entities = {"<": "&lt;", ">": "&gt;", "&": "&amp;"}
    return _MARKUP.sub(
        lambda match: match["harmless"] or entities.get(match[0], "\\" + match[0]), _one_line(text)
    )


def code(text: str) -> str:
    """An inline code span. Text that could break out of one, or out of a table cell, is escaped instead."""
    line = _one_line(text)
    return f"`{line}`" if line and not set(line) & set("`|<") else escape(line)


def fenced(text: str, language: str = "text") -> str:
    """A code block whose fence is longer than any run of backticks in it."""
    fence = "`" * max([3, *(len(run) + 1 for run in re.findall("`+", text))])
    return f"{fence}{language}\n{text}\n{fence}"


def table(header: Sequence[str], rows: Iterable[Sequence[object]], align: str = "") -> str:
    """A table of cells that are already Markdown. `align` has an "l" or an "r" for each column."""
    rule = ["--:" if side == "r" else "---" for side in align.ljust(len(header), "l")]
    return "\n".join("| " + " | ".join(map(str, row)) + " |" for row in (header, rule, *rows))


def document(blocks: Iterable[str]) -> str:
    """Blocks joined into a file. Empty blocks are left out."""
    return "\n\n".join(block for block in blocks if block) + "\n"
