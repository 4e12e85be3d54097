"""Spread batches of LPs over the workers. What a batch finds never depends on who runs it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from typing import NamedTuple, TypeVar

from lpverify.runtime import progress
from lpverify.runtime.executor import run_tasks

Item = TypeVar("Item")
Result = TypeVar("Result")

EXACT_SLOWDOWN = 10
"""An exact LP takes about as long as so many in floating point."""

_WORTH_A_POOL = 100_000  # variables and constraints, summed over the LPs: about two seconds


class Workers(NamedTuple):
    """As `run_tasks` takes them. With neither given, a small job stays in this process."""

    processes: int | None = None
    scheduler: str | None = None

    def map(
        self, function: Callable[[Item], Result], items: Sequence[Item], work: int, stage: str
    ) -> Iterator[Result]:
        if not items:
            return
        count = 1 if self == Workers() and work < _WORTH_A_POOL else self.processes
        progress.update(stage)
        with closing(run_tasks(function, items, workers=count, scheduler=self.scheduler)) as results:
            for done, result in enumerate(results, 1):
                progress.update(f"{stage}: {100 * done // len(items)}%")
                yield result


def batches(items: Sequence[Item], size: int) -> list[Sequence[Item]]:
    return [items[start : start + size] for start in range(0, len(items), size)]
