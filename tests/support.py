"""Brute force and outside tools, from which the tests take their expected values."""

import itertools
import json
import os
import re
import shutil
import subprocess
import sys
import time
from fractions import Fraction

import pytest

from tests.oracle import Paper

LPVERIFY = [sys.executable, "-m", "lpverify"]
HAMMING = [[1, 1, 0, 1, 1, 0, 0], [1, 0, 1, 1, 0, 1, 0], [0, 1, 1, 1, 0, 0, 1]]


def needs(tool):
    return pytest.mark.skipif(not shutil.which(tool), reason=f"{tool} is not installed")


def without_progress(output):
    """On a slow machine any command may last long enough to write a line of progress."""
    return re.sub(r"^lpverify: after \d+ s: .*\n", "", output, flags=re.MULTILINE)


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
    paper = Paper(ring.add, ring.mul, matrix)
    return [
        word
        for word in itertools.product(range(paper.q), repeat=len(matrix[0]))
        if not any(paper.total(ring.mul[b][h] for b, h in zip(word, row, strict=True)) for row in matrix)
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
