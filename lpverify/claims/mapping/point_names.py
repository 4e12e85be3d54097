"""From the names of `export` to variables, without building the formulation, which may be far too large."""

import re
from collections.abc import Iterable
from functools import lru_cache
from itertools import pairwise

from lpverify.algebra.code import Code, syndrome
from lpverify.algebra.compositions import Composition, is_composition
from lpverify.claims.mapping.point_files import Given
from lpverify.errors import InputError
from lpverify.formats.text import quoted
from lpverify.paper.formulation import Point, PolytopeName
from lpverify.paper.polytope_s import cascade
from lpverify.paper.variables import Key, VarF, VarH, VarSigma, VarW, VarZ

_NUMBER = r"\d{1,9}"
_WORD = rf"empty|{_NUMBER}(?:\.{_NUMBER})*"
_BLOCK = rf"0|{_NUMBER}x{_NUMBER}(?:\.{_NUMBER}x{_NUMBER})*"


def point_of(given: Iterable[Given], polytope: PolytopeName, code: Code) -> Point:
    """Raises InputError for a name that is given twice or that the polytope lacks, even with the value 0."""
    point: Point = {}
    for place, name, value in given:
        key = key_named(name)
        if key is None or not has_variable(polytope, code, key):
            raise InputError(f"{place}: {_complaint(name, polytope, code)}")
        if key in point:
            raise InputError(f"{place}: {name} is given twice")
        point[key] = value
    return {key: value for key, value in point.items() if value}


def _complaint(name: str, polytope: PolytopeName, code: Code) -> str:
    key = key_named(name)
    others: tuple[PolytopeName, ...] = ("Q", "U", "S")
    owner = next((other for other in others if key and has_variable(other, code, key)), None)
    if owner:
        advice = f"{owner} has, so perhaps you mean --from {owner}"
    elif polytope == "projection":
        advice = f"its variables are f_1_1 to {VarF(code.length - 1, code.ring.size - 1)}"
    else:
        advice = f"`lpverify export --formulation {polytope} --format lp` shows the names"
    return f"{title(polytope)} of this code has no variable {quoted(name)}; {advice}"


def title(polytope: PolytopeName) -> str:
    """The name of a polytope within a sentence."""
    return "the projection" if polytope == "projection" else polytope


def key_named(name: str) -> Key | None:
    """The variable that prints as `name`, if there is one.

    >>> key_named("z_1_2x2_3_1"), key_named("f_01_1")
    (VarZ(row=0, block=((2, 2),), column=2, symbol=1), None)
    """
    key: Key
    if match := re.fullmatch(rf"f_({_NUMBER})_({_NUMBER})", name):
        key = VarF(int(match[1]) - 1, int(match[2]))
    elif match := re.fullmatch(rf"h_({_NUMBER})_({_NUMBER})_({_NUMBER})", name):
        key = VarH(int(match[1]) - 1, int(match[2]) - 1, int(match[3]))
    elif match := re.fullmatch(rf"w_({_NUMBER})(?:s({_NUMBER}))?_({_WORD})", name):
        section = int(match[2]) - 1 if match[2] else None
        key = VarW(int(match[1]) - 1, section, tuple(map(int, re.findall(_NUMBER, match[3]))))
    elif match := re.fullmatch(rf"sigma_({_NUMBER})_({_BLOCK})", name):
        key = VarSigma(int(match[1]) - 1, _block(match[2]))
    elif match := re.fullmatch(rf"z_({_NUMBER})_({_BLOCK})_({_NUMBER})_({_NUMBER})", name):
        key = VarZ(int(match[1]) - 1, _block(match[2]), int(match[3]) - 1, int(match[4]))
    else:
        return None
    return key if str(key) == name else None


def _block(label: str) -> Composition:
    return tuple((int(alpha), int(count)) for alpha, count in re.findall(r"(\d+)x(\d+)", label))


def has_variable(polytope: PolytopeName, code: Code, key: Key) -> bool:
    ring = code.ring
    if isinstance(key, VarF):
        return key.column in range(code.length) and key.symbol in ring.nonzero
    if key.row not in range(len(code.checks)):
        return False
    columns = code.checks[key.row].columns
    if isinstance(key, VarH):
        return polytope == "S" and key.link in range(len(columns) - 3) and key.symbol in ring.nonzero
    if isinstance(key, VarW):
        checks = _checks(polytope, code, key.row)
        return key.section in checks and _is_local_codeword(code, checks[key.section], key)
    if isinstance(key, VarZ) and not (key.column in columns and key.symbol in ring.nonzero):
        return False
    return polytope in ("U", "U-repaired") and _is_block(code, len(columns), key.block)


@lru_cache(maxsize=4)
def _checks(polytope: PolytopeName, code: Code, j: int) -> dict[int | None, tuple[int, ...]]:
    """By section, the entries of the checks of row j whose words have a weight w."""
    if polytope == "S":
        return {section.number: section.entries for section in cascade(code, j)}
    return {None: code.checks[j].entries} if polytope == "Q" else {}


def _is_local_codeword(code: Code, entries: tuple[int, ...], key: VarW) -> bool:
    is_word = len(key.word) == len(entries) and all(symbol < code.ring.size for symbol in key.word)
    return is_word and syndrome(code.ring, entries, key.word) == 0


def _is_block(code: Code, weight: int, k: Composition) -> bool:
    ascends = all(first < second for (first, _), (second, _) in pairwise(k))
    is_in_range = all(alpha in code.ring.nonzero and 0 < count <= weight for alpha, count in k)
    return ascends and is_in_range and is_composition(code.ring, weight, k)
