"""Spread batches of LPs over the workers. What a batch finds never depends on who runs it."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import closing
from typing import TypeVar

from lpverify.runtime import progress
from lpverify.runtime.workers import ALONE, Workers

Item = TypeVar("Item")
Result = TypeVar("Result")

EXACT_SLOWDOWN = 10
"""An exact LP takes about as long as so many in floating point."""

_WORTH_A_POOL = 100_000  # variables and constraints, summed over the LPs: about two seconds


def spread(
    workers: Workers,
    function: Callable[[Item], Result],
    items: Sequence[Item],
    work: int,
    stage: str,
    so_far: Callable[[], str] = str,
) -> Iterator[Result]:
    """The result for each item. Unless the workers were chosen, small `work` stays in this process.

    `so_far` says, for the lines of progress, what the results have shown.
    """
    if not items:
        return
    if workers == Workers(count=None) and work < _WORTH_A_POOL:
        workers = ALONE
    progress.update(stage)
    with closing(workers.run(function, items)) as results:
        for done, result in enumerate(results, 1):
            yield result
            progress.update(f"{stage}: {100 * done // len(items)}%{so_far()}")


def batches(items: Sequence[Item], size: int) -> list[Sequence[Item]]:
    return [items[start : start + size] for start in range(0, len(items), size)]
