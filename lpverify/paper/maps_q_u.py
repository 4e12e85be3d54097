"""The maps between Q and U.

Theorem 1, printed as Theorem III.2: U and Q have the same projection onto f. Its proof is `q_to_u` and
`u_to_q`, which take each point of the one to a point of the other with the same f. As printed the theorem
fails over some rings, and the second map needs corrections: see docs/errata.md.
"""

from bisect import bisect_left
from collections import Counter, defaultdict
from collections.abc import Iterator
from math import lcm
from typing import NamedTuple

from flint import fmpq

from lpverify.algebra.code import Code, Word
from lpverify.algebra.compositions import Composition, composition
from lpverify.algebra.ring import Ring
from lpverify.errors import ProofError
from lpverify.paper.formulation import Point, f_part
from lpverify.paper.variables import Key, VarSigma, VarW, VarZ
from lpverify.paper.word_splitting import Step, decompose
from lpverify.polyhedra.system import Rational

BlockShares = list[dict[int, fmpq]]
"""z[p][β] of one block, for each position p of the row."""
Stock = dict[int, Counter[int]]
"""At one position, by product α: how many of a block's M words have each preimage β of α."""


class BlockTrace(NamedTuple):
    """How one block of a point of U became weighted local codewords. Each unit of weight is σ/M."""

    row: int
    k: Composition
    sigma: fmpq
    total: int
    x: list[dict[int, int]]
    steps: list[Step]
    words: list[tuple[Word, int]]


def q_to_u(code: Code, point: Point) -> Point:
    """Part 1: σ and z collect the weights w of the words of each composition."""
    image: defaultdict[Key, Rational] = defaultdict(int, f_part(point))
    for key, weight in point.items():
        if isinstance(key, VarW):
            j, word = key.row, key.word
            columns, entries = code.checks[j]
            k = composition(code.ring, entries, word)
            image[VarSigma(j, k)] += weight
            for i, symbol in zip(columns, word, strict=True):
                if symbol:
                    image[VarZ(j, k, i, symbol)] += weight
    return dict(image)


def u_to_q(code: Code, point: Point) -> tuple[Point, list[BlockTrace]]:
    """Part 2: each block with σ > 0 is decomposed by Proposition III.1, and its products get preimages.

    For U as printed this needs the caps: Σ_β f_i^(β) ≤ 1 in every column that a row uses.
    """
    sigmas: dict[int, dict[Composition, fmpq]] = defaultdict(dict)
    shares: dict[int, dict[Composition, BlockShares]] = defaultdict(dict)
    for key, value in point.items():
        if value and isinstance(key, VarSigma | VarZ):
            columns, blocks = code.checks[key.row].columns, shares[key.row]
            block = blocks.get(key.block) or blocks.setdefault(key.block, [{} for _ in columns])
            if isinstance(key, VarSigma):
                sigmas[key.row][key.block] = fmpq(value)
            else:
                block[bisect_left(columns, key.column)][key.symbol] = fmpq(value)

    image: defaultdict[Key, Rational] = defaultdict(int, f_part(point))
    traces = []
    for j in sorted(shares):
        _rehouse_annihilated(code, j, sigmas[j], shares[j])
        for k, sigma in sigmas[j].items():
            trace = _decompose_block(code, j, k, sigma, shares[j][k])
            traces.append(trace)
            for word, count in trace.words:
                image[VarW(j, None, word)] += sigma * count / trace.total
    return dict(image), traces


def _rehouse_annihilated(
    code: Code, j: int, sigmas: dict[Composition, fmpq], shares: dict[Composition, BlockShares]
) -> None:
    """Move the shares z^(β) with β·H_ji = 0 out of blocks that have no room for them.

    (11) as printed does not count them, so they may sit in any block, even one with σ = 0.
    """
    for p, entry in enumerate(code.checks[j].entries):
        if entry in code.ring.inverse:
            continue
        room = {k: sigmas.get(k, fmpq()) - sum(block[p].values(), fmpq()) for k, block in shares.items()}
        for k, block in shares.items():
            for beta in [beta for beta in block[p] if code.ring.mul[beta][entry] == 0]:
                for other in shares:
                    amount = min(-room[k], block[p][beta], room[other])
                    if amount > 0:
                        block[p][beta] -= amount
                        shares[other][p][beta] = shares[other][p].get(beta, fmpq()) + amount
                        room[k] += amount
                        room[other] -= amount
        if any(space < 0 for space in room.values()):
            raise ProofError(f"no block of row {j + 1} has room for the mass at its position {p + 1}")


def _decompose_block(code: Code, j: int, k: Composition, sigma: fmpq, block: BlockShares) -> BlockTrace:
    # The paper clears the denominators of τ/σ, but dealing out the preimages needs those of z/σ.
    total = lcm(*(int((share / sigma).q) for position in block for share in position.values()))
    stocks = [
        _stock(code.ring, entry, position, total / sigma, total)
        for entry, position in zip(code.checks[j].entries, block, strict=True)
    ]
    # (15)  τ_(i,k)^(α) = Σ_{β: β·H_ji = α} z_(i,k)^(β), and x is τ·M/σ_k
    x = [{alpha: stock[alpha].total() for alpha in sorted(stock) if alpha} for stock in stocks]

    # (16)  Σ_i τ_(i,k)^(α) = k_α·σ_k, which is (9), gives x the hypothesis (18)
    # (17)  0 ≤ Σ_α τ_(i,k)^(α) ≤ σ_k, which is (11), gives it (19)
    steps = decompose(k, total, x)
    words = [run for step in steps for run in _deal(step, stocks)]
    return BlockTrace(j, k, sigma, total, x, steps, words)


def _stock(ring: Ring, entry: int, shares: dict[int, fmpq], scale: fmpq, total: int) -> Stock:
    counts = {beta: int(share * scale) for beta, share in sorted(shares.items())}
    counts[0] = total - sum(counts.values())
    stock: Stock = defaultdict(Counter)
    for beta, count in counts.items():
        if count:
            stock[ring.mul[beta][entry]][beta] = count
    return stock


def _deal(step: Step, stocks: list[Stock]) -> Iterator[tuple[Word, int]]:
    """Turn the copies of a word of products into local codewords, drawing on the stocks of preimages.

    The stocks run on from one word to the next, and positions with a_i = 0 draw on theirs too.
    """
    piles = [stock[alpha] for stock, alpha in zip(stocks, step.word, strict=True)]
    copies = step.weight
    while copies:
        word = tuple(next((beta for beta, count in pile.items() if count > 0), -1) for pile in piles)
        if -1 in word:
            raise ProofError("a position has run out of preimages")
        run = min([copies, *(pile[beta] for pile, beta in zip(piles, word, strict=True))])
        for pile, beta in zip(piles, word, strict=True):
            pile[beta] -= run
        copies -= run
        yield word, run
