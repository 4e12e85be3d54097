"""Rows that are relabellings of one another.

Replacing an entry h by u·h for a unit u, and its symbol b by b·u⁻¹, leaves every product b·h as it was.
So it only renames the variables of Q_j, U_j and S_j. Reordering positions does the same to Q_j and U_j,
but not to S_j, whose cascade follows the order.
"""

from lpverify.algebra.code import Code

Entries = tuple[int, ...]


def normalising_units(code: Code) -> dict[int, int]:
    """For each value h in H, a unit u for which u·h is 1 if possible, and otherwise least."""
    ring = code.ring
    return {
        h: ring.inverse.get(h) or min(ring.inverse, key=lambda u: ring.mul[u][h]) for h in sorted(code.values)
    }


def row_classes(code: Code, *, keep_order: bool = False) -> dict[Entries, list[int]]:
    """The rows j of each class, under the entries of its representative, lightest class first."""
    normal = {h: code.ring.mul[unit][h] for h, unit in normalising_units(code).items()}
    classes: dict[Entries, list[int]] = {}
    for j, check in enumerate(code.checks):
        entries = [normal[h] for h in check.entries]
        classes.setdefault(tuple(entries if keep_order else sorted(entries)), []).append(j)
    return dict(sorted(classes.items(), key=lambda item: (len(item[0]), item[0])))
