"""Bugs of the kinds that students make, each planted by a small change to the base's text."""

from typing import NamedTuple

from hacklab.hacks.diff.writer import write_diff


class Bug(NamedTuple):
    file: str
    old: str
    new: str
    kinds: str
    """The kinds of finding that are right for it."""
    exact: bool = False
    """The fault shows while the planted line is running."""


JUMP = "    backtrack(s, jump_level(s))\n"
MINIMIZED = "    s.minimized_literals += size - len(s.learnt)\n"
REDUCING = "    s.reductions += 1\n"
RESTARTING = "    s.restart_index += 1\n"

BUGS = {
    "dropped-literal": Bug(
        "core/analyze.py",
        MINIMIZED,
        f"{MINIMIZED}    if len(s.learnt) > 3 and s.conflicts % 3 == 0:\n        s.learnt.pop()\n",
        "proof answer",
    ),
    "jump-too-far": Bug(
        "core/search.py", JUMP, "    backtrack(s, max(0, jump_level(s) - 1))\n", "invariant"
    ),
    "deleted-reason": Bug("core/reduce.py", " and not is_reason(s, ref)", "", "invariant crash"),
    "missed-watch": Bug(
        "core/watches.py",
        "    s.watches[lits[1]].append(",
        "    if len(lits) < 4:\n        s.watches[lits[1]].append(",
        "invariant crash",
    ),
    "index-out-of-range": Bug(
        "core/search.py",
        JUMP,
        f"    s.minimized_literals += s.learnt[2] & 1\n{JUMP}",
        "crash",
        exact=True,
    ),
    "endless-loop": Bug(
        "core/search.py",
        JUMP,
        f"    while len(s.learnt) == 3:\n        s.minimized_literals ^= 1\n{JUMP}",
        "endless",
        exact=True,
    ),
    "endless-restarts": Bug(
        "core/restart.py",
        "return s.restart_countdown <= 0",
        "return s.restart_countdown <= 0 or s.conflicts > 4",
        "endless",
    ),
    "bad-model": Bug(
        "core/model.py",
        "            s.model[lit] = True\n",
        "            s.model[lit] = False\n",
        "answer",
    ),
    "lost-variable": Bug(
        "core/trail.py",
        "    offer_variable(s, var(lit))\n",
        "    if lit & 1:\n        offer_variable(s, var(lit))\n",
        "answer",
    ),
    "field-never-set": Bug(
        "core/restart.py",
        RESTARTING,
        f"{RESTARTING}    s.minimized_literals += s.conflicts // s.random_decisions\n",
        "crash",
        exact=True,
    ),
    "local-never-set": Bug(
        "core/reduce.py",
        REDUCING,
        "    if s.level < 2:\n        step = 1\n    s.reductions += step\n",
        "crash",
        exact=True,
    ),
    "marks-left": Bug(
        "core/analyze.py", f"{MINIMIZED}    clear_marks(s)\n", MINIMIZED, "invariant"
    ),
    "assumptions-ignored": Bug(
        "core/search.py",
        "    if s.level < len(s.assumptions):\n",
        "    if s.level < len(s.assumptions) - 1:\n",
        "answer",
    ),
    "model-misprinted": Bug(
        "tracks/sat.py", "self.solvers[0].model()", "self.solvers[0].model()[1:]", "answer"
    ),
}


def plant(lab, name, *changes, folder="hacks"):
    """Write a hack that makes each change: a file, its old text, and the new."""
    base = lab.hacks.base.tree
    tree = dict(base)
    for file, old, new, *_ in changes:
        path = lab.hacks.base.root + file
        assert old.encode() in tree[path], f"{path} no longer has {old!r}"
        tree[path] = tree[path].replace(old.encode(), new.encode(), 1)
    (lab.root / folder).mkdir(exist_ok=True)
    (lab.root / folder / f"{name}.patch").write_bytes(write_diff(base, tree))
    return name
