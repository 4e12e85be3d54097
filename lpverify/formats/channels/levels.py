"""Levels of noise, as a list of numbers and ranges."""

from flint import fmpq

from lpverify.errors import InputError, warn
from lpverify.formats.text import parse_rational, quoted

MAX_LEVELS = 1000
_ORDER = "FIRST:LAST:STEP"
_MATLABS_ORDER = "FIRST:STEP:LAST"


def noise_levels(text: str) -> list[fmpq]:
    """Numbers and ranges FIRST:LAST:STEP, separated by commas.

    >>> noise_levels("-1,0:1:0.5")
    [-1, 0, 1/2, 1]
    """
    levels: list[fmpq] = []
    for item in text.split(","):
        levels += _range(item) if ":" in item else [_number(item)]
        if len(levels) > MAX_LEVELS:
            raise InputError(f"more than {MAX_LEVELS:,} values")
    return list(dict.fromkeys(levels))


def _range(text: str) -> list[fmpq]:
    """A range that is too long is cut just beyond MAX_LEVELS."""
    words = [word.strip() for word in text.split(":")]
    numbers = [_number(word) for word in words]
    refusal = f"{quoted(text)} is not a range {_ORDER} whose steps lead from FIRST to LAST"
    if len(numbers) != 3:
        raise InputError(refusal)
    first, last, step = numbers
    steps = _steps(first, last, step)
    steps_in_matlab = _steps(first, last=step, step=last)
    reordered = ":".join([words[0], words[2], words[1]])
    if not steps:
        advice = f"write {quoted(reordered)}" if steps_in_matlab else "put the step last"
        raise InputError(f"{refusal}. If you meant MATLAB's order {_MATLABS_ORDER}, {advice}")
    if steps_in_matlab > steps:
        warn(
            f"{quoted(text)} is read as {_ORDER}, so it ends at {words[1]}. "
            f"If you meant MATLAB's order {_MATLABS_ORDER}, write {quoted(reordered)}"
        )
    return [first + k * step for k in range(min(steps, MAX_LEVELS) + 1)]


def _steps(first: fmpq, last: fmpq, step: fmpq) -> int:
    """How many steps lead from `first` to `last`, or 0 if they do not."""
    if not step:
        return 0
    steps = (last - first) / step
    return int(steps.p) if steps > 0 and steps.q == 1 else 0


def _number(text: str) -> fmpq:
    try:
        return parse_rational(text)
    except ValueError as error:
        raise InputError(str(error)) from None
