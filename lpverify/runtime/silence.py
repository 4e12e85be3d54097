"""Keep what other libraries print away from the user, in a process that is lpverify's own.

Descriptors belong to the whole process. Within a host program they are the host's, and are left alone.
"""

import os
from collections.abc import Iterator
from contextlib import contextmanager, suppress

from lpverify.runtime import stopping

_is_own_process = False


def own_process() -> None:
    """Declare that nothing but lpverify prints in this process, as in a command or one of its workers."""
    global _is_own_process
    _is_own_process = True


def is_own_process() -> bool:
    """Whether `own_process` was called, so that no host program shares this process."""
    return _is_own_process


def mute_logs() -> None:
    """After `own_process`, drop what libraries log. Dask logs tracebacks of errors that it also raises."""
    if _is_own_process:
        import logging

        logging.disable()


@contextmanager
def silenced() -> Iterator[None]:
    """After `own_process`, whatever reaches standard output and error within the block is dropped."""
    if not _is_own_process:
        yield
        return
    with stopping.held(), _descriptors_dropped():  # a stop could leave them so, and the result unprinted
        yield


@contextmanager
def _descriptors_dropped() -> Iterator[None]:
    saved = {}
    try:
        for descriptor in (1, 2):
            with suppress(OSError):  # it may be closed
                saved[descriptor] = os.dup(descriptor)
        with open(os.devnull, "wb") as null:
            for descriptor in saved:
                os.dup2(null.fileno(), descriptor)
        yield
    finally:
        for descriptor, copy in saved.items():
            os.dup2(copy, descriptor)
            os.close(copy)
