from decimal import Decimal

from lpverify import make_case, sizes
from tests.support import write_case


def test_the_codewords_are_counted():
    assert sizes(make_case("Z4", [[1, 2]])).codewords == 4  # 00, 02, 21 and 23
    assert sizes(make_case("Z4", [[2, 2], [2, 2]])).codewords == 8


def test_a_count_of_more_digits_than_python_prints(cli, tmp_path):
    found = cli("sizes", write_case(tmp_path, "GF(256)", [[1, 1] + [0] * 1998]), "--json").json
    assert found["codewords"] == format(Decimal(256**1999), "f")
