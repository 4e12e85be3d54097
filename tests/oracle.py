"""The claims about a tiny code, decided from the paper's definitions. Nothing here imports lpverify.

A polyhedron is a list of (terms, sense, rhs). Every claim is tested on all generators of its polyhedron.
"""

from itertools import combinations_with_replacement, product
from math import comb, gcd


def cone(size, equations, inequalities):
    """The lines and extreme rays of {x: a·x = 0, b·x ≥ 0}, by Motzkin's double description."""

    def mix(x, a, y, b):
        z = [a * u + b * v for u, v in zip(x, y, strict=True)]
        divisor = gcd(*z)
        return tuple(u // divisor for u in z)

    lines, rays = [tuple(int(i == j) for j in range(size)) for i in range(size)], {}
    for number, normal in enumerate([*equations, *inequalities]):
        value = {x: sum(c * x[v] for v, c in normal.items()) for x in [*lines, *rays]}
        if pivot := next((x for x in lines if value[x]), None):
            sign, height = (1 if value[pivot] > 0 else -1), abs(value[pivot])
            lines = [mix(x, height, pivot, -sign * value[x]) for x in lines if x != pivot]
            rays = {mix(x, height, pivot, -sign * value[x]): zeros | {number} for x, zeros in rays.items()}
            if number >= len(equations):
                rays[tuple(sign * u for u in pivot)] = frozenset(range(number))
            continue
        kept = {x: zeros if value[x] else zeros | {number} for x, zeros in rays.items() if value[x] >= 0}
        for x, y in product([x for x in rays if value[x] > 0], [y for y in rays if value[y] < 0]):
            shared = rays[x] & rays[y]
            if not any(shared <= zeros for z, zeros in rays.items() if z is not x and z is not y):
                kept[mix(x, -value[y], y, value[x])] = shared | {number}
        rays = kept
    return lines, list(rays)


def generators(constraints):
    """Each (t, x): the point x/t, or for t = 0 a direction."""
    index = {"t": 0}
    rows = {"=": [], ">=": [{0: 1}]}
    for terms, sense, rhs in constraints:
        rows[sense].append({0: -rhs} | {index.setdefault(v, len(index)): c for v, c in terms.items()})
    lines, rays = cone(len(index), rows["="], sorted(rows[">="], key=len))
    vectors = [*rays, *lines, *([-u for u in line] for line in lines)]
    return [(x[0], {v: x[place] for v, place in index.items() if place}) for x in vectors]


class Paper:
    """Q, U and S of a dense matrix over the ring with these tables."""

    def __init__(self, add, mul, matrix):
        self.add, self.mul, self.q, self.n = add, mul, len(add), len(matrix[0])
        self.nonzero = range(1, self.q)
        self.rows = [{("f", i): h for i, h in enumerate(row) if h} for row in matrix]

    def total(self, elements):
        result = 0
        for element in elements:
            result = self.add[result][element]
        return result

    def products(self, row, word):
        return tuple(sorted(self.mul[b][h] for b, h in zip(word, row.values(), strict=True)))

    def words(self, row):
        return [b for b in product(range(self.q), repeat=len(row)) if self.total(self.products(row, b)) == 0]

    def blocks(self, row):
        """Each k, as its products with zeros added."""
        return [k for k in combinations_with_replacement(range(self.q), len(row)) if self.total(k) == 0]

    def q_of(self, checks):
        for j, row in enumerate(checks):
            words = self.words(row)
            yield from (({("w", j, b): 1}, ">=", 0) for b in words)
            yield {("w", j, b): 1 for b in words}, "=", 1
            for (p, symbol), a in product(enumerate(row), self.nonzero):
                yield {(symbol, a): -1} | {("w", j, b): 1 for b in words if b[p] == a}, "=", 0

    def cascade(self):
        one = next(e for e in self.nonzero if list(self.mul[e]) == list(range(self.q)))
        for j, row in enumerate(self.rows):
            cells, d = list(row.items()), len(row)
            groups = [cells] if d < 4 else [cells[:2], *([cell] for cell in cells[2:-2]), cells[-2:]]
            for s, group in enumerate(groups):
                before = [(("chi", j, s - 1), list(self.add[one]).index(0))] * (s > 0)
                yield dict(before + group + [(("chi", j, s), one)] * (s + 1 < len(groups)))

    def u(self, repaired):
        for j, row in enumerate(self.rows):
            blocks, arcs = self.blocks(row), list(product(row, self.nonzero))
            yield from (({(i, b): -1} | {("z", j, k, i, b): 1 for k in blocks}, "=", 0) for i, b in arcs)
            yield {("sigma", j, k): 1 for k in blocks}, "=", 1
            for k in blocks:
                for a in self.nonzero:
                    terms = {("z", j, k, i, b): 1 for i, b in arcs if self.mul[b][row[i]] == a}
                    yield terms | {("sigma", j, k): -k.count(a)}, "=", 0
                yield from (({("z", j, k, i, b): 1}, ">=", 0) for i, b in arcs)
                for i, h in row.items():
                    terms = {("z", j, k, i, b): -1 for b in self.nonzero if repaired or self.mul[b][h]}
                    yield terms | {("sigma", j, k): 1}, ">=", 0

    def projects_into_q(self, found):
        for row in self.rows:
            names = list(product(row, self.nonzero))
            points = [
                {0: 1} | {1 + names.index(v): 1 for v in zip(row, b, strict=True) if v[1]}
                for b in self.words(row)
            ]
            equations, facets = cone(len(names) + 1, [], points)
            for t, x in found:
                f = [t, *(x[name] for name in names)]
                values = [sum(c * u for c, u in zip(a, f, strict=True)) for a in equations + facets]
                if any(values[: len(equations)]) or min(values) < 0:
                    return False
        return True

    def sizes(self):
        """The variables and constraints of each formulation."""
        f = {(("f", i), a) for i in range(self.n) for a in self.nonzero}
        systems = {"Q": self.q_of(self.rows), "U": self.u(False), "S": self.q_of(self.cascade())}
        listed = {kind: list(system) for kind, system in systems.items()}
        return {kind: (len(f.union(*(row[0] for row in rows))), len(rows)) for kind, rows in listed.items()}

    def sizes_hold(self):
        q, n, m, d = self.q, self.n, len(self.rows), max(map(len, self.rows))
        t, sizes = max(len(self.blocks(row)) for row in self.rows), self.sizes()
        printed = {
            "Q": (n * (q - 1) + m * q ** (d - 1), m * (q ** (d - 1) + d * (q - 1) + 1)),
            "U": (
                n * (q - 1) + m * (d * (q - 1) + 1) * t,
                m * (d * (q - 1) + 1 + ((d + 1) * (q - 1) + d) * t),
            ),
            "S": ((n + m * (d - 3)) * (q - 1) + m * (d - 2) * q**2, m * (d - 2) * (q**2 + 3 * q - 2)),
        }
        within = (a <= b for kind in sizes for a, b in zip(sizes[kind], printed[kind], strict=True))
        return all(within) and t <= comb(d + q - 1, d)

    def is_onto(self):
        return all(
            {self.products(row, b) for b in self.words(row)} == set(self.blocks(row)) for row in self.rows
        )


def true_verdicts(add, mul, matrix):
    paper = Paper(add, mul, matrix)
    size_bounds = paper.sizes_hold()
    paper.rows = list(
        {tuple(row.items()): row for row in paper.rows}.values()
    )  # a repeat changes nothing else
    u = generators(paper.u(repaired=False))
    bounded = (
        0 <= value <= (x["sigma", *v[1:3]] if v[0] == "z" else t) for t, x in u for v, value in x.items()
    )
    truths = {
        "u-equals-q": paper.projects_into_q(u),
        "u-repaired-equals-q": paper.projects_into_q(generators(paper.u(repaired=True))),
        "s-equals-q": paper.projects_into_q(generators(paper.q_of(paper.cascade()))),
        "composition-set": paper.is_onto(),
        "implied-bounds": all(map(any, zip(*matrix, strict=True))) and all(bounded),
        "size-bounds": size_bounds,
    }
    return {claim: "certified" if truth else "refuted" for claim, truth in truths.items()}
