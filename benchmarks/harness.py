"""What the benchmarks share: timing a whole process as a user would see it, and printing a table."""

import os
import shutil
import signal
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from dataclasses import dataclass
from math import nan
from pathlib import Path

from lpverify.reporting.markdown import table

ROOT = Path(__file__).resolve().parent.parent
FIRST_RELEASE = "50aa419"
SECOND_RELEASE = "0a033e9"
LAST_RELEASE = "68386df"
LPVERIFY = [sys.executable, "-m", "lpverify"]


@dataclass(frozen=True)
class Run:
    seconds: float
    cpu_seconds: float
    megabytes: float  # peak resident memory of the largest process
    status: int | None  # None after a time-out
    output: str
    errors: str

    @property
    def time_text(self) -> str:
        return f"over {self.seconds:.0f}" if self.status is None else f"{self.seconds:.3g}"

    def require_success(self) -> "Run":
        if self.status != 0:
            raise SystemExit(f"a command ended with status {self.status}:\n{self.errors}")
        return self


# A child's peak memory never reads below its parent's, so a bare interpreter starts and measures it.
_MEASURE = """
import os, sys, time
start = time.perf_counter()
_, status, usage = os.wait4(os.posix_spawnp(sys.argv[2], sys.argv[2:], os.environ), 0)
figures = time.perf_counter() - start, usage.ru_utime + usage.ru_stime, usage.ru_maxrss / 1024
with open(sys.argv[1], "w") as file:
    print(*figures, os.waitstatus_to_exitcode(status), file=file)
"""


def timed(command: list[str | Path], timeout: float = 600, cwd: Path | None = None) -> Run:
    """Run a command to its end, or kill it and its children after `timeout` seconds."""
    with tempfile.TemporaryDirectory() as folder:
        figures, output, errors = (Path(folder, name) for name in ("figures", "output", "errors"))
        with output.open("wb") as out, errors.open("wb") as err:
            process = subprocess.Popen(
                [sys.executable, "-S", "-c", _MEASURE, figures, *command],
                cwd=cwd, stdin=subprocess.DEVNULL, stdout=out, stderr=err, start_new_session=True,
            )  # fmt: skip
        try:
            with suppress(subprocess.TimeoutExpired):
                process.wait(timeout)
        finally:
            if is_late := process.poll() is None:
                os.killpg(process.pid, signal.SIGKILL)
                process.wait()
        texts = output.read_text(errors="replace"), errors.read_text(errors="replace")
        if is_late:
            return Run(timeout, nan, nan, None, *texts)
        seconds, cpu_seconds, megabytes, status = figures.read_text().split()
        return Run(float(seconds), float(cpu_seconds), float(megabytes), int(status), *texts)


@contextmanager
def released_checkout(commit: str = FIRST_RELEASE) -> Iterator[list[str | Path]]:
    """A command that starts Python with a release as its lpverify, from the repository's history.

    Append "-m", "lpverify" and its arguments, or "-c" and a program.
    """
    with tempfile.TemporaryDirectory() as folder:
        archive = subprocess.check_output(["git", "archive", commit, "lpverify"], cwd=ROOT)
        subprocess.run(["tar", "x"], input=archive, cwd=folder, check=True)
        subprocess.run([sys.executable, "-m", "compileall", "-q", folder], check=True)
        yield ["env", f"PYTHONPATH={folder}", sys.executable, "-P"]


def best_of(command: list[str | Path], timeout: float = 600, cwd: Path | None = None) -> Run:
    """The fastest of five runs, or the only one if it takes over five seconds."""
    runs = [timed(command, timeout, cwd)]
    if runs[0].seconds < 5:
        runs += [timed(command, timeout, cwd) for _ in range(4)]
    return min(runs, key=lambda run: run.seconds)


def require_tools(*names: str) -> None:
    if missing := [name for name in names if not shutil.which(name)]:
        raise SystemExit(f"not installed: {', '.join(missing)}; see benchmarks/README.md")


def print_table(header: list[str], rows: list[list[str]]) -> None:
    print(table(header, rows, "l" + "r" * (len(header) - 1)), end="\n\n", flush=True)


def write_normaliz_input(ine: Path, target: Path, *endings: str) -> None:
    """Turn an .ine file that lpverify wrote into input for Normaliz."""
    lines = ine.read_text().splitlines()
    linear = next((set(map(int, line.split()[2:])) for line in lines if line.startswith("linearity")), set())
    rows = [line.split() for line in lines[lines.index("begin") + 2 : lines.index("end")]]
    text = [f"amb_space {len(rows[0]) - 1}"]
    for keyword, is_equation in (("inhom_equations", True), ("inhom_inequalities", False)):
        chosen = [[*row[1:], row[0]] for k, row in enumerate(rows, 1) if (k in linear) == is_equation]
        text += [f"{keyword} {len(chosen)}", *map(" ".join, chosen)]
    target.write_text("\n".join([*text, *endings]) + "\n")
