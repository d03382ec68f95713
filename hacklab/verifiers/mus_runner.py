"""Asks PySAT whether a set of groups is a MUS: `python mus_runner.py FILE`.

Each line of FILE is a group and the literals of one clause; group 0 is the background. It prints
`satisfiable`; or `unsatisfiable`, and then `needless GROUP` or `minimal`. It runs in the sandbox,
so it imports nothing of hacklab.
"""

import sys
from pathlib import Path
from typing import Any

from pysat.solvers import Cadical153, Glucose4

Groups = dict[int, list[list[int]]]

# So many groups can be switched off in one solver. More would make every call assume more.
_BATCH = 500


def main(path: Path) -> None:
    groups: Groups = {}
    with path.open() as file:
        for line in file:
            group, *clause = map(int, line.split())
            groups.setdefault(group, []).append(clause)
    clauses = [clause for members in groups.values() for clause in members]
    spare = 1 + max((abs(literal) for clause in clauses for literal in clause), default=0)
    with Cadical153() as solver:
        _load(solver, groups, {}, spare)
        if solver.solve():
            print("satisfiable")
            return
    print("unsatisfiable", flush=True)
    named = sorted(groups.keys() - {0})
    for start in range(0, len(named), _BATCH):
        if needless := _first_needless(groups, named[start : start + _BATCH], spare):
            print("needless", needless)
            return
    print("minimal")


def _first_needless(groups: Groups, batch: list[int], spare: int) -> int | None:
    switches = {group: spare + 1 + place for place, group in enumerate(batch)}
    with Glucose4() as solver:
        _load(solver, groups, switches, spare)
        for group in batch:
            switch = switches.pop(group)
            # The whole is unsatisfiable, so a model of the rest has to falsify a lone clause.
            lone = groups[group][0] if len(groups[group]) == 1 else []
            if not solver.solve([*switches.values(), *(-literal for literal in lone)]):
                return group
            solver.add_clause([switch])
    return None


def _load(solver: Any, groups: Groups, switches: dict[int, int], spare: int) -> None:
    """Some solvers drop an empty clause, so a variable that is false stands in for it."""
    solver.add_clause([-spare])
    for group, clauses in groups.items():
        off = [-switches[group]] if group in switches else []
        for clause in clauses:
            solver.add_clause(clause + off or [spare])


if __name__ == "__main__":
    main(Path(sys.argv[1]))
