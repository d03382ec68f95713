"""A hack in ordinary Python, built into the real solver."""

import ast
import json

import pytest

from base_solver.build.compiling import build
from base_solver.build.identity import build_id
from base_solver.build.sources import read_files
from base_solver.build.translate import translate
from tests.base_solver.formulas import as_dimacs, hacked_tree, pigeonhole, printed, run_program

NEW_MODULE = '''\
"""Python as students write it. Every result goes into one counter."""

import collections
from math import log2, sqrt

from ..native import Ref
from .literals import var
from .state import State

LIMIT = 2**10
calls = 0


class Tally:
    def __init__(self):
        self.values = collections.Counter()


TALLY = Tally()


def halves(lits):
    yield from (lit // 2 for lit in lits)


def observe(s: State, ref: Ref) -> None:
    global calls
    calls += 1
    clause = s.arena[ref]
    lits, trail = clause.lits, s.trail
    clause.age = s.conflicts << 20
    clause.weight += 0.1
    s.uses[var(lits[-1])] += 1
    s.seen.add(tuple(sorted(lits)))
    TALLY.values[len(lits)] += 1
    total = len({s.levels[var(lit)] for lit in lits}) + sum(lits[1:]) + max(lits)
    total += sum(halves(list(lits))) + any(lit > 9 for lit in lits) + (3 in lits)
    for i, lit in enumerate(lits):
        total += i * lit + (lit - 50) // 7 + (lit - 50) % 7
    is_long = len(lits) > 4
    total += is_long + len(trail) + int(sqrt(total) + log2(LIMIT)) + int(clause.weight * 1e9)
    total += clause.age + (1 << s.depth + 30) + len(f"{len(lits)}") + s.uses[0] + calls
    s.checksum += total + len(s.seen) + len(TALLY.values) + int(len(lits) / 2 * 10)
    if s.conflicts == s.fault_at:
        s.checksum //= len(lits) - len(lits)
'''
EDITS = [
    ("extra.py", "", NEW_MODULE),
    ("clause.py", "    learnt: bool\n", "    learnt: bool\n    age: int\n    weight: f32\n"),
    ("state.py", "", "    uses: PerVar[int]\n    seen: set[tuple[int, ...]]\n"),
    ("counters.py", "", "    checksum: int\n"),
    ("options.py", "    pre:", '    depth: int = option(3, "how deep", low=1)\n    pre:'),
    ("options.py", "    pre:", '    fault_at: int = option(-1, "when to fail")\n    pre:'),
    ("search.py", "from .invariants", "from .extra import observe\nfrom .invariants"),
    (
        "search.py",
        "        rate_new_clause(",
        "        observe(s, reason)\n        rate_new_clause(",
    ),
]


def line_of(tree, name, text):
    lines = (tree / "base_solver" / "core" / name).read_text().splitlines()
    return next(number for number, line in enumerate(lines, 1) if text in line)


@pytest.fixture(scope="module")
def tree(tmp_path_factory):
    tree = hacked_tree(tmp_path_factory.mktemp("hack"), EDITS)
    build(tree / "base_solver", tree / "base_solver" / "built")
    return tree


def test_ordinary_python_means_the_same_compiled_and_interpreted(tree):
    text = as_dimacs(pigeonhole(5))
    runs = [run_program(*f, text=text, tree=tree) for f in ([], ["-interpreted"], ["-depth=4"])]
    compiled, interpreted, deeper = (printed(done.stdout, "counters")["checksum"] for done in runs)
    assert compiled == interpreted != deeper


def test_an_exception_shows_the_source_lines_that_led_to_it(tree):
    done = run_program("-fault-at=3", text=as_dimacs(pigeonhole(5)), tree=tree)
    assert done.returncode == 3
    assert f'search.py", line {line_of(tree, "search.py", "observe(s")}, in assert_' in done.stderr
    assert f'extra.py", line {line_of(tree, "extra.py", "//=")}, in observe' in done.stderr
    assert "ZeroDivisionError" in done.stderr


def test_lines_that_use_python_objects_are_listed(tree):
    slow = json.loads((tree / "base_solver" / "built" / "core.slow.json").read_text())
    assert ["base_solver/core/extra.py", line_of(tree, "extra.py", "s.seen.add")] in slow
    for fast in ("s.uses[var", "is_long = ", "clause.age = "):
        assert ["base_solver/core/extra.py", line_of(tree, "extra.py", fast)] not in slow
    assert {file.split("/")[-1] for file, _ in slow} == {"extra.py", "control.py", "proof.py"}


def test_the_build_id_follows_the_unit_and_nothing_else(tmp_path):
    source = hacked_tree(tmp_path, []) / "base_solver"
    first = build_id(source)
    (source / "report.py").write_text("")
    assert build_id(source) == first != build_id(source, checked=True)
    for changed in ("core/heap.py", "native/vec.h"):
        before = build_id(source)
        (source / changed).write_text("")
        assert build_id(source) != before


def test_translating_leaves_the_nodes_that_all_syntax_trees_share_alone(tree):
    translate(read_files(tree / "base_solver", "core"), "core")
    assert vars(ast.parse("x").body[0].value.ctx) == {}
