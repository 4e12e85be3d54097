"""Polynomials with coefficients modulo n, read from text."""

from collections import Counter
from collections.abc import Sequence

from lpverify.algebra.quotient_rings import Monomial, Polynomial
from lpverify.errors import InputError
from lpverify.formats.rings.expressions import evaluate
from lpverify.formats.text import quoted

MAX_TERMS = 200


def parse_polynomial(text: str, variables: Sequence[str], modulus: int) -> Polynomial:
    """
    >>> parse_polynomial("(u+1)^2 - v", ["u", "v"], 4) == {(1, 0): 3, (0, 2): 1, (0, 1): 2, (0, 0): 1}
    True
    """
    try:
        return evaluate(text, _Polynomials(variables, modulus))
    except InputError as error:
        raise InputError(f"cannot read the polynomial {quoted(text)}: {error}") from None


class _Polynomials:
    def __init__(self, variables: Sequence[str], modulus: int) -> None:
        self.variables, self.modulus = variables, modulus

    def reduced(self, terms: Polynomial) -> Polynomial:
        result = {monomial: c % self.modulus for monomial, c in terms.items() if c % self.modulus}
        if len(result) > MAX_TERMS:
            raise InputError(f"it has more than {MAX_TERMS} terms")
        return result

    def number(self, value: int) -> Polynomial:
        return self.reduced({(0,) * len(self.variables): value})

    def symbol(self, name: str) -> Polynomial:
        letters = [name] if name in self.variables else list(name)  # uv is u·v
        if not set(letters) <= set(self.variables):
            raise InputError(f"{quoted(name)} is not a variable (there is {', '.join(self.variables)})")
        return {tuple(letters.count(variable) for variable in reversed(self.variables)): 1}

    def negative(self, value: Polynomial) -> Polynomial:
        return self.reduced({monomial: -c for monomial, c in value.items()})

    def add(self, left: Polynomial, right: Polynomial) -> Polynomial:
        return self.reduced(left | {monomial: left.get(monomial, 0) + c for monomial, c in right.items()})

    def multiply(self, left: Polynomial, right: Polynomial) -> Polynomial:
        terms: Counter[Monomial] = Counter()
        for first, a in left.items():
            for second, b in right.items():
                terms[tuple(map(sum, zip(first, second, strict=True)))] += a * b
        return self.reduced(terms)

    def power(self, value: Polynomial, exponent: int) -> Polynomial:
        if exponent < 0:
            raise InputError("an exponent is negative")
        result = self.number(1)
        for bit in bin(exponent)[2:]:
            result = self.multiply(result, result)
            if bit == "1":
                result = self.multiply(result, value)
        return result
