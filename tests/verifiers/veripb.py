"""hacklab's VeriPB checker without the sandbox, and proofs by the base for it to check."""

import subprocess
from random import Random

import pytest

from base_solver.tracks.pb import cores, encode, optimise
from hacklab.common import native
from hacklab.formats.opb import read_opb
from hacklab.formats.opb_writer import write_opb
from hacklab.verifiers.pb_proof import SOURCE
from tests.base_solver.tracks.pb.problems import RandomProblem, solved

NO_BDD = (encode, "build_bdd", lambda *_: None)
NO_CORES = [(optimise, "FIRST_TURN", 1000), (cores.CoreSearch, "run", lambda *_: None)]
SHORT_TURNS = [(optimise, "FIRST_TURN", 8), (optimise, "MOST_GROWTH", 100)]
ADDERS = [NO_BDD, (encode, "sorters_size", lambda *_: 10**9)]
# Small problems would end in the cores' first turn, and with BDDs alone.
VARIANTS = {
    "as shipped": [],
    "descent after cores": SHORT_TURNS,
    "sorters": [NO_BDD, *NO_CORES],
    "adders": [*ADDERS, *NO_CORES],
    "adders after cores": [*ADDERS, *SHORT_TURNS],
}


def checked(instance, proof):
    """What the checker prints, on one line."""
    if not (program := native.compiled(SOURCE)):
        pytest.skip("needs a C++ compiler")
    done = subprocess.run([program, instance, proof], capture_output=True, text=True)
    assert done.returncode in (0, 1), done.stderr
    return " ".join(done.stdout.split())


class Knapsacks(RandomProblem):
    """Long constraints that neither units nor clauses settle, so that the encodings are needed."""

    def __init__(self, random):
        super().__init__(random, linear=True)
        self.variables, self.goal = 9, random.choice(["", "min", "min", "min"])
        self.objective = self._terms(9) if self.goal else []
        self.hard = []
        for _ in range(random.randint(2, 4)):
            terms = self._terms(random.randint(5, 9))
            share = sum(weight for weight, _ in terms) * random.randint(30, 60) // 100
            self.hard.append((terms, random.choice([">=", ">=", ">=", "="]), share))
        if random.random() < 0.4:
            chosen = random.sample(range(1, 10), random.randint(2, 5))
            self.hard.append(([(1, [v]) for v in chosen], ">=", len(chosen) - 1))

    def _terms(self, size):
        most = self.random.choice([1, 3, 9, 50, 10**21])
        chosen = self.random.sample(range(1, 10), size)
        return [(self.random.randint(1, most), [self.random.choice((v, v, v, -v))]) for v in chosen]


def certified(seed, folder, capsys):
    """A random problem's clean file, the base's proof, and the conclusion that is true."""
    random = Random(seed)
    problem = Knapsacks(random) if random.random() < 0.7 else RandomProblem(random, linear=True)
    instance, proof = folder / "f.opb", folder / "f.pbp"
    instance.write_text(problem.text())
    write_opb(read_opb(instance), instance)
    with proof.open("wb") as file:
        solved(instance, capsys, file)
    optimum = problem.optimum()
    if not problem.goal:
        return instance, proof, "UNSATISFIABLE" if optimum is None else "SATISFIABLE"
    cost = "INF" if optimum is None else -optimum if problem.goal == "max" else optimum
    return instance, proof, f"BOUNDS {cost} <= obj <= {cost}"
