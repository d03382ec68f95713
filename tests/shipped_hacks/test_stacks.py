"""Hacks of different areas stack."""

import ast
import json
from collections import Counter
from functools import cache
from itertools import product

import pytest

from base_solver.build.compiling import build
from base_solver.build.sources import read_unit
from hacklab.solvers.build.own_base import can_compile
from tests.base_solver.formulas import pigeonhole

DATABASE = ["lbd", "tiers", "usage"]
RESTARTS = [
    *("glucose-restarts", "restart-blocking", "ema"),
    *("modes", "trail-reuse", "geometric-restarts"),
]
PHASES = ["target-phases", "rephase", "no-phase-saving"]
BRANCHING = ["lrb", "chb", "vmtf", "mab", "decay-ramp", "reason-bump", "cir", "init-activity"]
TRIPLES = ["+".join(parts) for parts in product(DATABASE, RESTARTS, PHASES)]
LARGE = "modern+mab+probing+binary-minimize"


@cache
def names_in(text):
    """What a module defines: its functions, and the fields of its classes."""
    names = []
    for node in ast.parse(text).body:
        if isinstance(node, ast.FunctionDef):
            names.append(("function", node.name))
        elif isinstance(node, ast.ClassDef):
            owner = "State" if node.name in ("Options", "Counters") else node.name
            names += [(owner, row.target.id) for row in node.body if isinstance(row, ast.AnnAssign)]
    return names


def clashes(patched):
    core = [text for path, text in patched.tree.items() if path.startswith("base_solver/core/")]
    counts = Counter(name for text in core for name in names_in(text))
    return [name for name, count in counts.items() if count > 1]


@pytest.mark.parametrize("spelling", TRIPLES)
def test_database_restarts_and_phases_merge(library, spelling):
    assert clashes(library.patched(spelling)) == []


@pytest.mark.parametrize("name", BRANCHING)
def test_a_branching_hack_merges_with_each_of_those(library, name):
    others = ["lbd+ema+modes+trail-reuse+target-phases+rephase", "tiers+restart-blocking"]
    for other in [*others, "glucose-restarts+no-phase-saving", "geometric-restarts"]:
        assert clashes(library.patched(f"{other}+{name}")) == []
    assert read_unit(library.patched(f"{others[0]}+{name}").tree, "core")


@pytest.mark.skipif(not can_compile(), reason="needs a C++ compiler")
def test_a_large_stack_compiles_to_fast_code_with_the_same_search(library):
    source, patched = library.source(LARGE), library.patched(LARGE)
    build(source, source / "built")
    slow = json.loads((source / "built" / "core.slow.json").read_text())
    assert [place for place in slow if patched.owns(*place)] == []
    compiled = library.solved(LARGE, pigeonhole(5), interpreted=False)
    assert compiled == library.solved(LARGE, pigeonhole(5))
