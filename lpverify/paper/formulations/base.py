"""What the formulations share: variables that have both a structured key and a printable name.

Keys count rows j, columns i and cascade sections from 0; names count them from 1.

| key | name | in |
|---|---|---|
| ("f", i, α) | f_I_A | all |
| ("w", j, None, b) | w_J_B | Q, and rows of S that are too light to cascade |
| ("w", j, ℓ, b) | w_JsL_B | S |
| ("h", j, ℓ, α) | h_J_L_A | S |
| ("sigma", j, k) | sigma_J_K | U |
| ("z", j, k, i, β) | z_J_K_I_A | U |
"""

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import Any, Literal, get_args

from lpverify.algebra.code import Code, Word
from lpverify.algebra.compositions import Composition
from lpverify.paper.formulations.keys import VarF
from lpverify.polyhedra.system import Constraint, Rational, Sense, System, Vector

Kind = Literal["Q", "U", "U-repaired", "S"]
KINDS: tuple[Kind, ...] = get_args(Kind)

Key = tuple[Any, ...]
Point = dict[Key, Rational]
"""A point of a formulation. Absent variables are zero."""
Weights = dict[Word, Rational]
"""The weights w of the local codewords of one row."""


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
            self.system.names.append(variable_name(key))
        return self.index[key]

    def symbols(self) -> list[list[int]]:
        """For each symbol, b_i or χ_ℓ, the indices of its q − 1 indicator variables."""
        groups: dict[Key, list[int]] = {}
        for v, key in enumerate(self.keys):
            if key[0] in "fh":
                groups.setdefault(key[:-1], []).append(v)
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
    return [f"f_{i}_{alpha}" for i in range(1, code.length + 1) for alpha in code.ring.nonzero]


def f_part(point: Point) -> Point:
    """The projection of a point."""
    return {key: value for key, value in point.items() if key[0] == "f" and value}


def word_point(code: Code, j: int, word: Word) -> Point:
    """The vertex of Q_j that is a local codeword."""
    symbols = zip(code.checks[j].columns, word, strict=True)
    return {**{("f", i, symbol): 1 for i, symbol in symbols if symbol}, ("w", j, None, word): 1}


def word_label(word: Word) -> str:
    return ".".join(map(str, word)) or "empty"


def block_label(k: Composition) -> str:
    """
    >>> block_label(((1, 2), (3, 1))), block_label(())
    ('1x2.3x1', '0')
    """
    return ".".join(f"{alpha}x{count}" for alpha, count in k) or "0"


def check_label(j: int, section: int | None) -> str:
    return f"{j + 1}" if section is None else f"{j + 1}s{section + 1}"


def variable_name(key: Key) -> str:
    match key:
        case ("f", i, alpha):
            return f"f_{i + 1}_{alpha}"
        case ("w", j, section, word):
            return f"w_{check_label(j, section)}_{word_label(word)}"
        case ("h", j, link, alpha):
            return f"h_{j + 1}_{link + 1}_{alpha}"
        case ("sigma", j, k):
            return f"sigma_{j + 1}_{block_label(k)}"
        case ("z", j, k, i, beta):
            return f"z_{j + 1}_{block_label(k)}_{i + 1}_{beta}"
    raise ValueError(f"not a variable: {key}")
