"""The shipped hacks, and a way to run any stack of them in this process."""

import importlib.util
import io
import sys
from collections import Counter
from functools import cache

from hacklab.hacks.collection import HackCollection
from hacklab.hacks.tree import write_tree
from tests.base_solver.formulas import ROOT, satisfies
from tests.base_solver.test_proof import binary_steps, follows

NAMES = sorted(path.stem for path in (ROOT / "hacks").glob("*.patch"))

# Every schedule, shortened so that a small formula reaches the code behind it.
HASTY = {
    "rfirst": 4,
    "reduce_gap": 20,
    "lbd_window": 3,
    "block_after": 0,
    "first_turn": 10,
    "target_gap": 10,
    "rephase_gap": 2,
    "ramp_gap": 5,
    "vivify_gap": 20,
    "probe_gap": 5,
    "substitute_gap": 3,
    "congruence_gap": 10,
    "sweep_gap": 20,
    "sweep_width": 16,
    "elimination_gap": 2,
    "elimination_cost": 0,
    "factor_gap": 10,
    "tier_gap": 5,
    "vivify_effort": 100,
    "walk_gap": 2,
    "walk_effort": 2000,
    "chrono_jump": 1,
    "chrono_after": 0,
    "gc_frac": 0.05,
}


class Library:
    def __init__(self, folder):
        self.folder = folder
        self.patched = cache(HackCollection(folder / "lab").patched)
        self.source = cache(self._write)
        self.package = cache(self._import)

    def _write(self, spelling):
        tree = self.patched(spelling).tree
        write_tree(tree, self.folder / spelling)
        return self.folder / spelling / "base_solver"

    def _import(self, spelling):
        """The hacked tree under a package name of its own, with the invariants switched on."""
        name = f"hacked_{spelling}"
        spec = importlib.util.spec_from_file_location(name, self.source(spelling) / "__init__.py")
        sys.modules[name] = package = importlib.util.module_from_spec(spec)
        spec.loader.exec_module(package)
        importlib.import_module(f"{name}.core.search").CHECKED = True
        return package

    def solver(self, spelling, clauses, **options):
        package = self.package(spelling)
        known = package.option_table.read_options()
        hasty = {name: value for name, value in HASTY.items() if name.replace("_", "-") in known}
        solver = package.Solver(**{"interpreted": True, **hasty, **options})
        for clause in clauses:
            solver.add_clause(clause)
        return solver

    def solved(self, spelling, clauses, **options):
        """Its answer and counters, once the model or the proof has been verified."""
        proof = io.BytesIO()
        solver = self.solver(spelling, clauses, proof=proof, **options)
        if answer := solver.solve():
            assert satisfies(solver.model(), clauses)
        else:
            assert_refutes(proof.getvalue(), clauses)
        return answer, solver.counters()


def assert_refutes(proof, clauses):
    live = Counter(map(frozenset, clauses))
    for is_deletion, lits in binary_steps(proof):
        assert live[frozenset(lits)] > 0 if is_deletion else follows(lits, +live)
        live[frozenset(lits)] += -1 if is_deletion else 1
    assert live[frozenset()]
