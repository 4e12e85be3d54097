"""One run of SCIP's exact mode, from files to files. This is also the program that runs a large one apart."""

import os
import shutil
import subprocess
import sys
import threading
import time
from pathlib import Path

PROBLEM, SOLUTION, PROOF = "problem.mps", "solution", "proof"

# The proof is then one combination of the rows as they were given.
_PARAMETERS = {"propagating/maxroundsroot": 0, "exact/safedbmethod": "e", "misc/catchctrlc": False}
_SECONDS_BETWEEN_LOOKS = 0.01  # on Windows, a wait for a process is deaf to Ctrl-C


def solve_here(folder: Path) -> None:
    """Solve the folder's PROBLEM. If it has an optimum, write the SOLUTION and the PROOF beside it."""
    import pyscipopt

    model = pyscipopt.Model()
    model.hideOutput()
    model.freeProb()
    model.enableExactSolving(True)
    for switch in (model.setPresolve, model.setHeuristics, model.setSeparating):
        switch(pyscipopt.SCIP_PARAMSETTING.OFF)
    model.setParams(_PARAMETERS | {"certificate/filename": str(folder / PROOF)})
    model.readProblem(str(folder / PROBLEM))
    model.optimizeNogil()
    if model.getStatus() == "optimal":
        model.writeBestSol(str(folder / SOLUTION))
    model.freeProb()  # this completes the proof


def solve_apart(folder: Path) -> None:
    """The same in a process of its own. SCIP cannot be interrupted within an LP, but a process can."""
    command = [sys.executable, "-P", __file__, str(folder)]
    unseen = subprocess.DEVNULL
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=unseen, stderr=unseen) as process:
        try:
            while process.poll() is None:
                time.sleep(_SECONDS_BETWEEN_LOOKS)
        finally:
            process.kill()
    if process.returncode:
        raise subprocess.CalledProcessError(process.returncode, "SCIP")


def _follow_parent(folder: Path) -> None:
    """Standard input ends when the parent dies, as a worker does at a stop."""
    os.read(sys.stdin.fileno(), 1)
    shutil.rmtree(folder, ignore_errors=True)
    os._exit(1)


if __name__ == "__main__":
    threading.Thread(target=_follow_parent, args=[Path(sys.argv[1])], daemon=True).start()
    solve_here(Path(sys.argv[1]))
