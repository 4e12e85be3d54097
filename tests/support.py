"""Brute force and outside tools, from which the tests take their expected values."""

import itertools
import json
import os
import shutil
import subprocess
import sys
import time
from collections import Counter
from fractions import Fraction

import pytest

from lpverify.formats.programs.cdd import ine_lines
from lpverify.paper.formulations import build
from lpverify.polyhedra.enumeration.hull import convex_hull
from lpverify.polyhedra.enumeration.vertices import enumerate_vertices

LPVERIFY = [sys.executable, "-m", "lpverify"]
HAMMING = [[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]]


def needs(tool):
    return pytest.mark.skipif(not shutil.which(tool), reason=f"{tool} is not installed")


def wait_until(condition):
    deadline = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < deadline, "the awaited event never came"
        time.sleep(0.005)


def die_once(marker):
    """A task that kills its worker, unless the file `marker` is there."""
    if not marker.exists():
        marker.touch()
        os._exit(1)
    return marker


def write_case(folder, ring, matrix, name="case", **more):
    path = folder / f"{name}.json"
    path.write_text(json.dumps({"ring": ring, "H": matrix, **more}))
    return path


def words_of(ring, matrix):
    """The code of a dense matrix, by trying every word."""
    return [
        word
        for word in itertools.product(range(ring.size), repeat=len(matrix[0]))
        if not any(ring.total(ring.mul[b][h] for b, h in zip(word, row, strict=True)) for row in matrix)
    ]


def indicator(word, q):
    return tuple(int(symbol == alpha) for symbol in word for alpha in range(1, q))


def dense(vector, width):
    return tuple(Fraction(str(vector.get(v, 0))) for v in range(width))


def parse_ext(text):
    """The vertices, the rays scaled to a largest entry of 1, and the number of lines, of an .ext file."""
    lines = [line.split() for line in text.splitlines() if not line.startswith("*") or "*****" in line]
    linear = next(([int(word) for word in words[2:]] for words in lines if words[:1] == ["linearity"]), [])
    if ["begin"] not in lines:
        return set(), set(), 0
    _, width, _, *numbers = itertools.chain(*lines[lines.index(["begin"]) + 1 : lines.index(["end"])])
    rows = [list(map(Fraction, numbers[k : k + int(width)])) for k in range(0, len(numbers), int(width))]
    rows = [row for number, row in enumerate(rows, 1) if number not in linear]
    return {tuple(x) for t, *x in rows if t}, {direction(x) for t, *x in rows if not t}, len(linear)


def direction(ray):
    return tuple(x / max(map(abs, ray)) for x in ray)


def cdd_generators(ine_text, folder):
    for old in folder.glob("peer*"):
        old.unlink()
    (folder / "peer.ine").write_text(ine_text)
    subprocess.run(["scdd_gmp", "peer.ine"], cwd=folder, check=True, capture_output=True)
    return parse_ext(next(folder.glob("peer*.ext")).read_text())


def ine_text(system):
    return "\n".join(ine_lines(system)) + "\n"


def true_verdicts(code):
    """Each claim about a tiny code, from its definition: by all generators of the lifted polytopes."""
    ring, symbols = code.ring, code.ring.size - 1
    local = [words_of(ring, [entries]) if entries else [()] for _, entries in code.checks]
    hulls = [
        convex_hull([dict(enumerate(indicator(w, ring.size))) for w in words], len(words[0]) * symbols)
        for words in local
    ]

    def generators(kind):
        polytope = build(kind, code)
        vertices, rays, lines = enumerate_vertices(polytope.system)
        rays = rays + lines + [{v: -x for v, x in line.items()} for line in lines]
        return [(t, polytope.point(x)) for t, part in ((1, vertices), (0, rays)) for x in part]

    def in_projection(t, x):
        for (columns, _), hull in zip(code.checks, hulls, strict=True):
            f = dict(enumerate(x.get(("f", i, a), 0) for i in columns for a in ring.nonzero))
            if not all(row._replace(rhs=t * row.rhs).holds(f) for row in hull.equations + hull.inequalities):
                return False
        return True

    def within_bounds(t, x):
        return all(0 <= v <= (x.get(("sigma", *key[1:3]), 0) if key[0] == "z" else t) for key, v in x.items())

    def is_onto(entries, words):
        image = {
            frozenset(Counter(ring.mul[b][h] for b, h in zip(w, entries, strict=True)).items()) for w in words
        }
        formula = itertools.combinations_with_replacement(range(ring.size), len(entries))
        return len(image) == sum(ring.total(products) == 0 for products in formula)

    u = generators("U")
    truths = {
        "u-equals-q": all(in_projection(*g) for g in u),
        "u-repaired-equals-q": all(in_projection(*g) for g in generators("U-repaired")),
        "s-equals-q": all(in_projection(*g) for g in generators("S")),
        "implied-bounds": all(within_bounds(*g) for g in u),
        "composition-set": all(
            is_onto(c.entries, words) for c, words in zip(code.checks, local, strict=True)
        ),
    }
    return {claim: "certified" if truth else "refuted" for claim, truth in truths.items()}
