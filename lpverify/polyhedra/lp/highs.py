"""The one way in which lpverify runs HiGHS.

HiGHS keeps a scheduler for each thread, sizes it at that thread's first run, and from then on refuses a model
that asks for another size. So our models run in a thread of their own, and a host program's scheduler is
never touched. The caller's thread only waits, which also lets it hear Ctrl-C.
"""

import os
import threading
from concurrent.futures import ThreadPoolExecutor, wait
from typing import Any

HighsModel = Any
"""A highspy.Highs, which has no usable type information."""

_SECONDS_BETWEEN_SIGNALS = 0.2  # on Windows, a wait without a time-out is deaf to Ctrl-C
_own = threading.local()


def new_model() -> HighsModel:
    """An empty, silent model for the simplex method on one core."""
    import highspy

    model = highspy.Highs()
    for name, value in {"output_flag": False, "threads": 1, "solver": "simplex"}.items():
        model.setOptionValue(name, value)
    return model


def run(model: HighsModel) -> bool:
    """Solve a model of `new_model`. True if HiGHS reports an optimum. After Ctrl-C the model is spent."""
    import highspy

    running = _solver_thread().submit(model.run)
    try:
        while not wait([running], _SECONDS_BETWEEN_SIGNALS).done:
            pass
    except KeyboardInterrupt:
        model.setOptionValue("time_limit", 0.0)
        wait([running])
        raise
    has_run = running.result() != highspy.HighsStatus.kError
    return bool(has_run and model.getModelStatus() == highspy.HighsModelStatus.kOptimal)


def _solver_thread() -> ThreadPoolExecutor:
    """One for each calling thread. A forked child inherits no threads, so it starts another."""
    if getattr(_own, "process", None) != os.getpid():
        _own.process, _own.executor = os.getpid(), ThreadPoolExecutor(1, "lpverify-highs")
    executor: ThreadPoolExecutor = _own.executor
    return executor
