"""What a user may say about a matrix that its file leaves open, and what the readers say back."""

from collections.abc import Collection
from dataclasses import dataclass, field
from decimal import Decimal
from typing import NamedTuple

from lpverify.errors import InputError
from lpverify.formats.json_objects import reject_unknown_keys, shown
from lpverify.formats.rings.entries import READINGS, whole_number
from lpverify.formats.rings.ring_names import RingSpec
from lpverify.limits import Limits

LAYOUTS = ("dense", "indices", "triplets", "generator", "rows-first")


class Options(NamedTuple):
    """Each is a flag of the commands, a key of a case and an argument of `load_case`."""

    ring: RingSpec | None = None
    entries: str | None = None
    modulus: str | None = None
    layout: str | None = None
    lift: int | None = None
    variable: str | None = None

    def checked(self) -> "Options":
        """These options, whose values may have come from JSON or from a caller, if each is of its kind."""
        for value, known, complaint in (
            (self.entries, READINGS, '"entries": unknown reading'),
            (self.layout, LAYOUTS, '"layout": unknown layout'),
        ):
            if value is not None:
                reject_unknown_keys([value if isinstance(value, str) else shown(value)], known, complaint)
        if not isinstance(self.variable, str | None):
            raise InputError(f'"variable" is a name such as "H" or "code.H", not {shown(self.variable)}')
        if self.lift is None:
            return self
        lift = whole_number(str(self.lift)) if isinstance(self.lift, Decimal | float) else self.lift
        is_integer = hasattr(lift, "__index__") and not isinstance(lift, bool)
        if lift is None or not is_integer or lift < 1:
            raise InputError(f'"lift" is the size of the circulants, from 1 up, not {shown(self.lift)}')
        if self.layout in ("indices", "rows-first"):
            raise InputError(
                f"--lift is for a table of shifts, so it does not go with --layout {self.layout}"
            )
        return self._replace(lift=int(lift))

    @property
    def lists_positions(self) -> bool:
        return self.layout in ("indices", "triplets")

    @property
    def implies_binary(self) -> bool:
        """Whether every nonzero is 1, so that the ring is GF(2) unless another is given."""
        return self.layout == "indices" or self.lift is not None

    @property
    def reads_codes(self) -> bool:
        """Whether an integer is the code of an element, so that 0 is zero."""
        return self.entries in (None, "bits")


@dataclass(frozen=True)
class Request:
    """One reading of one matrix. It gathers the warnings."""

    options: Options
    limits: Limits
    lenient: bool = False
    """For callers to whom the plain reading was promised: a case of version 1, and `make_case`."""
    own: Collection[str] = ()
    """The options that were given for this matrix alone, and not for every file of a command."""
    warnings: list[str] = field(default_factory=list)
    is_of_file: bool = False
    """Whether the matrix comes from a file, which its author may have written under other conventions."""

    def warn(self, doubt: str) -> None:
        self.warnings.append(doubt)

    def refuse(self, doubt: str, plain_reading: str = "It was read as H in full") -> None:
        """Stop, as the plain reading is probably not what was meant. A lenient request warns and goes on."""
        if not self.lenient:
            raise InputError(doubt)
        self.warn(f"{doubt}. {plain_reading}")
