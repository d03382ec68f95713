"""A PySAT solver as a competition program: `python pysat_runner.py NAME INSTANCE [PROOF]`.

It runs in the sandbox, so it imports nothing of hacklab, and it reads only clean DIMACS.
"""

import sys
from collections.abc import Iterable, Iterator
from typing import Any

_PER_LINE = 20


def main(name: str, instance: str, proof: str | None = None) -> int:
    from pysat.solvers import Solver

    solver = Solver(name=name, with_proof=True) if proof else Solver(name=name)
    variables, empty_clause = _load(solver, instance)
    if not empty_clause and solver.solve():
        _print_model(solver.get_model(), variables)
        return 10
    if proof:
        with open(proof, "w") as file:  # noqa: PTH123 (pathlib would be charged to the solver)
            file.writelines(_whole_proof([] if empty_clause else solver.get_proof() or []))
    print("s UNSATISFIABLE")
    return 20


def _load(solver: Any, instance: str) -> tuple[int, bool]:
    """PySAT's own reader can change a formula, and some of its solvers drop an empty clause."""
    variables = 0
    clause: list[int] = []
    with open(instance, "rb") as file:  # noqa: PTH123
        for line in file:
            if line.startswith(b"p"):
                variables = int(line.split()[2])
            elif not line.startswith(b"c"):
                for literal in map(int, line.split()):
                    if literal:
                        clause.append(literal)
                    elif clause:
                        solver.add_clause(clause)
                        clause = []
                    else:
                        return variables, True
    return variables, False


def _print_model(model: list[int] | None, variables: int) -> None:
    """PySAT's model stops at the largest variable that it was given."""
    true = {literal for literal in model or () if literal > 0}
    literals = [v if v in true else -v for v in range(1, variables + 1)] + [0]
    print("s SATISFIABLE")
    for start in range(0, len(literals), _PER_LINE):
        print("v", *literals[start : start + _PER_LINE])


def _whole_proof(steps: Iterable[str]) -> Iterator[str]:
    """End with exactly one empty clause: some solvers stop short of it, and some go on."""
    for step in steps:
        if step.strip() == "0":
            break
        yield f"{step}\n"
    yield "0\n"


if __name__ == "__main__":
    try:
        sys.exit(main(*sys.argv[1:]))
    except MemoryError:
        print("c out of memory\ns UNKNOWN")
