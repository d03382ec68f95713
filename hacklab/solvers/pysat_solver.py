"""The solvers that come with PySAT, spelt `pysat:NAME`."""

import sys
from pathlib import Path

from hacklab.common.errors import unknown_name
from hacklab.hacks.tree import content_id
from hacklab.solvers.solver import Solver

PREFIX = "pysat:"
RUNNER = Path(__file__).with_name("pysat_runner.py")
# MapleSAT writes proofs too, but with every variable one too high.
_WITH_PROOFS = ("cadical", "glucose", "gluecard", "lingeling", "maplechrono", "maplecm", "ergo")
_NOT_BUNDLED = ("cryptosat",)


def pysat_names() -> dict[str, str]:
    """Every name that PySAT takes for a solver, with that solver's main name."""
    from pysat.solvers import SolverNames

    return {
        alias: name
        for name, aliases in vars(SolverNames).items()
        if isinstance(aliases, tuple) and name not in _NOT_BUNDLED
        for alias in (name, *aliases)
    }


def pysat_solver(spelling: str) -> Solver:
    from pysat import __version__
    from pysat.solvers import SolverNames

    names, typed = pysat_names(), spelling[len(PREFIX) :].lower()
    if typed not in names:
        raise unknown_name("PySAT solver", typed, set(names.values()))
    name = names[typed]
    command = (sys.executable, "-P", str(RUNNER), getattr(SolverNames, name)[0], "BENCHNAME")
    return Solver(
        name=spelling,
        id=content_id(name, __version__, RUNNER.read_bytes()),
        command=(*command, "PROOFFILE") if name.startswith(_WITH_PROOFS) else command,
        command_without_proof=command,
        directory=RUNNER.parent,
        env={"PYTHONDONTWRITEBYTECODE": "1"},
        readable=(RUNNER,),
    )
