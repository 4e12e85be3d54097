"""Finds Coq, and runs it so that a stop arrives at once and leaves no process behind."""

import os
import shutil
import subprocess
from contextlib import ExitStack
from pathlib import Path
from typing import NamedTuple

from lpverify.errors import InputError
from lpverify.runtime import stopping

Run = subprocess.CompletedProcess[str]
Process = subprocess.Popen[str]

LONGEST_WAIT = 0.2
"""In seconds. A stop cannot reach a job while it waits."""

WHAT_TO_INSTALL = (
    "The proofs are tested on Coq 8.16 with MathComp 1.15, and on Coq 8.20 with MathComp 2.3. "
    "On Debian 12 or 13, run `apt-get install coq libcoq-mathcomp-algebra`; "
    "with opam, `opam install coq.8.20.1 coq-mathcomp-algebra.2.3.0`"
)


class Coq(NamedTuple):
    """The compiler: `coqc`, which from version 9 is `rocq compile`."""

    command: list[str]

    def run(self, arguments: list[str], folder: Path | None = None) -> Run:
        with ExitStack() as processes:
            process = self.start(arguments, folder, processes)
            while (run := ended(process, LONGEST_WAIT)) is None:
                pass
            return run

    def start(self, arguments: list[str], folder: Path | None, processes: ExitStack) -> Process:
        """A process that is ended, at the latest, with `processes`."""
        with stopping.held():  # a stop between these lines would lose track of it
            process = processes.enter_context(self._launch(arguments, folder))
            processes.callback(process.wait)
            processes.callback(process.kill)
        return process

    def _launch(self, arguments: list[str], folder: Path | None) -> Process:
        try:
            return subprocess.Popen(
                [*self.command, *arguments],
                cwd=folder,
                stdin=subprocess.DEVNULL,
                stdout=subprocess.PIPE,
                stderr=subprocess.PIPE,
                encoding="utf-8",
                errors="replace",
            )
        except OSError as error:
            cause = error.strerror or error
            raise InputError(f"{self.command[0]}: cannot be run: {cause}. {WHAT_TO_INSTALL}") from error


def find_coq() -> Coq:
    if coqc := shutil.which("coqc"):
        return Coq([os.path.abspath(coqc)])
    if rocq := shutil.which("rocq"):
        return Coq([os.path.abspath(rocq), "compile"])
    raise InputError(f"--coq needs the program coqc or rocq, which is not on the PATH. {WHAT_TO_INSTALL}")


def ended(process: Process, seconds: float) -> Run | None:
    """The run, if the process ends within that time."""
    try:
        output, errors = process.communicate(timeout=seconds)
    except subprocess.TimeoutExpired:
        return None
    return subprocess.CompletedProcess(process.args, process.returncode, output, errors)


def complaint(run: Run) -> str:
    """Why Coq stopped, on one short line."""
    message = " ".join(run.stderr.rpartition("Error:")[2].split())
    return message[:200].removesuffix(".") or f"Coq ended with the status {run.returncode}"
