import subprocess
import sys
from random import Random

import pytest

from lpverify.algebra import code_size
from lpverify.algebra.code import Check, Code
from lpverify.algebra.code_size import count_codewords, quick_count
from lpverify.formats.rings.ring_names import parse_ring
from tests.support import words_of


@pytest.mark.parametrize("name", ["GF(2)", "GF(4)", "Z4", "Z6", "Z8", "Z2 x Z4", "M2(GF(2))"])
def test_both_counts_equal_brute_force(name, monkeypatch):
    ring, random = parse_ring(name), Random(name)
    entries = [h for h in range(ring.size) if h not in ring.inverse] * 2 + list(ring.nonzero)
    for _ in range(10):
        length = random.randint(1, 2 if ring.size > 8 else 4)
        matrix = [random.choices(entries, k=length) for _ in range(random.randint(1, 4))]
        code, expected = Code.from_dense(ring, matrix), len(list(words_of(ring, matrix)))
        assert quick_count(code) == expected
        with monkeypatch.context() as patch:
            patch.setattr(code_size, "_QUICK_STEPS", 0)
            assert count_codewords(code) == expected


def test_a_long_code_is_counted_exactly_but_not_quickly():
    pairs = tuple(Check((2 * k, 2 * k + 1), (2, 2)) for k in range(100))  # 8 words for each pair
    code = Code(parse_ring("Z4"), 200, pairs)
    assert quick_count(code) is None
    assert count_codewords(code) == 8**100


def test_counting_quickly_needs_no_numpy():
    program = "import sys, lpverify.algebra.code_size; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", program], check=False).returncode == 0
