"""One way to stop every job: the time limit, SIGTERM and Ctrl-C each reach it as one KeyboardInterrupt.

The job catches that, certifies what it has, and raises `errors.Interrupted` with the result. The exception
arrives between two Python instructions, so no call into a solver, and no wait, may last over a second or so.
"""

import math
import signal
import sys
import threading
import time
from collections.abc import Iterator
from contextlib import contextmanager
from types import FrameType
from typing import NoReturn

from lpverify.runtime import progress

CTRL_C, SIGTERM = "Ctrl-C", "SIGTERM"

_SECONDS_BETWEEN_LOOKS = 0.05
_SECONDS_TO_FINISH = 0.5
"""After a replay that a stop has waited for, the job has so long to write that result."""
_SECONDS_BEFORE_NOTICE = 1.0


class Job:
    """The work of one thread, and the stop that it is owed."""

    def __init__(self, time_limit: float | None) -> None:
        self.time_limit = time_limit
        self.reason = ""  # empty until a stop is asked for
        self.is_out_of_time = False
        self.was_interrupted = False
        self.not_before = 0.0  # infinite while the stop is postponed
        self.is_replaying = False
        self.holds = 0
        self.ended = threading.Event()
        self._started = time.monotonic()
        self._thread = threading.get_ident()
        self._imports_at_start = _imports_under_way(sys._getframe())

    @property
    def is_owed_a_stop(self) -> bool:
        return bool(self.reason) and not self.was_interrupted

    def may_interrupt(self, frame: FrameType | None) -> bool:
        """An import that was cut in half would leave a module that the rest of the job cannot use."""
        if not self.is_owed_a_stop or self.holds or time.monotonic() < self.not_before:
            return False
        return _imports_under_way(frame) <= self._imports_at_start

    def interrupt(self) -> NoReturn:
        """Stop the job, from within its own thread."""
        self.was_interrupted = True
        raise KeyboardInterrupt

    def watch(self) -> None:
        """Runs in a thread of its own: keep the time and the log, and interrupt the job when allowed."""
        notice_due = math.inf
        while not self.ended.wait(_SECONDS_BETWEEN_LOOKS):
            now = time.monotonic()
            if not self.reason and self.time_limit is not None and now - self._started >= self.time_limit:
                self.is_out_of_time = True
                self.reason = f"the time limit of {self.time_limit:g} s"
            if not self.reason:
                progress.repeat()
                continue
            if notice_due == math.inf:
                notice_due = now + _SECONDS_BEFORE_NOTICE
            if self.is_replaying and 0 < notice_due <= now:
                notice_due = 0
                progress.notice(f"stopped by {self.reason}; the replay of what was found may take longer")
            if self.is_owed_a_stop:
                self._interrupt_if_allowed()

    def _interrupt_if_allowed(self) -> None:
        import ctypes  # Python has no other way to raise an exception in another thread

        if self.may_interrupt(sys._current_frames().get(self._thread)) and not self.ended.is_set():
            self.was_interrupted = True
            thread, exception = ctypes.c_ulong(self._thread), ctypes.py_object(KeyboardInterrupt)
            ctypes.pythonapi.PyThreadState_SetAsyncExc(thread, exception)


class _OfThisThread(threading.local):
    def __init__(self) -> None:
        self.jobs: list[Job] = []  # several, if a user's function that a job calls has a time limit too


_running = _OfThisThread()


@contextmanager
def watched(job: Job) -> Iterator[None]:
    """Run the block as `job`."""
    watcher = threading.Thread(target=job.watch, name="lpverify stop", daemon=True)
    _running.jobs.append(job)
    try:
        watcher.start()
        yield
    finally:
        job.ended.set()
        _running.jobs.remove(job)
        watcher.join()


def reason() -> str:
    """What stopped the job. Ask it on a KeyboardInterrupt."""
    return next((job.reason for job in _running.jobs if job.was_interrupted), CTRL_C)


def cut_short() -> str:
    """What a result says of itself after a KeyboardInterrupt, such as "cut short by Ctrl-C"."""
    return f"cut short by {reason()}"


@contextmanager
def postponed() -> Iterator[None]:
    """Let the block finish, since it certifies what was found. A second Ctrl-C ends it all the same."""
    jobs = [job for job in _running.jobs if not job.is_replaying]
    for job in jobs:
        if job.is_owed_a_stop and job.not_before:  # it has waited once, and does not wait again
            job.interrupt()
    try:
        for job in jobs:
            job.not_before, job.is_replaying = math.inf, True
        yield
    finally:
        for job in jobs:
            job.not_before = time.monotonic() + _SECONDS_TO_FINISH if job.reason else 0.0
            job.is_replaying = False


@contextmanager
def held() -> Iterator[None]:
    """Keep a stop out of a short block that must not be cut in half. It arrives as the block ends."""
    jobs = list(_running.jobs)
    for job in jobs:
        job.holds += 1
    try:
        yield
    finally:
        for job in jobs:
            job.holds -= 1
    for job in jobs:
        if job.may_interrupt(sys._getframe()):
            job.interrupt()


@contextmanager
def signals_stop(job: Job) -> Iterator[None]:
    """Have SIGTERM and Ctrl-C stop `job`."""

    def on_signal(number: int, frame: FrameType | None) -> None:
        if job.reason and number == signal.SIGINT:  # the user will not wait for the results
            job.interrupt()
        job.reason = job.reason or (CTRL_C if number == signal.SIGINT else SIGTERM)
        if job.may_interrupt(frame):
            job.interrupt()

    def on_unraisable(error: "sys.UnraisableHookArgs") -> None:
        if error.exc_type is KeyboardInterrupt:  # it was lost in a finalizer, so it is owed again
            job.was_interrupted = False
        else:
            sys.__unraisablehook__(error)

    numbers = [n for n in (signal.SIGINT, signal.SIGTERM) if signal.getsignal(n) != signal.SIG_IGN]
    handlers = {number: signal.signal(number, on_signal) for number in numbers}
    sys.unraisablehook = on_unraisable
    try:
        yield
    finally:
        sys.unraisablehook = sys.__unraisablehook__
        for number, handler in handlers.items():
            signal.signal(number, handler)


def _imports_under_way(frame: FrameType | None) -> int:
    count = 0
    while frame is not None:
        count += frame.f_code.co_name == "_find_and_load"
        frame = frame.f_back
    return count
