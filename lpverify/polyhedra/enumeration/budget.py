"""The work that an enumeration may still do. It is counted, not timed, so that runs repeat."""

from dataclasses import dataclass

from lpverify.errors import LimitExceeded
from lpverify.limits import option
from lpverify.runtime import progress

# Prices in steps. A step is about a nanosecond, the time of one operation on one word of a NumPy array.
ARRAY_CALL = 2_000
ARRAY_ENTRY = 20
PYTHON_ENTRY = 300

_FREE_ENTRIES = 1 << 23
_HELD_ENTRY = 4_000


@dataclass
class Budget:
    """Work is paid for before it is done, so what is refused costs neither time nor memory."""

    limit: int | None = None
    what: str = "steps of vertex enumeration"
    spent: int = 0
    stage: str = "enumerating"

    def report(self, detail: str) -> None:
        progress.update(f"{self.stage}: {detail}")

    def require(self, steps: int) -> None:
        """Raise LimitExceeded unless `steps` more are affordable."""
        if self.limit is not None and self.spent + steps > self.limit:
            raise LimitExceeded(self.what, self.spent + steps, self.limit, option("enumeration"))

    def spend(self, steps: int) -> None:
        self.require(steps)
        self.spent += steps

    def python(self, entries: int) -> None:
        """Pay for handling numbers one by one."""
        self.spend(PYTHON_ENTRY * entries)

    def hold(self, entries: int) -> None:
        """Pay for building an array. One of over 64 MB also needs 500 steps of the limit for each byte."""
        if self.limit is not None and entries > max(_FREE_ENTRIES, self.limit // _HELD_ENTRY):
            raise LimitExceeded(self.what, entries * _HELD_ENTRY, self.limit, option("enumeration"))
        self.spend(ARRAY_ENTRY * entries)
