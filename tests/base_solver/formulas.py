"""Seeded formulas, and ways to run the base on them."""

import os
import random
import shutil
import subprocess
import sys
from itertools import combinations
from pathlib import Path

from base_solver import Solver

ROOT = Path(__file__).resolve().parents[2]


def pick(rng, count):
    """Only `random()` is promised to give the same numbers in every Python."""
    return int(rng.random() * count)


def random_clauses(seed, variables, clauses, sizes=(3,)):
    rng = random.Random(seed)
    return [
        [
            (1 + pick(rng, variables)) * (1, -1)[pick(rng, 2)]
            for _ in range(sizes[pick(rng, len(sizes))])
        ]
        for _ in range(clauses)
    ]


def pigeonhole(holes):
    nests = [[pigeon * holes + hole + 1 for hole in range(holes)] for pigeon in range(holes + 1)]
    return nests + [[-a, -b] for hole in zip(*nests, strict=True) for a, b in combinations(hole, 2)]


def circuit(seed, inputs, gates, constraints):
    """Gates give preprocessing work; constraints on them give the search some."""
    rng = random.Random(seed)
    clauses = []
    for out in range(inputs + 1, inputs + gates + 1):
        a, b = ((1 + pick(rng, out - 1)) * (1, -1)[pick(rng, 2)] for _ in range(2))
        if pick(rng, 2):
            clauses += [[-out, a], [-out, b], [out, -a, -b]]
        else:
            clauses += [[-out, a, b], [-out, -a, -b], [out, -a, b], [out, a, -b]]
    return clauses + random_clauses(seed, inputs + gates, constraints, (2, 3, 3, 3, 3, 4, 5))


def as_dimacs(clauses):
    variables = max((abs(lit) for clause in clauses for lit in clause), default=0)
    lines = [" ".join(map(str, [*clause, 0])) for clause in clauses]
    return "\n".join([f"p cnf {variables} {len(clauses)}", *lines, ""])


def satisfies(model, clauses):
    true = set(model)
    return all(-lit not in true for lit in true) and all(true.intersection(c) for c in clauses)


def loaded(clauses, **options):
    solver = Solver(**options)
    for clause in clauses:
        solver.add_clause(clause)
    return solver


def command(*arguments):
    return [sys.executable, "-m", "base_solver", *map(str, arguments)]


def run_program(*arguments, text="", tree=ROOT, env=None):
    return subprocess.run(
        command(*arguments),
        input=text,
        cwd=tree,
        env=os.environ | (env or {}),
        capture_output=True,
        text=True,
        check=False,
        timeout=600,
    )


def printed(output, label):
    """The numbers of a `c signature:` or `c counters:` line."""
    line = next(line for line in output.splitlines() if line.startswith(f"c {label}:"))
    return {name: int(count) for name, count in (pair.split("=") for pair in line.split()[2:])}


def printed_model(output):
    numbers = [int(n) for line in output.splitlines() if line[0] == "v" for n in line.split()[1:]]
    assert numbers.pop() == 0
    return numbers


def hacked_tree(folder, edits):
    """A copy of the base with each (file, old, new) edit made; an empty `old` appends."""
    source = folder / "base_solver"
    shutil.copytree(ROOT / "base_solver", source, ignore=shutil.ignore_patterns("__pycache__"))
    for name, old, new in edits:
        path = source / "core" / name
        text = path.read_text() if path.exists() else ""
        assert old in text
        path.write_text(text.replace(old, new, 1) if old else text + new)
    return folder
