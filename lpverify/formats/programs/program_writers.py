"""Writing a system as a CPLEX LP file or a free MPS file, with no number rounded.

Both formats bound a variable below by 0 unless they are told otherwise, while the variables of a System are
free. So a row x ≥ 0 is left to that default, and every other variable is declared free.
"""

from collections.abc import Iterable, Iterator, Mapping, Sequence
from itertools import chain
from math import lcm

from flint import fmpz

from lpverify.polyhedra.system import Constraint, Rational, System, Vector

_OBJECTIVE = "cost"
_LINE_WIDTH = 100
_ROW_TYPES = {"<=": "L", ">=": "G", "=": "E"}


def lp_lines(
    system: System, objective: Mapping[int, Rational] | None = None, comments: Iterable[str] = ()
) -> Iterator[str]:
    """The lines, without their ends, of an LP file that minimises `objective`.

    >>> rows = [Constraint("sign", {1: 1}, ">=", 0), Constraint("sum", {0: 1, 1: -2}, "=", 3)]
    >>> system = System(["x", "y"], rows)
    >>> list(lp_lines(system, {0: 1}))
    ['Minimize', ' cost: + x', 'Subject To', ' sum: + x - 2 y = 3', 'Bounds', ' x free', 'End']
    """
    costs, rows, free, notes = _prepare(system, objective or {})
    return _lp_file(system.names, costs, rows, free, [*comments, *notes])


def streamed_lp_lines(
    names: Sequence[str], rows: Iterable[Constraint], comments: Iterable[str] = ()
) -> Iterator[str]:
    """An LP file of rows with integer coefficients, each written as it comes. All variables are free.

    The objective is zero. It names every variable, so that readers meet them in order.

    >>> list(streamed_lp_lines(["x"], [Constraint("c", {0: 2}, "<=", 1)]))
    ['Minimize', ' cost: + 0 x', 'Subject To', ' c: + 2 x <= 1', 'Bounds', ' x free', 'End']
    """
    variables = range(len(names))
    return _lp_file(names, dict.fromkeys(variables, 0), rows, variables, comments)


def _lp_file(
    names: Sequence[str],
    costs: Vector,
    rows: Iterable[Constraint],
    free: Iterable[int],
    comments: Iterable[str],
) -> Iterator[str]:
    yield from _comments("\\", comments)
    yield "Minimize"
    yield from _wrapped(_OBJECTIVE, _written_terms(costs, names))
    yield "Subject To"
    rows = iter(rows)
    first = next(rows, Constraint("no_constraint", {}, "=", 0))  # GLPK refuses an empty section
    for row in chain([first], rows):
        right_side = f"{row.sense} {decimal(row.rhs)}"
        yield from _wrapped(row.name, [*_written_terms(row.terms, names), right_side])
    yield "Bounds"
    yield from (f" {names[variable]} free" for variable in free)
    yield "End"


def _written_terms(terms: Vector, names: Sequence[str]) -> list[str]:
    """Pieces such as '- 2 y'. The format has no empty sum, so that is 0 times the first variable."""
    pieces = []
    for variable, value in (terms or {0: 0}).items():
        sign = "-" if value < 0 else "+"
        if value in (1, -1):
            pieces.append(f"{sign} {names[variable]}")
        else:
            pieces.append(f"{sign} {decimal(value).lstrip('-')} {names[variable]}")
    return pieces


def _wrapped(label: str, pieces: Iterable[str]) -> Iterator[str]:
    line = f" {label}:"
    for piece in pieces:
        if len(line) + len(piece) >= _LINE_WIDTH:
            yield line
            line = "  "
        line += " " + piece
    yield line


def mps_lines(
    system: System, objective: Mapping[int, Rational] | None = None, comments: Iterable[str] = ()
) -> Iterator[str]:
    """The lines, without their ends, of a free MPS file that minimises `objective`."""
    costs, rows, free, notes = _prepare(system, objective or {})
    columns: list[list[tuple[str, Rational]]] = [[] for _ in system.names]
    for row in (Constraint(_OBJECTIVE, costs, "=", 0), *rows):
        for variable, value in row.terms.items():
            columns[variable].append((row.name, value))

    # Short names sit in the columns of fixed MPS, since some readers guess the variant line by line.
    yield from _comments("*", [*comments, *notes])
    yield from ("NAME          lpverify", "ROWS", f" N  {_OBJECTIVE}")
    yield from (f" {_ROW_TYPES[row.sense]}  {row.name}" for row in rows)
    yield "COLUMNS"
    for name, column in zip(system.names, columns, strict=True):
        yield from (f"    {name:8}  {row_name:8}  {decimal(value):>12}" for row_name, value in column)
    yield "RHS"
    yield from (f"    RHS       {row.name:8}  {decimal(row.rhs):>12}" for row in rows if row.rhs)
    yield "BOUNDS"
    yield from (f" FR BOUND     {system.names[variable]}" for variable in free)
    yield "ENDATA"


def decimal(value: Rational) -> str:
    """A rational whose denominator divides a power of ten, written in full.

    >>> from flint import fmpq
    >>> decimal(fmpq(-1, 40)), decimal(7)
    ('-0.025', '7')
    """
    if value.denominator == 1:
        return str(value)
    places = int(value.denominator).bit_length()
    digits = str(value * 10**places).lstrip("-").rjust(places + 1, "0")
    return f"{'-' * (value < 0)}{digits[:-places]}.{digits[-places:].rstrip('0')}"


def _decimal_scale(values: Iterable[Rational]) -> int:
    """The least positive integer that turns all `values` into finite decimals."""
    scale = lcm(*(int(value.denominator) for value in values))
    for prime in (2, 5):
        while scale % prime == 0:
            scale //= prime
    return scale


def _prepare(
    system: System, objective: Mapping[int, Rational]
) -> tuple[Vector, list[Constraint], list[int], list[str]]:
    """The costs and the rows in finite decimals, the free variables, and what a reader should be told."""
    rows: list[Constraint] = []
    signed: set[int] = set()
    for row in system.rows:
        if len(row.terms) == 1 and row.rhs == 0:
            [(variable, value)] = row.terms.items()
            if row.sense == (">=" if value > 0 else "<="):
                signed.add(variable)
                continue
        if (scale := _decimal_scale([row.rhs, *row.terms.values()])) > 1:
            row = row._replace(terms={v: c * scale for v, c in row.terms.items()}, rhs=row.rhs * scale)
        rows.append(row)

    scale = _decimal_scale(objective.values())
    notes = [f"The costs are multiplied by {fmpz(scale)}, so that none is rounded."] if scale > 1 else []
    variables = range(len(system.names))
    used = {variable for row in rows for variable in row.terms}
    # A variable exists only where a row or the objective names it.
    costs = {v: objective.get(v, 0) * scale for v in variables if v in objective or v not in used}
    return costs, rows, [variable for variable in variables if variable not in signed], notes


def _comments(mark: str, comments: Iterable[str]) -> Iterator[str]:
    """Comment lines that stay comments, in ASCII and short enough for every reader."""
    for comment in comments:
        yield f"{mark} {comment.encode('unicode_escape').decode()}"[: 2 * _LINE_WIDTH]
