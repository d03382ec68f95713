"""The command, on a small C++ base whose builds cost next to nothing."""

import json
from pathlib import Path

import pytest

from hacklab import Lab
from hacklab.common import native
from tests.lab.check.planted import plant

pytestmark = pytest.mark.skipif(not native.compiler(), reason="needs a C++ compiler")

SOURCE = Path(__file__).parent.parent / "solvers" / "tiny_cpp"
TRUE_FIRST = ("policy.h", "= 0", "= 1")
ONE_SIDED = ("solver.cpp", "chosen[next] = -chosen[next];", "if (next < 3) chosen[next] *= -1;")
ENDLESS = ("solver.cpp", "    if (proof) {", "    for (volatile int i = 1; i;);\n    if (proof) {")


@pytest.fixture
def other(lab, monkeypatch):
    base = {"source": str(SOURCE), "build": "${CXX:-c++} -O1 solver.cpp -o solver"}
    base["run"] = "solver BENCHNAME PROOFFILE"
    (lab.root / "hacklab.yaml").write_text(json.dumps({"base": base}))
    for name, value in (
        ("other_base.TINY_FORMULAS", 12),
        ("other_base.SMALL_FORMULAS", 0),
        ("formulas.hard", lambda _: []),
        ("programs.SECONDS", 0.5),
        ("shrinking.ROUNDS", 1),
    ):
        monkeypatch.setattr(f"hacklab.lab.check.{name}", value)
    return Lab()


def test_a_failure_comes_with_a_command_that_replays_it(hacklab, other):
    plant(other, "mine", ONE_SIDED)
    said = hacklab("check mine --json")
    document = json.loads(said.out)
    assert (said.code, document["ok"], document["state"]) == (1, False, "unsound")
    assert document["edit_distance"] > 0 and len(document["problems"]) == 1
    assert Path(document["counterexample"]).is_relative_to(other.root)
    replay = document["findings"][0]["replay"].removeprefix("hacklab ")
    again = hacklab(replay)
    assert again.code == 1
    assert "A guess" in again.out and "solver.cpp:" in again.out
    assert hacklab("export mine --out out").code == 1
    plant(other, "mine", TRUE_FIRST)
    assert hacklab(replay).code == 0


def test_a_class_is_checked_and_ranked_with_a_line_for_each(hacklab, other):
    handins = {
        "ada": (TRUE_FIRST, "ok"),
        "bob": (ONE_SIDED, "unsound"),
        "cy": (ENDLESS, "endless"),
        "dee": (("policy.h", "= 0", "= oops"), "broken"),
        "eve": (("policy.h", "= 0", f"= /*{'x' * 1000}*/ 0"), "oversize"),
    }
    for name, (change, _) in handins.items():
        plant(other, name, change, folder="class")
    (other.root / "class" / "fay.patch").write_bytes(b"\0\1 no diff")
    said = hacklab("check class --report class.md --suite units --scrambles 0")
    assert said.code == 1
    report = (other.root / "class.md").read_text()
    for name, (_, state) in {**handins, "fay": (None, "broken")}.items():
        line = next(line for line in said.out.splitlines() if f"class/{name}.patch" in line)
        assert line.split()[2] == state
        rows = [row for row in report.splitlines() if row.startswith("|") and name in row]
        assert rows and ("never ran" in rows[0]) is (state != "ok")


@pytest.mark.parametrize(
    "line",
    ["lbd --report x.foo", "lbd ema --replay x", "lbd --suite smoke", "lbd --track x", "lbdd"],
)
def test_bad_usage_is_refused_before_any_work(hacklab, line):
    said = hacklab(f"check {line}")
    assert (said.code, said.out) == (2, "")
