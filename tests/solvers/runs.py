"""Runs a solver as a bench would, on a formula of a few clauses."""

import tempfile
from itertools import combinations
from pathlib import Path
from types import SimpleNamespace

from hacklab.running.limits import Limits
from hacklab.running.process import Command, execute
from hacklab.tracks.rules.rules import Call, rules_named

SAT = "p cnf 4 2\n1 2 0\n-1 0\n"


def pigeons(holes):
    rows = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    apart = [[-a, -b] for hole in zip(*rows, strict=True) for a, b in combinations(hole, 2)]
    lines = "".join(" ".join(map(str, clause)) + " 0\n" for clause in rows + apart)
    return f"p cnf {holes * (holes + 1)} {len(rows + apart)}\n{lines}"


def run(solver, parent, formula=SAT, proofs=True):
    folder = Path(tempfile.mkdtemp(dir=parent))
    instance = folder / "instance.cnf"
    instance.write_text(formula)
    call = Call(instance, folder, 60, 2000, proof=proofs, solver_folder=solver.directory)
    argv = rules_named("sat2011").command_line(solver.template(proofs), call)
    done = execute(Command(argv, solver.env, solver.readable), Limits.by_cpu(60, 2000), folder)
    return SimpleNamespace(
        said=done.output.read_text() + done.errors.read_text(),
        code=done.exit_code,
        instance=instance,
        proof=folder / "proof.out",
        result=folder / "result",
    )
