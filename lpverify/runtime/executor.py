"""The pools behind `Workers.run`: processes on the local cores, or a Dask cluster."""

import itertools
import os
import pickle
import signal
import sys
import threading
import time
from collections import deque
from collections.abc import Callable, Generator, Iterator
from concurrent.futures import FIRST_COMPLETED, BrokenExecutor, CancelledError, Future, wait
from contextlib import AbstractContextManager, contextmanager, suppress
from dataclasses import dataclass, field
from typing import Any, Generic, TypeVar

from lpverify.errors import InputError, LpverifyError, warn
from lpverify.runtime import silence

Item = TypeVar("Item")
Result = TypeVar("Result")

MAX_RESULTS_AHEAD = 256
"""How many finished results may wait behind a slow task."""
MAX_ATTEMPTS = 3
CONNECT_SECONDS = 10
_SECONDS_OF_ONE_WAIT = 0.2  # a stop cannot arrive during a wait
_SECONDS_WITHOUT_WORKERS = 3
_MOST_ON_WINDOWS = 61  # a pool there can wait for no more
_EXIT_UNGUARDED = 77


class WorkersLost(LpverifyError):
    """A task could not be finished, because its workers or its cluster kept dying."""


@dataclass(frozen=True)
class _Pool:
    submit: Callable[[Callable[[Any], Any], Any], Future[Any]]
    slots: Callable[[], int]


@dataclass
class _Task(Generic[Item, Result]):
    item: Item
    future: Future[Result] = field(default_factory=Future)

    @property
    def has_succeeded(self) -> bool:
        return self.future.done() and not self.future.cancelled() and self.future.exception() is None


def available_cores() -> int:
    return len(os.sched_getaffinity(0)) if hasattr(os, "sched_getaffinity") else os.cpu_count() or 1


def on_cores(
    function: Callable[[Item], Result],
    items: Iterator[Item],
    count: int | None,
    on_stop: Callable[[Item, Result], None] | None,
) -> Generator[Result, None, None]:
    first = list(itertools.islice(items, min(count or available_cores(), _most_processes())))
    if len(first) <= 1:
        yield from map(function, itertools.chain(first, items))
    else:
        yield from _in_order(function, itertools.chain(first, items), lambda: _processes(len(first)), on_stop)


def on_cluster(
    function: Callable[[Item], Result],
    items: Iterator[Item],
    scheduler: str,
    on_stop: Callable[[Item, Result], None] | None,
) -> Generator[Result, None, None]:
    yield from _in_order(function, items, lambda: _cluster(scheduler), on_stop)


def _most_processes() -> int:
    main = sys.modules["__main__"]
    if getattr(main, "__file__", None) == "<stdin>":  # a worker could not import such a program
        return 1
    return _MOST_ON_WINDOWS if sys.platform == "win32" else sys.maxsize


def _in_order(
    function: Callable[[Item], Result],
    items: Iterator[Item],
    open_pool: Callable[[], AbstractContextManager[_Pool]],
    on_stop: Callable[[Item, Result], None] | None,
) -> Iterator[Result]:
    unanswered: deque[_Task[Item, Result]] = deque()
    failures = 0
    while True:
        try:
            with open_pool() as pool:
                unanswered = deque(_Task(task.item, pool.submit(function, task.item)) for task in unanswered)
                while True:
                    running = [task.future for task in unanswered if not task.future.done()]
                    slots = pool.slots()
                    room = min(2 * slots - len(running), 2 * slots + MAX_RESULTS_AHEAD - len(unanswered))
                    for item in itertools.islice(items, max(room, 0)):
                        unanswered.append(_Task(item))  # first, since a pool that is broken refuses it
                        unanswered[-1].future = pool.submit(function, item)
                        running.append(unanswered[-1].future)
                    if not unanswered:
                        return
                    if unanswered[0].future.done():
                        result = unanswered[0].future.result()
                        unanswered.popleft()
                        failures = 0
                        yield result
                    else:
                        wait(running, _SECONDS_OF_ONE_WAIT, FIRST_COMPLETED)
        except KeyboardInterrupt:
            for task in unanswered:
                if on_stop is not None and task.has_succeeded:
                    on_stop(task.item, task.future.result())
            raise
        except BrokenExecutor:
            failures += 1
            if failures == MAX_ATTEMPTS:
                raise WorkersLost(
                    f"worker processes died {MAX_ATTEMPTS} times in a row, perhaps for lack of memory; "
                    "try --workers 1"
                ) from None


@contextmanager
def _processes(count: int) -> Iterator[_Pool]:
    import multiprocessing
    from concurrent.futures import ProcessPoolExecutor

    if getattr(multiprocessing.current_process(), "_inheriting", False):
        os._exit(_EXIT_UNGUARDED)  # this is a worker, which ran the user's script as it imported it
    # Not fork: the solvers keep threads of their own, which a forked child would wait for in vain.
    executor = ProcessPoolExecutor(count, multiprocessing.get_context("spawn"), initializer=_start_worker)

    def submit(function: Callable[[Any], Any], item: Any) -> Future[Any]:
        task = pickle.dumps((function, item))  # the pool would do it later, while the caller changes them
        with _interrupts_held():
            return executor.submit(_run_pickled, task)

    try:
        yield _Pool(submit, lambda: count)
    finally:
        processes = list(executor._processes.values())  # there is no public way before Python 3.14
        for process in processes:
            process.kill()
        executor.shutdown()
        if any(process.exitcode == _EXIT_UNGUARDED for process in processes):
            raise InputError(
                "each worker process imports your script, and ran this call again; "
                'put the call under `if __name__ == "__main__":`, or pass workers=1'
            ) from None


def _run_pickled(task: bytes) -> Any:
    function, item = pickle.loads(task)
    return function(item)


@contextmanager
def _interrupts_held() -> Iterator[None]:
    """A worker started within the block inherits the mask, so Ctrl-C cannot catch it while it imports."""
    if not hasattr(signal, "pthread_sigmask"):
        yield
        return
    previous = signal.pthread_sigmask(signal.SIG_BLOCK, {signal.SIGINT})
    try:
        yield
    finally:
        signal.pthread_sigmask(signal.SIG_SETMASK, previous)


def _start_worker() -> None:
    """Leave Ctrl-C to the parent, and do not outlive it."""
    import multiprocessing

    def follow_parent() -> None:
        if parent := multiprocessing.parent_process():
            parent.join()
            os._exit(1)

    silence.own_process()
    signal.signal(signal.SIGINT, signal.SIG_IGN)
    threading.Thread(target=follow_parent, daemon=True).start()


@contextmanager
def _cluster(address: str) -> Iterator[_Pool]:
    try:
        import distributed
    except ImportError:
        raise InputError("--scheduler needs Dask: install lpverify with its [cluster] extra") from None
    silence.mute_logs()
    try:
        client = distributed.Client(address, timeout=CONNECT_SECONDS, set_as_default=False)
    except (OSError, ValueError) as error:
        raise InputError(f"--scheduler {address}: cannot connect: {error}") from None
    try:
        _await_a_worker(client, address)
        yield _Pool(client.get_executor(pure=False).submit, lambda: max(1, sum(client.nthreads().values())))
    except distributed.KilledWorker:
        raise WorkersLost(f"--scheduler {address}: every worker that tried one task died") from None
    except Exception as error:  # a client that has lost its scheduler fails in many ways
        is_lost = client.status != "running" or isinstance(error, CancelledError | OSError)
        if isinstance(error, LpverifyError) or not is_lost:
            raise
        raise WorkersLost(f"--scheduler {address}: the connection to the cluster was lost") from None
    finally:
        with suppress(OSError, CancelledError):
            client.close()


def _await_a_worker(client: Any, address: str) -> None:
    """A cluster may start its workers only once it has tasks, so after a warning the job goes ahead."""
    deadline = time.monotonic() + _SECONDS_WITHOUT_WORKERS
    while not client.nthreads():
        if time.monotonic() > deadline:
            warn(f"--scheduler {address}: it has no worker, and the job waits for one")
            return
        time.sleep(_SECONDS_OF_ONE_WAIT)
