"""Which LP solvers are present, and which one a name stands for."""

from functools import cache

from lpverify.errors import InputError

SCIP_EXACT, SOPLEX, HIGHS = "scip-exact", "soplex-flint", "highs-flint"
SOLVERS = ("auto", SCIP_EXACT, SOPLEX, HIGHS)
_GUIDE = "https://www.scipopt.org/doc/html/INSTALL.php"


@cache
def has_exact_scip() -> bool:
    """Only such a build has this parameter. Asking another for the mode itself makes it print an error."""
    import pyscipopt

    return "exact/enable" in pyscipopt.Model(defaultPlugins=False).getParams()


def resolve_solver(name: str) -> str:
    """The solver that `name` means here. Raises InputError if it is unknown or missing."""
    if name not in SOLVERS:
        raise InputError(f"unknown solver {name!r}; use {', '.join(SOLVERS)}")
    if name == "auto":
        return SCIP_EXACT if has_exact_scip() else SOPLEX
    if name == SCIP_EXACT and not has_exact_scip():
        raise InputError(
            "--solver scip-exact: the SCIP behind this PySCIPOpt was built without exact solving, as the one "
            f"in the wheel is; build SCIP 10 with it ({_GUIDE}) and PySCIPOpt against that, or use "
            f"{SOPLEX}, whose answers are just as exact"
        )
    return name


def describe_solvers() -> list[str]:
    from importlib.metadata import version

    import pyscipopt

    model = pyscipopt.Model(defaultPlugins=False)
    scip = f"SCIP {model.getMajorVersion()}.{model.getMinorVersion()}.{model.getTechVersion()}"
    flint = f"python-flint {version('python-flint')}"
    exact = f"present ({scip})" if has_exact_scip() else f"missing ({scip} was built without exact solving)"
    return [
        f"{SCIP_EXACT:<13} {exact}",
        f"{SOPLEX:<13} present (PySCIPOpt {pyscipopt.__version__}, {flint})",
        f"{HIGHS:<13} present (highspy {version('highspy')}, {flint})",
        f"{'auto':<13} {resolve_solver('auto')}, and {HIGHS} for decoding and for large LPs",
    ]
