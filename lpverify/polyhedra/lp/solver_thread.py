"""The thread in which HiGHS runs. Each calling thread has one."""

import os
import threading
import weakref
from collections.abc import Callable
from concurrent.futures import Future
from queue import SimpleQueue
from typing import Any

_Calls = SimpleQueue[tuple[Callable[[], Any], Future[Any]] | None]
_own = threading.local()


class SolverThread:
    """Python does not wait for it at exit, as it would for the thread of an executor."""

    def __init__(self) -> None:
        self.process = os.getpid()
        self._calls: _Calls = SimpleQueue()
        threading.Thread(target=_serve, args=[self._calls], name="lpverify-highs", daemon=True).start()
        weakref.finalize(self, self._calls.put, None).atexit = False

    def submit(self, call: Callable[[], Any], answer: Future[Any]) -> None:
        self._calls.put((call, answer))


def _serve(calls: _Calls) -> None:
    for call, answer in iter(calls.get, None):
        try:
            answer.set_result(call())
        except Exception as error:
            answer.set_exception(error)
        del call, answer  # or an idle thread would keep a large model alive


def solver_thread() -> SolverThread:
    """A forked child inherits no threads, so it starts another."""
    thread: SolverThread | None = getattr(_own, "thread", None)
    if thread is None or thread.process != os.getpid():
        thread = _own.thread = SolverThread()
    return thread


def abandon_solver_thread() -> None:
    """It ends when its present call does. Later calls get a new one."""
    _own.thread = None
