"""The maps between Q and S.

Theorem IV.2: S and Q have the same projection onto f. The paper prints no proof. Here is one: `q_to_s` and
`s_to_q` take each point of the one to a point of the other with the same f.
"""

from collections import defaultdict

from lpverify.algebra.code import Code, Word, syndrome
from lpverify.paper.formulation import Point, f_part
from lpverify.paper.polytope_s import has_cascade
from lpverify.paper.variables import Key, VarH, VarW
from lpverify.polyhedra.system import Rational
from lpverify.rows.flows import peel_paths
from lpverify.rows.local_codes import Weights


def sections_of(code: Code, j: int, word: Word) -> list[Word]:
    """The words of the checks (23)-(25) that extend a local codeword: χ_ℓ is minus a partial sum."""
    ring, entries = code.ring, code.checks[j].entries
    chi = ring.neg[syndrome(ring, entries[:2], word[:2])]
    sections = [(word[0], word[1], chi)]
    for symbol, entry in zip(word[2:-2], entries[2:-2], strict=True):
        following = ring.add[chi][ring.neg[ring.mul[symbol][entry]]]
        sections.append((chi, symbol, following))
        chi = following
    return [*sections, (chi, word[-2], word[-1])]


def q_to_s(code: Code, point: Point) -> Point:
    """Send the weight of each local codeword along its path through the cascade."""
    image: defaultdict[Key, Rational] = defaultdict(int, f_part(point))
    for key, weight in point.items():
        if not isinstance(key, VarW):
            continue
        j, word = key.row, key.word
        if not has_cascade(code.checks[j]):
            image[key] += weight
            continue
        for number, section in enumerate(sections_of(code, j, word)):
            image[VarW(j, number, section)] += weight
            if number and section[0]:
                image[VarH(j, number - 1, section[0])] += weight
    return dict(image)


def s_to_q(code: Code, point: Point) -> Point:
    """Peel paths off the flow through each cascade."""
    image: defaultdict[Key, Rational] = defaultdict(int, f_part(point))
    flows: dict[int, dict[int, dict[Word, Rational]]] = defaultdict(lambda: defaultdict(dict))
    for key, weight in point.items():
        if isinstance(key, VarW) and key.section is not None:
            flows[key.row][key.section][key.word] = weight
        elif isinstance(key, VarW):
            image[key] = weight
    for j, by_number in flows.items():
        sections = [by_number[number] for number in range(len(code.checks[j].columns) - 2)]
        for path, weight in peel_paths(sections):
            word = (path[0][0], *(middle for _, middle, _ in path), path[-1][2])
            image[VarW(j, None, word)] += weight
    return dict(image)


def row_weights(code: Code, point: Point) -> dict[int, Weights]:
    """The weights of the local codewords, for each row that has variables of Q or of S in `point`."""
    weights: dict[int, Weights] = {}
    for key, value in s_to_q(code, point).items():
        if isinstance(key, VarW):
            weights.setdefault(key.row, {})[key.word] = value
    return weights
