"""The mathematics that a report prints, read back from its Markdown and held to the paper's definitions."""

import re
from collections import Counter
from fractions import Fraction
from math import comb

import pytest

from lpverify import check, make_case
from tests.oracle import Paper

NUMBER = r"-?\d+(?:/\d+)?"
BLOCK = r"\\emptyset|\\\{[\d,]+\\\}"


def paper_and_report(ring, matrix, **options):
    case = make_case(ring, matrix)
    return Paper(case.code.ring.add, case.code.ring.mul, matrix), check(case, **options).report


def section(report, heading):
    return report.partition(heading)[2].partition("\n#")[0]


def table(text, first_heading):
    """The cells of each line of a table, its header first."""
    lines = text[text.index(f"| {first_heading} |") :].partition("\n\n")[0].splitlines()
    return [[cell.strip() for cell in line.split("|")[1:-1]] for line in lines[:1] + lines[2:]]


def products(text):
    return list(map(int, re.findall(r"\d+", text)))


def point_of_u(paper, text):
    """In the oracle's names, with the zero word in each row that is not listed."""

    def block(j, tex):
        return tuple(sorted(products(tex) + [0] * (len(paper.rows[j]) - len(products(tex)))))

    point = Counter()
    for i, a, value in re.findall(rf"`f_\{{(\d+)\}}\^\{{\((\d+)\)\}} = ({NUMBER})`", text):
        point[("f", int(i) - 1), int(a)] = Fraction(value)
    for j, k, value in re.findall(rf"`\\sigma_\{{(\d+),({BLOCK})\}} = ({NUMBER})`", text):
        point["sigma", int(j) - 1, block(int(j) - 1, k)] = Fraction(value)
    for i, j, k, b, value in re.findall(
        rf"`z_\{{(\d+),(\d+),({BLOCK})\}}\^\{{\((\d+)\)\}} = ({NUMBER})`", text
    ):
        point["z", int(j) - 1, block(int(j) - 1, k), ("f", int(i) - 1), int(b)] = Fraction(value)
    for j in set(range(len(paper.rows))) - {key[1] for key in point if key[0] == "sigma"}:
        point["sigma", j, block(j, "")] = 1
    for terms, sense, rhs in paper.u(repaired=False):
        value = sum(c * point[v] for v, c in terms.items())
        assert value == rhs if sense == "=" else value >= rhs, terms
    return point


@pytest.mark.parametrize("evidence", ["direct", "theorem"])
@pytest.mark.parametrize(("ring", "matrix"), [("Z4", [[1, 2]]), ("Z6", [[1, 0, 2], [0, 1, 3]])])
def test_the_printed_counterexample_is_one(ring, matrix, evidence):
    paper, report = paper_and_report(ring, matrix, claims=["u-equals-q"], evidence=evidence)
    text = section(report, "### `u-equals-q`")
    point, row = point_of_u(paper, text), paper.rows[int(re.search(r"codeword of row (\d+)", text)[1]) - 1]
    left, rhs = re.search(rf"> \$`(f.*) \\le ({NUMBER})`", text).groups()
    terms = [re.fullmatch(r"f_\{(\d+)\}\^\{\((\d+)\)\}", term).groups() for term in left.split(" + ")]
    terms = {(("f", int(i) - 1), int(a)) for i, a in terms}
    assert max(len(terms & set(zip(row, word, strict=True))) for word in paper.words(row)) <= Fraction(rhs)
    assert Fraction(re.search(rf"is \*\*({NUMBER})", text)[1]) == sum(point[v] for v in terms) > Fraction(rhs)


def test_the_printed_point_breaks_14():
    paper, report = paper_and_report("Z4", [[1, 1, 2], [0, 1, 1]], claims=["implied-bounds"])
    text = section(report, "### `implied-bounds`")
    point = point_of_u(paper, text)
    assert "breaks (14)" in text
    assert any(key[0] == "z" and value > point["sigma", *key[1:3]] for key, value in point.items())


def test_the_printed_block_has_no_word():
    paper, report = paper_and_report("Z4", [[2, 2, 2]], claims=["composition-set"])
    k = products(re.search(rf"admits the products \$`({BLOCK})", report)[1])
    k, [row] = tuple(sorted(k + [0] * (3 - len(k)))), paper.rows
    assert k in set(paper.blocks(row)) - {paper.products(row, word) for word in paper.words(row)}


@pytest.mark.parametrize(
    ("ring", "matrix"), [("GF(3)", [[1, 1, 2, 1, 1], [0, 1, 1, 2, 0]]), ("Z4", [[2] * 3])]
)
def test_the_table_of_sizes(ring, matrix):
    paper, report = paper_and_report(ring, matrix, claims=["size-bounds"])
    actual = {"T": max(len(paper.blocks(row)) for row in paper.rows)}
    for kind, (variables, constraints) in paper.sizes().items():
        actual |= {f"{kind} variables": variables, f"{kind} constraints": constraints}
    q, n, m, d, t = paper.q, paper.n, len(matrix), max(map(len, paper.rows)), actual["T"]
    bounds = {
        "Q variables": n * (q - 1) + m * q ** (d - 1),
        "Q constraints": m * (q ** (d - 1) + d * (q - 1) + 1),
        "U variables": n * (q - 1) + m * (d * (q - 1) + 1) * t,
        "U constraints": m * (d * (q - 1) + 1) + m * ((d + 1) * (q - 1) + d) * t,
        "T": comb(d + q - 1, d),
        "S variables": (n + m * (d - 3)) * (q - 1) + m * (d - 2) * q**2,
        "S constraints": m * (d - 2) * (q**2 + 3 * q - 2),
    }
    printed = {
        name: [count, bound, holds]
        for name, count, bound, _, holds in table(section(report, "## Sizes"), "quantity")[1:]
    }
    assert printed == {
        name: [f"{actual[name]:,}", f"{bound:,}", "yes" if actual[name] <= bound else "**no**"]
        for name, bound in bounds.items()
    }


def test_no_needless_escape(root):
    for path in root.glob("reports/**/*.md"):
        assert not re.search(r"\\[:.,()-]|\w\\_\w", re.sub(r"\$`.*?`\$", "", path.read_text("utf-8"))), path
