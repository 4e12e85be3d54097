"""The work that an enumeration may still do. It is counted, not timed, so that runs repeat."""

from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TypeVar

from lpverify.errors import LimitExceeded
from lpverify.limits import option
from lpverify.polyhedra.enumeration import prices
from lpverify.runtime import progress

Result = TypeVar("Result")

_STEPS_BETWEEN_REPORTS = 1 << 27
_FREE_ENTRIES = 1 << 23
"""An array of so many integers, 64 MB, is allowed under any limit."""
_HELD_ENTRY = 4_000
"""Steps of the limit for each integer of a larger array. This caps it at 2 GB under a limit of 10^12."""


@dataclass
class Budget:
    """Work is paid for before it is done, so what is refused costs neither time nor memory."""

    limit: int | None = None
    what: str = "steps of vertex enumeration"
    spent: int = 0
    stage: str = "enumerating"
    _last_report: str = ""

    def report(self, detail: str) -> None:
        self._last_report = f"{self.stage}: {detail}"
        progress.update(self._last_report)

    def affords(self, steps: int) -> bool:
        return self.limit is None or self.spent + steps <= self.limit

    def spend(self, steps: int) -> None:
        if self.limit is not None and not self.affords(steps):
            raise LimitExceeded(self.what, self.spent + steps, self.limit, option("enumeration"))
        self.spent += steps
        if self.spent % _STEPS_BETWEEN_REPORTS < steps:  # one stage can take minutes
            progress.update(self._last_report if self._last_report.startswith(self.stage) else self.stage)

    def pay(self, price: prices.Price, entries: int = 0) -> None:
        self.spend(price.fixed + int(price.per_entry * entries))

    def hold(self, entries: int) -> None:
        """Pay for building an array. A large one also needs a high limit, so that memory does not run out."""
        if self.limit is not None and entries > max(_FREE_ENTRIES, self.limit // _HELD_ENTRY):
            raise LimitExceeded(self.what, entries * _HELD_ENTRY, self.limit, option("enumeration"))
        self.pay(prices.ARRAY, entries)

    def attempt(self, work: "Callable[[Budget], Result]", patience: int) -> Result | None:
        """The result of `work`, or None if it needs over `patience` steps. They are paid for either way."""
        if not self.affords(patience):
            return work(self)
        trial = replace(self, limit=patience, spent=0)
        try:
            return work(trial)
        except LimitExceeded:
            return None
        finally:
            self.spent += trial.spent
