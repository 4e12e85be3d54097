"""Who runs the independent tasks of a job."""

from collections.abc import Callable, Generator, Iterable
from dataclasses import dataclass
from typing import TypeVar

from lpverify.errors import InputError
from lpverify.runtime.arguments import whole_number

Item = TypeVar("Item")
Result = TypeVar("Result")


@dataclass(frozen=True)
class Workers:
    """`count` local processes, with None for every core, or else the Dask cluster at `scheduler`.

    Bad values are refused here, since a job may come to its first task only after long work.
    """

    count: int | None = 1
    scheduler: str | None = None

    def __post_init__(self) -> None:
        if self.count is not None:
            object.__setattr__(self, "count", whole_number(self.count, "workers", least=1))
        if self.scheduler is not None and self.count not in (None, 1):  # 1 is the default of the API
            raise InputError("give --workers or --scheduler, not both: a cluster has its own workers")

    def run(
        self,
        function: Callable[[Item], Result],
        items: Iterable[Item],
        on_stop: Callable[[Item, Result], None] | None = None,
    ) -> Generator[Result, None, None]:
        """Yield `function(item)` for each item, in order. An exception is raised when its turn comes.

        `items` is read only a little ahead, so it may be endless. Closing the generator stops the workers.
        A task whose worker dies is run again, so `function` should be safe to repeat. It is pickled with its
        item as soon as that is read, unless there is one worker or one item: those run in this process.
        When the job is stopped, `on_stop` gets each result that was waiting behind a slower task.

        >>> list(Workers(1).run(abs, [-1, 2, -3]))
        [1, 2, 3]
        """
        from lpverify.runtime import executor  # late: most jobs never share their work

        if self.scheduler is not None:
            return executor.on_cluster(function, iter(items), self.scheduler, on_stop)
        return executor.on_cores(function, iter(items), self.count, on_stop)


ALONE = Workers()
