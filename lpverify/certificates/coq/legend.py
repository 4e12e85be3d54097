"""Says which element each number stands for. It reads the two tables, and never the ring's label."""

from lpverify.certificates.coq.coq_subject import Subject

Polynomial = tuple[int, ...]  # its coefficients, from the constant upward

_MOST_LISTED = 16


def legend(subject: Subject) -> str:
    """The elements as polynomials in one of them, where the ring allows that."""
    integers = _multiples_of_one(subject)
    if integers == list(range(subject.q)):
        return f"the elements are the integers modulo {subject.q}"
    for a in range(subject.q):
        if (found := _as_polynomials(subject, integers, a)) is not None:
            return _listing(len(integers), *found)
    return f"the element {subject.one} is the identity"


def _multiples_of_one(subject: Subject) -> list[int]:
    multiples = [0]
    while (following := subject.plus(multiples[-1], subject.one)) not in multiples:
        multiples.append(following)
    return multiples


def _as_polynomials(
    subject: Subject, integers: list[int], a: int
) -> tuple[dict[int, Polynomial], Polynomial] | None:
    """Each element as its only polynomial in a of low degree, and that of the next power of a."""
    polynomials: dict[int, Polynomial] = {0: ()}
    power = subject.one
    while len(polynomials) < subject.q:
        longer = {
            subject.plus(element, subject.times(multiple, power)): (*polynomial, coefficient)
            for coefficient, multiple in enumerate(integers)
            for element, polynomial in polynomials.items()
        }
        if len(integers) == 1 or len(longer) < len(integers) * len(polynomials):
            return None
        polynomials, power = longer, subject.times(power, a)
    return (polynomials, polynomials[power]) if power in polynomials else None


def _listing(modulus: int, polynomials: dict[int, Polynomial], next_power: Polynomial) -> str:
    is_long = len(polynomials) > _MOST_LISTED
    shown = [element for element in sorted(polynomials) if not is_long or sum(polynomials[element]) == 1]
    names = ", ".join(f"{element} is {_written(polynomials[element])}" for element in shown)
    if is_long:
        names += ", and the others are their sums"
    degree = len(next_power)
    if degree == 1:
        return f"the elements are the integers modulo {modulus}: {names}"
    return f"the elements are polynomials modulo {modulus} with a^{degree} = {_written(next_power)}: {names}"


def _written(polynomial: Polynomial) -> str:
    """For example:

    >>> _written((1, 2, 0, 1))
    'a^3+2a+1'
    """
    terms = []
    for degree, coefficient in enumerate(polynomial):
        power = {0: "", 1: "a"}.get(degree, f"a^{degree}")
        if coefficient:
            terms.append(power if power and coefficient == 1 else f"{coefficient}{power}")
    return "+".join(reversed(terms)) or "0"
