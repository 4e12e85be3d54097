"""A reader with the paper open finds each numbered statement by searching `lpverify/paper` for its number."""

import re

import pytest

EQUATIONS = [f"({number})" for number in range(1, 26)]
STATEMENTS = ["Definition III.1", "Proposition III.1", "Theorem III.2", "Theorem IV.1", "Theorem IV.2"]
CONSTRAINTS = [3, 4, 5, 7, 8, 9, 10, 11]


@pytest.fixture(scope="module")
def lines(root):
    files = sorted((root / "lpverify" / "paper").glob("*.py"))
    return [line for file in files for line in file.read_text("utf-8").splitlines()]


def places_stated(lines, label):
    """The number opens its line, or follows another name of the same statement. The statement comes next."""
    opening = rf'\s*(# |""")?(Theorem 1, printed as )?{re.escape(label)}(  |: |, printed as ).{{7}}'
    return [place for place, line in enumerate(lines) if re.match(opening, line)]


@pytest.mark.parametrize("label", [*EQUATIONS, *STATEMENTS, "Theorem 1"])
def test_each_number_is_stated_once(lines, label):
    assert len(places_stated(lines, label)) == 1


@pytest.mark.parametrize("number", CONSTRAINTS)
def test_each_constraint_is_imposed_within_five_lines_of_its_statement(lines, number):
    [place] = places_stated(lines, f"({number})")
    assert any(f'constrain(f"eq{number}_' in line for line in lines[place + 1 : place + 6])
