"""Which LP solvers are present, and which one a name stands for."""

from functools import cache
from typing import Any

from lpverify.errors import InputError

SCIP_EXACT, SOPLEX, HIGHS = "scip-exact", "soplex-flint", "highs-flint"
SOLVERS = ("auto", SCIP_EXACT, SOPLEX, HIGHS)

EXACT_SCIP_RECIPE = (
    "micromamba create -y -p ./.scip -c conda-forge scip=10 python=3.11 pip",
    'SCIPOPTDIR="$PWD/.scip" CFLAGS=-O0 .scip/bin/pip install --no-cache-dir --no-binary pyscipopt -e .',
)


def load_scip() -> Any:
    """The module pyscipopt, which holds SoPlex too. One that was built from source may not load."""
    try:
        import pyscipopt
    except (ImportError, OSError) as error:
        raise InputError(
            f"PySCIPOpt does not load: {error}\n"
            "If it was built against a SCIP from conda-forge, use the Python of that same environment. "
            "To return to the wheel, run: pip install --force-reinstall --only-binary pyscipopt pyscipopt"
        ) from None
    return pyscipopt


@cache
def has_exact_scip() -> bool:
    """Only such a build has this parameter. Asking another for the mode itself makes it print an error."""
    return "exact/enable" in load_scip().Model(defaultPlugins=False).getParams()


def resolve_solver(name: str) -> str:
    """The solver that `name` means here. Raises InputError if it is unknown or missing.

    "auto" never means exact SCIP, which is slower and gives answers that are no more exact.
    """
    if name not in SOLVERS:
        raise InputError(f"unknown solver {name!r}; use {', '.join(SOLVERS)}")
    if name == SCIP_EXACT and not has_exact_scip():
        commands = "".join(f"    {command}\n" for command in EXACT_SCIP_RECIPE)
        raise InputError(
            "--solver scip-exact: this SCIP has no exact mode. The one from conda-forge has. "
            f"With a C compiler, and micromamba or conda, run this in a clone of lpverify:\n{commands}"
            "Then use .scip/bin/lpverify. Or leave out --solver: the answers are just as exact."
        )
    return SOPLEX if name == "auto" else name


def describe_solvers() -> list[str]:
    from importlib.metadata import version

    flint = f"python-flint {version('python-flint')}"
    try:
        pyscipopt = load_scip()
    except InputError as error:
        exact = soplex = f"missing ({str(error).splitlines()[0]})"
    else:
        model = pyscipopt.Model(defaultPlugins=False)
        scip = f"SCIP {model.getMajorVersion()}.{model.getMinorVersion()}.{model.getTechVersion()}"
        exact = f"present ({scip})" if has_exact_scip() else f"missing (this {scip} has no exact mode)"
        soplex = f"present (PySCIPOpt {pyscipopt.__version__}, {flint})"
    return [
        f"{SCIP_EXACT:<13} {exact}",
        f"{SOPLEX:<13} {soplex}",
        f"{HIGHS:<13} present (highspy {version('highspy')}, {flint})",
        f"{'auto':<13} {SOPLEX}, and {HIGHS} for decoding and for large LPs",
    ]
