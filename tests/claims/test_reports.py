"""The mathematics that a report prints, read back from its Markdown and held to the paper's definitions."""

import re
from collections import Counter
from fractions import Fraction
from itertools import product
from math import comb

import pytest

from lpverify import check, make_case
from tests.oracle import Paper, generators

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


@pytest.mark.parametrize("evidence", ["vertices", "direct", "theorem"])
@pytest.mark.parametrize(("ring", "matrix"), [("Z4", [[1, 2]]), ("Z6", [[1, 0, 2], [0, 1, 3]])])
def test_the_printed_counterexample_is_one(ring, matrix, evidence):
    paper, report = paper_and_report(ring, matrix, claims=["u-equals-q"], evidence=evidence)
    text = section(report, "### U as printed: refuted")
    assert "lies in **U as printed**" in text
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
    assert "lies in U as printed" in text and "breaks (14)" in text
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
        for name, count, bound, _, holds in table(section(report, "### Sizes"), "quantity")[1:]
    }
    assert printed == {
        name: [f"{actual[name]:,}", f"{bound:,}", "yes" if actual[name] <= bound else "**no**"]
        for name, bound in bounds.items()
    }


def tables(text, first_heading):
    start = f"| {first_heading} |"
    return [table(start + rest, first_heading) for rest in text.split("\n" + start)[1:]]


@pytest.mark.parametrize(
    ("ring", "matrix", "origin"),
    [
        ("Z4", [[1, 1, 2], [0, 1, 1]], "a vertex of the whole Q"),
        ("GF(4)", [[1, 0, 1, 1, 1], [0, 1, 1, 2, 3]], "vertex of the projection"),
        ("Z4", [[1, 2, 3, 1]], "row 1 alone"),
        ("GF(64)", [[3, 9, 40, 1, 7]], "row 1 alone"),
    ],
)
def test_each_map_of_the_worked_point_keeps_f(ring, matrix, origin):
    paper, report = paper_and_report(ring, matrix, claims=["s-equals-q", "flow-decomposition"])
    opening = section(report, "## One fractional point")
    header, *lines = table(opening, "column")
    columns = [products(cell)[0] - 1 for cell in header[1:]]
    f = {(i, *products(a)): Fraction(x) for a, *cells in lines for i, x in zip(columns, cells, strict=True)}
    assert origin in opening and any(x.denominator > 1 for x in f.values())

    for route in ("Q to U", "U to Q", "Q to S", "S to Q"):
        text = section(report, f"### From {route}")
        if "no cascade" in text:
            continue
        row, weights = paper.rows[int(re.search(r"Row (\d+)", text)[1]) - 1], Counter()
        for header, *lines in tables(text, "local codeword"):
            weights.update({tuple(products(line[0])): Fraction(line[header.index("w")]) for line in lines})
        for _, *lines in tables(text, "block"):
            weights.update({tuple(products(word)): Fraction(sigma) for _, sigma, _, word in lines})
        assert sum(weights.values()) == 1 and not any(paper.total(paper.products(row, b)) for b in weights)
        for (p, (_, i)), a in product(enumerate(row), paper.nonzero):
            assert sum(w for word, w in weights.items() if word[p] == a) == f.get((i, a), 0)


@pytest.mark.parametrize(("ring", "row"), [("GF(4)", [1, 1, 2, 3]), ("Z4", [1, 2, 3, 1])])
def test_the_worked_flows_add_up_to_the_integers(ring, row):
    _, report = paper_and_report(ring, [row], claims=["flow-decomposition"])
    text = section(report, "### From U to Q")
    k, total = re.search(r"block \{(.*)\}, has .* M = (\d+)", text).groups()
    x = {(p, *products(a)): int(n) for a, *cells in table(text, "column")[1:] for p, n in enumerate(cells)}
    flows = [(products(word), int(copies)) for _, word, copies, _ in table(text, "flow")[1:]]
    assert sum(copies for _, copies in flows) == int(total) > 1
    assert all(sorted(filter(None, word)) == products(k) for word, _ in flows)
    assert x == {(p, a): sum(copies for word, copies in flows if word[p] == a) for p, a in x}


@pytest.fixture(scope="module")
def rescued():
    return paper_and_report("Z4", [[1, 1, 2], [0, 1, 1]])


def test_a_report_whose_theorems_hold_opens_on_its_verdict_and_keeps_crosses_for_the_appendix(rescued):
    body, _, appendix = rescued[1].partition("## Appendix")
    assert body.split("\n\n")[2].startswith("**For this code, Q, U, U-repaired and S describe the same")
    assert "❌" not in body and "❌" in appendix


def test_the_printed_vertices_are_those_of_an_independent_enumeration(rescued):
    paper, report = rescued
    counts = {line[1]: line[3:] for line in table(section(report, "## The vertices"), "for")[1:]}
    for name, constraints in [("Q", paper.q_of(paper.rows)), ("U", paper.u(repaired=False))]:
        found, expected, printed = generators(constraints), Counter(), Counter()
        for t, point in found:
            f = {f"f_{v[0][1] + 1}_{v[1]}": Fraction(x, t) for v, x in point.items() if x and len(v) == 2}
            expected[frozenset(f.items())] += 1
        for _, f, _ in table(report.partition(f"The vertices of {name}, for")[2], "vertex")[1:]:
            groups = re.findall(rf"`(.*?)` = ({NUMBER})", f)
            printed[frozenset((v, Fraction(x)) for names, x in groups for v in names.split())] += 1
        assert printed == expected
        assert counts[name] == [str(len(found)), str(sum(t > 1 for t, _ in found)), str(len(expected))]


@pytest.mark.parametrize("evidence", ["auto", "direct", "structural", "theorem"])
def test_the_argument_names_the_rows_that_give_each_cap(evidence):
    def caps(ring, matrix):
        _, report = paper_and_report(ring, matrix, claims=["u-equals-q"], evidence=evidence)
        return table(section(report, "### U as printed: certified"), "column")[1:]

    [[column, loose, source]] = caps("Z4", [[1, 1, 2], [0, 1, 1]])
    assert (column, loose) == ("3", "row 1") and source.startswith("row 2, whose entry 1 is a unit")
    assert caps("Z6", [[2, 5, 1], [3, 4, 2]])[0][2].startswith("rows 1 and 2, by exact multipliers")


def test_an_expectation_is_printed_only_if_the_case_has_it():
    def report(**more):
        return check(make_case("Z4", [[1, 2]], **more), claims=["u-equals-q"]).report

    assert "expect" not in report()
    assert "the case expects certified" in report(expect={"u-equals-q": "certified"})


def test_no_needless_escape(root):
    for path in root.glob("reports/**/*.md"):
        assert not re.search(r"\\[:.,()-]|\w\\_\w", re.sub(r"\$`.*?`\$", "", path.read_text("utf-8"))), path
