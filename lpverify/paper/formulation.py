"""What the formulations share: variables that have both a typed key and a printable name."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Literal, get_args

from lpverify.algebra.code import Code, Word
from lpverify.paper.variables import Key, Symbol, VarF, VarH, VarW
from lpverify.polyhedra.system import Constraint, Rational, Sense, System, Vector
from lpverify.rows.indicators import f_count, f_name

Kind = Literal["Q", "U", "U-repaired", "S"]
PolytopeName = Kind | Literal["projection"]
KINDS: tuple[Kind, ...] = get_args(Kind)
POLYTOPES: tuple[PolytopeName, ...] = (*KINDS, "projection")

Point = dict[Key, Rational]
"""A point of a formulation. Absent variables are zero."""


@dataclass
class Formulation:
    """The constraints of the rows `rows` of a code. `keys[v]` is the key of variable v of `system`."""

    kind: Kind
    code: Code
    rows: list[int]
    system: System = field(default_factory=System)
    keys: list[Key] = field(default_factory=list)
    index: dict[Key, int] = field(default_factory=dict)

    @staticmethod
    def over(kind: Kind, code: Code, rows: list[int] | None) -> "Formulation":
        """No constraints yet, and the variables f: of every column, or of those that `rows` touch."""
        formulation = Formulation(kind, code, list(range(len(code.checks))) if rows is None else rows)
        for i in columns_of(code, rows):
            for alpha in code.ring.nonzero:
                formulation.variable(VarF(i, alpha))
        return formulation

    def variable(self, key: Key) -> int:
        """The index of a variable, which is added if it is new."""
        if key not in self.index:
            self.index[key] = len(self.keys)
            self.keys.append(key)
            self.system.names.append(str(key))
        return self.index[key]

    def symbols(self) -> list[list[int]]:
        """For each symbol, b_i or χ_ℓ, the indices of its q − 1 indicator variables."""
        groups: dict[Symbol, list[int]] = {}
        for v, key in enumerate(self.keys):
            if isinstance(key, VarF | VarH):
                groups.setdefault(key.at(0), []).append(v)
        return list(groups.values())

    def constrain(self, name: str, terms: Vector, sense: Sense, rhs: Rational = 0) -> None:
        self.system.rows.append(Constraint(name, terms, sense, rhs))

    def point(self, vector: Mapping[int, Rational]) -> Point:
        return {self.keys[v]: value for v, value in sorted(vector.items()) if value}

    def vector(self, point: Mapping[Key, Rational]) -> Vector:
        return {self.index[key]: value for key, value in point.items() if value}


def columns_of(code: Code, rows: list[int] | None) -> range | list[int]:
    """The columns that `rows` touch, or every column for None."""
    return range(code.length) if rows is None else sorted({i for j in rows for i in code.checks[j].columns})


def f_names(code: Code) -> list[str]:
    q = code.ring.size
    return [f_name(q, variable) for variable in range(f_count(q, code.length))]


def f_part(point: Point) -> Point:
    """The projection of a point."""
    return {key: value for key, value in point.items() if isinstance(key, VarF) and value}


def word_point(code: Code, j: int, word: Word) -> Point:
    """The vertex of Q_j that is a local codeword."""
    symbols = zip(code.checks[j].columns, word, strict=True)
    point: Point = {VarF(i, symbol): 1 for i, symbol in symbols if symbol}
    return point | {VarW(j, None, word): 1}


def named_point(point: Mapping[Key, object]) -> dict[str, str]:
    """As certificates write it."""
    return {str(key): str(value) for key, value in point.items() if value}
