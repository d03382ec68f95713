"""What a student is told before any compiler runs."""

import pytest

from hacklab.common.folders import BASE_SOURCE
from hacklab.solvers.build.lint import remarks

CORE = "base_solver/core/"
TREE = {
    f"base_solver/{folder}/{path.name}": path.read_bytes()
    for folder in ("core", "native")
    for path in (BASE_SOURCE / folder).glob("*.py")
}
F = "def f(s: State) -> None:\n    "


def remarks_on(name, added):
    """Each as the text of its line, its kind and its message."""
    tree = {**TREE, CORE + name: TREE[CORE + name] + added.encode()}
    return [
        (tree[it.path].decode().split("\n")[it.line - 1], it.kind, it.message)
        for it in remarks(tree)
    ]


@pytest.mark.parametrize(
    ("name", "added", "culprit", "message"),
    [
        ("phase.py", "def f(:\n", "def f(", "syntax"),
        ("phase.py", F + "propagate(s)\n", "propagate", "`from .propagate import propagate`"),
        ("phase.py", "def pick_phase() -> None:\n    pass\n", "def pick_phase()", "defined twice"),
        ("phase.py", "from .search import SAT\n", "import", "circle"),
        ("phase.py", "from .state import Sate\n", "Sate", "no Sate. Did you mean State?"),
        ("state.py", "    trail: int\n", "trail: int", "already has"),
        ("state.py", "    names: Vec[str]\n", "names: Vec", "holds numbers"),
        ("state.py", "    seen: list[int] = []\n", "seen:", "share this default"),
        ("state.py", "    share: int = 0.5\n", "share:", "Declare it `float`"),
    ],
)
def test_a_mistake_in_a_module_is_at_its_own_line(name, added, culprit, message):
    line, kind, said = remarks_on(name, added)[0]
    assert culprit in line and kind == "mistake" and message in said


def test_every_mistake_in_a_function_is_found_at_once():
    mistakes = {
        "s.typo = 1": "State has no field typo. Declare it in state.py",
        "print(f'{s.conflict}')": "Did you mean conflicts?",
        "s.trail = []": "trail cannot be replaced",
        "s.watches[0][0].blocker = 1": "store a new Watch",
        "pick_phase(s)": "`v` is missing",
        "pick_phase(s, s.level / 2)": "the argument `v` of pick_phase is declared as a whole",
        "pick_phase(3, 1)": "declared `State`, but gets a number",
        "s.level = s.level * 0.9": "Declare it `float`",
        "s.trail[s.level / 2] = 0": "Divide with //",
        "s.trail.push(1)": "no method push",
        "s.arena[0].lits.pop()": "cannot change its size",
    }
    found = remarks_on("phase.py", F + "\n    ".join(mistakes) + "\ndef g(s):\n    s.level = 0\n")
    said = {line.strip(): message for line, _, message in found}
    assert "s: State" in said.pop("def g(s):")
    assert said.keys() == mistakes.keys()
    assert [line for line, part in mistakes.items() if part not in said[line]] == []
    assert not [message for message in said.values() if "i64" in message or "i32" in message]


def test_slow_lines_are_those_that_the_search_can_reach():
    found = remarks_on("trail.py", "    print(1)\n\ndef unused() -> None:\n    print(2)\n")
    slow = [line.strip() for line, kind, _ in found if kind == "slow"]
    assert "print(1)" in slow and "print(2)" not in slow
