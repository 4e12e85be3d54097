"""Proofs of a lower bound on a weight, from multipliers of the constraints of an LP.

The checker knows no constraints, only rows of H. So the constraints of each row are added up, each times its
multiplier, into one linear form in f. Any multipliers at all prove some bound. So rounded ones from floating
point serve wherever the bound need not be tight.
"""

from collections import defaultdict
from collections.abc import Collection, Mapping, Sequence
from fractions import Fraction
from math import ceil, inf
from typing import NamedTuple

from lpverify.polyhedra.system import Rational

Extended = Fraction | float
"""A rational, or math.inf."""

RowForms = dict[int, dict[int, int]]
"""For some rows of H, integer coefficients of the variables f of that row."""

GRID = 10**6
"""Rounded multipliers are multiples of its reciprocal. A finer grid loses less, in longer certificates."""

BARELY = 1.001
"""More than the factor that a bound loses by that rounding."""


class WeightProof(NamedTuple):
    """weight ≥ `bound`, as scale·weight − multiplier·target is the forms of the rows and a harmless rest."""

    bound: Extended
    scale: int
    multiplier: Fraction
    forms: RowForms


def as_fraction(value: Rational) -> Fraction:
    return Fraction(int(value.numerator), int(value.denominator))


def added_up(forms: RowForms) -> defaultdict[int, int]:
    total: defaultdict[int, int] = defaultdict(int)
    for form in forms.values():
        for variable, coefficient in form.items():
            total[variable] += coefficient
    return total


def proof_on_cone(
    forms: RowForms, weights: Sequence[Fraction], target: Collection[int], scale: int
) -> WeightProof:
    """That weight ≥ bound·Σ_target f on the cone, from forms that are not negative on their rows' words.

    On the cone, the rest may have no negative coefficient. So the scale is raised until it covers the forms
    outside the target, and the multiplier is what it then leaves inside. A scale of 0 proves the target zero.
    """
    total = added_up(forms)
    needed = (coefficient / weights[v] for v, coefficient in total.items() if v not in target)
    scale = max(scale, ceil(max(needed, default=0)))
    multiplier = min(scale * weights[v] - total[v] for v in target)
    if multiplier <= 0:
        return WeightProof(Fraction(0), 1, Fraction(0), {})
    return WeightProof(multiplier / scale if scale else inf, scale, multiplier, forms)


def proof_on_cube(
    forms: RowForms,
    least_of_forms: int,
    target: Mapping[int, Rational],
    level: int,
    scale: int,
    multiplier: int,
) -> WeightProof:
    """A bound on Σx where target·x ≥ level, for a binary code. The forms add up to `least_of_forms` or more.

    The rest of each column is worth at least the lesser of its values at x_i = 0 and x_i = 1.
    """
    total = added_up(forms)
    least = least_of_forms + multiplier * level
    for i in total.keys() | target.keys():
        least += min(0, scale - multiplier * int(target.get(i, 0)) - total[i])
    return WeightProof(Fraction(least, scale) if scale else inf, scale, Fraction(multiplier), forms)
